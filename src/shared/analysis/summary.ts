/** The figures of a whole drive, of one view of it, and of one stretch. */
import { statisticLabel } from '../presentation/format.ts';
import { channelPace, conformity } from './conformity.ts';
import type { Drive } from './drive.ts';
import { evaluate, resolveView } from './evaluate.ts';
import type { Evaluation } from './evaluation.ts';
import { measureWithCurve } from './measure.ts';
import {
  IntervalFlag,
  type DriveSummary,
  type Stretch,
  type StretchStatistics,
  type ViewSummary,
} from './results.ts';
import { totalM } from './stretches.ts';
import type { ViewChoice } from './view.ts';

export function driveSummary(drive: Drive): DriveSummary {
  const { track, clock, route, firstS, lastS } = drive;
  return {
    meta: drive.meta,
    readings: drive.channels.reduce((sum, { readings }) => sum + readings, 0),
    distanceM: track.lengthM,
    gapM: totalM(route.gaps),
    reckonedM: totalM(route.reckoned),
    distanceMethod: drive.distanceMethod,
    durationS: drive.meta.timeBasis === 'none' ? NaN : Math.max(0, lastS - firstS),
    startTime: clock.time(Number.isFinite(firstS) ? firstS : 0),
    endTime: clock.time(Number.isFinite(lastS) ? lastS : 0),
    bounds: route.bounds(),
    channels: drive.channels.map(({ readings, unplaced, flagged }, index) => {
      const { info, correction, samples } = drive.series(index);
      return {
        info,
        correction,
        readings,
        unplaced,
        flagged,
        samples: samples.length,
        cellM: samples.cellM,
        ...channelPace(drive, index),
      };
    }),
    events: drive.events
      .toSorted((a, b) => a.tS - b.tS)
      .map((event) => ({ ...event, time: clock.time(event.tS), place: track.placeAtTime(event.tS) })),
    edits: drive.edits,
  };
}

export function stretchStatistics({ series, view }: Evaluation, { fromM, toM }: Stretch): StretchStatistics {
  const { n, mean, min, max, e1, e10, e50, e90, e99, sharePercent, quality, curve } = measureWithCurve(
    series,
    fromM,
    toM,
    view,
  );
  return { fromM, toM, n, mean, min, max, e1, e10, e50, e90, e99, sharePercent, quality, curve };
}

function rangeOf(values: Float64Array, count: number): [number, number] | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return low <= high ? [low, high] : undefined;
}

function secondRange({ drive, view, intervals, count }: Evaluation): [number, number] | undefined {
  if (typeof view.second !== 'number') return view.second ? rangeOf(intervals.quality, count) : undefined;
  const other = evaluate(drive, {
    channel: view.second,
    statistic: view.statistic === 'share' ? 'e50' : view.statistic,
  });
  return rangeOf(other.intervals.value, other.count);
}

export function viewSummary(drive: Drive, choice: ViewChoice = {}): ViewSummary {
  const view = resolveView(drive, choice);
  const totals = {
    view,
    statisticLabel: statisticLabel(view.statistic),
    intervals: 0,
    leeOkIntervals: 0,
    measuredM: 0,
    weakM: 0,
  };
  if (!drive.channels.length) return { ...totals, intervalLabel: 'track alone', conformity: [] };
  const evaluation = evaluate(drive, view);
  const { intervals, count } = evaluation;
  for (let i = 0; i < count; i++) {
    const lengthM = evaluation.measuredM(i);
    totals.measuredM += lengthM;
    if (intervals.flags[i] & IntervalFlag.weak) totals.weakM += lengthM;
    if (intervals.flags[i] & IntervalFlag.leeOk) totals.leeOkIntervals++;
  }
  return {
    ...totals,
    intervals: count,
    intervalLabel: evaluation.label,
    statistics: { ...stretchStatistics(evaluation, { fromM: 0, toM: Infinity }), toM: drive.track.lengthM },
    range: rangeOf(intervals.value, count),
    secondRange: secondRange(evaluation),
    conformity: conformity(evaluation),
  };
}
