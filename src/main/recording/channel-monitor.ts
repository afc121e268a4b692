/** Flags one channel's readings as they arrive, and keeps what the operator sees of it. */
import { median } from '../../shared/arrays.ts';
import type { ChannelStatus } from '../../shared/api/drive.ts';
import { correctionFor } from '../../shared/method/calibration.ts';
import { fromLinear, toLinear } from '../../shared/method/distribution.ts';
import { isPossibleLevel } from '../../shared/method/possible-levels.ts';
import { meanQuality } from '../../shared/method/quality.ts';
import { RevisitMeter } from '../../shared/method/revisit.ts';
import { speedLimitKmh } from '../../shared/method/speed-limit.ts';
import { ReadingFlag, type Reading } from '../../shared/observations.ts';
import type { ReceiverPlan } from '../../shared/plan.ts';
import type { ChannelInfo } from '../../shared/session.ts';
import { Cadence } from './cadence.ts';
import type { Assignment } from './layout.ts';
import { StuckMeter } from './stuck.ts';

const SHOWN_S = 1;
const PINNED = ReadingFlag.overload | ReadingFlag.noiseFloor;
const COARSE_DRIVERS: ReceiverPlan['driver'][] = ['rigctld', 'at-modem'];
/** t_r is the median over this many spans of a second or more, so that one hiccup does not move the speed limit. */
const REVISIT_SPANS = 3;

/** The readings between two updates. */
interface Glance {
  tS: number;
  n: number;
  voltage: number;
  quality: number;
  flags: number;
}

export class ChannelMonitor {
  info: ChannelInfo;
  readonly cadence: Cadence;
  #assignment: Assignment;
  #stuck: StuckMeter;
  #fresh: Reading[] = [];
  #glances: Glance[] = [];
  #revisit = { meter: new RevisitMeter(), fromS: NaN, recentS: [] as number[] };

  constructor(info: ChannelInfo, assignment: Assignment) {
    this.info = info;
    this.cadence = new Cadence(assignment.estimatedRevisitS);
    this.#assignment = assignment;
    this.#stuck = new StuckMeter(
      info.frequencyHz ?? NaN,
      COARSE_DRIVERS.includes(assignment.receiver.driver),
    );
  }

  get stuck(): boolean {
    return this.#stuck.stuck;
  }

  /** The reading as it is to be stored. */
  take({ tS, level, quality, flags }: Reading, drivenM: number): Reading {
    const { noiseFloor = -Infinity, overload = Infinity } = this.#assignment.receiver;
    if (tS < this.cadence.lastS) tS = this.cadence.lastS;
    if (!isPossibleLevel(level, this.info.unit)) flags |= ReadingFlag.impossible;
    else if (level <= noiseFloor) flags |= ReadingFlag.noiseFloor;
    else if (level >= overload) flags |= ReadingFlag.overload;
    this.#stuck.add(tS, flags & ReadingFlag.impossible ? NaN : level, drivenM, (flags & PINNED) !== 0);
    if (this.#stuck.beyondDoubt) flags |= ReadingFlag.stuck;
    const reading = { tS, level: Math.abs(level) < 1e9 ? level : NaN, quality, flags };
    this.cadence.beat(tS);
    this.#fresh.push(reading);
    return reading;
  }

  /** The wait for the next reading is an outage, and no revisit time. */
  interrupt(): void {
    this.#fresh = [];
    this.#revisit = { ...this.#revisit, meter: new RevisitMeter(), fromS: NaN };
    this.#glances = [];
  }

  update(nowS: number): void {
    this.#digest(nowS);
    const lastS = this.#glances.at(-1)?.tS ?? NaN;
    const current = nowS - lastS <= this.cadence.patienceS;
    this.#glances = this.#glances.filter(({ tS }) => current && tS > lastS - SHOWN_S);
  }

  #digest(nowS: number): void {
    const fresh = this.#fresh.splice(0);
    if (!fresh.length) return;
    const qualities = fresh.map(({ quality }) => quality);
    const glance = { tS: nowS, n: 0, voltage: 0, quality: this.#meanQuality(qualities), flags: 0 };
    for (const { level, flags } of fresh) {
      glance.flags |= flags;
      if (flags & ReadingFlag.impossible) continue;
      glance.n++;
      glance.voltage += toLinear(level, 'voltage');
    }
    this.#glances.push(glance);
    this.#measureRevisit(fresh.map(({ tS }) => tS));
  }

  #measureRevisit(timesS: number[]): void {
    const { meter, fromS, recentS } = this.#revisit;
    meter.add(timesS);
    if (this.cadence.lastS - fromS < 1) return;
    const measuredS = Number.isNaN(fromS) ? NaN : meter.revisitS;
    this.#revisit = {
      meter: new RevisitMeter(),
      fromS: this.cadence.lastS,
      recentS: measuredS > 0 ? [...recentS.slice(1 - REVISIT_SPANS), measuredS] : recentS,
    };
    this.#revisit.meter.add([this.cadence.lastS]);
  }

  #meanQuality(values: number[]): number {
    return meanQuality(this.info.quality?.kind ?? 'number', values, 0, values.length);
  }

  status(): ChannelStatus {
    const { name, frequencyHz = NaN, thresholdDb = NaN, quality: qualityOf, readBack } = this.info;
    const { unit, offsetDb } = correctionFor(this.info);
    const { estimatedRevisitS } = this.#assignment;
    const sum = (field: 'n' | 'voltage') => this.#glances.reduce((total, glance) => total + glance[field], 0);
    const revisitS = median(this.#revisit.recentS, 'upper');
    return {
      name,
      frequencyHz,
      level: fromLinear(sum('voltage') / sum('n'), 'voltage') + offsetDb,
      unit,
      flags: this.#glances.reduce((all, { flags }) => all | flags, 0),
      thresholdDb,
      quality: this.#meanQuality(this.#glances.map(({ quality }) => quality)),
      qualityOf,
      readBack,
      estimatedRevisitS,
      revisitS,
      speedLimitKmh: speedLimitKmh(frequencyHz, revisitS || estimatedRevisitS),
    };
  }
}
