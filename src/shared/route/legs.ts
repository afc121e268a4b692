/** A spell of fixes as legs of about a second each, in metres from where the spell began. */

import { norm } from './geodesy.ts';

export interface Leg {
  endS: number;
  durationS: number;
  /** Where it ends. */
  eastM: number;
  northM: number;
  /** The same with the jitter smoothed away, once `Legs.smoothed` has passed it. */
  smoothEastM: number;
  smoothNorthM: number;
  /** By positions, and by the receiver's speed: NaN where that is missing or not to be believed. */
  pathM: number;
  bySpeedM: number;
  /** The jitter that is left in `pathM`. */
  noiseM: number;
  points: number;
}

export const blankLeg = (endS: number, eastM = 0, northM = 0): Leg => ({
  endS,
  durationS: 0,
  eastM,
  northM,
  smoothEastM: eastM,
  smoothNorthM: northM,
  pathM: 0,
  bySpeedM: 0,
  noiseM: 0,
  points: 0,
});

/** Legs on each side from which jitter is measured, and over which it is smoothed at most. */
const WINDOW = 8;
/** Between fixes further apart, jitter cannot be told from driving. */
export const DENSE_S = 3;
const CLEAN_M = 0.6;
/** The median length of a third difference of white noise, in standard deviations on one axis. */
const MEDIAN_THIRD_DIFFERENCE = 5.26;
const STEADY_MPS = 3;
const STEADY_M = 3;

export class Legs {
  /** The first is only the point from which the second begins. */
  list: Leg[];
  /** The legs before this index are smoothed. */
  smoothed = 1;
  #jitterM = 0;

  constructor(beganS: number) {
    this.list = [blankLeg(beganS)];
  }

  /** The newest leg is plainly driving, with clean positions, so nothing need wait for more. */
  get steady(): boolean {
    const i = this.list.length - 1;
    if (i < 4 || this.#jitterM) return false;
    const { pathM, durationS } = this.list[i];
    return (
      pathM > STEADY_MPS * durationS &&
      Math.max(this.#thirdDifferenceM(i - 1), this.#thirdDifferenceM(i - 2)) < STEADY_M
    );
  }

  /** Smooths as far as the legs known allow; with `all`, to the end. */
  smooth(all: boolean): void {
    const { list } = this;
    for (; this.smoothed < list.length; this.smoothed++) {
      const i = this.smoothed;
      const newest = i === list.length - 1;
      if (list[i].durationS > DENSE_S || (all && newest && !this.#jitterM)) continue;
      if (!all && i + WINDOW >= list.length) return;
      this.#jitterM = this.#jitterAround(i);

      if (this.#jitterM) this.#average(i);
      if (list[i].noiseM || list[i - 1].noiseM) list[i].pathM = this.apartM(i - 1, i);
    }
  }

  apartM(i: number, j: number): number {
    const [a, b] = [this.list[i], this.list[j]];
    return norm(b.smoothEastM - a.smoothEastM, b.smoothNorthM - a.smoothNorthM);
  }

  /** The scalar product of the way from `i` to `j` with the way from `k` to `l`. */
  dot(i: number, j: number, k: number, l: number): number {
    const { list } = this;
    return (
      (list[j].smoothEastM - list[i].smoothEastM) * (list[l].smoothEastM - list[k].smoothEastM) +
      (list[j].smoothNorthM - list[i].smoothNorthM) * (list[l].smoothNorthM - list[k].smoothNorthM)
    );
  }

  forget(count: number): void {
    this.list.splice(0, count);
    this.smoothed = Math.max(1, this.smoothed - count);
  }

  /** Steady speed and steady acceleration leave no trace in it. */
  #thirdDifferenceM(i: number): number {
    const { list } = this;
    let eastMps = 0;
    let northMps = 0;
    for (let j = i - 1; j <= i + 1; j++) {
      const weight = (j === i ? -2 : 1) / (list[j].durationS || 1);
      eastMps += weight * (list[j].eastM - list[j - 1].eastM);
      northMps += weight * (list[j].northM - list[j - 1].northM);
    }
    return norm(eastMps, northMps) * list[i].durationS;
  }

  #jitterAround(i: number): number {
    const { list } = this;
    const differences: number[] = [];
    for (let j = Math.max(2, i - WINDOW); j < Math.min(list.length - 1, i + WINDOW); j++) {
      // Positions that repeat exactly come in stairs, not with jitter.
      if (list[j].eastM === list[j - 1].eastM && list[j].northM === list[j - 1].northM) return 0;
      if (list[j].durationS <= DENSE_S) differences.push(this.#thirdDifferenceM(j));
    }
    if (differences.length < 4) return 0;
    const jitterM = differences.sort((a, b) => a - b)[differences.length >> 1] / MEDIAN_THIRD_DIFFERENCE;
    return jitterM < CLEAN_M ? 0 : jitterM;
  }

  /** A triangular mean: wider for more jitter, and narrower at speed, where it would cut corners. */
  #average(i: number): void {
    const { list } = this;
    const leg = list[i];
    const most = Math.min(WINDOW, 2 + 1.5 * this.#jitterM, i, list.length - 1 - i);
    let reach = 0;
    for (; reach + 1 <= most; reach++) {
      const [a, b] = [list[i - reach - 1], list[i + reach + 1]];
      const tooFar = reach > 0 && norm(b.eastM - a.eastM, b.northM - a.northM) > 20 * this.#jitterM;
      if (tooFar || b.endS - a.endS > 2 * (reach + 1) * DENSE_S) break;
    }
    leg.smoothEastM = leg.smoothNorthM = 0;
    for (let k = -reach; k <= reach; k++) {
      const weight = (reach + 1 - Math.abs(k)) / (reach + 1) ** 2;
      leg.smoothEastM += weight * list[i + k].eastM;
      leg.smoothNorthM += weight * list[i + k].northM;
    }
    leg.noiseM = (Math.SQRT2 * this.#jitterM) / (reach + 1) ** 1.5;
  }
}
