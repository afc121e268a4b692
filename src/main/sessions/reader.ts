import type Database from 'better-sqlite3';
import { lowerBound } from '../../shared/arrays.ts';
import { messageOf } from '../../shared/errors.ts';
import {
  concatColumns,
  sliceColumns,
  toColumns,
  columnNames,
  type Columns,
  type DriveEvent,
} from '../../shared/observations.ts';
import type { Edit, SessionMeta } from '../../shared/session.ts';
import { decodeBlock } from './blocks.ts';
import { sqliteCode } from './lock.ts';
import { damaged, openForReading } from './open-database.ts';
import { MAX_BLOCK_ROWS, type Stream } from './schema.ts';

interface BlockRow {
  first_row: number;
  rows: number;
  data: Buffer;
}

/** For looking a few rows up. Fresh memory for a whole block takes longer than decoding it. */
const glanceRoom = {};

/** A session file, read-only. It may be one that is still being recorded. */
export class SessionReader {
  readonly path: string;
  readonly meta: SessionMeta;
  readonly close: () => void;
  #database: Database.Database;
  #statements = new Map<string, Database.Statement>();

  constructor(path: string) {
    const { database, close } = openForReading(path);
    [this.path, this.#database, this.close] = [path, database, close];
    try {
      [this.meta] = this.#json<SessionMeta>('meta');
      if (!Array.isArray(this.meta?.channels)) throw damaged(path, 'its description is missing');
    } catch (error) {
      close();
      throw error;
    }
  }

  #guarded<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      const isDamage =
        error instanceof RangeError ||
        error instanceof SyntaxError ||
        /^SQLITE_(CORRUPT|ERROR)/.test(sqliteCode(error));
      throw isDamage ? damaged(this.path, messageOf(error)) : error;
    }
  }

  #all<Row>(sql: string, ...params: unknown[]): Row[] {
    return this.#guarded(() => {
      if (!this.#statements.has(sql)) this.#statements.set(sql, this.#database.prepare(sql));
      return this.#statements.get(sql)?.all(...params) as Row[];
    });
  }

  #json<Value>(table: 'meta' | 'events' | 'edits'): Value[] {
    return this.#guarded(() =>
      this.#all<{ json: string }>(`SELECT json FROM ${table} ORDER BY id`).map(({ json }) =>
        JSON.parse(json),
      ),
    );
  }

  events(): DriveEvent[] {
    return this.#json('events');
  }

  edits(): Edit[] {
    return this.#json('edits');
  }

  cachePart(key: string, part: number): Buffer | undefined {
    return this.#all<{ data: Buffer }>('SELECT data FROM cache WHERE key = ? AND part = ?', key, part).at(0)
      ?.data;
  }

  /** Runs `read` on one state of the file, whatever a recording adds meanwhile. */
  consistently<Result>(read: () => Result): Result {
    return this.#database.transaction(read)();
  }

  #last({ name }: { name: string }) {
    const sql =
      'SELECT first_row + rows AS count, last_s FROM blocks WHERE stream = ? ORDER BY first_row DESC LIMIT 1';
    return this.#all<{ count: number; last_s: number | null }>(sql, name).at(0);
  }

  rowCount(stream: { name: string }): number {
    return this.#last(stream)?.count ?? 0;
  }

  /** The time of the last observation of any kind: where a continued recording carries on from. */
  lastS(): number {
    const [{ last }] = this.#all<{ last: number | null }>('SELECT max(last_s) AS last FROM blocks');
    return this.events().reduce((latestS, { tS }) => Math.max(latestS, tS), last ?? 0);
  }

  /** A stream from `firstRow` to its present end, a block at a time. With `transient`, each overwrites the one before. */
  blocks<Row>(stream: Stream<Row>, firstRow = 0, transient = false): Generator<Columns<Row>, void> {
    return this.#blocks(stream, firstRow, transient ? {} : undefined);
  }

  *#blocks<Row>(
    stream: Stream<Row>,
    firstRow: number,
    room?: Partial<Columns<Row>>,
  ): Generator<Columns<Row>, void> {
    const sql =
      'SELECT first_row, rows, data FROM blocks WHERE stream = ? AND first_row <= ? ORDER BY first_row DESC LIMIT 1';
    for (let row = firstRow, end = this.rowCount(stream); row < end;) {
      const block = this.#all<BlockRow>(sql, stream.name, row).at(0);
      if (!block || block.first_row + block.rows <= row || block.rows > MAX_BLOCK_ROWS)
        throw damaged(this.path, `rows of ${stream.name} are missing`);
      const columns = this.#guarded(() => decodeBlock(stream.resolution, block.rows, block.data, room));
      yield sliceColumns(columns, row - block.first_row, end - block.first_row);
      row = block.first_row + block.rows;
    }
  }

  rows<Row extends Record<keyof Row, number>>(
    stream: Stream<Row>,
    first: number,
    count: number,
  ): Columns<Row> {
    let found = toColumns(stream.resolution, []);
    for (const block of this.#blocks(stream, first, glanceRoom)) {
      // This copies them, before the next block overwrites this one.
      found = concatColumns([found, sliceColumns(block, 0, count)]);
      count -= block[columnNames(stream.resolution)[0]].length;
      if (count <= 0) break;
    }
    return found;
  }

  /** The first row at or after a time, or the last row. */
  rowAtTime<Row extends { tS: number }>(stream: Stream<Row>, tS: number): number {
    const sql = 'SELECT first_row FROM blocks WHERE stream = ? AND last_s >= ? ORDER BY first_row LIMIT 1';
    const firstRow = this.#all<{ first_row: number }>(sql, stream.name, tS).at(0)?.first_row;
    const [block] = firstRow === undefined ? [] : this.#blocks(stream, firstRow, glanceRoom);
    return firstRow === undefined
      ? Math.max(0, this.rowCount(stream) - 1)
      : firstRow + lowerBound(block.tS, tS);
  }
}

export function withReader<Result>(path: string, work: (reader: SessionReader) => Result): Result {
  const reader = new SessionReader(path);
  try {
    return work(reader);
  } finally {
    reader.close();
  }
}
