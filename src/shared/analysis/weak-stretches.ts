import type { Evaluation } from './evaluation.ts';
import { IntervalFlag, type WeakStretch } from './results.ts';

/** Runs of intervals below the threshold, in route order. A gap or an exclusion ends a run. */
export function weakStretches(evaluation: Evaluation, fromM = 0, toM = Infinity): WeakStretch[] {
  const { intervals, count, view, drive } = evaluation;
  const levels = view.statistic === 'share' ? intervals.e50 : intervals.value;
  const runs: { fromM: number; toM: number; lowestDb: number }[] = [];
  for (let i = evaluation.indexAt(fromM); i < count && intervals.startM[i] < toM; i++) {
    if (!(intervals.flags[i] & IntervalFlag.weak)) continue;
    for (const part of evaluation.parts(i)) {
      const last = runs.at(-1);
      if (last && part.fromM - last.toM < 1e-3) {
        last.toM = part.toM;
        last.lowestDb = Math.min(last.lowestDb, levels[i]);
      } else runs.push({ fromM: part.fromM, toM: part.toM, lowestDb: levels[i] });
    }
  }
  return runs.map((run) => {
    const { lat, lon } = drive.track.positionAtDistance((run.fromM + run.toM) / 2);
    return { fromM: run.fromM, toM: run.toM, lowestDb: run.lowestDb, lat, lon };
  });
}

export const longestFirst = (stretches: WeakStretch[]): WeakStretch[] =>
  stretches.toSorted((a, b) => b.toM - b.fromM - (a.toM - a.fromM));
