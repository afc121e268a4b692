/** The plot of §10.2 for one range of distance, on screen or on paper. */
import { columnOf } from '../arrays.ts';
import { SampleFlag } from '../method/sampling.ts';
import type { Drive } from './drive.ts';
import { evaluate } from './evaluate.ts';
import type { Evaluation } from './evaluation.ts';
import type { PlotSeries, Stretch } from './results.ts';
import { resolutionFor, segmentsOver } from './segments.ts';
import { clipped, joined } from './stretches.ts';
import type { ViewChoice } from './view.ts';
import { weakStretches } from './weak-stretches.ts';

const SHORTEST_STEP_PX = 1.5;
const MOST_SAMPLES_PER_PX = 2;

function rawFading(
  { series: { samples, correction } }: Evaluation,
  { fromM, toM }: Stretch,
  widthPx: number,
): PlotSeries['samples'] {
  const [from, to] = [samples.indexFrom(fromM), samples.indexFrom(toM)];
  if (to === from || to - from > widthPx * MOST_SAMPLES_PER_PX) return undefined;
  return {
    distanceM: Float64Array.from({ length: to - from }, (_, i) => samples.distanceM(from + i)),
    level: Float32Array.from(
      samples.levelCentiDb.subarray(from, to),
      (centiDb) => centiDb / 100 + correction.offsetDb,
    ),
    flags: samples.flags.slice(from, to).map((flags) => flags & ~SampleFlag.repeat),
  };
}

export function plotSeries(drive: Drive, choice: ViewChoice, range: Stretch, widthPx: number): PlotSeries {
  const { fromM, toM } = range;
  const evaluation = evaluate(drive, choice);
  const metresPerPixel = (toM - fromM) / widthPx;
  const resolution = resolutionFor(evaluation, SHORTEST_STEP_PX * metresPerPixel);
  const steps = segmentsOver(evaluation, resolution.multiple, [range]).flatMap((segment) =>
    joined(segment.parts, metresPerPixel / 2).map((part) => ({ segment, ...part })),
  );
  const column = (name: 'mean' | 'e10' | 'e50' | 'e90' | 'second') =>
    columnOf(Float32Array, steps, ({ segment }) => segment[name]);
  return {
    ...resolution,
    startM: columnOf(Float64Array, steps, (step) => step.fromM),
    endM: columnOf(Float64Array, steps, (step) => step.toM),
    mean: column('mean'),
    e10: column('e10'),
    e50: column('e50'),
    e90: column('e90'),
    second: column('second'),
    flags: columnOf(Uint8Array, steps, ({ segment }) => segment.flags),
    weak: joined(weakStretches(evaluation, fromM, toM), metresPerPixel),
    excluded: clipped(drive.excluded, fromM, toM),
    gaps: clipped(drive.route.gaps, fromM, toM),
    samples: rawFading(evaluation, range, widthPx),
  };
}
