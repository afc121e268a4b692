/**
 * The hot path of an import: plain rows, straight from bytes to numbers, with no string for any cell.
 * A cell that it is not sure of goes to the general reader, and so does a whole row. Either way gives the same.
 */
import { CR, LF } from '../files/text-file.ts';
import { textOf } from '../files/unicode.ts';
import { MAX_LINE_BYTES } from '../limits.ts';
import type { Delimiter } from './split.ts';
import type { RowSink } from './table.ts';

/** What a column holds. The first five are also places in a row of `FastSink.values`. */
export const Job = { time: 0, lat: 1, lon: 2, level: 3, quality: 4, stamp: 5, text: 6, none: 7 } as const;
export const ROW_VALUES = Job.stamp;
export const LONGEST_RUN = 512;

export interface FastSink extends RowSink {
  /** A job for each cell of an undamaged row. Absent where only the general reader will do. */
  jobs?: Uint8Array;
  /** A run of rows, one after the other. For a `stamp`, the time is its seconds, or NaN if its text is to be read in full. */
  values: Float64Array;
  /** The cells whose job is `text` or `stamp`, by column. A stamp's is renewed only when its minute changes. */
  texts: string[];
  /** The general reader's value for one cell. */
  readCell(job: number, cell: string): number;
  /** Takes rows that share their `texts`, up to the first with something amiss, and says how many it took. */
  accept(firstLine: number, rows: number): number;
}

const { stamp: STAMP_JOB, text: TEXT_JOB } = Job;
const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const DOLLAR = 36;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const NINE = 57;
const MAY_BEGIN_COMMENT = Buffer.from('#/%!` ');
const LONGEST_DECIMAL = 22;
const POWERS_OF_TEN = Float64Array.from({ length: LONGEST_DECIMAL }, (_, power) => Number(`1e${power}`));
/** Up to here a whole number is exact, and so its quotient by a power of ten is correctly rounded. */
const EXACT = 2 ** 53;
const STAMP = /^([ -9;-~]{0,40}\d:\d\d:)\d\d(?:\.\d+)?((?:Z| ?[+-]\d\d:?\d\d| ?[AP]M| UTC)?)$/;

/**
 * Reads [-]digits[.digits] into `values[slot]` and returns its end, or -1 for anything that it cannot read
 * exactly. V8 inlines it only while it is this short, which is worth a third of the scan's time.
 */
function readDecimal(
  bytes: Buffer,
  from: number,
  otherMark: number,
  values: Float64Array,
  slot: number,
): number {
  let at = from;
  let byte = bytes[at];
  const negative = byte === MINUS;
  if (negative) byte = bytes[(at = (at + 1) | 0)];
  const first = at;
  let whole = 0;
  for (; byte >= ZERO && byte <= NINE; byte = bytes[(at = (at + 1) | 0)]) whole = whole * 10 + (byte - ZERO);
  if (at === first) return -1;
  let decimals = 0;
  if (byte === POINT || byte === otherMark) {
    const point = at;
    while ((byte = bytes[(at = (at + 1) | 0)]) >= ZERO && byte <= NINE) whole = whole * 10 + (byte - ZERO);
    decimals = (at - point - 1) | 0;
    if (decimals === 0) return -1;
  }
  if (at - first > LONGEST_DECIMAL || whole >= EXACT) return -1;
  values[slot] = (negative ? -whole : whole) / POWERS_OF_TEN[decimals];
  return at;
}

export class ByteScanner {
  /** The number of the last line read. */
  line = 0;
  #sink: FastSink;
  #jobs: Uint8Array;
  #delimiter: number;
  /** The one buffer that a file is read through. */
  #words?: DataView;
  /** What stands before and after a stamp's seconds. While these stay the same, only the seconds are read. */
  #prefix = new Int32Array(0);
  #prefixBytes = 0;
  #suffix = Buffer.alloc(0);
  /** Where each row of the run begins, and the row after it. */
  #starts = new Int32Array(LONGEST_RUN + 1);
  /** Shrinks when the sink refuses a row, since the rows after that one are scanned again. */
  #runRows = 1;

