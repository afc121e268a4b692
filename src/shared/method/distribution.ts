/** §9.2: the mean and the exceedance levels of a run of samples. */
import type { Average } from './interval-spec.ts';

const STEPS = 65_536;
const ZERO_STEP = STEPS / 2;
const DB_PER_DECADE = { voltage: 20, power: 10 } as const;

export const toLinear = (levelDb: number, average: Average): number =>
  average === 'db' ? levelDb : 10 ** (levelDb / DB_PER_DECADE[average]);

export const fromLinear = (value: number, average: Average): number =>
  average === 'db' ? value : DB_PER_DECADE[average] * Math.log10(value);

/** The linear value of every level a sample can have, filled in as levels turn up. */
const linearTables: Partial<Record<Average, Float64Array>> = {};

/** From here on, to look at every level between the lowest and the highest costs less than to mark those present. */
const DENSE_FROM_SAMPLES = 1500;

/** Counts the samples of each level, marks the levels that have any, and gives the lowest. */
function countAndMark(
  levelCentiDb: Int16Array,
  from: number,
  to: number,
  counts: Int32Array,
  occupied: Int32Array,
): number {
  let lowest = STEPS;
  for (let i = from; i < to; i++) {
    const step = levelCentiDb[i] + ZERO_STEP;
    counts[step]++;
    occupied[step >> 5] |= 1 << (step & 31);
    if (step < lowest) lowest = step;
  }
  return lowest;
}

/** Counts the samples of each level, and gives the lowest. */
function count(levelCentiDb: Int16Array, from: number, to: number, counts: Int32Array): number {
  let lowest = STEPS;
  for (let i = from; i < to; i = (i + 1) | 0) {
    const step = (levelCentiDb[i] + ZERO_STEP) | 0;
    counts[step] = (counts[step] + 1) | 0;
    if (step < lowest) lowest = step;
  }
  return lowest;
}

/** Holds one run of samples at a time, so that millions of intervals allocate nothing. Levels are uncorrected. */
export class Distribution {
  n = 0;
  /** The levels in rising order, and how many samples lie at or below each. */
  #levels = new Int16Array(STEPS);
  #atOrBelow = new Int32Array(STEPS);
  #distinct = 0;
  #counts = new Int32Array(STEPS);
  /** A bit for each count that is not zero, so that a few samples are in order as quickly as many. */
  #occupied = new Int32Array(STEPS / 32);

  load(levelCentiDb: Int16Array, from: number, to: number): this {
    this.n = to - from;
    this.#distinct =
      this.n < DENSE_FROM_SAMPLES
        ? this.#takeMarked(countAndMark(levelCentiDb, from | 0, to | 0, this.#counts, this.#occupied))
        : this.#takeAll(count(levelCentiDb, from | 0, to | 0, this.#counts));
    return this;
  }

  /** Empties the counts into the levels, and says how many those are. With no branch, which would be hard to predict. */
  #takeAll(lowest: number): number {
    const counts = this.#counts;
    const levels = this.#levels;
    const atOrBelow = this.#atOrBelow;
    const { n } = this;
    let distinct = 0;
    let step = lowest;
    for (let seen = 0; seen < n; step = (step + 1) | 0) {
      const here = counts[step];
      levels[distinct] = step - ZERO_STEP;
      atOrBelow[distinct] = seen = (seen + here) | 0;
      distinct = (distinct - ((0 - here) >> 31)) | 0;
    }
    counts.fill(0, lowest, step);
    return distinct;
  }

  #takeMarked(lowest: number): number {
    const counts = this.#counts;
    const occupied = this.#occupied;
    const levels = this.#levels;
    const atOrBelow = this.#atOrBelow;
    const { n } = this;
    let distinct = 0;
    for (let word = lowest >> 5, seen = 0; seen < n; occupied[word++] = 0) {
      for (let bits = occupied[word]; bits !== 0; bits &= bits - 1) {
        const step = (word << 5) + 31 - Math.clz32(bits & -bits);
        seen += counts[step];
        counts[step] = 0;
        levels[distinct] = step - ZERO_STEP;
        atOrBelow[distinct++] = seen;
      }
    }
    return distinct;
  }

  #ranked(rank: number): number {
    const atOrBelow = this.#atOrBelow;
    let low = Math.max(0, rank - (this.n - this.#distinct));
    for (let high = Math.min(rank, this.#distinct - 1); low < high;) {
      const middle = (low + high) >> 1;
      if (atOrBelow[middle] > rank) high = middle;
      else low = middle + 1;
    }
    return this.#levels[low];
  }

  /** E(p), the level exceeded by p % of the samples (§9.2.2), linear between the two nearest ranks. */
  exceededDb(percent: number): number {
    if (this.n === 0) return NaN;
    const position = ((100 - percent) * (this.n - 1)) / 100;
    const rank = position | 0;
    const below = this.#ranked(rank);
    return (position === rank ? below : below + (this.#ranked(rank + 1) - below) * (position - rank)) / 100;
  }

  /** §9.2.1. */
  meanDb(average: Average): number {
    const table = (linearTables[average] ??= new Float64Array(STEPS));
    const levels = this.#levels;
    const atOrBelow = this.#atOrBelow;
    let sum = 0;
    for (let i = 0, seen = 0, distinct = this.#distinct; i < distinct; seen = atOrBelow[i++]) {
      const step = levels[i] + ZERO_STEP;
      if (table[step] === 0) table[step] = toLinear(levels[i] / 100, average);
      sum += table[step] * (atOrBelow[i] - seen);
    }
    return fromLinear(sum / this.n, average);
  }

  /** The inverse of E(p): the percentage of samples at or above a level. */
  sharePercent(levelDb: number): number {
    if (Number.isNaN(levelDb)) return NaN;
    const centiDb = (levelDb - LEVEL_TOLERANCE_DB) * 100;
    let first = 0;
    for (let high = this.#distinct; first < high;) {
      const middle = (first + high) >> 1;
      if (this.#levels[middle] < centiDb) first = middle + 1;
      else high = middle;
    }
    return (100 * (this.n - (first ? this.#atOrBelow[first - 1] : 0))) / this.n;
  }
}

/** A level that equals a threshold must not fall below it through binary rounding. */
export const LEVEL_TOLERANCE_DB = 1e-6;

/** One Rayleigh sample's standard deviation about the mean, in dB: exact for `db`, first order otherwise. */
const RAYLEIGH_SPREAD_DB: Record<Average, number> = {
  voltage: (20 / Math.LN10) * Math.sqrt(4 / Math.PI - 1),
  power: 10 / Math.LN10,
  db: ((10 / Math.LN10) * Math.PI) / Math.sqrt(6),
};

/** Half the width of the 90 % confidence interval of a mean of n independent Rayleigh samples (§7). */
export const meanConfidenceDb = (n: number, average: Average): number =>
  (1.645 * RAYLEIGH_SPREAD_DB[average]) / Math.sqrt(n);
