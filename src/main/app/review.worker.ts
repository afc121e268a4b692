/** Holds one session's pipeline and answers questions about it, away from the thread that records. */
import { evaluate } from '../../shared/analysis/evaluate.ts';
import { mapLayer } from '../../shared/analysis/map-layer.ts';
import { placeAtTime, readingRows, routeHead, timeAtDistanceS } from '../../shared/analysis/places.ts';
import { plotSeries } from '../../shared/analysis/plot-series.ts';
import { driveSummary, stretchStatistics, viewSummary } from '../../shared/analysis/summary.ts';
import { longestFirst, weakStretches } from '../../shared/analysis/weak-stretches.ts';
import type { Handlers } from '../../shared/api/contract.ts';
import type { reviewApi } from '../../shared/api/review.ts';
import type { Batch } from '../../shared/observations.ts';
import type { SessionMeta } from '../../shared/session.ts';
import { loadCached } from '../sessions/cache.ts';
import { addEdit } from '../sessions/edits.ts';
import { loadDrive } from '../sessions/load.ts';
import { withReader, type SessionReader } from '../sessions/reader.ts';
import { readingsOf } from '../sessions/schema.ts';
import { serveCalls } from './worker-calls.ts';

interface Source {
  path: string;
  continuing: boolean;
}

/** The file is open only while it is read, so that it can be moved, replaced or finished meanwhile. */
function open({ path, continuing }: Source) {
  const read = <Result>(work: (reader: SessionReader) => Result) => withReader(path, work);
  const drive = read((reader) => (continuing ? loadDrive(reader, { continuing }) : loadCached(reader)));
  const review: Handlers<typeof reviewApi> = {
    'review.summary': () => driveSummary(drive),
    'review.view': ({ view }) => viewSummary(drive, view),
    'review.map': ({ view, metresPerPixel, bounds, part }) =>
      mapLayer(drive, view, metresPerPixel, bounds, part),
    'review.plot': ({ view, fromM, toM, widthPx }) => plotSeries(drive, view, { fromM, toM }, widthPx),
    'review.intervals': ({ view, first, count }) => evaluate(drive, view).rows(first, count),
    'review.readings': ({ channel, first, count }) =>
      readingRows(
        drive,
        channel,
        read((reader) => reader.rows(readingsOf(channel), first, count)),
      ),
    'review.stretch': ({ view, fromM, toM }) => stretchStatistics(evaluate(drive, view), { fromM, toM }),
    'review.weak': ({ view, limit }) => {
      const stretches = longestFirst(weakStretches(evaluate(drive, view)));
      return { total: stretches.length, stretches: stretches.slice(0, limit) };
    },
    'review.place': ({ view, at }) => {
      if (!drive.track.length) return null;
      const tS = 'distanceM' in at ? timeAtDistanceS(drive, at.distanceM) : drive.track.tS[0] + at.elapsedS;
      return {
        ...placeAtTime(drive, view, tS),
        readingIndex: read((reader) => reader.rowAtTime(readingsOf(view.channel ?? 0), tS)),
      };
    },
    'review.head': ({ view }) => routeHead(drive, view),
    'review.edit': ({ change, reason }) => {
      addEdit(path, change, reason);
      drive.setEdits(read((reader) => reader.edits()));
      return driveSummary(drive);
    },
  };
  return {
    ...review,
    ready: () => {},
    push: ({ batch, settledS }: { batch: Batch; settledS: number }) => drive.push(batch, settledS),
    setMeta: (meta: SessionMeta) => drive.setMeta(meta),
  };
}

export type SessionCalls = ReturnType<typeof open>;
/** The first call. The thread is started before anyone knows which session it will hold. */
export type Assignment = { assign(source: Source): void };

let source: Source | undefined;
let calls: SessionCalls | undefined;
const unassigned: Assignment = { assign: (given) => void (source = given) };
serveCalls(() => (source ? (calls ??= open(source)) : unassigned));
