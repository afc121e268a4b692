import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { DEMO_PLAN } from '../../src/main/simulator/demo-plan.ts';
import { distanceM } from '../../src/shared/route/geodesy.ts';
import { paintedPixels } from '../support/canvas.ts';
import { expect, expectNoClipping, watchCalls } from './app.ts';
import {
  alarm,
  button,
  expectAccessibleByDayAndNight,
  expectToGrow,
  figure,
  group,
  IN_TOWN,
  listen,
  ONE_CHANNEL,
  openPlan,
  stopAndReview,
  test,
} from './van.ts';

test('the demo: keys, an alarm on every screen, acknowledging, and a reload', async ({ app, page }) => {
  const speaker = await listen(page);
  await app.open();
  await button(page, 'Start demo drive').click();
  const strip = page.getByRole('region', { name: 'Recording' });
  await expect(strip).toContainText('Simulated');
  await expect(group(page, 'Field strength, FM')).toContainText(/\d+\.\d dB\(µV\/m\)/);
  await page.keyboard.press('n');
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('DAB');
  await page.keyboard.press('m');
  await expect(group(page, 'Distance')).toContainText('1 marker');
  await page.keyboard.press('t');
  await page.getByLabel('Note', { exact: true }).pressSequentially('mast, spur\n');
  await expect(group(page, 'Distance')).toContainText('2 markers');
  await page.keyboard.press('p');
  await expect(strip).toContainText('Paused');
  await page.keyboard.press('p');

  const calmLayout = await page.getByRole('main').boundingBox();
  await page.keyboard.press('u');
  await expect(alarm(page)).toContainText('Monitoring receiver');
  await speaker.expectFaultTone();
  expect(await page.getByRole('main').boundingBox()).toEqual(calmLayout);
  await expectAccessibleByDayAndNight(page);
  await expectNoClipping(page);

  await page.getByRole('link', { name: 'Sessions' }).click();
  await expect(async () => {
    await page.keyboard.press('a');
    expect(await speaker.sounds()).toBe(0);
  }).toPass();
  await expect(alarm(page)).toContainText('Monitoring receiver');
  await page.getByRole('link', { name: 'Drive' }).click();
  await button(page, 'Plug it back').click();
  await expect(strip).not.toContainText('Monitoring receiver:');
  await button(page, 'Unplug the receiver').click();
  await speaker.expectFaultTone();

  const saved = await figure(page, 'Readings saved');
  const asked = page.waitForEvent('dialog').then(async (dialog) => (await dialog.accept(), dialog.type()));
  await page.reload();
  expect(await asked).toBe('beforeunload');
  await expect(alarm(page)).toContainText('Monitoring receiver');
  await expect.poll(() => figure(page, 'Readings saved')).toBeGreaterThan(saved);

  await expect(page.locator('.leaflet-control-scale-line')).toHaveText(/^\d+ m$/);

  await page.keyboard.press('s');
  await page.keyboard.press('Escape');
  const { events } = await stopAndReview(app, page);
  const told = events.filter(({ kind }) => ['marker', 'paused', 'resumed'].includes(kind));
  expect(told.map(({ kind }) => kind)).toEqual(['marker', 'marker', 'paused', 'resumed']);
  expect(told[1].message).toContain('mast, spur');
  await expect(strip).toBeHidden();
});

