import { median } from '../../shared/arrays.ts';

const SLOT_S = 1;
const SLOTS = 5;
/** Longer than one beat, so that an instrument that speaks once a second may miss one. */
const LEAST_SLACK_S = 1.25;

/** Learns how long something usually keeps us waiting, to tell when it is overdue. One outage teaches it nothing. */
export class Cadence {
  lastS = NaN;
  /** The longest wait in each of the last few seconds, or in each of the last few waits. */
  #longestS: number[] = [];
  #slotFromS = NaN;
  #slotLongestS = 0;
  #guessS: number;

  /** By default, the slowest that a GNSS receiver is taken to be. */
  constructor(guessS = NaN) {
    this.#guessS = guessS >= 0 ? guessS : 2;
  }

  beat(tS: number): void {
    if (tS - this.lastS > this.#slotLongestS) this.#slotLongestS = tS - this.lastS;
    this.lastS = tS;
    if (tS - this.#slotFromS < SLOT_S) return;
    if (this.#slotLongestS) this.#longestS = [...this.#longestS.slice(1 - SLOTS), this.#slotLongestS];
    this.#slotFromS = tS;
    this.#slotLongestS = 0;
  }

  get usualS(): number {
    return this.#longestS.length ? median(this.#longestS, 'upper') : this.#guessS;
  }

  get patienceS(): number {
    return this.usualS + Math.max(LEAST_SLACK_S, this.usualS / 2);
  }
}
