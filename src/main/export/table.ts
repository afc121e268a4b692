/** What every export format is written from. */
import type { LatLon } from '../../shared/route/geodesy.ts';

export interface Column {
  name: string;
  /** A number gives the decimals; `real` keeps six significant digits, for a bit-error ratio. */
  type: 'text' | 'boolean' | 'real' | number;
}

/** NaN and the empty text are "none". */
export type Cell = string | number | boolean;

export type Shape = { point: LatLon } | { lines: LatLon[][] };

export interface Row {
  cells: Cell[];
  /** Worked out only by formats that need it. Undefined for a reading without a position. */
  shape(): Shape | undefined;
  /** As on the map. */
  colour(): string;
}

export interface Table {
  name: string;
  title: string;
  /** How the figures were obtained, in sentences. */
  notes: string[];
  geometry: 'point' | 'lines';
  columns: Column[];
  count: number;
  rows: Iterable<Row>;
}

const POWERS_OF_TEN = Array.from({ length: 8 }, (_, decimals) => 10 ** decimals);

/** A value's size in units of its last decimal, rounded as `toFixed` rounds it. Exact up to about 1e11. */
export function stepsOf(value: number, decimals: number): number {
  const power = POWERS_OF_TEN[decimals];
  const scaled = Math.abs(value) * power;
  const steps = Math.floor(scaled + 0.5);
  return Math.abs(scaled - steps) > 0.499
    ? Math.round(Number(Math.abs(value).toFixed(decimals)) * power)
    : steps;
}

/** `toFixed` without its "-0.00", and several times as fast wherever the rounding is not close. */
export function fixed(value: number, decimals: number): string {
  const power = POWERS_OF_TEN[decimals];
  const steps = stepsOf(value, decimals);
  if (!(steps < 1e11)) return value.toFixed(decimals);
  const whole = Math.floor(steps / power);
  const digits = decimals ? `${whole}.${`${power + steps - whole * power}`.slice(1)}` : `${whole}`;
  return value < 0 && steps ? `-${digits}` : digits;
}

/** With a decimal point, and empty for none. */
export function cellText(cell: Cell, { type }: Column): string {
  if (typeof cell !== 'number') return String(cell);
  if (!Number.isFinite(cell)) return '';
  if (typeof type !== 'number') return String(Number(cell.toPrecision(6)));
  return fixed(cell, type);
}

/** Rounded as `cellText` rounds it, so that every format holds the same figure. */
export function cellValue(cell: Cell, column: Column): Cell | null {
  const text = cellText(cell, column);
  return text === '' ? null : typeof cell === 'number' ? Number(text) : cell;
}

export const degrees = (angle: number): string => fixed(angle, 7);

const PIECE_CHARACTERS = 65_536;

/** Joins small pieces of text, since a write for each row would be slow. */
export function* inPieces(texts: Iterable<string>): Generator<string> {
  let piece = '';
  for (const text of texts) {
    piece += text;
    if (piece.length < PIECE_CHARACTERS) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
