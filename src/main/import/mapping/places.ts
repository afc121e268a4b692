/** From a row's position cells to degrees. */
import { FixStatus } from '../../../shared/observations.ts';
import { GnssCalendar } from '../../navigation/gnss-calendar.ts';
import { reportOf } from '../../navigation/nmea-report.ts';
import { parseSentence } from '../../navigation/nmea-sentence.ts';
import { fromPackedMinutes, hemisphereSign, isUtm } from '../cells/coordinates.ts';
import { parseNumber } from '../cells/numbers.ts';
import { Job } from '../tables/byte-scanner.ts';
import { NO_FIX, type PositionLayout } from './position-columns.ts';
import type { Column } from './sample.ts';
import type { FromUtm } from './utm.ts';

/** Turns the numbers of the row that begins at `values[row]` into degrees, by its other cells. 0, 0 where there is no fix. */
export type Placer = (values: Float64Array, row: number, cells: string[]) => void;

function withParts(degrees: number, parts: Column[], cells: string[]): number {
  const rest = parts.reduce((sum, { index }, i) => sum + parseNumber(cells[index] ?? '') / 60 ** (i + 1), 0);
  return degrees < 0 || Object.is(degrees, -0) ? degrees - Math.abs(rest) : degrees + rest;
}

/** Undefined where the numbers are degrees as they stand. */
export function placerFor(
  { format, latSide, lonSide, signs, latParts = [], lonParts = [], oIsEast, zone, fix }: PositionLayout,
  fromUtm?: FromUtm,
): Placer | undefined {
  const hasParts = latParts.length + lonParts.length > 0;
  const isPlain = format === 'degrees' && !latSide && !lonSide && !fix && !signs && !hasParts;
  if (format === 'nmea' || isPlain) return undefined;
  const divisor = /^e\d$/.test(format) ? Number(`1${format}`) : 1;
  let last = { y: NaN, x: NaN, zone: '', lon: NaN, lat: NaN };
  return (values, row, cells) => {
    let [y, x] = [values[row + Job.lat] / divisor, values[row + Job.lon] / divisor];
    if (hasParts) [y, x] = [withParts(y, latParts, cells), withParts(x, lonParts, cells)];
    if (fix && NO_FIX.test(cells[fix.index] ?? '')) [y, x] = [0, 0];
    else if (format === 'ddmm') [y, x] = [fromPackedMinutes(y), fromPackedMinutes(x)];
    else if (fromUtm && (y || x)) {
      const name = typeof zone === 'object' ? (cells[zone.index] ?? '') : (zone ?? '');
      if (y !== last.y || x !== last.x || name !== last.zone) {
        const [lon, lat] = isUtm(y, x) ? fromUtm(name, x, y) : [NaN, NaN];
        last = { y, x, zone: name, lon, lat };
      }
      [y, x] = [last.lat, last.lon];
    }
    if (signs) [y, x] = [y > 0 ? y * signs[0] : y, x > 0 ? x * signs[1] : x];
    values[row + Job.lat] = latSide && y > 0 ? y * hemisphereSign(cells[latSide.index] ?? '', oIsEast) : y;
    values[row + Job.lon] = lonSide && x > 0 ? x * hemisphereSign(cells[lonSide.index] ?? '', oIsEast) : x;
  };
}

function reportIn(cell: string) {
  const sentence = parseSentence(cell, true);
  return typeof sentence === 'string' ? undefined : (reportOf(sentence) ?? {});
}

/** The time and the position of NMEA sentences that stand in a log's rows. */
export class SentenceReader {
  readonly dated: boolean;
  #calendar = new GnssCalendar();

  /** A date anywhere in the sample also dates the sentences before it that have none. */
  constructor(sample: string[]) {
    const first = sample.map(reportIn).find((report) => report?.status === FixStatus.valid && report.dateMs);
    this.dated = first !== undefined;
    this.#calendar.trust((first?.dateMs ?? NaN) + (first?.timeOfDayMs ?? NaN));
  }

  /** Undefined for a damaged sentence. The position is 0, 0 where there is no fix. */
  read(cell: string): { timeMs: number; lat: number; lon: number } | undefined {
    const report = cell ? reportIn(cell) : {};
    if (!report) return undefined;
    const { status = FixStatus.void, timeOfDayMs = NaN, dateMs = NaN, lat = NaN, lon = NaN } = report;
    const hasFix = status !== FixStatus.void && !Number.isNaN(lat + lon);
    const timeMs = this.#calendar.utcMs(timeOfDayMs, hasFix && this.dated ? dateMs + timeOfDayMs : NaN);
    if (hasFix) this.#calendar.trust(timeMs);
    return hasFix ? { timeMs, lat, lon } : { timeMs, lat: 0, lon: 0 };
  }
}
