/** Pan and zoom with 100,000 intervals and two lines, beside plain Leaflet with one polyline for each interval. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Browser, Page } from '@playwright/test';
import { loadDrive } from '../src/main/sessions/load.ts';
import { withReader } from '../src/main/sessions/reader.ts';
import { evaluate } from '../src/shared/analysis/evaluate.ts';
import { colourOf, levelScale } from '../src/shared/presentation/colour-scale.ts';
import { rayleighDb, steadyDrive, writeSession } from '../test/support/drives.ts';
import { median, type BenchRow } from './measure.ts';
import { installProbe, ms, withReview } from './screens-page.ts';

const INTERVALS = 100_000;
const FREQUENCY_HZ = 1200e6;
const INTERVAL_M = 9.993;
const ZOOM_STEPS = [1, 1, 1, -1, -1, -1];
const PAUSE_MS = 500;

/** 1,000 km that wind about a region, with a bit-error ratio for the second line. */
function writeDrive(path: string): string {
  const fadingDb = rayleighDb(1708);
  const levelAt = (atM: number) => 55 + 18 * Math.sin(atM / 7000) + 8 * Math.sin(atM / 430);
  const channel = {
    name: 'Test',
    frequencyHz: FREQUENCY_HZ,
    unit: 'dBuV',
    thresholdDb: 40,
    quality: { kind: 'ber', label: 'BER' },
  };
  const drive = steadyDrive({
    lengthM: INTERVALS * INTERVAL_M,
    speedMps: 20,
    readingsPerS: 20,
    headingAt: (atM: number) => atM / 800 + 70 * Math.sin(atM / 17_000) + 40 * Math.sin(atM / 1900),
    readingAt: (atM: number) => ({
      level: levelAt(atM) + fadingDb(),
      quality: 10 ** (1 - levelAt(atM) / 14),
    }),
    meta: { channels: [channel] },
  });
  return writeSession(path, drive);
}

async function withTwoLines(page: Page): Promise<void> {
  await page.getByLabel('Second line').selectOption('quality');
  await page.getByRole('figure', { name: 'BER' }).waitFor();
  await page.evaluate(() => window.probe.until(window.probe.figuresKnown));
  await page.waitForTimeout(PAUSE_MS);
}

/** From the click to the frame that shows the line at its new resolution: as painted ahead, and as painted afresh. */
async function ourZooms(page: Page) {
  await withTwoLines(page);
  const times = [];
  for (const step of ZOOM_STEPS) {
    const button = page.getByRole('button', { name: step > 0 ? 'Zoom in' : 'Zoom out' });
    times.push(
      await button.evaluate(async (element: HTMLElement) => {
        const { probe } = window;
        const startMs = performance.now();
        element.click();
        const line = document.querySelector<HTMLElement>('.map-canvas-route');
        await probe.until(() => probe.shownMs > startMs && line.style.transform.endsWith('scale(1)'));
        const sharpMs = performance.now() - startMs;
        const isAfresh = () => probe.lineMs > startMs && probe.mapMs > probe.lineMs;
        if (!isAfresh()) await probe.until(isAfresh);
        return { sharpMs, afreshMs: performance.now() - startMs };
      }),
    );
    await page.waitForTimeout(PAUSE_MS);
  }
  return {
    zoomMs: median(times.map(({ sharpMs }) => sharpMs)),
    afreshMs: median(times.map(({ afreshMs }) => afreshMs)),
    size: await page.locator('.map-frame').boundingBox(),
  };
}

