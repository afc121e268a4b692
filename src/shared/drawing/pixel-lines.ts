/** Polylines in the pixels of one map view. */
import type { Polylines } from '../analysis/results.ts';
import { worldX, worldY } from './frame.ts';

/** Web Mercator: the world is `worldPx` wide, and a canvas shows a part of it. */
export interface Projection {
  worldPx: number;
  left: number;
  top: number;
  widthPx: number;
  heightPx: number;
}

export type Lines = Pick<Polylines, 'offsets' | 'lat' | 'lon'>;

export interface PixelLines {
  offsets: Uint32Array;
  x: Float64Array;
  y: Float64Array;
}

export const toPixel = ({ worldPx, left, top }: Projection, lat: number, lon: number): [number, number] => [
  worldX(lon) * worldPx - left,
  worldY(lat) * worldPx - top,
];

export const project = (
  { offsets, lat, lon }: Lines,
  { worldPx, left, top }: Pick<Projection, 'worldPx' | 'left' | 'top'>,
): PixelLines => ({
  offsets,
  x: lon.map((degrees) => worldX(degrees) * worldPx - left),
  y: lat.map((degrees) => worldY(degrees) * worldPx - top),
});

/** Whether a line starts where the one before it ends. */
export function continues({ offsets, x, y }: PixelLines, line: number): boolean {
  const i = offsets[line];
  return i > 0 && Math.abs(x[i] - x[i - 1]) + Math.abs(y[i] - y[i - 1]) < 0.01;
}

/** The direction is taken over this much line to either side, so that a wandering fix makes no zigzag. */
const DIRECTION_PX = 5;
const MOST_POINTS_LOOKED_AT = 16;
const LONGEST_MITRE = 1.5;

/** For each point, the step that takes it one pixel to the right of the direction of travel. */
export function normalsOf(lines: PixelLines): PixelLines {
  const { offsets, x, y } = lines;
  const normals = { offsets, x: new Float64Array(x.length), y: new Float64Array(x.length) };
  let [dx, dy] = [0, 0];
  /** Adds the unit direction of travel on one side of a point, and says whether there is one. */
  const addDirection = (i: number, step: number, last: number): number => {
    for (let j = i, looked = 1; j !== last; looked++) {
      j += step;
      const lengthPx = Math.sqrt((x[j] - x[i]) ** 2 + (y[j] - y[i]) ** 2);
      if (lengthPx < DIRECTION_PX && j !== last && looked < MOST_POINTS_LOOKED_AT) continue;
      if (lengthPx < 1e-6) return 0;
      dx += (step * (x[j] - x[i])) / lengthPx;
      dy += (step * (y[j] - y[i])) / lengthPx;
      return 1;
    }
    return 0;
  };
  for (let line = 0; line < offsets.length - 1;) {
    const first = offsets[line++];
    while (line < offsets.length - 1 && continues(lines, line)) line++;
    for (let i = first; i < offsets[line]; i++) {
      dx = dy = 0;
      const sides = addDirection(i, -1, first) + addDirection(i, 1, offsets[line] - 1);
      const length = Math.sqrt(dx * dx + dy * dy);
      const scale = Math.min(sides / length, LONGEST_MITRE) / length;
      normals.x[i] = length > 1e-6 ? -dy * scale : 0;
      normals.y[i] = length > 1e-6 ? dx * scale : 1;
    }
  }
  return normals;
}

export const shifted = ({ offsets, x, y }: PixelLines, normals: PixelLines, rightPx: number): PixelLines => ({
  offsets,
  x: x.map((value, i) => value + normals.x[i] * rightPx),
  y: y.map((value, i) => value + normals.y[i] * rightPx),
});

/** Douglas and Peucker's, on x and y in turn. Leaflet has it too, but loads neither in a worker nor in Node. */
export function simplified(points: number[], tolerancePx: number): number[] {
  if (points.length <= 4) return points;
  const kept = [points[0], points[1]];
  for (let from = 0, ends = [points.length - 2]; ends.length;) {
    const to = ends[ends.length - 1];
    const dx = points[to] - points[from];
    const dy = points[to + 1] - points[from + 1];
    let farthest = 0;
    for (let i = from + 2, mostPx2 = tolerancePx ** 2; i < to; i += 2) {
      const x = points[i] - points[from];
      const y = points[i + 1] - points[from + 1];
      const share = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
      const awayPx2 = (x - dx * share) ** 2 + (y - dy * share) ** 2;
      if (!(awayPx2 > mostPx2)) continue;
      farthest = i;
      mostPx2 = awayPx2;
    }
    if (farthest) ends.push(farthest);
    else {
      kept.push(points[to], points[to + 1]);
      from = to;
      ends.pop();
    }
  }
  return kept;
}

/** The closest spot within reach: on `line`, a `share` of the way from `point` to the next. */
export function nearest({ offsets, x, y }: PixelLines, atX: number, atY: number, reachPx: number) {
  let found: { line: number; point: number; share: number; awayPx: number } | undefined;
  for (let line = 0; line < offsets.length - 1; line++) {
    for (let point = offsets[line]; point < offsets[line + 1] - 1; point++) {
      const [dx, dy] = [x[point + 1] - x[point], y[point + 1] - y[point]];
      const along = ((atX - x[point]) * dx + (atY - y[point]) * dy) / (dx * dx + dy * dy || 1);
      const share = Math.min(1, Math.max(0, along));
      const awayPx = Math.sqrt((x[point] + dx * share - atX) ** 2 + (y[point] + dy * share - atY) ** 2);
      if (awayPx <= (found?.awayPx ?? reachPx)) found = { line, point, share, awayPx };
    }
  }
  return found;
}

export function middleOf({ offsets, x, y }: PixelLines, line: number): [number, number] {
  const middle = (offsets[line] + offsets[line + 1] - 1) / 2;
  const [before, after] = [Math.floor(middle), Math.ceil(middle)];
  return [(x[before] + x[after]) / 2, (y[before] + y[after]) / 2];
}
