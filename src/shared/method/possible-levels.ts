import type { LevelUnit } from './units.ts';

/** From the thermal noise in 25 Hz to more than any receiver's input survives. */
const POSSIBLE_DB: Record<LevelUnit, [lowest: number, highest: number]> = {
  dBm: [-160, 50],
  dBuV: [-53, 157],
  'dBuV/m': [-77, 200],
  dBFS: [-200, 10],
};

/** False for a number that is a placeholder or a misreading, and for NaN. */
export const isPossibleLevel = (level: number, unit: LevelUnit): boolean =>
  level >= POSSIBLE_DB[unit][0] && level <= POSSIBLE_DB[unit][1];
