import type { Stretch } from './results.ts';

/** The first of some ordered, separate stretches that ends beyond a distance. */
export function firstEndingBeyond(stretches: readonly Stretch[], distanceM: number): number {
  let from = 0;
  for (let to = stretches.length; from < to;) {
    const middle = (from + to) >>> 1;
    if (stretches[middle].toM <= distanceM) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** Whether any of some ordered, separate stretches reaches in between two distances. */
export function touches(stretches: readonly Stretch[], fromM: number, toM: number): boolean {
  const next = firstEndingBeyond(stretches, fromM);
  return next < stretches.length && stretches[next].fromM < toM;
}

/** The parts of some ordered, separate stretches that lie between two distances. */
export function clipped(stretches: readonly Stretch[], fromM: number, toM: number): Stretch[] {
  const parts: Stretch[] = [];
  for (let i = firstEndingBeyond(stretches, fromM); i < stretches.length && stretches[i].fromM < toM; i++) {
    parts.push({ fromM: Math.max(fromM, stretches[i].fromM), toM: Math.min(toM, stretches[i].toM) });
  }
  return parts;
}

/** What remains between two distances once the holes are taken out. */
export function without(fromM: number, toM: number, holes: readonly Stretch[]): Stretch[] {
  const parts: Stretch[] = [];
  for (const hole of clipped(holes, fromM, toM)) {
    if (hole.fromM > fromM) parts.push({ fromM, toM: hole.fromM });
    fromM = hole.toM;
  }
  if (toM > fromM) parts.push({ fromM, toM });
  return parts;
}

/** In order, with those that overlap or lie within `slackM` of each other made one. */
export function joined(stretches: readonly Stretch[], slackM = 0): Stretch[] {
  const whole: Stretch[] = [];
  for (const { fromM, toM } of stretches.toSorted((a, b) => a.fromM - b.fromM)) {
    const last = whole.at(-1);
    if (last && fromM <= last.toM + slackM) last.toM = Math.max(last.toM, toM);
    else whole.push({ fromM, toM });
  }
  return whole;
}

export const totalM = (stretches: readonly Stretch[]): number =>
  stretches.reduce((sum, { fromM, toM }) => sum + toM - fromM, 0);
