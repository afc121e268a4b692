import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { png } from '../support/maps.ts';
import { writeSimulatedSession } from '../support/simulated-drive.ts';
import { tileServer } from '../support/tile-server.ts';
import { choosePath, expect, expectAccessible, expectNoClipping, test } from './app.ts';

async function review(app) {
  const path = join(app.home, 'town.fieldroute');
  writeSimulatedSession(path, { durationS: 120, readingsPerS: 40 });
  await app.open(path);
}

/** How many of a canvas's pixels have this colour. */
const pixelsOf = (canvas, rgb) =>
  canvas.evaluate((element, wanted) => {
    const copy = new OffscreenCanvas(element.width, element.height).getContext('2d');
    copy.drawImage(element, 0, 0);
    const { data } = copy.getImageData(0, 0, element.width, element.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4)
      if (wanted.every((value, part) => Math.abs(data[i + part] - value) < 3)) count++;
    return count;
  }, rgb);

test('the report is previewed, remembered and saved; a map view is saved and printed', async ({
  app,
  page,
}) => {
  await review(app);
  const [logo, pdf, picture] = ['logo.png', 'out.pdf', 'out.png'].map((name) => join(app.home, name));
  writeFileSync(logo, png([255, 0, 255]));
  const first = page.locator('.report-pages[aria-busy=false] .report-page canvas').first();

  await page.getByRole('button', { name: 'Report', exact: true }).click();
  await page.getByLabel('Paper').selectOption('Letter');
  await page.getByLabel('Organisation').fill('Radio Agency');
  await page.getByRole('button', { name: 'Logo…' }).click();
  await choosePath(page, logo);
  await expect.poll(() => pixelsOf(first, [255, 0, 255])).toBeGreaterThan(1000);
  await expectAccessible(page);
  await expectNoClipping(page);
  await page.getByRole('button', { name: 'Save PDF…' }).click();
  await choosePath(page, pdf);
  await expect(page.getByText('Saved out.pdf.')).toBeVisible();
  expect(readFileSync(pdf, 'latin1')).toContain('/MediaBox [0 0 612 792]');

  await page.getByRole('button', { name: 'Print or save this map view' }).click();
  await expect(page.getByLabel('Organisation')).toHaveValue('Radio Agency');
  await page.evaluate(() => (window.print = () => {}));
  await page.getByRole('button', { name: 'Print…' }).click();
  await expect(page.locator('.report-printed')).toBeAttached();
  const printed = (await page.pdf({ preferCSSPageSize: true })).toString('latin1');
  expect(printed.match(/\/MediaBox \[[^\]]*\]/g)).toEqual(['/MediaBox [0 0 792 612]']);
  await page.getByRole('button', { name: 'Save PNG…' }).click();
  await choosePath(page, picture);
  await expect(page.getByText('Saved out.png.')).toBeVisible();
  expect(readFileSync(picture).readUInt32BE(16)).toBe(11 * 200);
});

test('the map shows the town, refuses what is no map, and goes online only when asked', async ({
  app,
  page,
}) => {
  const tiles = await tileServer();
  try {
    const basemap = { tileUrl: tiles.url, tileAttribution: '© <b>Test</b> tiles' };
    writeFileSync(join(app.home, 'settings.json'), JSON.stringify({ basemap }));
    await review(app);
    await expect.poll(() => pixelsOf(page.locator('.basemap-ground'), [255, 255, 255])).toBeGreaterThan(5000);

    await page.getByRole('button', { name: 'Maps', exact: true }).click();
    // Checked before the click below, so that this test can reach no server but its own.
    await expect(page.getByLabel('Tile server')).toHaveValue(tiles.url);
    await page.getByRole('button', { name: 'Add a map file…' }).click();
    await choosePath(page, join(app.home, 'town.fieldroute'));
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('holds no map tiles');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    expect(tiles.requests).toEqual([]);

    await page.getByRole('button', { name: 'Online' }).click();
    await expect(page.locator('.basemap-credits')).toContainText('© Test tiles');
  } finally {
    await tiles.close();
  }
});
