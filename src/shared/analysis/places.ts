/** What there is at one point of a drive. */
import { lowerBound } from '../arrays.ts';
import { LEE_CELLS } from '../method/sampling.ts';
import type { Columns, Reading } from '../observations.ts';
import { TRACK_SOURCES } from '../route/track.ts';
import type { Drive } from './drive.ts';
import { evaluate } from './evaluate.ts';
import type { Place, ReadingRow, RouteHead } from './results.ts';
import type { ViewChoice } from './view.ts';

/** When the vehicle first reached a distance. The track must not be empty. */
export function timeAtDistanceS({ track }: Drive, distanceM: number): number {
  const i = track.indexAtDistance(distanceM);
  if (i === 0 || track.afterGap[i] || distanceM >= track.distanceM[i]) return track.tS[i];
  const share = (distanceM - track.distanceM[i - 1]) / (track.distanceM[i] - track.distanceM[i - 1]);
  return track.tS[i - 1] + (track.tS[i] - track.tS[i - 1]) * share;
}

/** Inside a gap, the place where the track resumes. The track must not be empty. */
export function placeAtTime(drive: Drive, choice: ViewChoice, tS: number): Place {
  const { track } = drive;
  const i = Math.min(lowerBound(track.tS, tS, 0, track.length), track.length - 1);
  const atS = Math.min(Math.max(tS, track.tS[0]), track.tS[i]);
  const at = track.placeAtTime(atS) ?? { ...track.between(i, 1), distanceM: track.distanceM[i] };
  const evaluation = drive.channels.length ? evaluate(drive, choice) : undefined;
  const index = evaluation?.indexAt(at.distanceM) ?? 0;
  const inside = evaluation && index < evaluation.count && evaluation.intervals.startM[index] <= at.distanceM;
  return {
    ...at,
    elapsedS: atS - track.tS[0],
    time: drive.clock.time(atS),
    speedMps: track.speedMps[i],
    headingDeg: track.headingDeg[i],
    source: TRACK_SOURCES[track.source[i]],
    sigmaM: track.sigmaM[i],
    interval: inside ? evaluation.row(index) : undefined,
    intervalIndex: Math.max(0, Math.min(index, (evaluation?.count ?? 0) - 1)),
  };
}

const FILL_CELLS = 4 * LEE_CELLS;

export function routeHead(drive: Drive, choice: ViewChoice): RouteHead {
  const { track } = drive;
  return {
    place: track.length ? placeAtTime(drive, choice, track.tS[track.length - 1]) : undefined,
    leeFillPercent: drive.channels.map(({ samples, reduced }) => {
      const stored = reduced.at(-1);
      if (stored && !samples.length)
        return Math.min(100, (100 * stored.n * samples.cellM) / (stored.endM - stored.startM));
      const endCell = Math.floor(track.lengthM / samples.cellM);
      const cells = Math.min(FILL_CELLS, endCell);
      return (100 * (samples.indexOfCell(endCell) - samples.indexOfCell(endCell - cells))) / cells;
    }),
  };
}

/** The raw table of §10.1: every reading, corrected, with NaN for a position that it lacks. */
export function readingRows(
  drive: Drive,
  channel: number,
  { tS, level, quality, flags }: Columns<Reading>,
): ReadingRow[] {
  const { offsetDb } = drive.series(channel).correction;
  return Array.from(tS, (atS, i) => {
    const { lat = NaN, lon = NaN, distanceM = NaN } = drive.track.placeAtTime(atS) ?? {};
    return {
      time: drive.clock.time(atS),
      distanceM,
      lat,
      lon,
      level: level[i] + offsetDb,
      quality: quality[i],
      flags: flags[i],
    };
  });
}