test('three channels through the tunnel, with the receiver unplugged and plugged back', async ({
  app,
  page,
  serve,
}) => {
  const speaker = await listen(page);
  await app.open();
  await expect(button(page, 'New drive')).toBeVisible();
  // The world runs in real time, so nothing slow stands between its start and the recording's.
  const maps = watchCalls(app, 'review.map');
  const rig = await serve(DEMO_PLAN, { startS: 30 });
  await app.server.application.call('drive.start', { plan: rig.plan });
  await page.getByRole('link', { name: 'Drive' }).click();

  await expect(group(page, 'Position')).toContainText(/Reckoned ±\d+ m · no GNSS/);
  await expect(alarm(page)).toContainText('Fix lost');
  const [paintedAtPortal, pulledAt] = [await paintedPixels(page), rig.world.vehicleAt(rig.world.nowS())];
  await rig.receivers[0].unplug();
  await expect(alarm(page)).toContainText('Monitoring receiver');
  await speaker.expectFaultTone();
  await expect(group(page, 'Field strength, FM')).toContainText('No readings');
  await expectToGrow(page, 'Readings saved', 600);
  await rig.receivers[0].plugIn();
  await expect(group(page, 'Field strength, FM')).toContainText(/\d+\.\d dB/);

  await expect(group(page, 'Position')).toContainText('satellites', { timeout: 60_000 });
  await expectToGrow(page, 'Distance');
  expect(await paintedPixels(page)).toBeGreaterThan(paintedAtPortal);
  // The whole line is asked for only when the van has used up the map's margin.
  expect(maps.filter(({ part }) => part === 'settled').length).toBeLessThan(maps.length / 3);
  const [liveKm, liveReadings] = [await figure(page, 'Distance'), await figure(page, 'Readings saved')];
  const summary = await stopAndReview(app, page);

  expect(summary.meta).toMatchObject({ simulated: true, finished: true });
  expect(summary.readings).toBeGreaterThanOrEqual(liveReadings);
  expect(summary.distanceM).toBeGreaterThan(liveKm * 1000 - 20);
  expect(summary.gapM).toBe(0);
  const inTunnel = Array.from({ length: 1000 }, (_, i) => rig.world.vehicleAt(i / 10)).filter(
    (at) => at.inTunnel,
  );
  expect(summary.reckonedM / (inTunnel.at(-1).distanceM - inTunnel[0].distanceM)).toBeCloseTo(1, 0.7);
  const [lost, back] = ['alarm', 'alarm-cleared'].map((kind) =>
    summary.events.find((event) => event.kind === kind && event.alarm === 'device:receiver-1'),
  );
  expect(distanceM(lost.place, pulledAt)).toBeLessThan(100);

  // Where the receiver was out, its two channels have nothing, and the other receiver's goes on.
  const path = (await app.server.application.call('recent.list')).value[0].path;
  const outage = { path, fromM: lost.place.distanceM + 5, toM: lost.place.distanceM + 25 };
  expect(back.place.distanceM).toBeGreaterThan(outage.toM);
  const measured = async (channel, stretch) =>
    (await app.server.application.call('review.stretch', { ...stretch, view: { channel } })).value.n > 0;
  for (const [stretch, expected] of [
    [outage, [false, false, true]],
    [{ path, fromM: back.place.distanceM, toM: summary.distanceM }, [true, true, true]],
  ])
    expect(await Promise.all([0, 1, 2].map((channel) => measured(channel, stretch)))).toEqual(expected);

  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('Dead reckoning');
  await expect(page.getByRole('main').getByText('Simulated', { exact: true }).first()).toBeVisible();
  await button(page, 'Events').click();
  await expect(page.getByRole('main')).toContainText(lost.message);
  await expect(page.getByRole('main')).toContainText(back.message);
});

test('a recorder that falls silent or is killed raises an alarm, and the session is continued', async ({
  app,
  page,
  serve,
}) => {
  const rig = await serve(ONE_CHANNEL, IN_TOWN);
  const speaker = await listen(page);
  let muted = false;
  await page.routeWebSocket(/token/, (socket) =>
    socket
      .connectToServer()
      .onMessage((message) => (muted && message.includes('drive.status')) || socket.send(message)),
  );
  page.on('dialog', (dialog) => dialog.accept());
  const host = spawn(process.execPath, ['bin/fieldroute.js', 'serve'], {
    env: { ...process.env, FIELDROUTE_HOME: app.home },
  });
  let saved;
  try {
    await page.goto(String((await once(host.stdout, 'data'))[0]).trim());
    await openPlan(app, page, rig.plan);
    await button(page, 'Start recording').click();
    await expectToGrow(page, 'Readings saved');

    muted = true;
    await expect(alarm(page)).toContainText('No word from the recorder');
    await expect(page.getByRole('complementary', { name: 'Readouts, out of date' })).toBeVisible();
    muted = false;
    await expect(page.getByText('No word from the recorder')).toBeHidden();
    saved = await figure(page, 'Readings saved');
  } finally {
    host.kill('SIGKILL');
    await once(host, 'exit');
  }
  await expect(alarm(page)).toContainText('No word from the recorder');
  await speaker.expectFaultTone();

  await app.open();
  await expect(page.getByRole('dialog', { name: 'A drive was cut off' })).toContainText('Ring road');
  await button(page, 'Continue recording').click();
  expect(await figure(page, 'Readings saved')).toBeGreaterThanOrEqual(saved);
  await expectToGrow(page, 'Readings saved');
  const { meta, events } = await stopAndReview(app, page);
  expect(meta.finished).toBe(true);
  expect(events.filter(({ kind }) => kind === 'gap')).toHaveLength(1);
});
