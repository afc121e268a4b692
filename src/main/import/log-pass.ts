/** One reading of a log from top to bottom. */
import { UserError, type Progress } from '../../shared/errors.ts';
import type { DateOrder, ImportOptions } from '../../shared/import-options.ts';
import type { Columns, Reading } from '../../shared/observations.ts';
import { formatCount, formatNumber } from '../../shared/presentation/format.ts';
import type { Account } from './account.ts';
import { Join } from './join.ts';
import type { LogChannel } from './mapping/channels.ts';
import type { LogClock } from './mapping/clock.ts';
import type { TableLog } from './open-log.ts';
import { DAMAGED_POSITION, NO_POSITION, RowReader } from './row-reader.ts';
import { ChannelStore } from './timeline/channel-store.ts';
import { fixesFrom } from './timeline/fixes.ts';
import { PositionCollector } from './timeline/positions.ts';
import type { Rows } from './timeline/rows.ts';
import type { Stuck } from './timeline/stuck.ts';
import { TooFarOutOfOrder, type Timeline } from './timeline/timeline.ts';
import type { Route } from './track.ts';

/** What only the whole log can show. Most logs show none of it, and are read once. */
export interface Hindsight {
  holdsAll?: boolean;
  dateOrder?: DateOrder;
  /** By channel. */
  stuck?: (Stuck | undefined)[];
}

export interface ReadLog extends Route {
  channels: (LogChannel & { usable: number; hasQuality: boolean })[];
}

export type WriteReadings = (channel: number, block: Columns<Reading>) => void;

export class LogPass {
  #log: TableLog;
  #options: ImportOptions;
  #hindsight: Hindsight;
  #write: WriteReadings;
  #account: Account;
  #collector = new PositionCollector();
  #stores: ChannelStore[] = [];
  #clock?: LogClock;
  #join?: Join;
  #timeline: Timeline;
  #reader: RowReader;
  #timeBasis: Route['timeBasis'];

