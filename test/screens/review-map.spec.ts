import { expect, expectAccessible, expectNoClipping, test, watchCalls } from './app.ts';
import { coloursIn, enter, expectClassAt, MARKUP, onMap, openReview, routeColours } from './review-page.ts';

const LEVEL = 'Antenna voltage, dBµV';

test('the line has its classes’ colours, a parallel line, marks, and nothing across a gap', async ({
  app,
  page,
}) => {
  await openReview(app);
  const legend = page.getByRole('group', { name: 'Legend' });
  await expectClassAt(page, 500, LEVEL, '≥ 60');
  await expectClassAt(page, 1200, LEVEL, '< 30');
  await expectClassAt(page, 2000, LEVEL, '50 to 60');
  expect(await routeColours(page, 3100)).toEqual([]);

  await test.step('a merged segment that hides a weak interval is marked, until zooming in shows it', async () => {
    await expect(legend).toContainText('segments: 5 × Lee intervals of 40 λ (13.3 m)');
    await expectClassAt(page, 2498, LEVEL, '50 to 60');
    const { x, y } = await onMap(page, 2498);
    expect(
      await coloursIn(page, '.map-canvas-route', { x: x - 12, y: y - 14, width: 24, height: 10 }),
    ).toContain('rgb(224, 36, 36)');
    await expect(legend).toContainText('Hides an interval');
    await expect(legend).toContainText('Overload');
    await expect(legend).not.toContainText(/Noise floor|Dead reckoning|Excluded/);
    await page.mouse.move(x, y);
    await expect(page.getByRole('tooltip')).toContainText(/55\.0 dBµV.*250 samples.*hides a weak interval/);
    await page.mouse.wheel(0, -600);
    await expect(page.locator('.map-resolution')).toHaveText('Lee intervals of 40 λ (13.3 m)');
    await expect(legend).not.toContainText('Hides an interval');
    await expectClassAt(page, 2498, LEVEL, '30 to 40');
    await page.getByRole('button', { name: 'Fit the map' }).click();
  });

  await page.getByLabel('Second line').selectOption({ label: 'BER' });
  await expectClassAt(page, 500, 'BER', '< 0.0001', 7);
  await expectClassAt(page, 2700, 'BER', '0.01 to 0.1', 7);
  await expectClassAt(page, 500, LEVEL, '≥ 60');

  await test.step('a marker’s text stays text', async () => {
    await page.locator('.map-pin.map-sign-marker').hover();
    await expect(page.locator('.leaflet-tooltip')).toHaveText(MARKUP);
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(MARKUP);
    await expect(page.locator('main img')).toHaveCount(0);
  });
  await test.step('the grid’s degrees lie on top of the ground', async () => {
    const label = page.locator('.basemap-grid').getByText(/^50\.0* ?° N$/);
    const isOnTop = (span) => {
      for (const layer of span.closest('.leaflet-pane').children) layer.style.pointerEvents = 'auto';
      const { x, y } = span.getBoundingClientRect();
      return document.elementFromPoint(x + 4, y + 4) === span;
    };
    await expect.poll(() => label.evaluate(isOnTop)).toBe(true);
  });
  await expectAccessible(page);
  await expectNoClipping(page);
});

test('a zoom step shows a sharp line before the session has answered', async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await openReview(app);
  await expectClassAt(page, 1200, LEVEL, '< 30');
  const asked = watchCalls(app, 'review.map');
  await page.getByRole('button', { name: 'Zoom out' }).click();
  // The view itself, then one step in, and once that is painted one step out.
  const resolutions = () => asked.map(({ metresPerPixel }) => metresPerPixel / asked[0].metresPerPixel);
  await expect.poll(() => resolutions().slice(-2)).toEqual([0.5, 2]);
  asked.hold();
  const transform = await page.getByRole('button', { name: 'Zoom in' }).evaluate((button) => {
    button.click();
    return document.querySelector('.map-canvas-route').style.transform;
  });
  expect(transform).toMatch(/scale\(1\)$/);
  await expectClassAt(page, 1200, LEVEL, '< 30');
  await expectClassAt(page, 2000, LEVEL, '50 to 60');
});

test('the view can be changed, and is remembered', async ({ app, page }) => {
  const path = await openReview(app);
  await page.getByLabel('Colour by').selectOption({ label: 'Probability of exceeding' });
  await expectClassAt(page, 1200, 'Probability of exceeding, %', '< 1');
  await expectClassAt(page, 500, 'Probability of exceeding, %', '≥ 99');

  await page.getByLabel('Interval', { exact: true }).selectOption({ label: 'By samples' });
  await page.getByLabel('Samples', { exact: true }).fill('50');
  await expect(page.getByText('At least 100.')).toBeVisible();
  await page.getByLabel('Interval', { exact: true }).selectOption({ label: 'By length' });
  await enter(page, 'Length, m', '200');
  await page.getByLabel('Colour by').selectOption({ label: 'Any E(p)' });
  await enter(page, 'p, %', '97');
  await expect(page.getByRole('figure', { name: LEVEL })).toContainText('E97');
  // 12 m of this 200 m interval are at 35 dBµV.
  await expectClassAt(page, 2440, LEVEL, '30 to 40');

  await page.getByRole('button', { name: 'Classes' }).click();
  await page.getByLabel('Bounds').fill('60 30');
  await expect(page.getByText('Class bounds must rise.')).toBeVisible();
  await page.getByLabel('Bounds').fill('30,5 60');
  await page.getByRole('dialog').getByLabel('≥ 60').fill('#ff00aa');
  await page.getByRole('button', { name: 'Apply' }).click();
  await enter(page, 'Threshold', '45');
  await expect(page.getByText('Samples at or above 45.0')).toBeVisible();

  await app.open(path);
  await expect(page.getByLabel('Length, m')).toHaveValue('200');
  await expect(page.getByLabel('Threshold')).toHaveValue('45');
  await expectClassAt(page, 2440, LEVEL, '30.5 to 60');
  await expect.poll(() => routeColours(page, 500)).toEqual(['rgb(255, 0, 170)']);

  await page.getByLabel('Channel').selectOption({ label: 'FM' });
  await expect(page.getByLabel('Threshold')).toHaveValue('');
  await expectClassAt(page, 500, LEVEL, '≥ 40');
});
