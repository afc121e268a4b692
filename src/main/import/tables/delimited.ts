/** Delimited text of any size, streamed. */
import { UserError, type Progress } from '../../../shared/errors.ts';
import { afterLineEnd, lineEnd, lineTooLong, type TextFile } from '../files/text-file.ts';
import { textOf } from '../files/unicode.ts';
import {
  MAX_COLUMNS,
  MAX_LINE_BYTES,
  MAX_PREAMBLE_BYTES,
  MAX_PREAMBLE_LINES,
  tooManyColumns,
} from '../limits.ts';
import { ByteScanner, type FastSink } from './byte-scanner.ts';
import { findDelimited, type Recogniser } from './find-table.ts';
import { DELIMITERS, linesOf, splitRow, type Delimiter } from './split.ts';
import { isBlank, SAMPLE_ROWS, type Table } from './table.ts';

/** The search widens only while it is in doubt. */
const HEAD_BYTES = [1 / 256, 1 / 32, 1 / 4, 1].map((share) => share * MAX_PREAMBLE_BYTES);
const LATER_SLICES = 8;
const SLICE_BYTES = 4096;
const SLICE_ROWS = 20;

function findIn(file: TextFile, recognise: Recogniser) {
  for (const bytes of HEAD_BYTES) {
    const lines = linesOf(file.text(0, bytes));
    const tooLong = lines.findIndex(({ length }) => length > MAX_LINE_BYTES);
    if (tooLong >= 0) throw lineTooLong(file.path, tooLong + 1);
    const isWhole = bytes >= file.size;
    const found = findDelimited(
      file.path,
      lines.slice(0, Math.min(MAX_PREAMBLE_LINES, lines.length - Number(!isWhole))),
      recognise,
    );
    if (found && (found.certain || bytes >= HEAD_BYTES[2])) return found;
    if (isWhole || lines.length > MAX_PREAMBLE_LINES) return found;
  }
  return undefined;
}

/** A log often begins with no fix or no signal. */
function laterRows(file: TextFile, delimiter: Delimiter, width: number, skippedBytes: number): string[][] {
  const stride = 2 * Math.floor((file.size - skippedBytes) / LATER_SLICES / 2);
  const cellsOf = (lines: string[]) =>
    lines
      .map((line) => splitRow(line, delimiter, () => undefined).cells)
      .filter(({ length }) => length >= width);
  if (stride < 2 * SLICE_BYTES)
    return cellsOf(
      linesOf(file.text(Math.max(0, file.size - SLICE_BYTES), SLICE_BYTES))
        .slice(1, -1)
        .slice(-SLICE_ROWS),
    );
  const slices = Array.from({ length: LATER_SLICES }, (_, i) =>
    file.text(skippedBytes + (i + 1) * stride - SLICE_BYTES, SLICE_BYTES),
  );
  return cellsOf(slices.flatMap((text) => linesOf(text).slice(1, -1).slice(0, SLICE_ROWS)));
}

function scanText(
  file: TextFile,
  delimiter: Delimiter,
  lastHeadLine: number,
  sink: FastSink,
  progress: Progress,
): void {
  const { jobs } = sink;
  const scanner = jobs && new ByteScanner(sink, jobs, delimiter);
  let line = 0;

  /** Returns where the next row begins. */
  function readRow(bytes: Buffer, from: number, filled: number): number {
    const ends = [lineEnd(bytes, from)];
    if (ends[0] - from > MAX_LINE_BYTES) throw lineTooLong(file.path, line + 1);
    if (++line <= lastHeadLine) return afterLineEnd(bytes, ends[0]);
    const { cells, lines } = splitRow(textOf(bytes, from, ends[0]), delimiter, () => {
      const start = afterLineEnd(bytes, ends[ends.length - 1]);
      const end = start < filled ? lineEnd(bytes, start) : Infinity;
      return end - from > MAX_LINE_BYTES ? undefined : textOf(bytes, start, ends[ends.push(end) - 1]);
    });
    if (cells.length > MAX_COLUMNS) throw tooManyColumns(file.path, line);
    if (!isBlank(cells)) sink.read(cells, line);
    line += lines - 1;
    return afterLineEnd(bytes, ends[lines - 1]);
  }

  function visit(bytes: Buffer, until: number, filled: number): number {
    for (let at = 0; ; at = readRow(bytes, at, filled)) {
      if (scanner && line >= lastHeadLine) {
        scanner.line = line;
        at = scanner.scan(bytes, at, until);
        line = scanner.line;
      }
      if (at >= until) return at;
    }
  }

  file.scan(visit, progress);
}

export function openDelimited(file: TextFile, recognise: Recogniser): Table<FastSink> {
  const found = findIn(file, recognise);
  if (!found) {
    throw new UserError(
      `${file.path} has no rows of figures in it. A log needs a row for each reading, with its level and a time or a position, parted by commas, semicolons, tabs or spaces.`,
    );
  }
  const { delimiter, lastLine, names, sample, preamble } = found;
  // Twice the characters is at or beyond the sample's end in any encoding, and even.
  const sampledBytes = 2 * [...preamble, ...sample.map(({ cells }) => cells.join())].join('\r\n').length;
  return {
    ...found,
    format: `${file.encoding.toUpperCase()} text parted by ${DELIMITERS[delimiter]}`,
    isText: true,
    later:
      sample.length < SAMPLE_ROWS && sampledBytes >= file.size
        ? []
        : laterRows(file, delimiter, names.length, sampledBytes),
    scan: (sink, progress) => scanText(file, delimiter, lastLine, sink, progress),
  };
}
