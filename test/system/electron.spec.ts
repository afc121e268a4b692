/** The main job in real Electron, with the instruments on pseudo-terminals. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, test as base, expect } from '@playwright/test';
import Papa from 'papaparse';
import { startRig } from '../../src/main/simulator/rig.ts';
import { writeJsonFile } from '../../src/main/runtime/json-file.ts';
import { distanceM } from '../../src/shared/route/geodesy.ts';
import { button, expectToGrow, IN_TOWN } from '../screens/van.ts';
import { paintedPixels } from '../support/canvas.ts';
import { cli } from '../support/cli.ts';
import { steadyDrive, writeSession } from '../support/drives.ts';
import { onPty } from '../support/pty.ts';

const ARGS = ['.', '--no-sandbox'];

const test = base.extend({
  desktop: async ({ browserName: _unused }, provide) => {
    const home = mkdtempSync(join(tmpdir(), 'fieldroute-electron-'));
    const env = { ...process.env, FIELDROUTE_HOME: home };
    const started = [];
    async function launch(...args) {
      const app = await _electron.launch({ args: [...ARGS, ...args], env });
      started.push(app.process());
      const page = await app.firstWindow();
      const call = async (name, params) => {
        const reply = await page.evaluate((sent) => window.fieldroute.call(...sent), [name, params]);
        expect(reply.error).toBeUndefined();
        return reply.value;
      };
      /** The system's dialogs cannot be clicked, so their answers are given. */
      const answerDialogs = (path, response = 0) =>
        app.evaluate(
          ({ dialog }, given) => {
            dialog.showOpenDialog = async () => ({ filePaths: [given.path] });
            dialog.showSaveDialog = async () => ({ filePath: given.path });
            dialog.showMessageBox = async (_, { message }) => (
              (globalThis.asked = message),
              { response: given.response }
            );
          },
          { path, response },
        );
      return { app, page, call, answerDialogs };
    }
    await provide({ home, env, launch });
    for (const child of started) if (child.kill('SIGKILL')) await once(child, 'exit');
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  },
});

const FREQUENCY_HZ = 3500e6;
const PLAN = {
  name: 'Čakovec ring',
  receiver: { driver: 'line', link: 'tcp://127.0.0.1:1', unit: 'dBuV', options: { rate: 1000 } },
  gnss: { driver: 'nmea', link: 'tcp://127.0.0.1:1' },
  antennaHeight: 2,
  channels: [{ name: 'Carrier', frequency: FREQUENCY_HZ, antennaFactor: 30 }],
};

/** The percentage of Lee means within 1 dB of the true voltage mean, which is 1.05 dB below the mean power. */
function percentWithin1Db(rows, world) {
  const passed = Array.from({ length: Math.ceil((world.nowS() - IN_TOWN.startS) * 50) }, (_, i) =>
    world.vehicleAt(IN_TOWN.startS + i / 50),
  );
  const truthDb = (row) => {
    const nearest = passed.reduce((best, at) => (distanceM(at, row) < distanceM(best, row) ? at : best));
    return world.localMeanDbuv(FREQUENCY_HZ, nearest.distanceM) + 30 - 1.05;
  };
  return (100 * rows.filter((row) => Math.abs(row.mean - truthDb(row)) <= 1).length) / rows.length;
}

test('a drive is recorded, watched, reopened and printed, with the same figures everywhere', async ({
  desktop,
}) => {
  test.setTimeout(300_000);
  const first = await desktop.launch();
  const rig = await startRig(PLAN, IN_TOWN);
  const ports = [await onPty(rig.receivers[0]), await onPty(rig.gnss)];
  [rig.plan.receiver.link, rig.plan.gnss.link] = ports.map(({ link }) => link);
  let path, live;
  try {
    const { page, call } = first;
    writeJsonFile(join(desktop.home, 'plan.json'), rig.plan);
    await first.answerDialogs(join(desktop.home, 'plan.json'));
    await button(page, 'New drive').click();
    await button(page, 'Open file…').click();
    await expect(page.getByLabel('Antenna height')).toHaveValue('2');
    await button(page, 'Start recording').click();
    await expectToGrow(page, 'Readings saved');
    ({ path } = (await call('drive.state')).drive);

    await expect.poll(() => paintedPixels(page)).toBeGreaterThan(0);
    const painted = await paintedPixels(page);
    const leeOkIntervals = async () => (await call('review.view', { path, view: {} })).leeOkIntervals;
    await expect.poll(leeOkIntervals, { timeout: 150_000 }).toBeGreaterThan(170);
    expect(await paintedPixels(page)).toBeGreaterThan(painted);

    // The last interval is still growing.
    live = (await call('review.intervals', { path, view: {}, first: 0, count: 5000 })).slice(0, -1);
    await page.keyboard.press('s');
    await button(page, 'Stop and review').click();
    await expect(page.getByRole('heading', { level: 1, name: PLAN.name })).toBeVisible();
    await first.app.close();
  } finally {
    await Promise.all([...ports, rig].map((each) => each.close()));
  }

  const { page, call, answerDialogs } = await desktop.launch();
  await button(page, PLAN.name).click();
  await expect.poll(() => paintedPixels(page)).toBeGreaterThan(0);
  const reopened = await call('review.intervals', { path, view: {}, first: 0, count: 5000 });
  expect(reopened.slice(0, live.length)).toEqual(live);

  const exported = Papa.parse((await cli('export', path, '-o', '-')).stdout, {
    header: true,
    skipEmptyLines: true,
  }).data;
  const figures = (row) =>
    ['n', 'mean', 'min', 'max', 'e1', 'e10', 'e50', 'e90', 'e99'].map(
      (name) => Number(Number(row[name]).toFixed(2)) + 0,
    );
  expect(exported.map(figures)).toEqual(reopened.map(figures));
  const info = JSON.parse((await cli('info', path, '--json')).stdout);
  await expect(page.locator('.review-figures')).toContainText(info.readings.toLocaleString('en'));

  // Of 170 means, the share itself scatters by 2.7 points about the simulator's 86 %.
  const whole = reopened.filter(({ n }) => n === 50);
  const percent = percentWithin1Db(whole, rig.world);
  console.log(`${percent.toFixed(0)} % of ${whole.length} Lee means lie within 1 dB of the truth.`);
  expect(percent).toBeGreaterThan(74);

  const pdf = join(desktop.home, 'report.pdf');
  await answerDialogs(pdf);
  await button(page, 'Report').click();
  await button(page, 'Save PDF…').click();
  await expect(page.getByText('Saved report.pdf.')).toBeVisible();
  await cli('report', path, '-o', join(desktop.home, 'cli.pdf'));
  const textOf = (file) =>
    execFileSync('pdftotext', [file, '-'], { encoding: 'utf8' }).replace(
      /\d{4}-\d\d-\d\d \d\d:\d\d(:\d\d)?/g,
      '',
    );
  expect(textOf(pdf)).toMatch(/Čakovec ring[^]*dB\(µV\/m\)/);
  expect(textOf(pdf)).toContain('SIMULATED');
  expect(textOf(pdf)).toBe(textOf(join(desktop.home, 'cli.pdf')));
  expect((await cli('verify', path, pdf)).code).toBe(0);
});

