/** From a table's rows to the timeline's, with every row accounted for. */
import type { DateOrder, ImportOptions } from '../../shared/import-options.ts';
import type { SessionMeta } from '../../shared/session.ts';
import { Account } from './account.ts';
import { parseAngle, splitPosition } from './cells/coordinates.ts';
import { isMissing, numberIn, parseNumber } from './cells/numbers.ts';
import { LogChannels } from './mapping/channels.ts';
import { LogClock } from './mapping/clock.ts';
import type { Layout } from './mapping/layout.ts';
import { misshapen, otherKind } from './mapping/oddities.ts';
import { placerFor, SentenceReader, type Placer } from './mapping/places.ts';
import type { Column } from './mapping/sample.ts';
import { Job, LONGEST_RUN, ROW_VALUES, type FastSink } from './tables/byte-scanner.ts';
import { COMMENT, END_COMMENT } from './tables/table.ts';
import { Timeline, type TimelineSink } from './timeline/timeline.ts';

export const NO_POSITION = 'no position';
export const DAMAGED_POSITION = ['an unreadable position', 'a damaged NMEA sentence'];
/** Beyond any value that a logger writes for "none". */
const LARGEST_FIGURE = 1e12;

function jobsFor(
  { width, time, position, levels }: Layout,
  clock: LogClock | undefined,
  texts: number[],
): Uint8Array | undefined {
  if (width === undefined || time?.compose || (position && position.lat === position.lon)) return undefined;
  const others = [
    time?.date,
    position?.latSide,
    position?.lonSide,
    position?.fix,
    position?.zone,
    ...(position?.latParts ?? []),
    ...(position?.lonParts ?? []),
  ];
  const wanted: [column: number | undefined, job: number][] = [
    [time?.time.index, clock?.scaleMs ? Job.time : Job.stamp],
    [position?.lat.index, Job.lat],
    [position?.lon.index, Job.lon],
    [levels?.level.index, Job.level],
    [levels?.quality?.column.index, Job.quality],
    ...[...texts, ...others.map((column) => (typeof column === 'object' ? column.index : undefined))].map(
      (column): [number | undefined, number] => [column, Job.text],
    ),
  ];
  const jobs = new Uint8Array(width).fill(Job.none);
  for (const [column, job] of wanted) {
    if (column === undefined) continue;
    if (jobs[column] !== Job.none) return undefined;
    jobs[column] = job;
  }
  return jobs;
}

const isPlace = (lat: number, lon: number) =>
  Math.abs(lat) <= 90 && Math.abs(lon) <= 180 && (lat !== 0 || lon !== 0);

export class RowReader implements FastSink {
  readonly jobs?: Uint8Array;
  readonly values = new Float64Array(ROW_VALUES * LONGEST_RUN).fill(NaN);
  readonly texts: string[] = [];
  readonly channels: LogChannels;
  readonly account = new Account();
  readonly clock?: LogClock;
  readonly timeline: Timeline;
  readonly timeBasis: SessionMeta['timeBasis'];
  #layout: Layout;
  #sentences?: SentenceReader;
  #placer?: Placer;
  #lastUsed: number;
  #stamp = { cell: '', date: '', minuteMs: NaN };

