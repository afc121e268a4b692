/** Gathers a drive's figures for the checks of `method/conformity.ts`. */
import {
  checkAntenna,
  checkDynamicRange,
  checkFieldStrength,
  checkPositioning,
  checkProcessing,
  checkReceiverSettings,
  checkSampling,
  checkSpeed,
  type Finding,
} from '../method/conformity.ts';
import { AVERAGE_LABELS } from '../method/interval-spec.ts';
import { intervalLengthM } from '../method/intervals.ts';
import { speedLimitKmh } from '../method/speed-limit.ts';
import type { Drive } from './drive.ts';
import { evaluate, sampleSpacingM } from './evaluate.ts';
import type { Evaluation } from './evaluation.ts';
import { isReduced } from './measure.ts';
import { IntervalFlag } from './results.ts';
import { totalM, touches } from './stretches.ts';

/** The measured t_r and the limit that follows from it (§6). */
export function channelPace(
  { meta, channels }: Drive,
  channel: number,
): { revisitS: number; speedLimitKmh: number } {
  const { frequencyHz = NaN, revisitS: recordedS = NaN } = meta.channels[channel];
  const revisitS =
    meta.timeBasis === 'none'
      ? NaN
      : channels[channel].readings
        ? channels[channel].revisit.revisitS
        : recordedS;
  return { revisitS, speedLimitKmh: speedLimitKmh(frequencyHz, revisitS) };
}

/** Speed is taken over a second or more, since one step between fast fixes is mostly jitter. Pauses do not count. */
const SPEED_SPAN_S = 0.95;

function speedFinding(drive: Drive): Finding {
  const paces = drive.channels
    .map((_, index) => channelPace(drive, index))
    .filter((pace) => !Number.isNaN(pace.speedLimitKmh));
  const ruling = paces.toSorted((a, b) => a.speedLimitKmh - b.speedLimitKmh).at(0) ?? {
    revisitS: NaN,
    speedLimitKmh: NaN,
  };
  const { tS, distanceM, afterGap, length } = drive.track;
  let [topKmh, tooFastM, drivenM] = [0, 0, 0];
  const switches = drive.events.filter(({ kind }) => ['paused', 'resumed', 'started'].includes(kind));
  for (let from = 0, next = 0, paused = false, i = 1; i < length; i++) {
    while (switches[next]?.tS < tS[i]) {
      paused = switches[next++].kind === 'paused';
      from = i;
    }
    if (afterGap[i] || paused) from = i;
    if (tS[i] - tS[from] < SPEED_SPAN_S) continue;
    const stepM = distanceM[i] - distanceM[from];
    const speedKmh = (3.6 * stepM) / (tS[i] - tS[from]);
    topKmh = Math.max(topKmh, speedKmh);
    drivenM += stepM;
    if (speedKmh > ruling.speedLimitKmh) tooFastM += stepM;
    from = i;
  }
  return checkSpeed({ limitKmh: ruling.speedLimitKmh, revisitS: ruling.revisitS, topKmh, tooFastM, drivenM });
}

/** Judged on Lee's intervals whatever the view, leaving out those that the route's end or an exclusion cuts short. */
function samplingFinding(viewed: Evaluation): Finding {
  const { drive, series, view } = viewed;
  const asViewed = view.interval === 'lee' || isReduced(series);
  const { intervals, count } = asViewed
    ? viewed
    : evaluate(drive, { channel: view.channel, interval: 'lee' });
  let [whole, leeOk, repeats] = [0, 0, 0];
  for (let i = 0; i < (count > 1 ? count - 1 : count); i++) {
    if (touches(drive.excluded, intervals.startM[i], intervals.endM[i])) continue;
    whole++;
    if (intervals.flags[i] & IntervalFlag.leeOk) leeOk++;
    repeats += intervals.repeats[i];
  }
  return checkSampling({
    frequencyKnown: series.info.frequencyHz !== undefined,
    cellM: series.samples.cellM,
    spacingM: sampleSpacingM(drive, view.channel),
    storedLengthM: isReduced(series) ? intervalLengthM(view.interval, series.samples.cellM) : NaN,
    intervals: whole,
    leeOk,
    repeatPercent: (100 * repeats) / series.samples.length,
  });
}

export function conformity(evaluation: Evaluation): Finding[] {
  const { drive, series, view, intervals, count } = evaluation;
  const { readings, unplaced } = drive.channels[view.channel];
  const reducedSamples = isReduced(series) ? series.reduced.reduce((sum, { n }) => sum + n, 0) : 0;
  return [
    checkFieldStrength(series.correction),
    checkAntenna(drive.meta.antennaHeightM, drive.meta.polarization),
    checkDynamicRange(series.info.dynamicRangeDb),
    checkReceiverSettings(series.info.signal, series.info.readBack),
    speedFinding(drive),
    samplingFinding(evaluation),
    checkPositioning({
      readings: readings || reducedSamples,
      unplaced,
      reckonedM: totalM(drive.route.reckoned),
      gapM: totalM(drive.route.gaps),
      distanceMethod: drive.distanceMethod,
    }),
    checkProcessing({
      readings,
      rawKept: !drive.meta.reducedOnly,
      samplesPerInterval: count ? intervals.n.slice(0, count).sort()[count >> 1] : 0,
      averageLabel: AVERAGE_LABELS[view.average],
    }),
  ];
}
