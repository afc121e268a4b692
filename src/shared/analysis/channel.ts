import { lowerBound } from '../arrays.ts';
import { RevisitMeter } from '../method/revisit.ts';
import { cellLengthM, MAX_LEVEL_DB, Samples } from '../method/sampling.ts';
import {
  ReadingFlag,
  rowAt,
  rowCount,
  sliceColumns,
  UNUSABLE_FLAGS,
  type Columns,
  type Reading,
  type ReducedInterval,
} from '../observations.ts';
import type { Track } from '../route/track.ts';

let scratch = new Float64Array(0);

/** The distances of readings that all lie between one point of the track and the point before. */
function interpolate(
  distancesM: Float64Array,
  timesS: Float64Array,
  from: number,
  to: number,
  track: Track,
  point: number,
): void {
  const fromS = track.tS[point - 1];
  const fromM = track.distanceM[point - 1];
  const speedMps = (track.distanceM[point] - fromM) / (track.tS[point] - fromS);
  for (let i = from; i < to; i++) distancesM[i] = fromM + speedMps * (timesS[i] - fromS);
}

export interface ChannelOutline extends Pick<Channel, 'readings' | 'unplaced' | 'flagged'> {
  /** Of the samples. */
  length: number;
  hasQuality: boolean;
}

/** One channel's readings on their way to samples: each is counted, placed by its time, and let go. */
export class Channel {
  readonly samples: Samples;
  readonly reduced: ReducedInterval[] = [];
  readonly revisit = new RevisitMeter();
  readonly flagged = { overload: 0, noiseFloor: 0, impossible: 0, stuck: 0 };
  readings = 0;
  unplaced = 0;
  /** Readings that the track has not reached yet. */
  #waiting: Columns<Reading>[] = [];

  constructor(frequencyHz: number | undefined) {
    this.samples = new Samples(cellLengthM(frequencyHz));
  }

  get outline(): ChannelOutline {
    const { readings, unplaced, flagged, samples } = this;
    return { readings, unplaced, flagged, length: samples.length, hasQuality: Boolean(samples.quality) };
  }

  get columns(): ArrayBufferView[] {
    const { cell, levelCentiDb, flags, quality, length } = this.samples;
    const sampled = [cell, levelCentiDb, flags, ...(quality ? [quality] : [])];
    return [...sampled.map((column) => column.subarray(0, length)), this.revisit.totalS, this.revisit.waits];
  }

  /** All but what is in `columns`. */
  restore({ readings, unplaced, flagged, length, hasQuality }: ChannelOutline): void {
    const { samples } = this;
    this.readings = readings;
    this.unplaced = unplaced;
    Object.assign(this.flagged, flagged);
    if (hasQuality) samples.quality = new Float32Array(samples.cell.length);
    samples.reserve(length);
    samples.length = length;
  }

  push(readings: Columns<Reading>): void {
    this.readings += readings.tS.length;
    this.revisit.add(readings.tS);
    this.#waiting.push(readings);
  }

  pushReduced(intervals: Columns<ReducedInterval>): void {
    for (let i = 0; i < rowCount(intervals); i++) this.reduced.push(rowAt(intervals, i));
  }

  place(track: Track, finalUntilS: number): void {
    while (this.#waiting.length) {
      const readings = this.#waiting[0];
      const { length } = readings.tS;
      let ready = lowerBound(readings.tS, finalUntilS);
      while (ready < length && readings.tS[ready] <= finalUntilS) ready++;
      if (ready) this.samples.offer(this.#distancesM(readings, ready, track), readings);
      if (ready < length) {
        if (ready) this.#waiting[0] = sliceColumns(readings, ready);
        return;
      }
      this.#waiting.shift();
    }
  }

  /** `Track.placeAtTime` for a run of readings. NaN for one that has no place or is no measurement. */
  #distancesM({ tS, level, flags }: Columns<Reading>, count: number, track: Track): Float64Array {
    const { tS: pointS, distanceM: pointM, afterGap, length: points } = track;
    if (scratch.length < count) scratch = new Float64Array(count);
    const distancesM = scratch.subarray(0, count);
    for (let i = 0, point = 0; i < count;) {
      point = lowerBound(pointS, tS[i], point, points);
      if (point < points && pointS[point] === tS[i]) {
        distancesM[i++] = pointM[point];
        continue;
      }
      const end = point === points ? count : lowerBound(tS, pointS[point], i, count);
      if (point === 0 || point === points || afterGap[point]) {
        distancesM.fill(NaN, i, end);
        this.unplaced += end - i;
      } else {
        interpolate(distancesM, tS, i, end, track, point);
      }
      i = end;
    }
    for (let i = 0; i < count; i++) {
      if (flags[i] === 0 && Math.abs(level[i]) <= MAX_LEVEL_DB) continue;
      this.#countFlags(flags[i]);
      if (flags[i] & UNUSABLE_FLAGS || !(Math.abs(level[i]) <= MAX_LEVEL_DB)) distancesM[i] = NaN;
    }
    return distancesM;
  }

  #countFlags(flag: number): void {
    if (flag & ReadingFlag.overload) this.flagged.overload++;
    if (flag & ReadingFlag.noiseFloor) this.flagged.noiseFloor++;
    if (flag & ReadingFlag.impossible) this.flagged.impossible++;
    if (flag & ReadingFlag.stuck) this.flagged.stuck++;
  }
}
