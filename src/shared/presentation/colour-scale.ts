/** Colour classes for the map (§10.3), the same on screen, on paper and in KML. */
import { LEVEL_TOLERANCE_DB } from '../method/distribution.ts';
import { roundUpNicely } from '../method/intervals.ts';
import type { QualityKind } from '../method/quality.ts';

/** `colours[i]` is for values from `bounds[i - 1]` up to, but not including, `bounds[i]`. */
export interface ColourScale {
  bounds: number[];
  /** `#rrggbb`, one more than there are bounds. */
  colours: string[];
}

/** Each ramp only gets lighter, so its order survives colour blindness and grey printing. */
export const RAMPS = {
  level: ['#3b0f5e', '#3d4c9a', '#1f83a0', '#2bb08a', '#8fd457', '#fbe734'],
  second: ['#2b0a12', '#8a1c3c', '#d4483a', '#f69148', '#fde0b0'],
};

export const NO_VALUE_COLOUR = '#8a939e';

export function rampColours(ramp: readonly string[], count: number): string[] {
  return Array.from({ length: count }, (_, i) => {
    const position = (count > 1 ? i / (count - 1) : 0.5) * (ramp.length - 1);
    const stop = Math.min(Math.floor(position), ramp.length - 2);
    const mixed = [1, 3, 5].map((at) => {
      const [low, high] = [ramp[stop], ramp[stop + 1]].map((colour) =>
        parseInt(colour.slice(at, at + 2), 16),
      );
      return Math.round(low + (high - low) * (position - stop))
        .toString(16)
        .padStart(2, '0');
    });
    return `#${mixed.join('')}`;
  });
}

export const scaleFrom = (bounds: number[], ramp: readonly string[] = RAMPS.level): ColourScale => ({
  bounds,
  colours: rampColours(ramp, bounds.length + 1),
});

const MAX_BOUNDS = 9;

/** Classes of `stepDb` over a range. One bound lies on the threshold, so that no colour straddles it. */
export function levelScale(
  [low, high]: [number, number],
  thresholdDb: number | null = null,
  stepDb = 10,
  ramp = RAMPS.level,
): ColourScale {
  const anchorDb = thresholdDb ?? 0;
  let first = Math.floor((low - anchorDb) / stepDb) + 1;
  let last = Math.floor((high - anchorDb) / stepDb);
  if (thresholdDb !== null) [first, last] = [Math.min(first, 0), Math.max(last, 0)];
  while (last - first < 1) [first, last] = [first - 1, last + 1];
  while (last - first >= MAX_BOUNDS) {
    // The outermost classes are open-ended, so trimming loses no value. The threshold's bound stays.
    if (thresholdDb === null ? (last - first) % 2 : last > -first) last--;
    else first++;
  }
  return scaleFrom(
    Array.from({ length: last - first + 1 }, (_, i) => anchorDb + (first + i) * stepDb),
    ramp,
  );
}

/** For the share of samples at or above the threshold: §9.2.2's usual percentages. */
export const shareScale = (): ColourScale => scaleFrom([1, 10, 50, 90, 99]);

/** Dark is bad for every kind. */
export function qualityScale(kind: QualityKind, [low, high]: [number, number]): ColourScale {
  const ramp = kind === 'db' || kind === 'number' ? RAMPS.second : RAMPS.second.toReversed();
  if (kind === 'ber') return scaleFrom([1e-4, 1e-3, 1e-2, 1e-1], ramp);
  if (kind === 'rxqual') return scaleFrom([1.5, 3.5, 5.5], ramp);
  return levelScale([low, high], null, roundUpNicely((high - low || 1) / 5, 0), ramp);
}

/** -1 for no value. Map values travel as 32-bit floats, so one on a bound may arrive just under it. */
export function classOf({ bounds }: ColourScale, value: number): number {
  if (Number.isNaN(value)) return -1;
  const above = bounds.findIndex((bound) => value < bound - Math.abs(bound) * LEVEL_TOLERANCE_DB);
  return above < 0 ? bounds.length : above;
}

export const colourOf = (scale: ColourScale, value: number): string =>
  scale.colours[classOf(scale, value)] ?? NO_VALUE_COLOUR;

/** The highest class first. */
export function legendRows({ bounds, colours }: ColourScale): { colour: string; label: string }[] {
  const names = bounds.map((bound) => String(Number(bound.toPrecision(6))).replace('-', '−'));
  const label = (i: number) =>
    i === 0 ? `< ${names[0]}` : i === names.length ? `≥ ${names[i - 1]}` : `${names[i - 1]} to ${names[i]}`;
  return colours.map((colour, i) => ({ colour, label: label(i) })).reverse();
}
