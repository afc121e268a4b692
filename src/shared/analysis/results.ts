/** What the pipeline gives to screens, reports and exports. Levels are corrected; NaN is "none". */
import type { Correction } from '../method/calibration.ts';
import type { Finding } from '../method/conformity.ts';
import type { DriveEvent, LevelStatistics } from '../observations.ts';
import type { Bounds, LatLon } from '../route/geodesy.ts';
import type { ChannelInfo, Edit, SessionMeta } from '../session.ts';
import type { View } from './view.ts';

export interface Stretch {
  fromM: number;
  toM: number;
}

export const IntervalFlag = {
  /** Holds an overloaded sample. */
  overload: 1,
  /** Holds a sample at the noise floor. */
  noiseFloor: 2,
  /** No cell is empty and the samples are not repeats (§7). */
  leeOk: 4,
  /** Its level is below the threshold. */
  weak: 8,
  /** A merged segment that is not weak itself, but covers an interval that is (§10.3). */
  hidesWeak: 16,
  /** Positioned by dead reckoning. Set on map pieces only. */
  reckoned: 32,
} as const;

export interface IntervalRow extends LevelStatistics, LatLon {
  startM: number;
  endM: number;
  /** The view's statistic. */
  value: number;
  /** Half the width of the mean's 90 % confidence interval, from n, for Rayleigh fading. */
  confidenceDb: number;
  quality: number;
  flags: number;
}

export interface ReadingRow extends LatLon {
  /** ISO 8601; a time of day alone, or empty, when the log gave no more. */
  time: string;
  distanceM: number;
  level: number;
  quality: number;
  flags: number;
}

export interface StretchStatistics extends LevelStatistics, Stretch {
  /** Of the samples, those at or above the threshold. */
  sharePercent: number;
  quality: number;
  /** E1 to E99: `curve[p - 1]` is the level exceeded by p % of the samples. Empty without samples. */
  curve: number[];
}

export interface WeakStretch extends Stretch, LatLon {
  /** The lowest interval's level. */
  lowestDb: number;
}

export interface Polylines {
  /** Line i has the points from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Uint32Array;
  lat: Float64Array;
  lon: Float64Array;
  /** `IntervalFlag` bits, one for each line. */
  flags: Uint8Array;
}

export interface RouteLines extends Polylines {
  /** One for each point. */
  distanceM: Float64Array;
}

/** The coloured line of §10.3. A segment is cut into pieces at gaps and where reckoning starts or ends. */
export interface MapLayer {
  /** How many intervals a segment merges. */
  multiple: number;
  /** That in words, for the legend. */
  resolution: string;
  /** Wherever the vehicle went, measured or not. Drawn thin, beneath the pieces. */
  route: RouteLines;
  pieces: RouteLines & {
    startM: Float64Array;
    endM: Float64Array;
    n: Uint32Array;
    value: Float32Array;
    /** The view's second series over the same stretch. */
    second: Float32Array;
  };
  settled: Settled;
}

/** How much of a layer stays true as the drive grows. Given back, it asks for the rest alone. */
export interface Settled {
  toM: number;
  shortestSegmentM: number;
  /** When the rest comes with another, the whole is out of date. */
  edition: string;
}

/** The plot of §10.2. Steps follow each other without a hole only where `endM[i] === startM[i + 1]`. */
export interface PlotSeries {
  multiple: number;
  resolution: string;
  startM: Float64Array;
  endM: Float64Array;
  mean: Float32Array;
  e10: Float32Array;
  e50: Float32Array;
  e90: Float32Array;
  second: Float32Array;
  flags: Uint8Array;
  /** Stretches below the threshold, joined where they are less than a pixel apart. */
  weak: Stretch[];
  excluded: Stretch[];
  gaps: Stretch[];
  /** The samples themselves, once the plot is zoomed in far enough to tell them apart. */
  samples?: { distanceM: Float64Array; level: Float32Array; flags: Uint8Array };
}

export interface ChannelSummary {
  /** With any corrected calibration in place. */
  info: ChannelInfo;
  correction: Correction;
  readings: number;
  /** Readings that have no position. */
  unplaced: number;
  flagged: { overload: number; noiseFloor: number; impossible: number; stuck: number };
  samples: number;
  cellM: number;
  /** The measured t_r (§6). */
  revisitS: number;
  speedLimitKmh: number;
}

export interface PlacedEvent extends DriveEvent {
  time: string;
  place?: LatLon & { distanceM: number };
}

/** What holds for a drive however it is viewed. */
export interface DriveSummary {
  meta: SessionMeta;
  /** All stored, placed or not. */
  readings: number;
  /** Includes `gapM`. */
  distanceM: number;
  /** Straight lines across gaps in the track. */
  gapM: number;
  reckonedM: number;
  /** How distance was obtained, in words. */
  distanceMethod: string;
  durationS: number;
  startTime: string;
  endTime: string;
  bounds?: Bounds;
  channels: ChannelSummary[];
  events: PlacedEvent[];
  edits: Edit[];
}

/** What holds for one view of a drive. */
export interface ViewSummary {
  view: View;
  /** Such as "Lee intervals of 40 λ (13.3 m)". */
  intervalLabel: string;
  /** Such as "Median (E50)". */
  statisticLabel: string;
  /** Absent for a track alone. */
  statistics?: StretchStatistics;
  intervals: number;
  leeOkIntervals: number;
  /** The length of the intervals, less any gaps and exclusions inside them; and of the weak ones among them. */
  measuredM: number;
  weakM: number;
  /** The lowest and highest of the intervals' statistic, and of the second series: for colour classes. */
  range?: [number, number];
  secondRange?: [number, number];
  conformity: Finding[];
}

/** Everything at one point of the route, for the cursor that map, plot and tables share. */
export interface Place extends LatLon {
  distanceM: number;
  /** Since the track began. */
  elapsedS: number;
  time: string;
  speedMps: number;
  headingDeg: number;
  source: string;
  sigmaM: number;
  /** The interval there, if one was measured. */
  interval?: IntervalRow;
  /** The nearest row of the interval table. */
  intervalIndex: number;
}

/** The end of a route that is still growing. Its cost does not grow with the drive. */
export interface RouteHead {
  place?: Place;
  /** By channel: the percentage of cells filled over the last few Lee intervals. */
  leeFillPercent: number[];
}
