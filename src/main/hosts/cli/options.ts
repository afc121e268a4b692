/** Flags that several commands share. */
import { Option, type Command } from 'commander';
import { isStatistic, type ViewChoice } from '../../../shared/analysis/view.ts';
import { UserError } from '../../../shared/errors.ts';
import { AVERAGES, parseIntervalSpec } from '../../../shared/method/interval-spec.ts';
import type { SessionMeta } from '../../../shared/session.ts';

/** A parser for a flag that takes a number. */
export const numberFor =
  (flag: string) =>
  (text: string): number => {
    const value = text.trim() ? Number(text.replace('−', '-')) : NaN;
    if (!Number.isFinite(value))
      throw new UserError(`${flag} takes a number, with a point for decimals, not "${text}".`);
    return value;
  };

export interface ViewFlags extends Pick<ViewChoice, 'interval' | 'average' | 'statistic'> {
  channel?: string;
  threshold?: number;
}

function parseStatistic(text: string): string {
  if (isStatistic(text.toLowerCase())) return text.toLowerCase();
  throw new UserError(`"${text}" is not a statistic. Use mean, min, max, share, or e1 to e99.`);
}

export const withViewFlags = (command: Command): Command =>
  command
    .option('--channel <name>', 'one channel, by its name or its number from 1')
    .option(
      '--interval <interval>',
      'lee, a count such as 200samples, or a length such as 100m',
      parseIntervalSpec,
    )
    .addOption(new Option('--average <kind>', 'what a mean is taken of (default: voltage)').choices(AVERAGES))
    .option(
      '--statistic <name>',
      "an interval's level: mean, min, max, share, or e1 to e99 (default: e50)",
      parseStatistic,
    )
    .option('--threshold <dB>', "in the level's unit", numberFor('--threshold'));

export function channelIndex({ channels }: SessionMeta, name: string): number {
  const named = channels.findIndex((channel) => channel.name === name);
  const index = named < 0 && /^\d+$/.test(name) ? Number(name) - 1 : named;
  if (index >= 0 && index < channels.length) return index;
  throw new UserError(
    `The session has no channel "${name}". It has: ${channels.map((channel) => channel.name).join(', ') || 'none'}.`,
  );
}

/** One view for the channel named, or one for each channel. */
export function viewsFrom(
  { channel, threshold, interval, average, statistic }: ViewFlags,
  meta: SessionMeta,
): ViewChoice[] {
  const channels = channel === undefined ? [...meta.channels.keys()] : [channelIndex(meta, channel)];
  return channels.map((index) => ({ channel: index, interval, average, statistic, thresholdDb: threshold }));
}
