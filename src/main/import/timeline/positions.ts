import { grown } from '../../../shared/arrays.ts';
import type { Rows } from './rows.ts';

const INITIAL_POSITIONS = 4096;
/** The session's clock is stored to the microsecond. */
const DISTINCT_S = 2e-6;
const HELD_EVERY_S = 1;
/** No GNSS receiver gives more than 25 fixes a second, so faster positions were interpolated by the logger. */
const FASTEST_FIX_S = 0.039;
const THINNED_S = 0.1999;
/** Fewer cost nothing to keep. */
const THINNED_FROM_CHANGES = 10_000;

/** Positions in order of time, valid up to `length`. A NaN latitude marks where the fix was lost. */
export class Positions {
  length = 0;
  tS = new Float64Array(INITIAL_POSITIONS);
  lat = new Float64Array(INITIAL_POSITIONS);
  lon = new Float64Array(INITIAL_POSITIONS);

  add(tS: number, lat: number, lon: number): void {
    if (this.length === this.tS.length)
      [this.tS, this.lat, this.lon] = [this.tS, this.lat, this.lon].map((column) =>
        grown(column, this.length * 2),
      );
    this.tS[this.length] = tS;
    this.lat[this.length] = lat;
    this.lon[this.length++] = lon;
  }

  isSame(a: number, b: number): boolean {
    return this.lat[a] === this.lat[b] && this.lon[a] === this.lon[b];
  }
}

/** Keeps each new position of a log, a held one once a second, and the last before any break. */
export class PositionCollector {
  readonly positions = new Positions();
  thinned = false;
  /** The time, latitude and longitude of the last row, if that was passed over. */
  #passed = Float64Array.of(NaN, NaN, NaN);
  #keptS = -Infinity;
  #isLost = true;

  take(rows: Rows, count: number): void {
    this.thinned ||= isInterpolated(rows, count);
    const { time, lat, lon, level } = rows;
    const [positions, passed, leastS] = [this.positions, this.#passed, this.thinned ? THINNED_S : DISTINCT_S];
    for (let i = 0; i < count; i++) {
      // Of the rows that come too soon to be kept, only the last can matter.
      if (!this.#isLost)
        for (const keptS = this.#keptS; i + 1 < count && time[i + 1] - keptS < leastS; i++)
          if (Number.isNaN(lat[i] + lat[i + 1])) break;
      const tS = time[i];
      if (Number.isNaN(lat[i])) {
        if (!this.#isLost && !Number.isNaN(level[i])) this.#lose(tS);
        continue;
      }
      if (tS - passed[0] > leastS && tS - this.#keptS > 2 * HELD_EVERY_S) this.end();
      const sinceS = tS - this.#keptS;
      const last = positions.length - 1;
      if (
        this.#isLost ||
        sinceS >= HELD_EVERY_S ||
        (sinceS >= leastS && (lat[i] !== positions.lat[last] || lon[i] !== positions.lon[last]))
      ) {
        positions.add(tS, lat[i], lon[i]);
        this.#keptS = tS;
        this.#isLost = false;
        passed[0] = NaN;
      } else if (sinceS >= DISTINCT_S) {
        passed[0] = tS;
        passed[1] = lat[i];
        passed[2] = lon[i];
      }
    }
  }

  end(): void {
    const [tS, lat, lon] = this.#passed;
    if (!Number.isNaN(tS)) this.positions.add((this.#keptS = tS), lat, lon);
    this.#passed[0] = NaN;
  }

  #lose(tS: number): void {
    this.end();
    // Another channel of the same round had the position.
    if (tS - this.#keptS < DISTINCT_S) return;
    this.positions.add(tS, NaN, NaN);
    this.#isLost = true;
  }
}

function isInterpolated({ time, lat, lon }: Rows, count: number): boolean {
  let fast = 0;
  for (let i = 1, changedS = time[0]; i < count; i++) {
    if (!(Math.abs(lat[i] - lat[i - 1]) + Math.abs(lon[i] - lon[i - 1]) > 0)) continue;
    if (time[i] - changedS < FASTEST_FIX_S) fast++;
    changedS = time[i];
  }
  return fast >= THINNED_FROM_CHANGES;
}