test('recording outlives a crashed window, keeps the display awake, and asks before closing', async ({
  desktop,
}) => {
  const { app, page, call, answerDialogs } = await desktop.launch();
  await button(page, 'Start demo drive').click();
  await expectToGrow(page, 'Readings saved');
  const { path, readingsSaved } = (await call('drive.state')).drive;
  const windowHandle = await app.browserWindow(page);
  const inWindow = (act) => windowHandle.evaluate(act);
  expect(
    await app.evaluate(({ powerSaveBlocker }) => [0, 1, 2].some((id) => powerSaveBlocker.isStarted(id))),
  ).toBe(true);

  await answerDialogs('', 0);
  await inWindow((window) => window.close());
  await expect.poll(() => app.evaluate(() => globalThis.asked)).toBe('A drive is being recorded.');
  await expectToGrow(page, 'Readings saved');

  // Playwright does not follow a page through a crash, so the main process reads the new one.
  await inWindow(
    (window) =>
      new Promise(
        (loaded) => (
          window.webContents.once('did-finish-load', () => loaded()),
          window.webContents.forcefullyCrashRenderer()
        ),
      ),
  );
  const shown = () =>
    inWindow((window) =>
      window.webContents.executeJavaScript(
        'document.querySelector(\'[aria-label="Readings saved"] strong\')?.textContent',
      ),
    );
  await expect.poll(async () => Number((await shown())?.replaceAll(',', ''))).toBeGreaterThan(readingsSaved);

  await answerDialogs('', 1);
  await Promise.all([
    once(app.process(), 'exit'),
    inWindow((window) => void setTimeout(() => window.close(), 100)),
  ]);
  expect(JSON.parse((await cli('info', path, '--json')).stdout)).toMatchObject({ finished: true, gap_m: 0 });
});

test('a double-clicked session opens in the one instance, whose page is sandboxed', async ({ desktop }) => {
  const session = (name) =>
    writeSession(join(desktop.home, `${name}.fieldroute`), steadyDrive({ meta: { name } }));
  const { app, page } = await desktop.launch(session('First'));
  await expect(page.getByRole('heading', { level: 1, name: 'First' })).toBeVisible();
  const second = spawn(createRequire(import.meta.url)('electron'), [...ARGS, session('Second')], {
    env: desktop.env,
    stdio: 'ignore',
  });
  await once(second, 'exit');
  await expect(page.getByRole('heading', { level: 1, name: 'Second' })).toBeVisible();

  await app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('export').click());
  await expect(page.getByRole('dialog', { name: 'Export' })).toBeVisible();

  const reach = await page.evaluate(async () => ({
    node: typeof require + typeof process,
    opened: window.open('fieldroute://app/index.html'),
    fetched: await fetch('fieldroute://app/index.html').then(
      () => true,
      () => false,
    ),
  }));
  expect(reach).toEqual({ node: 'undefinedundefined', opened: null, fetched: false });
  const prevented = app.evaluate(
    ({ BrowserWindow }) =>
      new Promise((tell) =>
        BrowserWindow.getAllWindows()[0].webContents.once('will-navigate', (event) =>
          tell(event.defaultPrevented),
        ),
      ),
  );
  await page.evaluate(() => setTimeout(() => (location.href = 'fieldroute://app/elsewhere.html'), 500));
  expect(await prevented).toBe(true);

  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1000, 640));
  await app.close();
  const again = await desktop.launch();
  expect(await again.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual(
    [1000, 640],
  );
});
