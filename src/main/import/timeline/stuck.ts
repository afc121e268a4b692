/** Tells a receiver that has stopped measuring from one that is slow, parked, or at its noise floor. */
import { lowerBound } from '../../../shared/arrays.ts';
import type { Columns, Fix } from '../../../shared/observations.ts';
import { distanceM } from '../../../shared/route/geodesy.ts';

export interface Stuck {
  /** A value that the log writes when it has none. */
  placeholder?: number;
  /** In the order of time. */
  runs: { fromS: number; toS: number }[];
}

const LEAST_RUN = 50;
/** Times the mean run of the channel's other levels. */
const RUN_FACTOR = 40;
const LEAST_MOVED_M = 100;
/** With fewer, nothing is known of how the level usually behaves. */
const LEAST_VARIETY = 10;
const ISOLATED_DB = 20;
const MOST_RUNS_KEPT = 100_000;

function reachM({ tS, lat, lon }: Columns<Fix>, fromS: number, toS: number): number {
  let start: { lat: number; lon: number } | undefined;
  let farthestM = 0;
  for (let i = lowerBound(tS, fromS); tS[i] <= toS && farthestM < LEAST_MOVED_M; i++) {
    if (Number.isNaN(lat[i])) continue;
    const place = { lat: lat[i], lon: lon[i] };
    farthestM = Math.max(farthestM, distanceM((start ??= place), place));
  }
  return farthestM;
}

/** Watches one channel's runs of equal levels. */
export class StuckWatch {
  #long: { level: number; rows: number; fromS: number; toS: number }[] = [];
  #short = { runs: 0, rows: 0 };
  #variety = new Set<number>();
  #lowest = Infinity;
  #highest = { level: -Infinity, runs: 0, rows: 0 };
  #nextHighest = -Infinity;
  #run = { level: NaN, rows: 0, fromS: 0.5, toS: 0.5 };

  /** Readings with a flag are passed over. */
  add(tS: Float64Array, levels: Float64Array, flags: Float64Array): void {
    let { level, rows, fromS, toS } = this.#run;
    const short = this.#short;
    let isVaried = this.#variety.size > LEAST_VARIETY;
    for (let i = 0; i < tS.length; i++) {
      if (flags[i]) continue;
      if (levels[i] !== level) {
        // Nearly every run is short, and sets no record.
        if (isVaried && rows < LEAST_RUN && level >= this.#lowest && level <= this.#nextHighest) {
          short.runs++;
          short.rows += rows;
        } else {
          this.#run = { level, rows, fromS, toS };
          this.#endRun();
          isVaried = this.#variety.size > LEAST_VARIETY;
        }
        level = levels[i];
        rows = 0;
        fromS = tS[i];
      }
      toS = tS[i];
      rows++;
    }
    this.#run = { level, rows, fromS, toS };
  }

  #endRun(): void {
    const { level, rows } = this.#run;
    if (!rows) return;
    if (rows < LEAST_RUN) {
      this.#short.runs++;
      this.#short.rows += rows;
    } else if (this.#long.length < MOST_RUNS_KEPT) this.#long.push({ ...this.#run });
    this.#run.rows = 0;
    if (this.#variety.size <= LEAST_VARIETY) this.#variety.add(level);
    if (level < this.#lowest) this.#lowest = level;
    if (level <= this.#nextHighest) return;
    if (level > this.#highest.level) {
      this.#nextHighest = this.#highest.level;
      this.#highest = { level, runs: 0, rows: 0 };
    }
    if (level < this.#highest.level) {
      this.#nextHighest = level;
      return;
    }
    this.#highest.runs++;
    this.#highest.rows += rows;
  }

  /** Undefined when all is well. */
  verdict(fixes: Columns<Fix>): Stuck | undefined {
    this.#endRun();
    if (this.#variety.size <= LEAST_VARIETY) return undefined;
    const top = this.#highest;
    const isPlaceholder =
      top.level - this.#nextHighest >= ISOLATED_DB &&
      (top.level === 0 || (top.rows >= 10 && top.rows >= 3 * top.runs));
    const allRuns = this.#short.runs + this.#long.length;
    const longRows = this.#long.reduce((sum, { rows }) => sum + rows, 0);
    // A slow instrument has only long runs; a lively one is judged by its short ones.
    const meanRun =
      this.#short.runs > this.#long.length * 4
        ? this.#short.rows / this.#short.runs
        : (this.#short.rows + longRows) / allRuns;
    // The lowest level, held, is no signal: to leave it out would flatter the coverage.
    const runs = this.#long.filter(
      ({ level, rows, fromS, toS }) =>
        rows >= RUN_FACTOR * meanRun && level > this.#lowest && reachM(fixes, fromS, toS) >= LEAST_MOVED_M,
    );
    return isPlaceholder || runs.length
      ? { placeholder: isPlaceholder ? top.level : undefined, runs }
      : undefined;
  }
}
