import { grown, lowerBound } from '../arrays.ts';
import { LEVEL_TOLERANCE_DB, meanConfidenceDb } from '../method/distribution.ts';
import { cutterFor, intervalLengthM, isLeeOk, type Cut, type Cutter } from '../method/intervals.ts';
import { SampleFlag } from '../method/sampling.ts';
import { intervalLabel } from '../presentation/format.ts';
import type { Drive, Series } from './drive.ts';
import { isReduced, measureReduced, measureSamples, measureStretch, type Measurement } from './measure.ts';
import { IntervalFlag, type IntervalRow, type Stretch } from './results.ts';
import { Silences } from './silences.ts';
import { clipped, firstEndingBeyond, joined, totalM, touches, without } from './stretches.ts';
import type { View } from './view.ts';

const INTERVAL_COLUMNS = [
  'slot',
  'startM',
  'endM',
  'to',
  'n',
  'mean',
  'min',
  'max',
  'e1',
  'e10',
  'e50',
  'e90',
  'e99',
  'value',
  'quality',
  'flags',
  'repeats',
] as const;
type IntervalColumns = Record<(typeof INTERVAL_COLUMNS)[number], Float64Array>;

const SAMPLE_MARKS = IntervalFlag.overload | IntervalFlag.noiseFloor;

/** One channel of a drive, cut into intervals as a view says. Intervals without a sample are not listed. */
export class Evaluation {
  readonly drive: Drive;
  readonly view: View;
  readonly series: Series;
  /** Valid up to `count`. Ends are not yet trimmed to the route's. */
  readonly intervals = Object.fromEntries(
    INTERVAL_COLUMNS.map((name) => [name, new Float64Array(64)]),
  ) as IntervalColumns;
  count = 0;
  #cut: Cutter;
  #silences: Silences;
  /** Gaps in the track, exclusions and silences, each kind in route order. */
  #holes: Stretch[][];

  constructor(drive: Drive, view: View) {
    this.drive = drive;
    this.view = view;
    this.series = drive.series(view.channel);
    this.#silences = new Silences(this.series.samples);
    this.#holes = [drive.route.gaps, drive.excluded, this.#silences.stretches];
    this.#cut = cutterFor(view.interval, this.series.samples, (distanceM) => this.#nextBreakM(distanceM));
  }

  get label(): string {
    return intervalLabel(
      this.view.interval,
      this.series.samples.cellM,
      this.series.info.frequencyHz !== undefined,
    );
  }

