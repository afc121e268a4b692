const BINS_PER_OCTAVE = 4;
const SHORTEST_S = 1e-6;
/** A longer wait is a pause or an outage, not a scan. */
const LONGEST_S = 60;
/** So are the few longest, however short: a scan's waits recur. */
const RARE_WAITS = 8;
const BINS = Math.ceil(Math.log2(LONGEST_S / SHORTEST_S) * BINS_PER_OCTAVE) + 1;
const EDGES_S = Float64Array.from(
  { length: BINS + 1 },
  (_, bin) => SHORTEST_S * 2 ** (bin / BINS_PER_OCTAVE),
);

/**
 * Measures t_r (§6): the wait between readings of one channel at the median moment of the drive.
 * Weighting by time matters, since an analyser gives a burst of readings and then leaves for other channels.
 */
export class RevisitMeter {
  readonly totalS = new Float64Array(BINS);
  readonly waits = new Float64Array(BINS);
  #lastS = NaN;

  add(timesS: Float64Array | number[]): void {
    const { totalS, waits } = this;
    let lastS = this.#lastS;
    this.#lastS = timesS.at(-1) ?? lastS;
    for (let i = 0, bin = 0; i < timesS.length; i++) {
      const waitS = timesS[i] - lastS;
      lastS = timesS[i];
      if (!(waitS >= SHORTEST_S && waitS <= LONGEST_S)) continue;
      while (waitS < EDGES_S[bin]) bin--;
      while (waitS >= EDGES_S[bin + 1]) bin++;
      totalS[bin] += waitS;
      waits[bin]++;
    }
  }

  /** NaN before two readings. */
  get revisitS(): number {
    const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);
    let end = BINS;
    for (let rare = Math.min(RARE_WAITS, sum(this.waits) / 20); end > 0 && this.waits[end - 1] <= rare;)
      rare -= this.waits[--end];
    const [totalS, waits] = [this.totalS.subarray(0, end), this.waits.subarray(0, end)];
    let remainingS = sum(totalS) / 2;
    const median = totalS.findIndex((binS) => (remainingS -= binS) < 0);
    // With its neighbours, so that jitter across a bin's edge does not bias the figure.
    const around = (values: Float64Array) => sum(values.subarray(Math.max(0, median - 1), median + 2));
    return around(totalS) / around(waits);
  }
}
