/** The figures of one stretch of one channel, from its samples or, failing those, its stored intervals. */
import { Distribution, fromLinear, toLinear } from '../method/distribution.ts';
import { meanQuality } from '../method/quality.ts';
import type { LevelStatistics, ReducedInterval } from '../observations.ts';
import type { Series } from './drive.ts';
import type { View } from './view.ts';

export interface Measurement extends LevelStatistics {
  sharePercent: number;
  /** The view's statistic. */
  value: number;
  quality: number;
}

type Way = Pick<View, 'average' | 'statistic' | 'thresholdDb'>;

let distribution: Distribution | undefined;

/** NaN for an E(p) that is not among the usual five. */
function storedValue(figures: Measurement, { statistic }: Way): number {
  return statistic === 'share' ? figures.sharePercent : (figures[statistic as keyof LevelStatistics] ?? NaN);
}

export function measureSamples(series: Series, from: number, to: number, way: Way): Measurement {
  const { offsetDb } = series.correction;
  const { quality } = series.samples;
  const levels = (distribution ??= new Distribution()).load(series.samples.levelCentiDb, from, to);
  const figures: Measurement = {
    n: to - from,
    mean: levels.meanDb(way.average) + offsetDb,
    min: levels.exceededDb(100) + offsetDb,
    max: levels.exceededDb(0) + offsetDb,
    e1: levels.exceededDb(1) + offsetDb,
    e10: levels.exceededDb(10) + offsetDb,
    e50: levels.exceededDb(50) + offsetDb,
    e90: levels.exceededDb(90) + offsetDb,
    e99: levels.exceededDb(99) + offsetDb,
    sharePercent: levels.sharePercent((way.thresholdDb ?? NaN) - offsetDb),
    value: NaN,
    quality: quality ? meanQuality(series.info.quality?.kind ?? 'number', quality, from, to) : NaN,
  };
  figures.value = storedValue(figures, way);
  if (Number.isNaN(figures.value) && way.statistic !== 'share')
    figures.value = levels.exceededDb(Number(way.statistic.slice(1))) + offsetDb;
  return figures;
}

/** Means and extremes of several intervals combine exactly. Their exceedance levels do not, and are left out. */
export function measureReduced(
  { correction: { offsetDb } }: Series,
  intervals: readonly ReducedInterval[],
  way: Way,
): Measurement {
  const only = intervals.length === 1 ? intervals[0] : undefined;
  let [n, linearSum, min, max] = [0, 0, Infinity, -Infinity];
  for (const interval of intervals) {
    n += interval.n;
    linearSum += interval.n * toLinear(interval.mean, way.average);
    min = Math.min(min, interval.min);
    max = Math.max(max, interval.max);
  }
  const corrected = (levelDb = NaN) => (Number.isFinite(levelDb) ? levelDb + offsetDb : NaN);
  const figures: Measurement = {
    n,
    mean: corrected(fromLinear(linearSum / n, way.average)),
    min: corrected(min),
    max: corrected(max),
    e1: corrected(only?.e1),
    e10: corrected(only?.e10),
    e50: corrected(only?.e50),
    e90: corrected(only?.e90),
    e99: corrected(only?.e99),
    sharePercent: NaN,
    value: NaN,
    quality: only?.quality ?? NaN,
  };
  figures.value = storedValue(figures, way);
  return figures;
}

/** True when the file holds intervals in place of readings (§9.2). A live view of such a drive has samples. */
export const isReduced = ({ samples, reduced }: Series): boolean =>
  reduced.length > 0 && samples.length === 0;

export function measureStretch(series: Series, fromM: number, toM: number, way: Way): Measurement {
  if (!isReduced(series))
    return measureSamples(series, series.samples.indexFrom(fromM), series.samples.indexFrom(toM), way);
  const inside = series.reduced.filter(
    ({ startM, endM }) => (startM + endM) / 2 >= fromM && (startM + endM) / 2 < toM,
  );
  return measureReduced(series, inside, way);
}

/** With E1 to E99, where there are samples to take them from. */
export function measureWithCurve(
  series: Series,
  fromM: number,
  toM: number,
  way: Way,
): Measurement & { curve: number[] } {
  const figures = measureStretch(series, fromM, toM, way);
  // `distribution` still holds the samples that were just measured.
  const levels = figures.n && !isReduced(series) ? distribution : undefined;
  const curve = levels
    ? Array.from({ length: 99 }, (_, i) => levels.exceededDb(i + 1) + series.correction.offsetDb)
    : [];
  return { ...figures, curve };
}
