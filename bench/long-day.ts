/** A 12-hour drive. The van circles one town, so ever more of its route lies in view. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { setImmediate as turn } from 'node:timers/promises';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { OpenSessions } from '../src/main/app/open-sessions.ts';
import { linkOver } from '../src/main/links/transport.ts';
import { startRecording } from '../src/main/recording/start.ts';
import { COMPUTER, type Surroundings } from '../src/main/recording/surroundings.ts';
import { storeCache } from '../src/main/sessions/cache.ts';
import { townWorld } from '../src/main/simulator/town-world.ts';
import type { Settled } from '../src/shared/analysis/results.ts';
import { placeOf } from '../src/shared/plan.ts';
import { formatNumber, formatShort } from '../src/shared/presentation/format.ts';
import { moved } from '../src/shared/route/geodesy.ts';
import { FREQUENCY_HZ, navigationOf, planOver, printer } from './instruments.ts';
import { median, type BenchRow } from './measure.ts';

/** At five updates a second, a van at 50 km/h uses up the margin of a street map in about this many. */
const UPDATES_PER_REDRAW = 30;

/** What the Drive screen asks for: the head, a part of the line on a street map around it, and the last 2 km. */
async function liveUpdate(sessions: OpenSessions, path: string, part: 'settled' | Settled) {
  const [startMs, view] = [performance.now(), {}];
  const { place } = await sessions.ask('review.head', { path, view });
  const [low, high] = [moved(place, -900, -500), moved(place, 900, 500)];
  const bounds = { south: low.lat, west: low.lon, north: high.lat, east: high.lon };
  const { settled } = await sessions.ask('review.map', { path, view, bounds, metresPerPixel: 2, part });
  const { distanceM } = place;
  await sessions.ask('review.plot', { path, view, fromM: distanceM - 2000, toM: distanceM, widthPx: 900 });
  return { settled, tookMs: performance.now() - startMs };
}

/** The real drivers, recorder, file and live view, with the timers on a clock that runs as fast as it can. */
export async function run(folder: string): Promise<BenchRow[]> {
  const path = join(folder, 'day.fieldroute');
  const [hours, stepMs] = [12, 50];
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  mock.timers.enable({ apis: ['setInterval', 'setTimeout', 'Date'], now: Date.now() });
  const beganMs = Date.now();
  const nowS = () => (Date.now() - beganMs) / 1000;
  const world = { ...townWorld(), nowS };
  const { device } = printer(world, 200, stepMs, (tS) => world.signalAt(FREQUENCY_HZ, tS).levelDbuv);
  const devices = [device, ...navigationOf(world)];
  const computer: Surroundings = {
    ...COMPUTER,
    monotonicS: nowS,
    uptimeS: nowS,
    listPorts: async () => [],
    async openLink(address, clock) {
      const { link, receive } = linkOver({ write() {}, release: async () => instrument.stop() }, clock);
      const instrument = devices[Number(placeOf(address))]((data) => receive(Buffer.from(data)));
      return link;
    },
  };
  const sessions = new OpenSessions(console.error);
  const recording = await startRecording(planOver('serial:0', 'serial:1', 'serial:2'), {
    path,
    computer,
    beginLive: (livePath) => sessions.beginLive(livePath),
  });
  const marks = [];
  let settled: Settled | undefined;
  for (let hour = 1; hour <= hours; hour++) {
    const [redrawsMs, updatesMs] = [[], []];
    for (let step = 1; step <= 3_600_000 / stepMs; step++) {
      mock.timers.tick(stepMs);
      await turn();
      // Twice a minute the view catches up and is drawn anew, and half a second on it is updated.
      if (step % 600 === 0) {
        await sessions.ask('review.head', { path, view: {} });
        const redraw = await liveUpdate(sessions, path, 'settled');
        redrawsMs.push(redraw.tookMs);
        settled = redraw.settled;
      }
      if (step % 600 === 10 && settled) updatesMs.push((await liveUpdate(sessions, path, settled)).tookMs);
    }
    collect();
    // This thread's room for new objects is empty by now. V8 sizes it by the simulator, which runs here too.
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
    const processMb = (process.memoryUsage().rss - young.physical_space_size) / 1e6;
    const [updateMs, redrawMs] = [median(updatesMs), median(redrawsMs)];
    const meanMs = updateMs + redrawMs / UPDATES_PER_REDRAW;
    marks.push({ updateMs, redrawMs, meanMs, processMb });
  }
  await recording.stop();
  mock.timers.reset();
  storeCache(path);
  const [early, late] = [marks[0], marks[hours - 1]];
  const change = (name: keyof typeof early) => `${formatShort(early[name])} to ${formatShort(late[name])}`;
  const { readingsSaved } = recording.status();
  const bytesEach = statSync(path).size / readingsSaved;
  return [
    {
      work: `A ${hours}-hour drive at 200 readings a second, sped up: first hour against last`,
      target: 'memory and the cost of a live update stay flat (within a half)',
      result: `update ${change('updateMs')} ms; redraw ${change('redrawMs')} ms; together ${change('meanMs')} ms an update; process ${[0, 2, 5, 8, 11].map((i) => formatShort(marks[i].processMb)).join(', ')} MB at hours 1, 3, 6, 9 and 12`,
      met: late.meanMs <= 1.5 * early.meanMs && late.processMb <= 1.5 * early.processMb,
    },
    {
      work: 'Session file of that drive, with 5 fixes and 20 motion values a second, and its cache',
      target: 'at most 12 bytes a reading',
      result: `${formatShort(bytesEach)} bytes for each of ${formatNumber(readingsSaved)} readings`,
      met: bytesEach <= 12,
    },
  ];
}
