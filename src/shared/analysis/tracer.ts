import { nearLowerBound } from '../arrays.ts';
import { wrapDeg } from '../route/geodesy.ts';
import type { Drive } from './drive.ts';
import { IntervalFlag, type RouteLines, type Stretch } from './results.ts';
import { clipped, touches, without } from './stretches.ts';

/** Turns stretches of the route into polylines, with a point every `stepM` or so. Quickest in route order. */
export class Tracer {
  #drive: Drive;
  #stepM: number;
  #offsets = [0];
  #lat: number[] = [];
  #lon: number[] = [];
  #distanceM: number[] = [];
  #flags: number[] = [];
  /** The point of the track that was last looked up. */
  #index = 0;

  constructor(drive: Drive, stepM: number) {
    this.#drive = drive;
    this.#stepM = stepM;
  }

  /** Draws a stretch that holds no gap, and says in how many lines. */
  trace({ fromM, toM }: Stretch, flags: number): number {
    if (!touches(this.#drive.route.reckoned, fromM, toM)) {
      this.#line(fromM, toM, flags);
      return 1;
    }
    const reckoned = clipped(this.#drive.route.reckoned, fromM, toM);
    const fixed = without(fromM, toM, reckoned);
    for (const part of fixed) this.#line(part.fromM, part.toM, flags);
    for (const part of reckoned) this.#line(part.fromM, part.toM, flags | IntervalFlag.reckoned);
    return fixed.length + reckoned.length;
  }

  #line(fromM: number, toM: number, flags: number): void {
    const { distanceM, lat, lon } = this.#drive.track;
    this.#end(fromM);
    for (let i = this.#indexAt(fromM + this.#stepM); distanceM[i] < toM;) {
      this.#point(lat[i], lon[i], distanceM[i]);
      const next = this.#indexAt(distanceM[i] + this.#stepM);
      if (next === i) break;
      i = next;
    }
    this.#end(toM);
    this.#offsets.push(this.#lat.length);
    this.#flags.push(flags);
  }

  /** `Track.indexAtDistance`. */
  #indexAt(atM: number): number {
    const { distanceM, length } = this.#drive.track;
    let from = this.#index;
    for (let back = 1; from > 0 && distanceM[from] >= atM; back *= 2) from = Math.max(0, from - back);
    return (this.#index = Math.min(nearLowerBound(distanceM, atM, from, length), length - 1));
  }

  #end(atM: number): void {
    const { lat, lon } = this.#drive.track.positionAtDistance(atM, this.#indexAt(atM));
    this.#point(lat, lon, atM);
  }

  #point(lat: number, lon: number, distanceM: number): void {
    // A line that crosses 180° carries on past it, and not back around the world.
    const before =
      this.#lon.length > this.#offsets[this.#offsets.length - 1] ? this.#lon[this.#lon.length - 1] : lon;
    this.#distanceM.push(distanceM);
    this.#lat.push(lat);
    this.#lon.push(before + wrapDeg(lon - before));
  }

  lines(): RouteLines {
    return {
      offsets: new Uint32Array(this.#offsets),
      lat: new Float64Array(this.#lat),
      lon: new Float64Array(this.#lon),
      distanceM: new Float64Array(this.#distanceM),
      flags: new Uint8Array(this.#flags),
    };
  }
}
