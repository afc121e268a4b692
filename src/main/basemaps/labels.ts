/** Puts names beside their streets and on their places, most important first, and never one over another. */
import { text, type Points, type TextShape } from '../../shared/drawing/shapes.ts';
import { RADIANS_PER_DEGREE } from '../../shared/route/geodesy.ts';

type LabelStyle = Pick<TextShape, 'size' | 'colour' | 'halo' | 'bold'>;

const CELL_PX = 4;
/** Wider than the mean letter of the screen's font and of the report's. */
const LETTER_EM = 0.58;
const WIDE_LETTERS = /[\u2e80-\ud7ff]/g;
const SAME_NAME_APART_PX = 380;
/** A name needs a run whose ends are at least this share of its length apart. */
const STRAIGHTNESS = 0.975;
const TRY_EVERY_PX = 30;

const widthOf = (name: string, { size, bold }: LabelStyle) =>
  (name.length + 0.8 * (name.match(WIDE_LETTERS)?.length ?? 0)) * size * LETTER_EM * (bold ? 1.1 : 1);

function measured(line: Points): { lengthPx: number; at(px: number): [number, number] } {
  const along = [0];
  for (let i = 2; i < line.length; i += 2)
    along.push(along[along.length - 1] + Math.hypot(line[i] - line[i - 2], line[i + 1] - line[i - 1]));
  return {
    lengthPx: along[along.length - 1],
    at(px) {
      const end = Math.max(
        1,
        along.findIndex((each) => each >= px - 1e-6),
      );
      const share = (px - along[end - 1]) / (along[end] - along[end - 1] || 1);
      const mix = (i: number) => line[i - 2] + (line[i] - line[i - 2]) * share;
      return [mix(2 * end), mix(2 * end + 1)];
    },
  };
}

export class LabelPlacer {
  readonly labels: TextShape[] = [];
  #columns: number;
  #rows: number;
  #taken: Uint8Array;
  /** Marked only once a name is tried, since many maps have none. */
  #toKeepClear: { line: Points; widthPx: number }[] = [];
  #placed = new Map<string, [number, number][]>();

  constructor(width: number, height: number) {
    this.#columns = Math.floor(width / CELL_PX);
    this.#rows = Math.floor(height / CELL_PX);
    this.#taken = new Uint8Array(this.#columns * this.#rows);
  }

  /** The cells under a turned rectangle; -1 for those off the map. */
  #cells(x: number, y: number, angle: number, width: number, height: number): number[] {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [steps, lanes] = [width, height].map((px) => Math.max(1, Math.ceil(px / (CELL_PX * 0.7))));
    const cells: number[] = [];
    for (let step = 0; step <= steps; step++) {
      for (let lane = 0; lane <= lanes; lane++) {
        const along = (step / steps - 0.5) * width;
        const across = (lane / lanes - 0.5) * height;
        const column = Math.floor((x + along * cos - across * sin) / CELL_PX);
        const row = Math.floor((y + along * sin + across * cos) / CELL_PX);
        const onMap = column >= 0 && row >= 0 && column < this.#columns && row < this.#rows;
        cells.push(onMap ? row * this.#columns + column : -1);
      }
    }
    return cells;
  }

  #take(cells: number[]): void {
    for (const cell of cells) if (cell >= 0) this.#taken[cell] = 1;
  }

  keepClear(line: Points, widthPx: number): void {
    this.#toKeepClear.push({ line, widthPx });
  }

  #takeLine(line: Points, widthPx: number): void {
    for (let i = 2; i < line.length; i += 2) {
      const [dx, dy] = [line[i] - line[i - 2], line[i + 1] - line[i - 1]];
      this.#take(
        this.#cells(line[i] - dx / 2, line[i + 1] - dy / 2, Math.atan2(dy, dx), Math.hypot(dx, dy), widthPx),
      );
    }
  }

  #try(name: string, x: number, y: number, angle: number, style: LabelStyle): boolean {
    for (const { line, widthPx } of this.#toKeepClear.splice(0)) this.#takeLine(line, widthPx);
    const others = this.#placed.get(name) ?? [];
    if (others.some((other) => Math.hypot(other[0] - x, other[1] - y) < SAME_NAME_APART_PX)) return false;
    const width = widthOf(name, style);
    if (this.#cells(x, y, angle, width, style.size * 0.8).some((cell) => this.#taken[cell] !== 0))
      return false;
    this.#take(this.#cells(x, y, angle, width + 2 * style.size, style.size * 2));
    this.#placed.set(name, [...others, [x, y]]);
    const drop = style.size * 0.35;
    const turned = { ...style, align: 'center' as const, angleDeg: angle / RADIANS_PER_DEGREE };
    this.labels.push(text(name, x - drop * Math.sin(angle), y + drop * Math.cos(angle), turned));
    return true;
  }

  atPoint(name: string, x: number, y: number, style: LabelStyle): void {
    [0, -1.6, 1.6].some((lines) => this.#try(name, x, y + lines * style.size, 0, style));
  }

  /** Beside the street and not on it, where the route will be drawn. From the middle outwards. */
  alongLine(name: string, line: Points, style: LabelStyle): void {
    const width = widthOf(name, style);
    const { lengthPx, at } = measured(line);
    // A name may overhang a short street a little.
    const runPx = width * 0.85;
    const sparePx = (lengthPx - runPx) / 2;
    for (let i = 0; Math.ceil(i / 2) * TRY_EVERY_PX <= sparePx; i++) {
      const fromPx = sparePx + (i % 2 ? 1 : -1) * Math.ceil(i / 2) * TRY_EVERY_PX;
      const [[x0, y0], [x, y], [x1, y1]] = [0, 0.5, 1].map((share) => at(fromPx + runPx * share));
      if (Math.hypot(x1 - x0, y1 - y0) < runPx * STRAIGHTNESS) continue;
      const angle = Math.atan((y1 - y0) / (x1 - x0));
      [-1, 1, -1.6, 1.6].some((side) => {
        const asidePx = side * style.size;
        return this.#try(name, x - asidePx * Math.sin(angle), y + asidePx * Math.cos(angle), angle, style);
      });
    }
  }
}
