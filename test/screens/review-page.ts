/** A drive whose every stretch has a known level, and ways to see what Review makes of it. */
import { join } from 'node:path';
import { ReadingFlag } from '../../src/shared/observations.ts';
import { steadyDrive, writeSession } from '../support/drives.ts';
import { expect } from './app.ts';

export const LENGTH_M = 4000;
export const MARKUP = '<img src=x onerror="document.title=1">Bridge';

/** Below the threshold of 40: 1,000 to 1,400 m, 3,600 to 3,700 m, and one Lee interval near 2,500 m. */
function levelAt(atM) {
  if (atM >= 1000 && atM < 1400) return 25;
  if ((atM >= 3600 && atM < 3700) || (atM >= 2492 && atM < 2504)) return 35;
  return atM < 1000 ? 65 : 55;
}

/** Due east at 10 m/s, with no fix from 3,000 to 3,200 m. */
export function knownDrive(options = {}) {
  const drive = steadyDrive({
    lengthM: LENGTH_M,
    hasFix: (tS) => tS <= 300 || tS >= 320,
    readingAt: (atM, channel) => ({
      // The ripple keeps neighbouring samples from being repeats.
      level: levelAt(atM) - 20 * channel + 0.04 * Math.sin(atM * 5),
      quality: atM < 2000 ? 1e-5 : 0.05,
      flags: atM >= 200 && atM < 210 ? ReadingFlag.overload : 0,
    }),
    meta: {
      name: MARKUP,
      channels: [
        {
          name: 'GSM',
          frequencyHz: 900e6,
          unit: 'dBuV',
          thresholdDb: 40,
          quality: { kind: 'ber', label: 'BER' },
        },
        { name: 'FM', frequencyHz: 100e6, unit: 'dBuV' },
      ],
    },
    ...options,
  });
  drive.batch.events = [
    { tS: 60, kind: 'marker', message: MARKUP },
    { tS: 180, kind: 'alarm', alarm: 'too-fast', message: 'Too fast for §6.' },
  ];
  return drive;
}

export async function openReview(app, drive = knownDrive()) {
  const path = writeSession(join(app.home, `${crypto.randomUUID()}.fieldroute`), drive);
  await app.open(path);
  return path;
}

const centreOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

/** Where a distance of the known drive is on screen: between the start and end pins. */
export async function onMap(page, atM) {
  const pin = async (kind) => centreOf(await page.locator(`.map-pin.map-sign-${kind}`).boundingBox());
  const [start, end] = [await pin('start'), await pin('end')];
  return { x: start.x + ((end.x - start.x) * atM) / LENGTH_M, y: start.y };
}

export const plotPointer = (page) => page.getByRole('slider', { name: 'Cursor in the plot' });

export const plotRange = (page) =>
  plotPointer(page).evaluate(({ ariaValueMin, ariaValueMax }) => [
    Number(ariaValueMin),
    Number(ariaValueMax),
  ]);

export async function inPlot(page, atM) {
  const [{ x, y, width, height }, [fromM, toM]] = [
    await plotPointer(page).boundingBox(),
    await plotRange(page),
  ];
  return { x: x + (width * (atM - fromM)) / (toM - fromM), y: y + height / 2 };
}

/** The opaque colours that a canvas has in a rectangle of the screen. */
export const coloursIn = (page, selector, { x, y, width = 1, height = 1 }) =>
  page.locator(selector).evaluate(
    (canvas, area) => {
      const box = canvas.getBoundingClientRect();
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(area.x - box.x, area.y - box.y, area.width, area.height);
      const colours = new Set();
      for (let i = 0; i < data.length; i += 4)
        if (data[i + 3] === 255) colours.add(`rgb(${data[i]}, ${data[i + 1]}, ${data[i + 2]})`);
      return [...colours];
    },
    { x, y, width, height },
  );

export const routeColours = async (page, atM, belowPx = 0) => {
  const { x, y } = await onMap(page, atM);
  return coloursIn(page, '.map-canvas-route', { x, y: y + belowPx });
};

export const classColour = (page, legend, label) =>
  page
    .getByRole('figure', { name: legend })
    .getByTitle(label, { exact: true })
    .locator('i')
    .evaluate((swatch) => getComputedStyle(swatch).backgroundColor);

export const expectClassAt = (page, atM, legend, label, belowPx = 0) =>
  expect(async () =>
    expect(await routeColours(page, atM, belowPx)).toEqual([await classColour(page, legend, label)]),
  ).toPass({ timeout: 30_000 });

export const openPanel = (page, name) =>
  page.getByRole('group', { name: 'Panels' }).getByRole('button', { name }).click();

export const figure = (scope, name) =>
  scope.locator('dt').getByText(name, { exact: true }).locator('xpath=following-sibling::dd');

export async function enter(page, label, text) {
  await page.getByLabel(label).fill(text);
  await page.keyboard.press('Enter');
}
