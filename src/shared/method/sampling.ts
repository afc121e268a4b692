/** §7: one real reading for each 0.8 λ of route. */
import { grown } from '../arrays.ts';
import { ReadingFlag, type Columns, type Reading } from '../observations.ts';
import { wavelengthM } from './units.ts';

const CELL_WAVELENGTHS = 0.8;
export const LEE_CELLS = 50;
const UNKNOWN_FREQUENCY_CELL_M = 1;

export const cellLengthM = (frequencyHz: number | undefined): number =>
  frequencyHz ? CELL_WAVELENGTHS * wavelengthM(frequencyHz) : UNKNOWN_FREQUENCY_CELL_M;

/** `repeat`: the instrument has shown one value ever since the sample before. */
export const SampleFlag = {
  overload: ReadingFlag.overload,
  noiseFloor: ReadingFlag.noiseFloor,
  repeat: 128,
} as const;

/** Samples hold uncorrected hundredths of a dB in 16 bits; nothing beyond that is a level. */
export const MAX_LEVEL_DB = 327;

const INITIAL_SAMPLES = 1024;

/** The filled cells in route order, as columns valid up to `length`. Only the last sample can still change. */
export class Samples {
  readonly cellM: number;
  length = 0;
  cell = new Uint32Array(INITIAL_SAMPLES);
  levelCentiDb = new Int16Array(INITIAL_SAMPLES);
  flags = new Uint8Array(INITIAL_SAMPLES);
  /** Absent until a reading has one. */
  quality?: Float32Array;

  #lastOffCentre = 0;
  #lastLevel = NaN;
  /** Whether the level has changed since the last sample's reading, and since that of the one before. */
  #changedSinceLast = true;
  #changedSincePrevious = true;

  constructor(cellM: number) {
    this.cellM = cellM;
  }

  reserve(samples: number): void {
    if (samples <= this.cell.length) return;
    this.cell = grown(this.cell, samples);
    this.levelCentiDb = grown(this.levelCentiDb, samples);
    this.flags = grown(this.flags, samples);
    if (this.quality) this.quality = grown(this.quality, samples);
  }

  /**
   * Readings come in route order, with a distance of NaN for any that is not to be sampled.
   * A cell keeps the one nearest its centre; of equals, the first.
   */
  offer(distancesM: Float64Array, { level, quality, flags }: Omit<Columns<Reading>, 'tS'>): void {
    const needed = this.length + Math.min(distancesM.length, this.#cellsUpTo(distancesM));
    if (needed > this.cell.length) this.reserve(Math.max(needed, this.length * 2));
    // In locals, since every reading of a session passes through this loop.
    const { cellM, cell: cells, levelCentiDb, flags: sampleFlags } = this;
    let last = this.length - 1;
    let lastCell = last < 0 ? -1 : cells[last];
    let lastOffCentre = this.#lastOffCentre;
    let lastLevel = this.#lastLevel;
    let changedSinceLast = this.#changedSinceLast;
    let changedSincePrevious = this.#changedSincePrevious;
    for (let i = 0; i < distancesM.length; i++) {
      const position = distancesM[i] / cellM;
      if (!(position >= 0)) continue;
      if (level[i] !== lastLevel) changedSinceLast = changedSincePrevious = true;
      lastLevel = level[i];
      const cell = Math.floor(position);
      const offCentre = Math.abs(position - cell - 0.5);
      if (cell > lastCell) {
        cells[++last] = lastCell = cell;
        changedSincePrevious = changedSinceLast;
      } else if (cell < lastCell || offCentre >= lastOffCentre) {
        continue;
      }
      lastOffCentre = offCentre;
      changedSinceLast = false;
      levelCentiDb[last] = Math.floor(lastLevel * 100 + 0.5);
      sampleFlags[last] = flags[i] | (changedSincePrevious ? 0 : SampleFlag.repeat);
      if (!this.quality && !Number.isNaN(quality[i]))
        this.quality = new Float32Array(cells.length).fill(NaN, 0, last);
      if (this.quality) this.quality[last] = quality[i];
    }
    this.length = last + 1;
    this.#lastOffCentre = lastOffCentre;
    this.#lastLevel = lastLevel;
    this.#changedSinceLast = changedSinceLast;
    this.#changedSincePrevious = changedSincePrevious;
  }

  /** How many cells lie beyond the last sample, up to the last of these distances. */
  #cellsUpTo(distancesM: Float64Array): number {
    const furthestM = distancesM.findLast((distanceM) => distanceM >= 0) ?? 0;
    return (
      Math.max(0, Math.floor(furthestM / this.cellM) - (this.length ? this.cell[this.length - 1] : -1)) + 1
    );
  }

  /** A sample stands at its cell's centre. */
  distanceM(index: number): number {
    return (this.cell[index] + 0.5) * this.cellM;
  }

  /** The first cell whose centre is at or beyond a distance. */
  cellFrom(distanceM: number): number {
    return Math.ceil(distanceM / this.cellM - 0.5);
  }

  /** The first sample at or beyond a distance. */
  indexFrom(distanceM: number): number {
    return this.indexOfCell(this.cellFrom(distanceM));
  }

  /** The first sample from `from` on that is in or beyond a cell; `to` if none before it is. */
  indexOfCell(cell: number, from = 0, to = this.length): number {
    const cells = this.cell;
    if (from >= to || cells[from] >= cell) return from;
    // No two samples share a cell, so it is at most this far on. With no cell empty, it is there.
    to = Math.min(to, from + (cell - cells[from])) | 0;
    if (cells[to - 1] < cell) return to;
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (cells[middle] < cell) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  /** A copy that lacks the samples inside some stretches. */
  without(stretches: readonly { fromM: number; toM: number }[]): Samples {
    const dropped = new Uint8Array(this.length);
    for (const { fromM, toM } of stretches) dropped.fill(1, this.indexFrom(fromM), this.indexFrom(toM));
    const kept = new Samples(this.cellM);
    kept.reserve(this.length);
    if (this.quality) kept.quality = new Float32Array(kept.cell.length);
    for (let i = 0; i < this.length; i++) {
      if (dropped[i]) continue;
      const at = kept.length++;
      kept.cell[at] = this.cell[i];
      kept.levelCentiDb[at] = this.levelCentiDb[i];
      kept.flags[at] = this.flags[i];
      if (kept.quality && this.quality) kept.quality[at] = this.quality[i];
    }
    return kept;
  }
}
