/** What is laid over a basemap, in a frame's pixels. */
import { boundsOf, type Frame } from '../../shared/drawing/frame.ts';
import { project, simplified, type Lines, type PixelLines } from '../../shared/drawing/pixel-lines.ts';
import type { Box, Points, Shape } from '../../shared/drawing/shapes.ts';
import { wrapDeg, type LatLon } from '../../shared/route/geodesy.ts';
import type { KeyPart } from './key.ts';

export interface Overlay {
  shapes: Shape[];
  /** No street name is put here. */
  keepClear: { line: Points; widthPx: number }[];
  key: KeyPart[];
}

/** On the copy of the world that the frame is over. */
export function inFrame(lines: Lines, frame: Frame): PixelLines {
  const { west, east } = boundsOf(frame);
  const middle = (west + east) / 2;
  const projection = {
    worldPx: frame.scale,
    left: frame.left * frame.scale,
    top: frame.top * frame.scale,
    widthPx: frame.width,
    heightPx: frame.height,
  };
  return project({ ...lines, lon: lines.lon.map((lon) => middle + wrapDeg(lon - middle)) }, projection);
}

export const linesThrough = (lists: LatLon[][]): Lines => ({
  offsets: lists.reduce(
    (offsets, { length }, i) => offsets.fill(offsets[i] + length, i + 1, i + 2),
    new Uint32Array(lists.length + 1),
  ),
  lat: Float64Array.from(lists.flat(), ({ lat }) => lat),
  lon: Float64Array.from(lists.flat(), ({ lon }) => lon),
});

/** 0.03 mm on paper. */
const TOLERANCE_PX = 0.15;

/** The lines that `wanted` picks. With `join`, one that starts where the last ended carries on from it. */
export function pointsOf(
  { offsets, x, y }: PixelLines,
  wanted: (line: number) => unknown = () => true,
  join = true,
): number[][] {
  const lists: number[][] = [];
  for (let line = 0; line < offsets.length - 1; line++) {
    if (!wanted(line)) continue;
    const [first, last] = [offsets[line], lists.at(-1)];
    const points =
      join && last?.at(-2) === x[first] && last?.at(-1) === y[first] ? last : lists[lists.push([]) - 1];
    for (let i = points.length ? first + 1 : first; i < offsets[line + 1]; i++) points.push(x[i], y[i]);
  }
  return lists.map((points) => simplified(points, TOLERANCE_PX));
}

const CELL_PX = 4;

/** Where on a map there is something already. */
export class Crowding {
  #taken = new Set<number>();

  constructor(lines: Overlay['keepClear'], { width, height }: Frame) {
    for (const { line } of lines) {
      for (let i = 2; i < line.length; i += 2) {
        const dx = line[i] - line[i - 2];
        const dy = line[i + 1] - line[i - 1];
        const steps = Math.ceil(Math.min(Math.abs(dx) + Math.abs(dy) + 1, width + height) / CELL_PX);
        for (let step = 0; step < steps; step++)
          this.#taken.add(cellAt(line[i] - (dx * step) / steps, line[i + 1] - (dy * step) / steps));
      }
    }
  }

  take(box: Box): void {
    for (const cell of cellsNear(box)) this.#taken.add(cell);
  }

  /** How much would be hidden by a box, or crowded by it. */
  under(box: Box): number {
    return cellsNear(box).filter((cell) => this.#taken.has(cell)).length;
  }
}

const cellAt = (x: number, y: number) => Math.floor(x / CELL_PX) * 2 ** 14 + Math.floor(y / CELL_PX);

function cellsNear({ x, y, width, height }: Box): number[] {
  const cells: number[] = [];
  for (let across = -CELL_PX; across < width + 2 * CELL_PX; across += CELL_PX)
    for (let down = -CELL_PX; down < height + 2 * CELL_PX; down += CELL_PX)
      cells.push(cellAt(x + across, y + down));
  return cells;
}
