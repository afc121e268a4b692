/** Where evaluation intervals begin and end (§7, §9.2.1). */
import type { IntervalSpec } from './interval-spec.ts';
import { LEE_CELLS, type Samples } from './sampling.ts';

export interface Cut {
  /** Counts intervals from the start of the route, empty ones too, so that merged segments never shift. */
  slot: number;
  startM: number;
  endM: number;
  /** One past its last sample. */
  to: number;
  /** How many samples it would hold with no cell empty. */
  cells: number;
}

/** Gives the interval that begins with sample `from`, which follows the interval in `previousSlot`. */
export type Cutter = (from: number, previousSlot: number) => Cut;

/** NaN for a count of samples, whose length varies. */
export const intervalLengthM = (spec: IntervalSpec, cellM: number): number =>
  spec === 'lee' ? LEE_CELLS * cellM : spec.endsWith('samples') ? NaN : parseFloat(spec);

/** `breakAfter` gives the next distance that a count of samples must not reach across. */
export function cutterFor(
  spec: IntervalSpec,
  samples: Samples,
  breakAfter: (distanceM: number) => number,
): Cutter {
  const lengthM = intervalLengthM(spec, samples.cellM);
  const upTo = (cell: number, from: number, most: number) =>
    samples.indexOfCell(cell, from + 1, Math.min(samples.length, from + most));
  if (Number.isNaN(lengthM)) {
    const count = parseInt(spec);
    return (from, previousSlot) => {
      const to = upTo(samples.cellFrom(breakAfter(samples.distanceM(from))), from, count);
      const [firstCell, endCell] = [samples.cell[from], samples.cell[to - 1] + 1];
      const cells = Math.max(count, endCell - firstCell);
      return {
        slot: previousSlot + 1,
        startM: firstCell * samples.cellM,
        endM: endCell * samples.cellM,
        to,
        cells,
      };
    };
  }
  return (from) => {
    const slot = Math.floor(samples.distanceM(from) / lengthM);
    const [startM, endM] = [slot * lengthM, (slot + 1) * lengthM];
    const endCell = samples.cellFrom(endM);
    const cells = endCell - samples.cellFrom(startM);
    return { slot, startM, endM, to: upTo(endCell, from, cells + 1), cells };
  };
}

/** Equal neighbours happen by chance with a 1 dB meter, so only a good share of them means repeats. */
const MAX_REPEAT_SHARE = 1 / 3;

export const isLeeOk = (n: number, cells: number, repeats: number): boolean =>
  n >= LEE_CELLS && n >= cells && repeats <= n * MAX_REPEAT_SHARE;

/** The smallest of 1, 2, 5, 10, 20 … that is at least `value`. With a `least` below 1, also of 0.5, 0.2 … */
export function roundUpNicely(value: number, least = 1): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(least, value)));
  return decade * ([1, 2, 5].find((step) => step * decade >= value) ?? 10);
}

const SPARSE_SAMPLES_PER_INTERVAL = 5;
const SHORTEST_DEFAULT_M = 10;

/** Lee's interval, unless the samples are so sparse that it would hold next to none. */
export function defaultInterval(
  sampleSpacingM: number,
  cellM: number,
  frequencyKnown: boolean,
): IntervalSpec {
  const neededM = SPARSE_SAMPLES_PER_INTERVAL * sampleSpacingM;
  if (frequencyKnown && neededM <= LEE_CELLS * cellM) return 'lee';
  return `${roundUpNicely(Math.max(neededM, SHORTEST_DEFAULT_M, frequencyKnown ? 0 : LEE_CELLS * cellM))}m`;
}