  /** Takes in what the drive has gained. Only the last interval can have changed. */
  update(): this {
    const { samples, reduced, info } = this.series;
    if (isReduced(this.series)) {
      for (const stored of reduced.slice(this.count)) {
        const cut = { ...stored, slot: this.count, to: 0, cells: 0 };
        this.#add(
          cut,
          measureReduced(this.series, [stored], this.view),
          stored.flags & (SAMPLE_MARKS | IntervalFlag.leeOk),
          0,
        );
      }
      return this;
    }
    const routeM = this.drive.track.lengthM;
    this.#silences.update(routeM);
    if (!this.count)
      this.#reserve(
        Math.ceil(Math.min(samples.length, routeM / intervalLengthM(this.view.interval, samples.cellM))) +
          1 || 0,
      );
    this.count = Math.max(0, this.count - 1);
    for (let from = this.firstSample(this.count); from < samples.length;) {
      const cut = this.#cut(from, this.count ? this.intervals.slot[this.count - 1] : -1);
      // The centre of the last cell can lie past the route's end, where it would make an interval of no length.
      if (cut.to === samples.length - 1 && cut.endM >= routeM) cut.to++;
      let flags = 0;
      let repeats = 0;
      for (let i = from, { flags: sampleFlags } = samples; i < cut.to; i++) {
        flags |= sampleFlags[i];
        if (sampleFlags[i] & SampleFlag.repeat) repeats++;
      }
      const leeOk = info.frequencyHz !== undefined && isLeeOk(cut.to - from, cut.cells, repeats);
      const figures = measureSamples(this.series, from, cut.to, this.view);
      this.#add(cut, figures, (flags & SAMPLE_MARKS) | (leeOk ? IntervalFlag.leeOk : 0), repeats);
      from = cut.to;
    }
    return this;
  }

  /** The intervals' own memory, not copies. */
  get columns(): Float64Array[] {
    return INTERVAL_COLUMNS.map((name) => this.intervals[name].subarray(0, this.count));
  }

  /** Makes room for intervals that the caller then reads into `columns`. */
  restore(count: number): this {
    this.#reserve(count + 1);
    this.count = count;
    return this;
  }

  #reserve(count: number): void {
    if (count > this.intervals.n.length)
      for (const name of INTERVAL_COLUMNS) this.intervals[name] = grown(this.intervals[name], count);
  }

  /** Starts from another view's intervals, if that view differs only in which of their figures it shows and judges. */
  adopt({ view, intervals, count }: Evaluation): boolean {
    const { interval, average, statistic } = this.view;
    const column = INTERVAL_COLUMNS.find((name) => name === statistic);
    if (!column || view.interval !== interval || view.average !== average) return false;
    for (const name of INTERVAL_COLUMNS)
      this.intervals[name] = intervals[name === 'value' ? column : name].slice(0, count + 1);
    this.count = count;
    const { value, e50, flags } = this.intervals;
    for (let i = 0; i < count; i++)
      flags[i] =
        (flags[i] & ~IntervalFlag.weak) |
        (this.isWeak({ value: value[i], e50: e50[i] }) ? IntervalFlag.weak : 0);
    return true;
  }

  #add(cut: Cut, figures: Measurement, flags: number, repeats: number): void {
    const { intervals } = this;
    const i = this.count++;
    if (i === intervals.n.length) this.#reserve(i * 2);
    intervals.slot[i] = cut.slot;
    intervals.startM[i] = cut.startM;
    intervals.endM[i] = cut.endM;
    intervals.to[i] = cut.to;
    intervals.n[i] = figures.n;
    intervals.mean[i] = figures.mean;
    intervals.min[i] = figures.min;
    intervals.max[i] = figures.max;
    intervals.e1[i] = figures.e1;
    intervals.e10[i] = figures.e10;
    intervals.e50[i] = figures.e50;
    intervals.e90[i] = figures.e90;
    intervals.e99[i] = figures.e99;
    intervals.value[i] = figures.value;
    intervals.quality[i] = figures.quality;
    intervals.repeats[i] = repeats;
    intervals.flags[i] = flags | (this.isWeak(figures) ? IntervalFlag.weak : 0);
  }

  /** Judged by the view's statistic or, where that is a share and not a level, by the median. */
  isWeak({ value, e50 }: { value: number; e50: number }): boolean {
    return (
      (this.view.statistic === 'share' ? e50 : value) < (this.view.thresholdDb ?? NaN) - LEVEL_TOLERANCE_DB
    );
  }

  firstSample(index: number): number {
    return index ? this.intervals.to[index - 1] | 0 : 0;
  }

  /** The first interval that ends beyond a distance; `count` if none does. */
  indexAt(distanceM: number): number {
    const index = lowerBound(this.intervals.endM, distanceM, 0, this.count);
    return index < this.count - 1 && this.intervals.endM[index] === distanceM ? index + 1 : index;
  }

  endM(index: number): number {
    return Math.max(
      this.intervals.startM[index],
      Math.min(this.intervals.endM[index], this.drive.track.lengthM),
    );
  }

  /** The middle of the next hole. */
  #nextBreakM(distanceM: number): number {
    let breakM = Infinity;
    for (const holes of this.#holes) {
      const next = firstEndingBeyond(holes, distanceM);
      for (let i = next; i < next + 2 && i < holes.length; i++) {
        const middleM = (holes[i].fromM + holes[i].toM) / 2;
        if (middleM > distanceM) breakM = Math.min(breakM, middleM);
      }
    }
    return breakM;
  }

  #hasHole(fromM: number, toM: number): boolean {
    for (const holes of this.#holes) if (holes.length && touches(holes, fromM, toM)) return true;
    return false;
  }

  /** What is left of a stretch without its holes. */
  measuredParts(fromM: number, toM: number): Stretch[] {
    if (!this.#hasHole(fromM, toM)) return toM > fromM ? [{ fromM, toM }] : [];
    return without(fromM, toM, joined(this.#holes.flatMap((holes) => clipped(holes, fromM, toM))));
  }

  /** The length of an interval's `parts`. */
  measuredM(index: number): number {
    const fromM = this.intervals.startM[index];
    const toM = this.endM(index);
    return this.#hasHole(fromM, toM) ? totalM(this.parts(index)) : toM - fromM;
  }

  /** The route that an interval stands for. */
  parts(index: number): Stretch[] {
    return this.measuredParts(this.intervals.startM[index], this.endM(index));
  }

  /** The view's second series over a stretch, whose own quality is given. */
  second(fromM: number, toM: number, quality: number): number {
    const { second, statistic, average } = this.view;
    if (typeof second !== 'number') return second ? quality : NaN;
    const way = { average, thresholdDb: null, statistic: statistic === 'share' ? 'e50' : statistic };
    return measureStretch(this.drive.series(second), fromM, toM, way).value;
  }

  row(index: number): IntervalRow {
    const { n, mean, min, max, e1, e10, e50, e90, e99, value, quality, flags } = this.intervals;
    const startM = this.intervals.startM[index];
    const endM = this.endM(index);
    const { lat, lon } = this.drive.track.length
      ? this.drive.track.positionAtDistance((startM + endM) / 2)
      : { lat: NaN, lon: NaN };
    return {
      startM,
      endM,
      lat,
      lon,
      n: n[index],
      mean: mean[index],
      min: min[index],
      max: max[index],
      e1: e1[index],
      e10: e10[index],
      e50: e50[index],
      e90: e90[index],
      e99: e99[index],
      value: value[index],
      confidenceDb: meanConfidenceDb(n[index], this.view.average),
      quality: quality[index],
      flags: flags[index],
    };
  }

  rows(first: number, count: number): IntervalRow[] {
    return Array.from({ length: Math.max(0, Math.min(count, this.count - first)) }, (_, i) =>
      this.row(first + i),
    );
  }
}
