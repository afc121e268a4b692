/**
 * What a drive observes. Each stream is a table of numbers, held as columns, with NaN for "none".
 * `tS` is seconds on the session's one monotonic clock, and never decreases within a stream.
 */

export const MAX_CHANNELS = 100;

export const ReadingFlag = { overload: 1, noiseFloor: 2, impossible: 4, stuck: 8 } as const;

/** Readings with these flags are kept and listed, but are no measurement, so no statistic uses them. */
export const UNUSABLE_FLAGS = ReadingFlag.impossible | ReadingFlag.stuck;

export interface Reading {
  tS: number;
  /** In the receiver's own unit, uncorrected. */
  level: number;
  quality: number;
  flags: number;
}

/** `reckoned` is a position that the GNSS receiver itself estimated without satellites. */
export const FixStatus = { void: 0, valid: 1, reckoned: 2 } as const;

export interface Fix {
  /** When the epoch's first message arrived. */
  tS: number;
  /** The receiver's time: Unix milliseconds or, while the date is unknown, milliseconds since the first midnight. */
  utcMs: number;
  status: number;
  lat: number;
  lon: number;
  speedMps: number;
  courseDeg: number;
  hdop: number;
  satellites: number;
}

/** A motion sensor fills in what it has. */
export interface Motion {
  tS: number;
  /** Cumulative, as counted by the sensor: it may wrap or restart. */
  pulses: number;
  /** Cumulative. */
  odometerM: number;
  speedMps: number;
  /** Clockwise is positive. */
  yawRateDps: number;
  headingDeg: number;
}

export interface LevelStatistics {
  n: number;
  mean: number;
  min: number;
  max: number;
  e1: number;
  e10: number;
  e50: number;
  e90: number;
  e99: number;
}

/** One finished interval of a plan that keeps no raw readings (§9.2). Levels are uncorrected. */
export interface ReducedInterval extends LevelStatistics {
  startM: number;
  endM: number;
  quality: number;
  flags: number;
}

export type Columns<Row> = { [Name in keyof Row]: Float64Array };

export type EventKind =
  | 'started'
  | 'stopped'
  | 'paused'
  | 'resumed'
  | 'marker'
  /** Nothing was observed up to this moment: sleep, a restart. No route is drawn across it. */
  | 'gap'
  /** The operator says where the vehicle is (§8.1): `position` is set. */
  | 'position'
  | 'alarm'
  | 'alarm-cleared'
  | 'note';

export interface DriveEvent {
  tS: number;
  kind: EventKind;
  /** One sentence for the event log and the report. */
  message: string;
  /** Which alarm was raised or cleared. */
  alarm?: string;
  position?: { lat: number; lon: number; headingDeg?: number };
}

/** Observations in transit: to the file, from the file, or to the live view. */
export interface Batch {
  /** By channel index. */
  readings?: (Columns<Reading> | undefined)[];
  reduced?: (Columns<ReducedInterval> | undefined)[];
  fixes?: Columns<Fix>;
  motion?: Columns<Motion>;
  events?: DriveEvent[];
}

/** Steps per unit to which each column is stored; 0 stores a 32-bit float. */
export type Resolution<Row> = { [Name in keyof Row]: number };

export const READING_COLUMNS: Resolution<Reading> = { tS: 1e6, level: 100, quality: 0, flags: 1 };
export const FIX_COLUMNS: Resolution<Fix> = {
  tS: 1e6,
  utcMs: 1,
  status: 1,
  lat: 1e9,
  lon: 1e9,
  speedMps: 1e3,
  courseDeg: 100,
  hdop: 100,
  satellites: 1,
};
export const MOTION_COLUMNS: Resolution<Motion> = {
  tS: 1e6,
  pulses: 1,
  odometerM: 1e3,
  speedMps: 1e3,
  yawRateDps: 1e4,
  headingDeg: 100,
};
export const REDUCED_COLUMNS: Resolution<ReducedInterval> = {
  startM: 1e3,
  endM: 1e3,
  n: 1,
  mean: 1e3,
  min: 100,
  max: 100,
  e1: 1e3,
  e10: 1e3,
  e50: 1e3,
  e90: 1e3,
  e99: 1e3,
  quality: 0,
  flags: 1,
};

export const columnNames = <Row>(resolution: Resolution<Row>) => Object.keys(resolution) as (keyof Row)[];

export function rowCount<Row>(columns: Columns<Row> | undefined): number {
  for (const name in columns) return columns[name].length;
  return 0;
}

/** Rows as columns, rounded as the file will round them, so that live and reopened figures are equal. */
export function toColumns<Row extends Record<keyof Row, number>>(
  resolution: Resolution<Row>,
  rows: readonly Partial<Row>[],
): Columns<Row> {
  const columns = {} as Columns<Row>;
  for (const name of columnNames(resolution)) {
    const steps = resolution[name];
    columns[name] = Float64Array.from(rows, (row) => {
      const value = row[name] ?? NaN;
      return steps ? Math.round(value * steps) / steps : Math.fround(value);
    });
  }
  return columns;
}

export function rowAt<Row>(columns: Columns<Row>, index: number): Row {
  const row = {} as Record<keyof Row, number>;
  for (const name in columns) row[name] = columns[name][index];
  return row as Row;
}

export function sliceColumns<Row>(columns: Columns<Row>, from: number, to?: number): Columns<Row> {
  const slice = {} as Columns<Row>;
  for (const name in columns) slice[name] = columns[name].subarray(from, to);
  return slice;
}

export function concatColumns<Row>(parts: readonly Columns<Row>[]): Columns<Row> {
  if (parts.length === 1) return parts[0];
  const joined = {} as Columns<Row>;
  const rows = parts.reduce((sum, part) => sum + rowCount(part), 0);
  for (const name in parts[0]) {
    joined[name] = new Float64Array(rows);
    let at = 0;
    for (const part of parts) {
      joined[name].set(part[name], at);
      at += part[name].length;
    }
  }
  return joined;
}
