import { isPossibleLevel } from '../../../shared/method/possible-levels.ts';
import type { LevelUnit } from '../../../shared/method/units.ts';
import { ReadingFlag, sliceColumns, type Columns, type Reading } from '../../../shared/observations.ts';
import { MAX_BLOCK_ROWS } from '../../sessions/schema.ts';
import type { Account } from '../account.ts';
import type { Rows } from './rows.ts';
import { StuckWatch, type Stuck } from './stuck.ts';

/** One channel's readings on their way to the file: flagged, and gathered into whole blocks. */
export class ChannelStore {
  readonly watch = new StuckWatch();
  usable = 0;
  hasQuality = false;
  #block: Columns<Reading>;
  #length = 0;
  #unit: LevelUnit;
  #account: Account;
  #write: (block: Columns<Reading>) => void;
  #stuck?: Stuck;
  #nextRun = 0;

  /** `stuck` is what an earlier reading of the log has found. */
  constructor(unit: LevelUnit, account: Account, write: (block: Columns<Reading>) => void, stuck?: Stuck) {
    const column = () => new Float64Array(MAX_BLOCK_ROWS);
    this.#block = { tS: column(), level: column(), quality: column(), flags: column() };
    this.#unit = unit;
    this.#account = account;
    this.#write = write;
    this.#stuck = stuck;
  }

  /** The rows from `from` up to `to` are all this channel's, and have a level. */
  add(rows: Rows, from: number, to: number): void {
    while (from < to) {
      const end = Math.min(to, from + MAX_BLOCK_ROWS - this.#length);
      this.#append(rows, from, end);
      if (this.#length === MAX_BLOCK_ROWS) this.flush();
      from = end;
    }
  }

  #append(rows: Rows, from: number, to: number): void {
    const { time, level, quality } = rows;
    const { tS: timesS, level: levels, quality: qualities, flags } = this.#block;
    const unit = this.#unit;
    const stuck = this.#stuck;
    for (let row = from, at = this.#length; row < to; row++, at++) {
      timesS[at] = time[row];
      levels[at] = level[row];
      qualities[at] = quality[row];
      if (!Number.isNaN(quality[row])) this.hasQuality = true;
      if (!isPossibleLevel(level[row], unit))
        flags[at] = this.#flag('impossible', 'an impossible level', rows.line[row]);
      else if (stuck && this.#isStuck(stuck, rows, row))
        flags[at] = this.#flag('stuck', 'a stuck level', rows.line[row]);
      else flags[at] = 0;
    }
    this.#length += to - from;
    this.usable += to - from;
  }

  #flag(name: keyof typeof ReadingFlag, reason: string, line: number): number {
    this.#account.flag(reason, line);
    this.usable--;
    return ReadingFlag[name];
  }

  flush(): void {
    const block = sliceColumns(this.#block, 0, this.#length);
    this.watch.add(block.tS, block.level, block.flags);
    this.#write(block);
    this.#length = 0;
  }

  #isStuck({ placeholder, runs }: Stuck, { time, level }: Rows, row: number): boolean {
    while (runs[this.#nextRun]?.toS < time[row]) this.#nextRun++;
    return level[row] === placeholder || runs[this.#nextRun]?.fromS <= time[row];
  }
}
