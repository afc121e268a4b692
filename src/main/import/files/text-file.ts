/** A text file of any size and encoding, as UTF-8 bytes. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { UserError, type Progress } from '../../../shared/errors.ts';
import { MAX_LINE_BYTES, MEGABYTE, megabytes } from '../limits.ts';
import { readPart } from './kind.ts';
import { textOf, unicodeEncoding } from './unicode.ts';

export const LF = 10;
export const CR = 13;

const JUDGED_BYTES = MEGABYTE / 4;
const FILLED_BYTES = 4 * MAX_LINE_BYTES;
const TRANSCODED_BYTES = MEGABYTE / 4;
/** Room for the last piece, which can triple as UTF-8, and for reading ahead. */
const BUFFER_BYTES = FILLED_BYTES + 4 * TRANSCODED_BYTES;

/**
 * Reads the lines that begin before `until`, and returns where the next begins. There is a line end at
 * `filled`, which a line reaches only at the end of the file or by being too long.
 */
type Visitor = (bytes: Buffer, until: number, filled: number) => number;

export function lineEnd(bytes: Buffer, at: number): number {
  while (bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

export const afterLineEnd = (bytes: Buffer, end: number): number =>
  end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);

export const lineTooLong = (path: string, line: number): UserError =>
  new UserError(
    `Line ${line} of ${path} is longer than ${megabytes(MAX_LINE_BYTES)}, which is the limit. Check that the file is a log in text, with a row on each line.`,
  );

type Decoder = { write(bytes: Buffer): string };

export class TextFile {
  readonly path: string;
  readonly size: number;
  readonly encoding: string;
  /** Absent for UTF-8, which is read as it is. */
  #newDecoder?: () => Decoder;
  #markBytes: number;

  /** The libraries for other encodings are loaded only for a file that needs them. */
  static async open(path: string, given?: string): Promise<TextFile> {
    const head = readPart(path, 0, JUDGED_BYTES);
    if (given === undefined && unicodeEncoding(head) === 'utf-8') return new TextFile(path, 'utf-8');
    const { decoderFor, detectEncoding } = await import('./text.ts');
    const encoding = given ?? detectEncoding(head);
    return new TextFile(path, encoding, () => decoderFor(encoding));
  }

  private constructor(path: string, encoding: string, newDecoder?: () => Decoder) {
    this.path = path;
    this.size = statSync(path).size;
    this.encoding = encoding;
    this.#newDecoder = newDecoder;
    this.#markBytes = !newDecoder && readPart(path, 0, 3).toString() === '\ufeff' ? 3 : 0;
  }

  /** `from` must be even, for UTF-16. */
  text(from: number, length: number): string {
    const bytes = readPart(this.path, from || this.#markBytes, length);
    return this.#newDecoder?.().write(bytes) ?? textOf(bytes, 0, bytes.length);
  }

  scan(visit: Visitor, progress: Progress): void {
    const bytes = Buffer.alloc(BUFFER_BYTES);
    const decoder = this.#newDecoder?.();
    const piece = Buffer.alloc(decoder ? TRANSCODED_BYTES : 0);
    const file = openSync(this.path, 'r');
    try {
      for (let position = this.#markBytes, filled = 0, ended = false; !ended;) {
        while (filled < FILLED_BYTES && !ended) {
          const read = decoder
            ? readSync(file, piece, 0, piece.length, position)
            : readSync(file, bytes, filled, FILLED_BYTES - filled, position);
          filled += decoder ? bytes.write(decoder.write(piece.subarray(0, read)), filled) : read;
          position += read;
          ended = read === 0;
        }
        bytes[filled] = LF;
        const next = Math.min(filled, visit(bytes, ended ? filled : filled - MAX_LINE_BYTES - 1, filled));
        bytes.copyWithin(0, next, filled);
        filled -= next;
        progress(Math.min(1, position / this.size));
      }
    } finally {
      closeSync(file);
    }
  }

  /** `to` is at the line's end mark. */
  eachLine(visit: (bytes: Buffer, from: number, to: number, line: number) => void, progress: Progress): void {
    let line = 0;
    this.scan((bytes, until) => {
      let at = 0;
      while (at < until) {
        const end = lineEnd(bytes, at);
        if (end - at > MAX_LINE_BYTES) throw lineTooLong(this.path, line + 1);
        visit(bytes, at, end, ++line);
        at = afterLineEnd(bytes, end);
      }
      return at;
    }, progress);
  }
}