async function leafletZoomMs(
  browser: Browser,
  path: string,
  size: { width: number; height: number },
): Promise<number> {
  const drive = withReader(path, loadDrive);
  const evaluation = evaluate(drive, {});
  const scale = levelScale([25, 80], 40);
  const lines = evaluation.rows(0, evaluation.count).map(({ startM, endM, value }) => {
    const ends = [startM, endM].map((atM) => drive.track.positionAtDistance(atM));
    return [ends.map(({ lat, lon }) => [lat, lon]), colourOf(scale, value)];
  });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const fromPackage = createRequire(import.meta.url).resolve;
  await page.setContent(`<div id="map" style="width: ${size.width}px; height: ${size.height}px"></div>`);
  await page.addStyleTag({ path: fromPackage('leaflet/dist/leaflet.css') });
  await page.addScriptTag({ path: fromPackage('leaflet') });
  await page.evaluate(installProbe);
  const times = await page.evaluate(
    async ({ json, steps, pauseMs }) => {
      const { L, probe } = window;
      const map = L.map('map', { preferCanvas: true, zoomAnimation: false, zoomSnap: 0.25 });
      const group = L.featureGroup(
        JSON.parse(json).map(([ends, color]) => L.polyline(ends, { color, weight: 5 })),
      );
      map.fitBounds(group.getBounds(), { padding: [28, 28] }).addLayer(group);
      const tookMs = [];
      for (const step of steps) {
        await probe.frame();
        await new Promise((done) => setTimeout(done, pauseMs));
        const startMs = performance.now();
        map.zoomIn(step);
        await probe.frame();
        tookMs.push(performance.now() - startMs);
      }
      return tookMs;
    },
    { json: JSON.stringify(lines), steps: ZOOM_STEPS, pauseMs: PAUSE_MS },
  );
  await page.close();
  return median(times);
}

/** The time between frames while the map is zoomed, with animation, and dragged at each zoom. */
async function frameTimes(page: Page): Promise<{ tookMs: number; moving: boolean }[]> {
  await withTwoLines(page);
  const { x, y, width, height } = await page.locator('.map-frame').boundingBox();
  await page.evaluate(() => {
    const stamps = (window.stamps = []);
    const isMoving = () => document.querySelector('.leaflet-zoom-anim, .leaflet-dragging') !== null;
    const note = (atMs: number) => stamps.push({ atMs, moving: isMoving() }) && requestAnimationFrame(note);
    requestAnimationFrame(note);
  });
  for (const step of ZOOM_STEPS) {
    await page.mouse.move(x + width / 2 - 100 * step, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + 100 * step, y + height / 2 + 60 * step, { steps: 30 });
    await page.mouse.up();
    await page.waitForTimeout(150);
    await page.keyboard.press(step > 0 ? '+' : '-');
    await page.waitForTimeout(400);
  }
  return page.evaluate(() =>
    window.stamps
      .slice(1)
      .map(({ atMs }, i) => ({ tookMs: atMs - window.stamps[i].atMs, moving: window.stamps[i].moving })),
  );
}

export async function mapRows(browser: Browser, folder: string): Promise<BenchRow[]> {
  const path = writeDrive(join(folder, 'two-lines.fieldroute'));
  const { zoomMs, afreshMs, size } = await withReview(
    browser,
    folder,
    path,
    { reducedMotion: 'reduce' },
    ourZooms,
  );
  const peerMs = await leafletZoomMs(browser, path, size);
  const frames = await withReview(browser, folder, path, {}, frameTimes);
  const framesMs = frames.map(({ tookMs }) => tookMs);
  const slow = frames.filter(({ tookMs }) => tookMs > 33);
  return [
    {
      work: 'A zoom step by button or key, 100,000 intervals and two lines, neither map animated',
      target: '30 times faster than a polyline per interval',
      result: `${ms(zoomMs)} against ${ms(peerMs)}: ${(peerMs / zoomMs).toFixed(1)} times`,
      met: peerMs / zoomMs >= 30,
    },
    {
      work: 'The same to a line that was not painted ahead, as after the wheel',
      target: 'the same',
      result: `${ms(afreshMs)}: ${(peerMs / afreshMs).toFixed(1)} times`,
      met: peerMs / afreshMs >= 30,
    },
    {
      work: 'Frames while that map is dragged and zoomed',
      target: 'under 33 ms',
      result: `median ${ms(median(framesMs))}, longest ${ms(Math.max(...framesMs))}; ${slow.length} of ${frames.length} over 33 ms, ${slow.filter(({ moving }) => moving).length} of them while the map moved`,
      met: slow.length === 0,
    },
  ];
}
