/** The arithmetic on samples, which are I and Q in turn. Small functions over typed arrays compile best. */
import type { Detector } from '../../../shared/method/presets.ts';

const STOP_BAND_DB = 62;
/** Of the bandwidth. */
const TRANSITION_SHARE = 0.4;
/** Keeps the logarithm of an all-zero input finite. */
const LEAST_POWER = 1e-15;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** A Kaiser-windowed low-pass whose length is a multiple of 4, with a gain of 1 and a noise bandwidth of `share` of the sample rate. */
export function lowPass(share: number): Float64Array {
  const length = 4 * Math.ceil(((STOP_BAND_DB - 8) / (14.36 * TRANSITION_SHARE * share) + 1) / 4);
  const beta = 0.1102 * (STOP_BAND_DB - 8.7);
  const middle = (length - 1) / 2;
  const window = Float64Array.from({ length }, (_, k) =>
    besselI0(beta * Math.sqrt(1 - (k / middle - 1) ** 2)),
  );
  let taps = window;
  for (let pass = 0, width = share; pass < 4; pass++) {
    const raw = window.map((weight, k) => (weight * Math.sin(Math.PI * width * (k - middle))) / (k - middle));
    const gain = raw.reduce((sum, tap) => sum + tap);
    taps = raw.map((tap) => tap / gain);
    width += share - taps.reduce((sum, tap) => sum + tap * tap, 0);
  }
  return taps;
}

export function sums(bytes: Uint8Array): { sumI: number; sumQ: number } {
  let sumI = 0;
  let sumQ = 0;
  for (let at = 0; at < bytes.length; at += 2) {
    sumI += bytes[at];
    sumQ += bytes[at + 1];
  }
  return { sumI, sumQ };
}

/** `mixer` holds a cosine and a sine for each sample. */
export function mixDown(
  bytes: Uint8Array,
  dcI: number,
  dcQ: number,
  mixer: Float64Array,
  mixed: Float64Array,
): void {
  for (let at = 0; at < bytes.length; at += 2) {
    const i = bytes[at] - dcI;
    const q = bytes[at + 1] - dcQ;
    const cos = mixer[at];
    const sin = mixer[at + 1];
    mixed[at] = i * cos + q * sin;
    mixed[at + 1] = q * cos - i * sin;
  }
}

/** `filterPowers` works out this many outputs at a time, and so needs room for as many beyond the last. */
export const OUTPUTS_AT_ONCE = 4;

/**
 * Adds the squares of four outputs of I or of Q to `powers`. The taps are symmetrical, so each serves two samples.
 * Taken `decimation` apart, they meet the samples that the next output has just used, which spares most reading.
 */
function addFourSquares(
  mixed: Float64Array,
  start: number,
  taps: Float64Array,
  decimation: number,
  powers: Float64Array,
  n: number,
): void {
  const half = taps.length >> 1;
  const step = decimation << 1;
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  for (let first = 0; first < decimation && first < half; first = (first + 1) | 0) {
    let low = (start + (first << 1)) | 0;
    let high = (start + ((taps.length - 1 - first) << 1)) | 0;
    let low0 = mixed[low];
    let low1 = mixed[(low = (low + step) | 0)];
    let low2 = mixed[(low = (low + step) | 0)];
    let high1 = mixed[(high + step) | 0];
    let high2 = mixed[(high + step + step) | 0];
    let high3 = mixed[(high + step + step + step) | 0];
    for (let k = first; k < half; k = (k + decimation) | 0, high = (high - step) | 0) {
      const tap = taps[k];
      const low3 = mixed[(low = (low + step) | 0)];
      const high0 = mixed[high];
      sum0 += tap * (low0 + high0);
      sum1 += tap * (low1 + high1);
      sum2 += tap * (low2 + high2);
      sum3 += tap * (low3 + high3);
      low0 = low1;
      low1 = low2;
      low2 = low3;
      high3 = high2;
      high2 = high1;
      high1 = high0;
    }
  }
  powers[n] += sum0 * sum0;
  powers[n + 1] += sum1 * sum1;
  powers[n + 2] += sum2 * sum2;
  powers[n + 3] += sum3 * sum3;
}

/** Puts the filter's output at every `decimation`th sample in the first `count` of `powers`. */
export function filterPowers(
  mixed: Float64Array,
  taps: Float64Array,
  decimation: number,
  powers: Float64Array,
  count: number,
): void {
  powers.fill(LEAST_POWER, 0, count + OUTPUTS_AT_ONCE);
  for (let n = 0; n < count; n += OUTPUTS_AT_ONCE)
    for (let part = 0; part < 2; part++)
      addFourSquares(mixed, 2 * decimation * n + part, taps, decimation, powers, n);
}

interface Detection {
  /** Takes `powers` from `from` up to `to` into a total that began at 0. */
  add(total: number, powers: Float64Array, from: number, to: number): number;
  /** The power of a steady carrier that would give this total. */
  power(total: number, count: number): number;
}

export const DETECTION: Record<Detector, Detection> = {
  peak: {
    add(total, powers, from, to) {
      for (let n = from; n < to; n++) if (powers[n] > total) total = powers[n];
      return total;
    },
    power: (total) => total,
  },
  rms: {
    add(total, powers, from, to) {
      for (let n = from; n < to; n++) total += powers[n];
      return total;
    },
    power: (total, count) => total / count,
  },
  'linear-average': {
    add(total, powers, from, to) {
      for (let n = from; n < to; n++) total += Math.sqrt(powers[n]);
      return total;
    },
    power: (total, count) => (total / count) ** 2,
  },
  'log-average': {
    add(total, powers, from, to) {
      // One logarithm serves sixteen powers, whose product cannot underflow.
      for (let n = from; n < to;) {
        let product = 1;
        for (const end = Math.min(to, n + 16); n < end; n++) product *= powers[n];
        total += Math.log(product);
      }
      return total;
    },
    power: (total, count) => Math.exp(total / count),
  },
};
