import type { Bounds } from '../route/geodesy.ts';
import { TrackSource, type Track } from '../route/track.ts';
import type { Stretch } from './results.ts';
import { joined } from './stretches.ts';

const POINTS_PER_BOX = 32;

function boxAround({ lat, lon }: Track, from: number, to: number): Bounds {
  let south = 90;
  let north = -90;
  let west = 180;
  let east = -180;
  for (let i = from; i < to; i++) {
    if (lat[i] < south) south = lat[i];
    if (lat[i] > north) north = lat[i];
    if (lon[i] < west) west = lon[i];
    if (lon[i] > east) east = lon[i];
  }
  return { south, west, north, east };
}

/** Where on the route the gaps, the reckoned stretches and any part of the map are. Grows with the track. */
export class RouteIndex {
  readonly gaps: Stretch[] = [];
  readonly reckoned: Stretch[] = [];
  #track: Track;
  #seen = 1;
  #boxes: Bounds[] = [];
  #boxedPoints = 0;

  constructor(track: Track) {
    this.#track = track;
  }

  update(): void {
    const { distanceM, afterGap, source, length } = this.#track;
    for (; this.#seen < length; this.#seen++) {
      const i = this.#seen;
      const list = afterGap[i]
        ? this.gaps
        : source[i] === TrackSource.deadReckoning
          ? this.reckoned
          : undefined;
      if (!list || distanceM[i] === distanceM[i - 1]) continue;
      const last = list.at(-1);
      if (list === this.reckoned && last?.toM === distanceM[i - 1]) last.toM = distanceM[i];
      else list.push({ fromM: distanceM[i - 1], toM: distanceM[i] });
    }
  }

  /** A box shares its last point with the next one, so that no line falls between two. */
  #currentBoxes(): Bounds[] {
    const track = this.#track;
    const staleFrom = Math.min(this.#boxedPoints, track.movedFrom);
    this.#boxes.length = Math.floor(Math.max(0, staleFrom - 1) / POINTS_PER_BOX);
    for (let first = this.#boxes.length * POINTS_PER_BOX; first < track.length; first += POINTS_PER_BOX) {
      this.#boxes.push(boxAround(track, first, Math.min(track.length, first + POINTS_PER_BOX + 1)));
    }
    this.#boxedPoints = track.length;
    track.movedFrom = Infinity;
    return this.#boxes;
  }

  bounds(): Bounds | undefined {
    const boxes = this.#currentBoxes();
    return boxes.length ? boxes.reduce(unionOfBounds) : undefined;
  }

  /** Stretches that hold all of the route inside `area` from a distance on, and a little more. */
  within(area: Bounds, fromM = 0): Stretch[] {
    const { distanceM, length } = this.#track;
    const boxes = this.#currentBoxes();
    const found: Stretch[] = [];
    const firstPoint = Math.max(0, this.#track.indexAtDistance(fromM) - 1);
    for (let i = Math.floor(firstPoint / POINTS_PER_BOX); i < boxes.length; i++) {
      const box = boxes[i];
      if (box.north < area.south || box.south > area.north || box.east < area.west || box.west > area.east)
        continue;
      found.push({
        fromM: Math.max(fromM, distanceM[i * POINTS_PER_BOX]),
        toM: Math.max(fromM, distanceM[Math.min(length - 1, (i + 1) * POINTS_PER_BOX)]),
      });
    }
    return joined(found);
  }
}

export const unionOfBounds = (a: Bounds, b: Bounds): Bounds => ({
  south: Math.min(a.south, b.south),
  west: Math.min(a.west, b.west),
  north: Math.max(a.north, b.north),
  east: Math.max(a.east, b.east),
});
