/** §10.3: what is drawn is a whole multiple of the interval, measured from its own samples. */
import { lowerBound } from '../arrays.ts';
import { roundUpNicely } from '../method/intervals.ts';
import { formatDistance } from '../presentation/format.ts';
import type { Evaluation } from './evaluation.ts';
import { isReduced, measureSamples } from './measure.ts';
import { IntervalFlag, type Stretch } from './results.ts';
import { joined } from './stretches.ts';

export interface Segment extends Stretch {
  n: number;
  value: number;
  mean: number;
  e10: number;
  e50: number;
  e90: number;
  second: number;
  flags: number;
  /** The route that its intervals stand for: not their gaps, nor empty intervals between them. */
  parts: Stretch[];
}

function typicalLengthM({ intervals, count }: Evaluation): number {
  const lengthM = (i: number) => intervals.endM[i] - intervals.startM[i];
  const picks = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => lengthM(Math.floor(count * share)));
  return count ? picks.sort((a, b) => a - b)[2] : Infinity;
}

/** The fewest intervals that make a segment of `shortestM`. Stored intervals have no samples to merge. */
export function resolutionFor(
  evaluation: Evaluation,
  shortestM: number,
): { multiple: number; resolution: string } {
  const lengthM = typicalLengthM(evaluation);
  const multiple = isReduced(evaluation.series) ? 1 : roundUpNicely(shortestM / lengthM);
  const merged = `${formatDistance(multiple * lengthM)} segments: ${multiple} × ${evaluation.label}`;
  return { multiple, resolution: multiple === 1 ? evaluation.label : merged };
}

/** The stretches that some intervals cover with no empty interval between. A count of samples has none beside it. */
function runsOf(evaluation: Evaluation, first: number, end: number): Stretch[] {
  const { slot, startM } = evaluation.intervals;
  const runs: Stretch[] = [];
  for (let from = first, to = end; from < end; from = to, to = end) {
    if (slot[end - 1] - slot[from] !== end - 1 - from)
      for (to = from + 1; slot[to] === slot[to - 1] + 1;) to++;
    runs.push({ fromM: startM[from], toM: evaluation.endM(to - 1) });
  }
  return runs;
}

function merge(evaluation: Evaluation, first: number, end: number): Segment {
  const { intervals, series, view } = evaluation;
  const fromM = intervals.startM[first];
  const toM = evaluation.endM(end - 1);
  const figures =
    end - first === 1
      ? evaluation.row(first)
      : measureSamples(series, evaluation.firstSample(first), evaluation.firstSample(end), view);
  let anyFlags = 0;
  let allFlags = ~0;
  for (let i = first, { flags } = intervals; i < end; i++) {
    anyFlags |= flags[i];
    allFlags &= flags[i];
  }
  const runs = runsOf(evaluation, first, end);
  const weakness = evaluation.isWeak(figures)
    ? IntervalFlag.weak
    : anyFlags & IntervalFlag.weak
      ? IntervalFlag.hidesWeak
      : 0;
  const { n, value, mean, e10, e50, e90 } = figures;
  return {
    fromM,
    toM,
    n,
    value,
    mean,
    e10,
    e50,
    e90,
    second: evaluation.second(fromM, toM, figures.quality),
    flags:
      (anyFlags & (IntervalFlag.overload | IntervalFlag.noiseFloor)) |
      (allFlags & IntervalFlag.leeOk) |
      weakness,
    parts:
      runs.length === 1
        ? evaluation.measuredParts(fromM, toM)
        : runs.flatMap((run) => evaluation.measuredParts(run.fromM, run.toM)),
  };
}

/** The first interval of the segment that interval `index` is in. */
function firstOfSegment({ intervals: { slot } }: Evaluation, multiple: number, index: number): number {
  return lowerBound(slot, slot[index] - (slot[index] % multiple), Math.max(0, index - multiple), index);
}

/** The last two intervals' segments may still grow, in this channel or in the second. Up to here, none can. */
export function settledM(evaluation: Evaluation, multiple: number): number {
  const { intervals, count } = evaluation;
  return count < 2 ? 0 : intervals.startM[firstOfSegment(evaluation, multiple, count - 2)];
}

/** A few views' worth. */
const KEPT_SEGMENTS = 16_000;
/** More than a view can have intervals. */
const KEY_BASE = 2 ** 26;
const kept = new WeakMap<Evaluation, Map<number, Segment>>();

/** The segments that touch any of some stretches, in route order. */
export function segmentsOver(
  evaluation: Evaluation,
  multiple: number,
  stretches: readonly Stretch[],
): Segment[] {
  const { intervals, count } = evaluation;
  const known = kept.get(evaluation) ?? new Map<number, Segment>();
  kept.set(evaluation, known);
  if (known.size > KEPT_SEGMENTS) known.clear();
  const growingFromM = settledM(evaluation, multiple);
  const segments: Segment[] = [];
  let end = 0;
  for (const { fromM, toM } of joined(stretches)) {
    for (let i = Math.max(end, evaluation.indexAt(fromM)); i < count && intervals.startM[i] <= toM; i = end) {
      const first = i === end ? i : firstOfSegment(evaluation, multiple, i);
      const endSlot = intervals.slot[i] - (intervals.slot[i] % multiple) + multiple;
      end = lowerBound(intervals.slot, endSlot, i, Math.min(count, i + multiple));
      // A segment is its intervals, whatever multiple made it.
      const key = first * KEY_BASE + end;
      let segment = known.get(key);
      if (!segment) {
        segment = merge(evaluation, first, end);
        if (segment.fromM < growingFromM) known.set(key, segment);
      }
      segments.push(segment);
    }
  }
  return segments;
}
