/** From 8-bit I and Q to levels: DC removal, a shift to the channel, a decimating filter and a detector (§5.2). */
import type { Detector } from '../../../shared/method/presets.ts';
import { ReadingFlag } from '../../../shared/observations.ts';
import { DETECTION, filterPowers, lowPass, mixDown, OUTPUTS_AT_ONCE, sums } from './dsp.ts';

export interface MeterSettings {
  sampleRate: number;
  /** The filter's noise bandwidth. */
  bandwidthHz: number;
  detector: Detector;
  measuringS: number;
}

/** `sample` is the middle of the measurement, counted from the start of the bytes that completed it. */
export type OnLevel = (sample: number, levelDbfs: number, flags: number) => void;

/** Of the sample rate. The dongle's own filter falls off beyond it. */
export const MAX_BANDWIDTH_SHARE = 0.8;

const FULL_SCALE = 127.5;
/** The channel's offset is a whole number of these parts of the sample rate, so that a table can mix it down. */
const MIXER_PERIOD = 40;
const DC_WINDOW_S = 0.1;
const MIN_OUTPUTS_PER_S = 2000;
const BLOCK_SAMPLES = 4096;

function offsetSteps({ sampleRate, bandwidthHz }: MeterSettings): number {
  const room = 0.45 - bandwidthHz / sampleRate / 2;
  return Math.max(1, Math.floor(MIXER_PERIOD * Math.min(0.25, room) + 1e-9));
}

/** How far above the tuned frequency the channel lies: off the DC spike, and inside what is sampled. */
export const channelOffsetHz = (settings: MeterSettings): number =>
  (offsetSteps(settings) * settings.sampleRate) / MIXER_PERIOD;

export class ChannelMeter {
  readonly #detector: Detector;
  readonly #taps: Float64Array;
  readonly #decimation: number;
  readonly #outputsPerReading: number;
  readonly #dcWindow: number;
  readonly #floorDbfs: number;
  /** Cosine and sine in turn. */
  readonly #mixer = new Float64Array(2 * (MIXER_PERIOD + BLOCK_SAMPLES));
  readonly #powers = new Float64Array(BLOCK_SAMPLES + OUTPUTS_AT_ONCE);
  /** Mixed I and Q in turn, of the samples that the filter still needs. */
  readonly #mixed: Float64Array;
  #held = 0;
  #phase = 0;
  #dcI = 0;
  #dcQ = 0;
  #dcWeight = 0;
  /** Marks the held samples that touched either end of the converter's range. */
  readonly #clips: Uint8Array;
  #sum = 0;
  #outputs = 0;
  #clipped = false;

  constructor(settings: MeterSettings) {
    const { sampleRate, bandwidthHz, measuringS } = settings;
    const share = bandwidthHz / sampleRate;
    this.#detector = settings.detector;
    this.#taps = lowPass(share);
    // An average gains little from more than one value in each reciprocal of the bandwidth. Peaks fall between.
    const enough = settings.detector === 'peak' ? Math.ceil(0.5 / share) : Math.max(2, Math.round(1 / share));
    this.#decimation = Math.min(enough, Math.floor(sampleRate / MIN_OUTPUTS_PER_S));
    this.#outputsPerReading = Math.max(1, Math.round((measuringS * sampleRate) / this.#decimation));
    this.#dcWindow = DC_WINDOW_S * sampleRate;
    // Twice the converter's own noise, which is a twelfth of a step squared in each of I and Q.
    this.#floorDbfs = 10 * Math.log10(share / 3 / FULL_SCALE ** 2);
    this.#mixed = new Float64Array(
      2 * (this.#taps.length + BLOCK_SAMPLES + OUTPUTS_AT_ONCE * this.#decimation),
    );
    this.#clips = new Uint8Array(this.#taps.length + BLOCK_SAMPLES);
    for (let n = 0; 2 * n < this.#mixer.length; n++) {
      const angle = (2 * Math.PI * offsetSteps(settings) * n) / MIXER_PERIOD;
      this.#mixer.set([Math.cos(angle) / FULL_SCALE, Math.sin(angle) / FULL_SCALE], 2 * n);
    }
  }

  /** The next bytes do not continue the last. */
  restart(): void {
    this.#held = this.#sum = this.#outputs = this.#dcWeight = 0;
    this.#clipped = false;
  }

  /** `bytes` holds whole samples. 0 dBFS is a tone that just fills the converter. */
  push(bytes: Uint8Array, onLevel: OnLevel): void {
    this.#followDc(bytes);
    for (let first = 0; 2 * first < bytes.length; first += BLOCK_SAMPLES) {
      const origin = first - this.#held;
      this.#mix(bytes.subarray(2 * first, 2 * (first + BLOCK_SAMPLES)));
      this.#filter(origin, onLevel);
    }
  }

  #followDc(bytes: Uint8Array): void {
    const samples = bytes.length / 2;
    if (!samples) return;
    const { sumI, sumQ } = sums(bytes);
    this.#dcWeight = Math.min(this.#dcWeight, this.#dcWindow) + samples;
    this.#dcI += (sumI - samples * this.#dcI) / this.#dcWeight;
    this.#dcQ += (sumQ - samples * this.#dcQ) / this.#dcWeight;
  }

  #mix(bytes: Uint8Array): void {
    const samples = bytes.length / 2;
    mixDown(
      bytes,
      this.#dcI,
      this.#dcQ,
      this.#mixer.subarray(2 * this.#phase),
      this.#mixed.subarray(2 * this.#held),
    );
    this.#clips.fill(0, this.#held, this.#held + samples);
    for (const end of [0, 255])
      for (let at = bytes.indexOf(end); at >= 0; at = bytes.indexOf(end, at + 1))
        this.#clips[this.#held + (at >> 1)] = 1;
    this.#phase = (this.#phase + samples) % MIXER_PERIOD;
    this.#held += samples;
  }

  #filter(origin: number, onLevel: OnLevel): void {
    const { length } = this.#taps;
    const decimation = this.#decimation;
    const total = Math.max(0, Math.floor((this.#held - length) / decimation) + 1);
    filterPowers(this.#mixed, this.#taps, decimation, this.#powers, total);
    for (let from = 0, to = 0; from < total; from = to) {
      to = Math.min(total, from + this.#outputsPerReading - this.#outputs);
      const lastStart = (to - 1) * decimation;
      this.#sum = DETECTION[this.#detector].add(this.#sum, this.#powers, from, to);
      this.#clipped ||= this.#clips.subarray(from * decimation, lastStart + length).includes(1);
      this.#outputs += to - from;
      if (this.#outputs === this.#outputsPerReading)
        this.#finish(origin + lastStart + length / 2 - ((this.#outputs - 1) * decimation) / 2, onLevel);
    }
    this.#mixed.copyWithin(0, 2 * total * decimation, 2 * this.#held);
    this.#clips.copyWithin(0, total * decimation, this.#held);
    this.#held -= total * decimation;
  }

  #finish(sample: number, onLevel: OnLevel): void {
    const levelDbfs = 10 * Math.log10(DETECTION[this.#detector].power(this.#sum, this.#outputs));
    const floorFlag = levelDbfs <= this.#floorDbfs ? ReadingFlag.noiseFloor : 0;
    onLevel(sample, levelDbfs, this.#clipped ? ReadingFlag.overload : floorFlag);
    this.#sum = this.#outputs = 0;
    this.#clipped = false;
  }
}