  constructor(sink: FastSink, jobs: Uint8Array, delimiter: Delimiter) {
    this.#sink = sink;
    this.#jobs = jobs;
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** Reads rows up to `until`, or to the first that needs the general reader, and returns where it stopped. */
  scan(bytes: Buffer, start: number, until: number): number {
    const words = (this.#words ??= new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
    while (start < until) {
      const rows = this.#readRun(bytes, words, start, until);
      if (!rows) break;
      const taken = this.#sink.accept(this.line + 1, rows);
      this.line += taken;
      start = this.#starts[taken];
      this.#runRows = taken < rows ? 1 : Math.min(LONGEST_RUN, 2 * this.#runRows);
      if (taken < rows) break;
    }
    return start;
  }

  /** Returns how many rows it has put in the sink's values. A row that brings new texts is a run by itself. */
  #readRun(bytes: Buffer, words: DataView, start: number, until: number): number {
    const jobs = this.#jobs;
    const starts = this.#starts;
    const delimiter = this.#delimiter;
    const { values } = this.#sink;
    const spaced = delimiter === SPACE;
    const other = spaced ? TAB : delimiter;
    const otherMark = delimiter === COMMA ? POINT : COMMA;
    const last = jobs.length - 1;
    let at = (starts[0] = start | 0);
    let rows = 0;
    for (let most = this.#runRows; rows < most && at < until;) {
      const first = rows * ROW_VALUES;
      for (let column = 0; ; column++) {
        while (bytes[at] === SPACE || (spaced && bytes[at] === TAB)) at++;
        const job = jobs[column];
        let end = -1;
        if (job < STAMP_JOB) end = readDecimal(bytes, at, otherMark, values, first + job);
        else if (job === STAMP_JOB) end = this.#readSeconds(bytes, words, at, first + Job.time);
        let byte = end < 0 ? 0 : bytes[end];
        if (byte !== delimiter && byte !== LF && byte !== CR && byte !== other) {
          if (job === STAMP_JOB || job === TEXT_JOB) {
            if (rows) return rows;
            most = 1;
          }
          end = this.#slowCell(bytes, at, column, first);
          if (end < 0) return rows;
          byte = bytes[end];
        }
        at = end | 0;
        if (column === last) break;
        if (byte !== delimiter && byte !== other) return rows;
        at++;
      }
      if (spaced) while (bytes[at] === SPACE || bytes[at] === TAB) at++;
      const byte = bytes[at];
      if ((byte !== LF && byte !== CR) || at - starts[rows] > MAX_LINE_BYTES) return rows;
      at += byte === CR && bytes[at + 1] === LF ? 2 : 1;
      starts[++rows] = at;
    }
    return rows;
  }

  /** Returns the stamp's end, or -1 unless it differs from the last in its seconds alone. */
  #readSeconds(bytes: Buffer, words: DataView, from: number, slot: number): number {
    const { values } = this.#sink;
    const prefix = this.#prefix;
    const suffix = this.#suffix;
    if (!prefix.length) return -1;
    for (let i = 0; i < prefix.length; i++)
      if (words.getInt32(from + Math.min(4 * i, this.#prefixBytes - 4), true) !== prefix[i]) return -1;
    const at = from + this.#prefixBytes;
    const end = readDecimal(bytes, at, POINT, values, slot);
    if ((end !== at + 2 && bytes[at + 2] !== POINT) || end < 0 || bytes[at] === MINUS || values[slot] >= 60)
      return -1;
    for (let i = 0; i < suffix.length; i++) if (bytes[end + i] !== suffix[i]) return -1;
    return end + suffix.length;
  }

  /** Returns the cell's end, or -1 to give up the row. */
  #slowCell(bytes: Buffer, from: number, column: number, firstValue: number): number {
    const delimiter = this.#delimiter;
    const other = delimiter === SPACE ? TAB : delimiter;
    const isQuoted = bytes[from] === QUOTE;
    const lead = bytes[from + Number(isQuoted)];
    // A sentence has delimiters of its own, and a first cell may begin a comment.
    if (lead === DOLLAR || (column === 0 && MAY_BEGIN_COMMENT.includes(lead))) return -1;
    let at = from + Number(isQuoted);
    let byte = lead;
    if (isQuoted) {
      for (; byte !== QUOTE; byte = bytes[++at]) if (byte === LF || byte === CR) return -1;
      at++;
    } else {
      while (byte !== delimiter && byte !== LF && byte !== CR && byte !== other) byte = bytes[++at];
      if (at === from && delimiter === SPACE) return -1;
    }
    const job = this.#jobs[column];
    if (job === Job.none) return at;
    const cell = textOf(bytes, from + Number(isQuoted), at - Number(isQuoted)).trim();
    if (job < Job.stamp) this.#sink.values[firstValue + job] = this.#sink.readCell(job, cell);
    else this.#sink.texts[column] = cell;
    if (job === Job.stamp) {
      const [, prefix = '', suffix = ''] = (!isQuoted && STAMP.exec(cell)) || [];
      const before = Buffer.from(prefix);
      // Four bytes to a word, the last of which overlaps the one before.
      this.#prefix = Int32Array.from({ length: Math.ceil(before.length / 4) }, (_, i) =>
        before.readInt32LE(Math.min(4 * i, before.length - 4)),
      );
      this.#prefixBytes = before.length;
      this.#suffix = Buffer.from(suffix);
      this.#sink.values[Job.time] = NaN;
    }
    return at;
  }
}
