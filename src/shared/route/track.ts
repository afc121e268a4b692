import { grown, lowerBound } from '../arrays.ts';
import { wrapDeg, type LatLon } from './geodesy.ts';

export const TRACK_SOURCES = ['gnss', 'dead-reckoning', 'fused'] as const;
export const TrackSource = { gnss: 0, deadReckoning: 1, fused: 2 } as const;

interface TrackPoint extends LatLon {
  tS: number;
  /** The fix's own time; NaN for a reckoned point. */
  utcMs: number;
  /** Along the route. It never decreases, and crosses a gap in a straight line. */
  distanceM: number;
  speedMps: number;
  headingDeg: number;
  /** The position's standard error; NaN when unknown. */
  sigmaM: number;
  source: number;
  /** Nothing is known between the point before and this one. */
  afterGap: boolean;
}

export const blankPoint = (): TrackPoint => ({
  tS: NaN,
  utcMs: NaN,
  distanceM: NaN,
  lat: NaN,
  lon: NaN,
  speedMps: NaN,
  headingDeg: NaN,
  sigmaM: NaN,
  source: TrackSource.gnss,
  afterGap: false,
});

export const TRACK_COLUMNS = [
  'tS',
  'utcMs',
  'distanceM',
  'lat',
  'lon',
  'speedMps',
  'headingDeg',
  'sigmaM',
  'source',
  'afterGap',
] as const;

const INITIAL_POINTS = 1024;

/**
 * The route as columns, valid up to `length`. A point's time and distance are final once it is added,
 * because samples are placed by them. Its position may be smoothed later, through `move`.
 */
export class Track {
  length = 0;
  tS = new Float64Array(INITIAL_POINTS);
  utcMs = new Float64Array(INITIAL_POINTS);
  distanceM = new Float64Array(INITIAL_POINTS);
  lat = new Float64Array(INITIAL_POINTS);
  lon = new Float64Array(INITIAL_POINTS);
  speedMps = new Float32Array(INITIAL_POINTS);
  headingDeg = new Float32Array(INITIAL_POINTS);
  sigmaM = new Float32Array(INITIAL_POINTS);
  source = new Uint8Array(INITIAL_POINTS);
  afterGap = new Uint8Array(INITIAL_POINTS);
  /** Points beyond `length` whose distance is still to be decided. Only the builder sees them. */
  staged = 0;
  /** The lowest index moved since the map's index last looked. */
  movedFrom = Infinity;
  /** Counts the moves, so that a picture of the track can be known to be out of date. */
  moves = 0;

  get lengthM(): number {
    return this.length ? this.distanceM[this.length - 1] : 0;
  }

  reserve(points: number): void {
    if (points <= this.tS.length) return;
    for (const name of TRACK_COLUMNS) Object.assign(this, { [name]: grown(this[name], points) });
  }

  add(point: TrackPoint): void {
    this.stage(point);
    this.commit(point.distanceM);
  }

  /** Makes the first staged point part of the track. */
  commit(distanceM: number): void {
    this.distanceM[this.length++] = distanceM;
    this.staged--;
  }

  stage(point: TrackPoint): void {
    const i = this.length + this.staged++;
    if (i === this.tS.length) this.reserve(i * 2);
    this.tS[i] = point.tS;
    this.utcMs[i] = point.utcMs;
    this.distanceM[i] = point.distanceM;
    this.lat[i] = point.lat;
    this.lon[i] = point.lon;
    this.speedMps[i] = point.speedMps;
    this.headingDeg[i] = point.headingDeg;
    this.sigmaM[i] = point.sigmaM;
    this.source[i] = point.source;
    this.afterGap[i] = point.afterGap ? 1 : 0;
  }

  move(index: number, to: LatLon, sigmaM: number): void {
    this.lat[index] = to.lat;
    this.lon[index] = to.lon;
    this.sigmaM[index] = sigmaM;
    this.movedFrom = Math.min(this.movedFrom, index);
    this.moves++;
  }

  /** The first point at or beyond a distance, or the last point. */
  indexAtDistance(distanceM: number): number {
    return Math.min(lowerBound(this.distanceM, distanceM, 0, this.length), this.length - 1);
  }

  /** The position a share of the way from point `index - 1` to point `index`. */
  between(index: number, share: number): LatLon {
    if (share >= 1) return { lat: this.lat[index], lon: this.lon[index] };
    const lat = this.lat[index - 1];
    const lon = this.lon[index - 1];
    return {
      lat: lat + (this.lat[index] - lat) * share,
      lon: wrapDeg(lon + wrapDeg(this.lon[index] - lon) * share),
    };
  }

  /** Inside a gap, the nearer end of it. The track must not be empty. */
  positionAtDistance(distanceM: number, i = this.indexAtDistance(distanceM)): LatLon {
    if (i === 0 || distanceM >= this.distanceM[i]) return this.between(i, 1);
    const share = (distanceM - this.distanceM[i - 1]) / (this.distanceM[i] - this.distanceM[i - 1]);
    return this.between(i, this.afterGap[i] ? Math.round(share) : share);
  }

  /** Where the vehicle was; undefined before the first point, after the last and inside a gap. */
  placeAtTime(tS: number): (LatLon & { distanceM: number }) | undefined {
    const i = lowerBound(this.tS, tS, 0, this.length);
    if (i === this.length) return undefined;
    if (this.tS[i] === tS) return { ...this.between(i, 1), distanceM: this.distanceM[i] };
    if (i === 0 || this.afterGap[i]) return undefined;
    const share = (tS - this.tS[i - 1]) / (this.tS[i] - this.tS[i - 1]);
    const distanceM = this.distanceM[i - 1] + (this.distanceM[i] - this.distanceM[i - 1]) * share;
    return { ...this.between(i, share), distanceM };
  }
}
