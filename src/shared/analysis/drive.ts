import { correctionFor, type Correction } from '../method/calibration.ts';
import type { Samples } from '../method/sampling.ts';
import type { Batch, DriveEvent, ReducedInterval } from '../observations.ts';
import { TrackBuilder } from '../route/track-builder.ts';
import { TRACK_COLUMNS, type Track } from '../route/track.ts';
import { editsInForce, type ChannelInfo, type Edit, type SessionMeta } from '../session.ts';
import { Channel, type ChannelOutline } from './channel.ts';
import { Clock } from './clock.ts';
import type { Stretch } from './results.ts';
import { RouteIndex } from './route-index.ts';
import { joined, touches } from './stretches.ts';

/** A channel as the desk's edits leave it. */
export interface Series {
  info: ChannelInfo;
  correction: Correction;
  samples: Samples;
  reduced: ReducedInterval[];
}

export interface DriveOutline {
  points: number;
  distanceMethod: string;
  firstS: number;
  lastS: number;
  clock: Pick<Clock, 'fromS' | 'offsetMs'>;
  channels: ChannelOutline[];
}

/** The one pipeline. A recording and a file push the same batches into it, and so give the same figures. */
export class Drive {
  readonly track: Track;
  readonly route: RouteIndex;
  readonly clock: Clock;
  readonly channels: Channel[];
  readonly events: DriveEvent[] = [];
  meta: SessionMeta;
  edits: Edit[] = [];
  excluded: Stretch[] = [];
  /** The times of the first and the last observation. */
  firstS = Infinity;
  lastS = -Infinity;
  /** Set when the track was read back from a cache, and not built. */
  #cachedDistanceMethod?: string;
  #builder: TrackBuilder;
  #series: Series[] = [];

  constructor(meta: SessionMeta) {
    this.meta = meta;
    this.#builder = new TrackBuilder(meta);
    this.track = this.#builder.track;
    this.route = new RouteIndex(this.track);
    this.clock = new Clock(meta);
    this.channels = meta.channels.map(({ frequencyHz }) => new Channel(frequencyHz));
  }

  /** A finished drive with room for its `columns`, which the caller then fills. It must then update `route`. */
  static outlined(meta: SessionMeta, outline: DriveOutline, events: DriveEvent[]): Drive {
    const drive = new Drive(meta);
    drive.firstS = outline.firstS;
    drive.lastS = outline.lastS;
    drive.#cachedDistanceMethod = outline.distanceMethod;
    for (const event of events) drive.events.push(event);
    drive.clock.fromS = outline.clock.fromS;
    drive.clock.offsetMs = outline.clock.offsetMs;
    drive.track.reserve(outline.points);
    drive.track.length = outline.points;
    drive.channels.forEach((channel, index) => channel.restore(outline.channels[index]));
    return drive;
  }

  /** With `columns`, all that has been derived from the observations. */
  get outline(): DriveOutline {
    const { track, clock, channels, distanceMethod, firstS, lastS } = this;
    return {
      points: track.length,
      distanceMethod,
      firstS,
      lastS,
      clock: { fromS: clock.fromS, offsetMs: clock.offsetMs },
      channels: channels.map(({ outline }) => outline),
    };
  }

  /** The drive's own memory, not copies. */
  get columns(): ArrayBufferView[] {
    const { track, channels } = this;
    return [
      ...TRACK_COLUMNS.map((name) => track[name].subarray(0, track.length)),
      ...channels.flatMap(({ columns }) => columns),
    ];
  }

  get isFromCache(): boolean {
    return this.#cachedDistanceMethod !== undefined;
  }

  get distanceMethod(): string {
    return this.#cachedDistanceMethod ?? this.#builder.distanceMethod;
  }

  /** `settledS`: no fix, motion or event stamped at or before it is still to come. Infinity ends the drive. */
  push(batch: Batch, settledS: number): void {
    if (batch.fixes) this.clock.push(batch.fixes);
    for (const event of batch.events ?? []) this.events.push(event);
    for (const stream of [batch.fixes, batch.motion, ...(batch.readings ?? [])]) {
      if (!stream?.tS.length) continue;
      this.firstS = Math.min(this.firstS, stream.tS[0]);
      this.lastS = Math.max(this.lastS, stream.tS[stream.tS.length - 1]);
    }
    this.#builder.push(batch);
    this.#builder.advance(settledS);
    this.route.update();
    this.channels.forEach((channel, index) => {
      const [readings, reduced] = [batch.readings?.[index], batch.reduced?.[index]];
      if (readings) channel.push(readings);
      if (reduced) channel.pushReduced(reduced);
      channel.place(this.track, this.#builder.finalUntilS);
    });
  }

  /** For what a recording learns on the way, such as settings read back. The channels stay the same ones. */
  setMeta(meta: SessionMeta): void {
    this.meta = meta;
    this.#series = [];
  }

  /** Once all observations are in. */
  setEdits(edits: Edit[]): void {
    this.edits = edits;
    this.excluded = joined(editsInForce(edits).filter((edit) => edit.kind === 'exclude'));
    this.#series = [];
  }

  series(channel: number): Series {
    return (this.#series[channel] ??= this.#edited(channel));
  }

  #edited(channel: number): Series {
    const info = { ...this.meta.channels[channel] };
    for (const edit of editsInForce(this.edits)) {
      if (edit.kind !== 'calibration' || edit.channel !== channel) continue;
      info.antennaFactor = edit.antennaFactor ?? info.antennaFactor;
      info.cableLoss = edit.cableLoss ?? info.cableLoss;
    }
    const { samples, reduced } = this.channels[channel];
    const correction = correctionFor(info);
    // A threshold in dBµV or dBm says nothing of field strength.
    if (correction.unit !== correctionFor(this.meta.channels[channel]).unit) delete info.thresholdDb;
    if (!this.excluded.length) return { info, correction, samples, reduced };
    const untouched = reduced.filter(({ startM, endM }) => !touches(this.excluded, startM, endM));
    return { info, correction, samples: samples.without(this.excluded), reduced: untouched };
  }
}
