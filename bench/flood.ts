/** 20,000 readings a second, with the Drive screen open in a real browser. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from '../src/main/hosts/browser/server.ts';
import { withReader } from '../src/main/sessions/reader.ts';
import { readingsOf } from '../src/main/sessions/schema.ts';
import { serveDevice } from '../src/main/simulator/serve.ts';
import { townWorld } from '../src/main/simulator/town-world.ts';
import { valueOf } from '../src/shared/api/contract.ts';
import { formatNumber } from '../src/shared/presentation/format.ts';
import { launchBrowser } from '../test/support/browser.ts';
import { FREQUENCY_HZ, navigationOf, OVERLOAD_DBUV, planOver, printer } from './instruments.ts';
import { median, type BenchRow } from './measure.ts';

const PER_S = 20_000;
const DURATION_S = 30;
/** Longer than an overload is shown, and out of step with every timer. */
const PROBE_EVERY_S = 1.53;

/** Runs in the page: the time after each frame in which the level's tile begins to tell of an overload. */
function watchForOverloads(): void {
  const tile = document.querySelector('.drive-large');
  const seenMs = (window.seenMs = []);
  let shown = false;
  new MutationObserver(() => {
    const shows = /overload/i.test(tile.textContent);
    if (shows && !shown) requestAnimationFrame(() => setTimeout(() => seenMs.push(Date.now())));
    shown = shows;
  }).observe(tile, { subtree: true, characterData: true, childList: true });
}

/** Now and then one reading is overloaded, and the time until the screen says so is taken. */
export async function run(folder: string): Promise<BenchRow[]> {
  const path = join(folder, 'flood.fieldroute');
  const world = townWorld({ startS: 80 });
  const takenMs: number[] = [];
  let nextProbeS = Infinity;
  const { device, tally } = printer(world, PER_S, 4, (tS) => {
    if (tS < nextProbeS) return Math.min(OVERLOAD_DBUV - 1, world.signalAt(FREQUENCY_HZ, tS).levelDbuv);
    nextProbeS = tS + PROBE_EVERY_S;
    takenMs.push(Date.now() - (world.nowS() - tS) * 1000);
    return OVERLOAD_DBUV;
  });
  const served = await Promise.all([device, ...navigationOf(world)].map((each) => serveDevice(each)));
  const server = await startServer({ port: 0, dataFolder: join(folder, 'home'), sessionsFolder: folder });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const plan = planOver(served[0].link, served[1].link, served[2].link);
    valueOf(await server.application.call('drive.start', { plan, path }));
    await page.goto(server.url);
    await page.locator('.map-canvas-tail').waitFor();
    await page.evaluate(watchForOverloads);
    [nextProbeS, tally.untilS] = [world.nowS() + 2, world.nowS() + DURATION_S];
    await sleep((DURATION_S + 1) * 1000);
    const seenMs: number[] = await page.evaluate(() => window.seenMs);
    await page.close();
    valueOf(await server.application.call('drive.stop', {}));
    const dropped = tally.sent - withReader(path, (reader) => reader.rowCount(readingsOf(0)));
    const delaysMs = takenMs.map((atMs) => (seenMs.find((shownMs) => shownMs > atMs) ?? Infinity) - atMs);
    const worstMs = Math.max(...delaysMs);
    return [
      {
        work: 'Record 20,000 readings a second with the Drive screen open',
        target: 'none dropped; on screen within 200 ms',
        result: `${dropped} of ${formatNumber(tally.sent)} dropped; on screen after ${formatNumber(median(delaysMs))} ms, the slowest of ${delaysMs.length} after ${formatNumber(worstMs)} ms`,
        met: dropped === 0 && delaysMs.length > 0 && worstMs <= 200,
      },
    ];
  } finally {
    await browser.close();
    await server.close();
    await Promise.all(served.map(({ close }) => close()));
  }
}
