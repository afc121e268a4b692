import type { Average, IntervalSpec } from '../method/interval-spec.ts';

/** What colours the map. `e50` is the median; `share` is the percentage of samples at or above the threshold. */
export type Statistic = 'mean' | 'min' | 'max' | 'share' | `e${number}`;

export const isStatistic = (text: unknown): text is Statistic =>
  typeof text === 'string' && /^(mean|min|max|share|e[1-9]\d?)$/.test(text);

/** A choice of how to look at a drive. What is left out takes the drive's default. */
export interface ViewChoice {
  channel?: number;
  interval?: IntervalSpec;
  average?: Average;
  statistic?: Statistic;
  /** null: none, though the channel has one. */
  thresholdDb?: number | null;
  /** The parallel line (§10.3): this channel's quality, or another channel's index. */
  second?: 'quality' | number | null;
}

export type View = Required<ViewChoice>;
