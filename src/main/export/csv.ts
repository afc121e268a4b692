import { cellText, stepsOf, type Cell, type Column, type Table } from './table.ts';

/** A spreadsheet runs text that begins like a formula, unless an apostrophe comes first. */
function csvText(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

const PIECE_BYTES = 256 * 1024;
/** Of a separator and a number that `writeSteps` takes. */
const NUMBER_BYTES = 16;
const MOST_STEPS = 2 ** 31;
const [ZERO, MINUS, LINE_FEED] = Buffer.from('0-\n');

/** Digit by digit, since a string for each figure would be most of an export's time. Returns the end. */
function writeSteps(bytes: Buffer, from: number, steps: number, decimals: number, mark: number): number {
  let digits = 1;
  for (let limit = 10; limit <= steps; limit *= 10) digits++;
  const end = from + (decimals ? Math.max(digits, decimals + 1) + 1 : digits);
  const markAt = decimals ? end - decimals - 1 : -1;
  for (let at = end - 1, rest = steps | 0; at >= from; at--) {
    if (at === markAt) bytes[at--] = mark;
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return end;
}

class CsvWriter {
  length = 0;
  #bytes = Buffer.alloc(0);
  #columns: Column[];
  #separator: number;
  #mark: number;
  /** By column: the last cell that was written as text, which the next mostly repeats. */
  #last: { cell?: Cell; bytes: Buffer }[];

  constructor(columns: Column[], decimalComma: boolean) {
    [this.#separator, this.#mark] = Buffer.from(decimalComma ? ';,' : ',.');
    this.#columns = columns;
    this.#last = columns.map(() => ({ bytes: this.#bytes }));
  }

  row(cells: Cell[]): void {
    const rowBytes = cells.length * NUMBER_BYTES;
    let bytes = this.#roomFor(rowBytes);
    let at = this.length;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const { type } = this.#columns[i];
      const steps = typeof cell === 'number' && typeof type === 'number' ? stepsOf(cell, type) : NaN;
      if (steps < MOST_STEPS) {
        if (steps && (cell as number) < 0) bytes[at++] = MINUS;
        at = writeSteps(bytes, at, steps, type as number, this.#mark);
      } else {
        const text = this.#asText(cell, i);
        this.length = at;
        bytes = this.#roomFor(text.length + rowBytes);
        for (let j = 0; j < text.length; j++) bytes[at++] = text[j];
      }
      bytes[at++] = i < cells.length - 1 ? this.#separator : LINE_FEED;
    }
    this.length = at;
  }

  /** What has been written since the last time. */
  take(): Buffer {
    const piece = Buffer.from(this.#bytes.subarray(0, this.length));
    this.length = 0;
    return piece;
  }

  #asText(cell: Cell, index: number): Buffer {
    const last = this.#last[index];
    if (Object.is(cell, last.cell)) return last.bytes;
    const column = this.#columns[index];
    const text = cellText(cell, column);
    last.cell = cell;
    return (last.bytes = Buffer.from(
      column.type === 'text' ? csvText(text) : text.replace('.', String.fromCharCode(this.#mark)),
    ));
  }

  #roomFor(more: number): Buffer {
    if (this.length + more > this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes], 2 * (PIECE_BYTES + this.length + more));
    return this.#bytes;
  }
}

/** `decimalComma` gives the semicolon form, with the byte-order mark by which Excel knows UTF-8. */
export function* csv({ columns, rows }: Table, decimalComma: boolean): Generator<Buffer> {
  const names = columns.map(({ name }) => name);
  yield Buffer.from(decimalComma ? `\ufeff${names.join(';')}\n` : `${names.join(',')}\n`);
  const writer = new CsvWriter(columns, decimalComma);
  for (const { cells } of rows) {
    writer.row(cells);
    if (writer.length >= PIECE_BYTES) yield writer.take();
  }
  yield writer.take();
}