  constructor(
    layout: Layout,
    options: ImportOptions,
    { dateOrder, holdsAll = false }: { dateOrder?: DateOrder; holdsAll?: boolean },
    sink: TimelineSink,
  ) {
    const { time, position, sample, fromUtm } = (this.#layout = layout);
    const clock = (this.clock = time && new LogClock(time, options, dateOrder));
    this.#sentences = position?.format === 'nmea' ? new SentenceReader(position.lat.cells) : undefined;
    const times = clock ?? this.#sentences;
    this.timeBasis = !times ? 'none' : times.dated ? 'utc' : 'time-of-day';
    const wrapsAtMidnight = clock !== undefined && !clock.dated && !clock.scaleMs;
    const mayRestart = clock !== undefined && !clock.dated && !wrapsAtMidnight;
    this.timeline = new Timeline(sink, this.account, {
      countsRows: !times,
      wrapsAtMidnight,
      mayRestart,
      holdsAll,
    });
    this.channels = new LogChannels(layout);
    this.#placer = position && placerFor(position, fromUtm);
    this.#lastUsed = Math.max(...sample.used.map(({ index }) => index), ...this.channels.columns);
    this.jobs = jobsFor(layout, clock, this.channels.columns);
  }

  readCell(job: number, cell: string): number {
    const text = cell.replace(END_COMMENT, '');
    if (job === Job.lat || job === Job.lon) return parseAngle(text, this.#layout.position?.oIsEast);
    // A level with a unit in it takes the general way, where the unit is checked.
    return job === Job.quality ? numberIn(text) : parseNumber(text);
  }

  accept(firstLine: number, rows: number): number {
    const { values, texts, clock } = this;
    const { time, position, levels } = this.#layout;
    let end = rows * ROW_VALUES;
    if (clock && time) {
      const scaleMs = clock.scaleMs ?? 1000;
      const baseMs = clock.scaleMs
        ? 0
        : this.#minuteMs(clock, texts[time.time.index], time.date ? texts[time.date.index] : '');
      const earliestMs = clock.rangeMs[0];
      const latestMs = clock.rangeMs[1];
      for (let row = 0; row < end; row += ROW_VALUES) {
        const timeMs = (values[row + Job.time] = baseMs + values[row + Job.time] * scaleMs);
        if (!(timeMs >= earliestMs && timeMs <= latestMs)) end = row;
      }
    }
    const placer = this.#placer;
    for (let row = 0; row < end; row += ROW_VALUES) {
      if (placer) placer(values, row, texts);
      if (
        (levels && !(Math.abs(values[row + Job.level]) < LARGEST_FIGURE)) ||
        (position && !isPlace(values[row + Job.lat], values[row + Job.lon]))
      )
        end = row;
    }
    // Only a row that is taken may bring up a channel.
    const channel = levels && end ? this.channels.of(texts) : undefined;
    if (levels && !channel) return 0;
    const convert = channel?.unit.convert;
    if (convert)
      for (let row = 0; row < end; row += ROW_VALUES)
        if (!Number.isFinite((values[row + Job.level] = convert(values[row + Job.level])))) end = row;
    if (levels?.quality)
      for (let row = 0; row < end; row += ROW_VALUES) values[row + Job.quality] *= levels.quality.scale;
    const taken = end / ROW_VALUES;
    this.account.imported += taken;
    this.timeline.add(values, taken, firstLine, channel ? channel.index : 0);
    return taken;
  }

  read(cells: string[], line: number): void {
    const reason = COMMENT.test(cells[0])
      ? 'a comment'
      : (misshapen(cells, this.#layout, this.#lastUsed) ?? this.#read(cells, line));
    if (!reason) this.account.imported++;
    else this.account.skip((reason !== 'no level' && otherKind(cells, line, this.#layout)) || reason, line);
  }

  /** Returns why the row is skipped, if it is. Its position may serve the route all the same. */
  #read(cells: string[], line: number): string | undefined {
    const { values } = this;
    const { time, position, levels } = this.#layout;
    const cellOf = (column?: Column) => (column ? (cells[column.index] ?? '').replace(END_COMMENT, '') : '');
    const sentence = this.#sentences?.read(cellOf(position?.lat));
    const pair =
      position && position.lat === position.lon
        ? splitPosition(cellOf(position.lat))
        : [cellOf(position?.lat), cellOf(position?.lon)];
    if (position?.isLonFirst) pair.reverse();
    values[Job.lat] = sentence?.lat ?? this.readCell(Job.lat, pair[0]);
    values[Job.lon] = sentence?.lon ?? this.readCell(Job.lon, pair[1]);
    this.#placer?.(values, 0, cells);
    const isPlaced = isPlace(values[Job.lat], values[Job.lon]);
    const saysNoFix = values[Job.lat] === 0 && values[Job.lon] === 0;
    if (!isPlaced) values[Job.lat] = values[Job.lon] = NaN;

    const clock = this.clock;
    const timeMs = clock
      ? clock.read(time?.compose?.(cells) ?? cellOf(time?.time), cellOf(time?.date))
      : (sentence?.timeMs ?? NaN);
    values[Job.time] = clock && !(timeMs >= clock.rangeMs[0] && timeMs <= clock.rangeMs[1]) ? NaN : timeMs;
    const lacksTime = Number.isNaN(values[Job.time]) && (clock ?? this.#sentences) !== undefined;
    if (lacksTime && clock && !(isMissing(cellOf(time?.time)) && (isPlaced || saysNoFix)))
      return 'an unreadable time';
    if (!isPlaced && (!levels || (!clock && !saysNoFix && otherKind(cells, line, this.#layout))))
      return NO_POSITION;

    const levelCell = cellOf(levels?.level);
    const raw = numberIn(levelCell);
    const channel = Math.abs(raw) < LARGEST_FIGURE ? this.channels.of(cells) : undefined;
    const level =
      channel && this.channels.agrees(channel, levelCell) ? (channel.unit.convert?.(raw) ?? raw) : NaN;
    values[Job.level] = Number.isFinite(level) ? level : NaN;
    values[Job.quality] = numberIn(cellOf(levels?.quality?.column)) * (levels?.quality?.scale ?? 1);
    const hasLevel = Number.isFinite(level);
    if (isPlaced || hasLevel) this.timeline.add(values, 1, line, channel?.index ?? 0);
    if (levels && !hasLevel) {
      if (!(Math.abs(raw) < LARGEST_FIGURE)) return isMissing(levelCell) ? 'no level' : 'an unreadable level';
      return channel?.unit.convert && raw <= 0
        ? 'a level of zero or less, which has no value in dB'
        : 'a level in an unknown or another unit';
    }
    if (lacksTime) this.account.flag('no time, so placed by its order', line);
    if (position && !isPlaced) {
      const isDamaged = this.#sentences ? !sentence : !saysNoFix && !pair.every(isMissing);
      this.account.flag(isDamaged ? DAMAGED_POSITION[this.#sentences ? 1 : 0] : NO_POSITION, line);
    }
    return undefined;
  }

  /** What the run's seconds count from. A stamp that had to be read in full is all there, and gets no seconds. */
  #minuteMs(clock: LogClock, cell: string, date: string): number {
    const stamp = this.#stamp;
    const isWhole = Number.isNaN(this.values[Job.time]);
    if (!isWhole && cell === stamp.cell && date === stamp.date) return stamp.minuteMs;
    const timeMs = clock.read(cell.replace(END_COMMENT, ''), date.replace(END_COMMENT, ''));
    Object.assign(stamp, { cell, date, minuteMs: Number.isNaN(timeMs) ? NaN : clock.minuteMs });
    if (isWhole) this.values[Job.time] = 0;
    return isWhole ? timeMs : stamp.minuteMs;
  }
}
