/** Puts rows in order of time, and gives each a moment of its own on the session's clock. */
import { DAY_MS } from '../../../shared/analysis/clock.ts';
import type { Account } from '../account.ts';
import { HOUR_MS, MINUTE_MS } from '../cells/stamps.ts';
import { Job, ROW_VALUES } from '../tables/byte-scanner.ts';
import { Rows } from './rows.ts';

/** A row belongs before others that are stored already. The log must be read again, and sorted whole. */
export class TooFarOutOfOrder extends Error {}

export interface TimelineSink {
  /** The log's time at which the session's clock is zero. */
  originFor(firstMs: number): number;
  /** The first `count` rows, with their times in seconds. */
  take(rows: Rows, count: number): void;
}

interface TimelineWay {
  /** With no times at all, each row counts as a second. */
  countsRows: boolean;
  wrapsAtMidnight: boolean;
  /** The times count from when the logger was switched on. */
  mayRestart: boolean;
  holdsAll: boolean;
}

/** Phones write the largest integer for "none". */
const LARGEST_QUALITY = 1e6;
/** The share of a full buffer that is passed on. The rest waits, so that a late row can still go before it. */
const PASSED_SHARE = 7 / 8;

export class Timeline {
  readonly rows = new Rows();
  firstMs = NaN;
  lastMs = -Infinity;
  /** The least step between two stamps. */
  resolutionMs = Infinity;
  /** Rows that were moved on from a repeated stamp. */
  spreadRows = 0;
  #sink: TimelineSink;
  #account: Account;
  #way: TimelineWay;
  #originMs = NaN;
  /** The last row added, and what the midnights or restarts before it have added. */
  #previous = { timeMs: NaN, daysMs: 0 };
  /** Rows with no time that came before any with one. */
  #waiting = 0;
  #isSorted = true;
  /** The first row that has a time. */
  #start = { timeMs: NaN, lat: NaN, lon: NaN };
  /** Steps back in time less steps forward. */
  #backwardLead = 0;
  /** The last round in which each channel had a row. */
  #roundOf = new Float64Array(256).fill(-1);
  #round = 0;

  constructor(sink: TimelineSink, account: Account, way: TimelineWay) {
    this.#sink = sink;
    this.#account = account;
    this.#way = way;
  }

  /** `values` are `count` rows of consecutive lines, each by `Job`. A row with no time follows the row before. */
  add(values: Float64Array, count: number, firstLine: number, channel: number): void {
    const { rows } = this;
    for (let from = 0; from < count;) {
      if (rows.length === rows.time.length) this.#makeRoom();
      const to = Math.min(count, from + rows.time.length - rows.length);
      this.#append(values, from, to, firstLine, channel);
      from = to;
    }
  }