  constructor(
    log: TableLog,
    options: ImportOptions,
    track: Route | undefined,
    hindsight: Hindsight,
    write: WriteReadings,
  ) {
    this.#log = log;
    this.#options = options;
    this.#hindsight = hindsight;
    this.#write = write;
    const sink = {
      originFor: (firstMs: number) => this.#join?.originFor(firstMs) ?? firstMs,
      take: (rows: Rows, count: number) => this.#take(rows, count),
    };
    this.#reader = new RowReader(log.layout, options, hindsight, sink);
    ({
      clock: this.#clock,
      timeline: this.#timeline,
      account: this.#account,
      timeBasis: this.#timeBasis,
    } = this.#reader);
    this.#join = track && new Join(track, this.#timeBasis === 'utc', options);
  }

  /** The log as read or, if it must be read again, what is known now. */
  run(progress: Progress): ReadLog | { again: Hindsight } {
    const hindsight = this.#hindsight;
    try {
      this.#log.table.scan(this.#reader, progress);
      this.#timeline.end();
    } catch (error) {
      if (error instanceof TooFarOutOfOrder) return { again: { ...hindsight, holdsAll: true } };
      throw error;
    }
    const dateOrder = hindsight.dateOrder ?? this.#dateOrder();
    if (dateOrder !== this.#clock?.order) return { again: { ...hindsight, dateOrder } };
    this.#checkNotEmpty();
    for (const store of this.#stores) store.flush();
    const route = this.#join ? this.#joinedRoute(this.#join) : this.#ownRoute();
    if (!hindsight.stuck && !this.#options.keepStuck) {
      const stuck = this.#stores.map(({ watch }) => watch.verdict(route.fixes));
      if (stuck.some(Boolean)) return { again: { ...hindsight, dateOrder, stuck } };
    }
    const channels = this.#reader.channels.all.map((channel, i) => {
      const { usable = 0, hasQuality = false } = this.#stores[i] ?? {};
      return { ...channel, usable, hasQuality };
    });
    return {
      ...route,
      channels,
      account: this.#account,
      notes: [...this.#timeNotes(), ...route.notes, ...this.#stuckNotes()],
    };
  }

  #take(rows: Rows, count: number): void {
    if (!this.#join) this.#collector.take(rows, count);
    const stores = this.#stores;
    for (const { index, unit } of this.#reader.channels.all.slice(stores.length))
      stores.push(
        new ChannelStore(
          unit.stored,
          this.#account,
          (block) => this.#write(index, block),
          this.#hindsight.stuck?.[index],
        ),
      );
    const { level, channel } = rows;
    for (let from = 0, to = 1; from < count; from = to++) {
      if (Number.isNaN(level[from])) continue;
      while (to < count && channel[to] === channel[from] && !Number.isNaN(level[to])) to++;
      stores[channel[from]].add(rows, from, to);
    }
  }

  /** A track shows the order of day and month where the log does not. */
  #dateOrder(): DateOrder | undefined {
    const [clock, join] = [this.#clock, this.#join];
    const date = clock?.doubtfulDate;
    if (!clock || !date || join?.track.timeBasis !== 'utc') return clock?.likeliestOrder();
    const awayMs = (order: 'dmy' | 'mdy') => Math.abs(date[order] - join.track.originUtcMs);
    return awayMs('dmy') <= awayMs('mdy') ? 'dmy' : 'mdy';
  }

  #checkNotEmpty(): void {
    const { imported, remarks } = this.#account.close([], []);
    const worst = imported
      ? remarks.find(({ reason, count }) => count === imported && DAMAGED_POSITION.includes(reason))
      : remarks[0];
    if (imported && !worst) return;
    const why = worst
      ? ` ${formatCount(worst.count, 'row')} from line ${worst.lines[0][0]} on: ${worst.reason}.`
      : '';
    throw new UserError(
      `No row of the log could be ${imported ? 'placed' : 'imported'}.${why} Check which columns are used, and name them if need be.`,
    );
  }

  #ownRoute(): Omit<Route, 'account'> {
    const { firstMs, spreadRows, resolutionMs } = this.#timeline;
    this.#collector.end();
    const blurS = this.#timeBasis === 'none' ? undefined : spreadRows ? Math.min(60, resolutionMs / 1000) : 0;
    const { fixes, maxFixGapS, interleaved, held, strays } = fixesFrom(this.#collector.positions, blurS);
    if (interleaved) this.#account.withdraw(NO_POSITION);
    const notes = [
      !fixes.tS.length && 'No row has a position, so there is no route.',
      interleaved && 'Positions are on some rows only. The readings between are placed by time.',
      held &&
        'A position that is repeated while the vehicle moves on counts once. Its readings are placed by time.',
      strays > 0 &&
        `Left out of the route for lying far from the rows around: ${formatCount(strays, 'position')}.`,
      this.#collector.thinned &&
        'Positions change faster than a GNSS receiver gives them, and five a second are kept.',
    ];
    const originUtcMs = firstMs + (this.#options.clockOffset ?? 0) * 1000;
    return {
      fixes,
      maxFixGapS,
      timeBasis: this.#timeBasis,
      originUtcMs,
      notes: notes.filter((note) => note !== false),
    };
  }

  #joinedRoute(join: Join): Omit<Route, 'account'> {
    const { firstMs, lastMs } = this.#timeline;
    const { track, trackFromS, timeBasis, originUtcMs } = join;
    join.check(firstMs, lastMs, this.#clock?.zoneAssumed ?? false);
    const { rows, remarks } = track.account.close([], []);
    const faults = remarks.map(({ count, reason }) => `; ${reason}: ${formatNumber(count)}`).join('');
    const sharePercent = (100 * join.sharedMs(firstMs, lastMs)) / (lastMs - firstMs);
    const notes = [`Joined by time to a track of ${formatCount(rows, 'row')}${faults}.`];
    if (sharePercent < 99)
      notes.push(
        `The track covers ${formatNumber(sharePercent)} % of the log's time. The other readings have no position.`,
      );
    const fixes = { ...track.fixes, tS: track.fixes.tS.map((tS) => tS + trackFromS) };
    return { fixes, maxFixGapS: track.maxFixGapS, timeBasis, originUtcMs, notes };
  }

  #timeNotes(): string[] {
    const [clock, { spreadRows }, { clockOffset }] = [this.#clock, this.#timeline, this.#options];
    const { time } = this.#log.layout;
    const date = clock?.doubtfulDate;
    const notes = [
      this.#timeBasis === 'none' && 'The log has no times, so its rows are taken in their order.',
      this.#timeBasis === 'time-of-day' && !clock?.scaleMs && 'The log has times of day and no date.',
      clock?.scaleMs &&
        !clock.dated &&
        `"${time?.time.name}" is read as a count of ${time?.unit}, and shown as a time from 00:00:00.`,
      date &&
        `The date ${date.text} is taken for ${new Date(date[clock.order === 'mdy' ? 'mdy' : 'dmy']).toISOString().slice(0, 10)}.`,
      clock?.zoneAssumed && 'The times name no time zone, and are taken for UTC.',
      clockOffset && `${clockOffset} s are added to the log's times.`,
      spreadRows &&
        `Rows that share a time stamp are spread out in their order: ${formatNumber(spreadRows)} moved.`,
    ];
    return notes.filter((note) => typeof note === 'string');
  }

  #stuckNotes(): string[] {
    const placeholders = new Set(this.#hindsight.stuck?.flatMap((stuck) => stuck?.placeholder ?? []));
    const notes = [...placeholders].map(
      (level) => `The level ${formatNumber(level, 1)} stands far above all others, and is flagged as stuck.`,
    );
    if (this.#hindsight.stuck?.some((stuck) => stuck?.runs.length))
      notes.push(
        'A level that stays fixed far longer than any other while the vehicle moves is flagged as stuck.',
      );
    return notes;
  }
}