  #append(values: Float64Array, from: number, to: number, firstLine: number, channel: number): void {
    const { rows } = this;
    const { time, lat, lon, level, quality, channel: channels, line } = rows;
    const previous = this.#previous;
    const { countsRows } = this.#way;
    for (let i = from; i < to; i++) {
      const row = i * ROW_VALUES;
      let timeMs = countsRows ? previous.timeMs + 1000 || 0 : values[row + Job.time] + previous.daysMs;
      if (timeMs > previous.timeMs && timeMs - previous.timeMs < HOUR_MS) this.#backwardLead--;
      else if (timeMs !== previous.timeMs)
        timeMs = this.#irregular(timeMs, values.subarray(row), firstLine + i);
      const at = rows.length++;
      time[at] = previous.timeMs = timeMs;
      lat[at] = values[row + Job.lat];
      lon[at] = values[row + Job.lon];
      level[at] = values[row + Job.level];
      quality[at] = Math.abs(values[row + Job.quality]) < LARGEST_QUALITY ? values[row + Job.quality] : NaN;
      channels[at] = channel;
      line[at] = firstLine + i;
    }
  }

  end(): void {
    this.rows.time.fill(0, 0, this.#waiting);
    this.#sort();
    this.#pass(this.rows.length);
  }

  /** For a time that is missing, the first, past midnight, or out of order. */
  #irregular(statedMs: number, values: Float64Array, line: number): number {
    const previous = this.#previous;
    if (Number.isNaN(statedMs)) {
      if (Number.isNaN(previous.timeMs)) this.#waiting++;
      return previous.timeMs;
    }
    this.rows.time.fill(statedMs - 1000, 0, this.#waiting);
    this.#waiting = 0;
    const stepMs = statedMs - previous.timeMs;
    if (Number.isNaN(stepMs)) this.#start = { timeMs: statedMs, lat: values[Job.lat], lon: values[Job.lon] };
    else if (this.#way.mayRestart && stepMs < 0 && this.#hasRestarted(values)) {
      this.#account.flag('the clock begins again, so time goes on from the row before', line);
      previous.daysMs += 1000 - stepMs;
      return previous.timeMs + 1000;
    }
    // A leap of most of a day is a row from before the midnight just passed.
    const days = stepMs < -12 * HOUR_MS ? 1 : stepMs > (previous.daysMs ? 12 : 20) * HOUR_MS ? -1 : 0;
    // A twelve-hour clock with no AM or PM goes from 12:59 to 01:00.
    const strikesOne =
      Math.floor(values[Job.time] / HOUR_MS) === 1 && stepMs > -12 * HOUR_MS && stepMs < -11.9 * HOUR_MS;
    const addedMs = this.#way.wrapsAtMidnight ? (strikesOne ? 0.5 : days) * DAY_MS : 0;
    previous.daysMs += addedMs;
    if (stepMs + addedMs < 0) {
      this.#account.flag('out of order, so sorted by time', line);
      this.#isSorted = false;
      this.#backwardLead++;
    }
    return statedMs + addedMs;
  }

  /** The time is that of the log's start, and the place is that of the row before. */
  #hasRestarted(values: Float64Array): boolean {
    const { lat, lon, length } = this.rows;
    const [start, { timeMs, daysMs }] = [this.#start, this.#previous];
    const degreesTo = (y: number, x: number) => Math.hypot(values[Job.lat] - y, values[Job.lon] - x);
    const isEarly = values[Job.time] - start.timeMs < (timeMs - daysMs - start.timeMs) / 4;
    const isNear = degreesTo(lat[length - 1], lon[length - 1]) < degreesTo(start.lat, start.lon) / 4;
    return isEarly && isNear && this.#backwardLead < -8;
  }

  #makeRoom(): void {
    const { rows } = this;
    if (!this.#way.holdsAll && !this.#waiting) {
      this.#sort();
      let count = rows.length * PASSED_SHARE;
      while (count > 0 && rows.time[count - 1] === rows.time[count]) count--;
      this.#pass(count);
    }
    if (rows.length === rows.time.length) rows.grow();
  }

  #sort(): void {
    if (!this.#isSorted) this.rows.sort(this.#backwardLead > 0);
    this.#isSorted = true;
  }

  #pass(count: number): void {
    if (!count) return;
    const { time, length } = this.rows;
    if (time[0] <= this.lastMs) throw new TooFarOutOfOrder();
    if (Number.isNaN(this.firstMs)) this.#originMs = this.#sink.originFor((this.firstMs = time[0]));
    this.lastMs = time[count - 1];
    let resolutionMs = this.resolutionMs;
    for (let i = 1; i < length; i++) {
      const stepMs = time[i] - time[i - 1];
      if (stepMs < resolutionMs && stepMs > 0) resolutionMs = stepMs;
    }
    this.resolutionMs = resolutionMs < Infinity ? resolutionMs : time[0] % MINUTE_MS ? 1000 : MINUTE_MS;
    const originMs = this.#originMs;
    for (let i = 0, end = 0; i < count; i++) {
      if (i >= end && i + 1 < count && time[i + 1] === time[i]) end = this.#spread(i, count);
      time[i] = (time[i] - originMs) / 1000;
    }
    this.#sink.take(this.rows, count);
    this.rows.dropFirst(count);
  }

  /**
   * Spreads rows with one stamp evenly up to the next possible stamp, and returns the row after them.
   * A scan that gives each channel once at one position is a round, and shares a moment.
   */
  #spread(from: number, count: number): number {
    const { time, lat, lon, channel, level } = this.rows;
    const stampMs = time[from];
    const roundOf = this.#roundOf;
    const firstRound = ++this.#round;
    let end = from;
    for (let placed = -1; end < count && time[end] === stampMs; end++) {
      const hasLevel = !Number.isNaN(level[end]);
      const hasPlace = !Number.isNaN(lat[end]);
      const hasMoved = hasPlace && placed >= 0 && (lat[end] !== lat[placed] || lon[end] !== lon[placed]);
      if (hasMoved || (hasLevel && roundOf[channel[end]] === this.#round)) this.#round++;
      if (hasPlace) placed = end;
      if (hasLevel) roundOf[channel[end]] = this.#round;
      time[end] = this.#round - firstRound;
    }
    // Rows are seldom a minute apart and yet several to a stamp, unless the stamp is that coarse.
    const stepMs = Math.min(this.resolutionMs, MINUTE_MS) / (this.#round - firstRound + 1);
    for (let i = from; i < end; i++) {
      if (time[i]) this.spreadRows++;
      time[i] = stampMs + time[i] * stepMs;
    }
    return end;
  }
}
