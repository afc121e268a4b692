/** Everything that a report tells of, worked out before any of it is laid out. */
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Drive } from '../../shared/analysis/drive.ts';
import type { ChannelSummary, DriveSummary, ViewSummary } from '../../shared/analysis/results.ts';
import { driveSummary, viewSummary } from '../../shared/analysis/summary.ts';
import type { ViewChoice } from '../../shared/analysis/view.ts';
import { valueOf } from '../../shared/api/contract.ts';
import type { ReportRequest } from '../../shared/api/report.ts';
import type { Obligation } from '../../shared/coverage/obligation.ts';
import type { Judged } from '../../shared/coverage/verdict.ts';
import { UserError, type Progress } from '../../shared/errors.ts';
import { UNIT_LABELS } from '../../shared/method/units.ts';
import { formatNumber } from '../../shared/presentation/format.ts';
import { legendsFor } from '../../shared/presentation/legends.ts';
import { wrapDeg, type Bounds } from '../../shared/route/geodesy.ts';
import type { Track } from '../../shared/route/track.ts';
import { startWorker } from '../runtime/workers.ts';
import { observationDigest } from '../sessions/digest.ts';
import { loadDrive } from '../sessions/load.ts';
import { withReader } from '../sessions/reader.ts';

interface Reported {
  path: string;
  drive: Drive;
  summary: DriveSummary;
  /** It may still be on its way, so ask for it last. */
  digest: Promise<string>;
}

export interface ChannelView extends ViewSummary, ChannelSummary {
  legends: ReturnType<typeof legendsFor>;
  unit: string;
  /** With its unit. */
  threshold?: string;
  /** The threshold is an obligation's ceiling, so what lies below it is no fault. */
  ceiling: boolean;
}

export interface Subject extends Reported {
  /** The first is on the first page. None for a track alone. */
  channels: ChannelView[];
  /** The further sessions of a verdict. */
  campaign: Reported[];
  judged?: Judged;
  /** Of this session's route, and of all the sessions' routes. */
  bounds?: Bounds;
  campaignBounds?: Bounds;
}

/** Longitudes carry on past 180°, so that a route across it is not drawn around the world. */
function trackBounds(tracks: Track[]): Bounds | undefined {
  let [south, west, north, east] = [Infinity, Infinity, -Infinity, -Infinity];
  let lon = NaN;
  for (const track of tracks) {
    for (let i = 0; i < track.length; i++) {
      lon = Number.isNaN(lon) ? track.lon[i] : lon + wrapDeg(track.lon[i] - lon);
      south = Math.min(south, track.lat[i]);
      north = Math.max(north, track.lat[i]);
      west = Math.min(west, lon);
      east = Math.max(east, lon);
    }
  }
  return Number.isNaN(lon) ? undefined : { south, west, north, east };
}

/** From here on, a second thread for the digest saves more than it costs to start. */
const LARGE_BYTES = 4e6;

function read(path: string, progress: Progress): Reported {
  const large = withReader(path, ({ meta }) => meta.finished) && statSync(path).size > LARGE_BYTES;
  const worker = large ? startWorker(import.meta.url, 'digest', path) : undefined;
  const digested = worker && once(worker, 'message').then(([reply]) => valueOf<string>(reply));
  // Where both threads fail, this one says why.
  digested?.catch(() => {});
  try {
    // In one reading, so that a session that is still growing gives the digest of what is reported.
    const { drive, digest } = withReader(path, (reader) =>
      reader.consistently(() => ({
        drive: loadDrive(reader, { progress }),
        digest: large ? undefined : observationDigest(reader),
      })),
    );
    return {
      path,
      drive,
      summary: driveSummary(drive),
      digest: digested ?? Promise.resolve(digest as string),
    };
  } catch (error) {
    void worker?.terminate();
    throw error;
  }
}

/** The verdict's levels are those of the map beside it, so each fills in what the other leaves open. */
async function judge(drives: Drive[], view: ViewChoice, asked: Obligation, progress: Progress) {
  const [{ judgeDrives }, { campaignOf }] = await Promise.all([
    import('../coverage/judge.ts'),
    import('../../shared/coverage/channels.ts'),
  ]);
  const obligation = {
    ...asked,
    channel: asked.channel ?? drives[0].meta.channels[view.channel ?? 0]?.name,
    interval: asked.interval ?? view.interval,
    average: asked.average ?? view.average,
    statistic: asked.statistic ?? (view.statistic === 'share' ? undefined : view.statistic),
  };
  const judged = await judgeDrives(drives, obligation, progress);
  const [{ view: levels }] = campaignOf(drives, obligation);
  const second = levels.channel === (view.channel ?? 0) ? view.second : undefined;
  return { judged, view: { ...levels, second, thresholdDb: obligation.thresholdDb } };
}

function channelViews(
  { drive, summary }: Pick<Reported, 'drive' | 'summary'>,
  first: ViewChoice,
  request: ReportRequest,
): ChannelView[] {
  const { channel: leading = 0, interval, average, statistic } = first;
  const others =
    request.everyChannel && !request.mapBounds ? [...drive.channels.keys()].filter((i) => i !== leading) : [];
  const thresholdDb = request.thresholdForAll ? first.thresholdDb : undefined;
  const choices: ViewChoice[] = [
    first,
    ...others.map((channel) => ({ channel, interval, average, statistic, thresholdDb })),
  ];
  return choices.map((choice, i) => {
    const { info } = summary.channels[choice.channel ?? 0] ?? {};
    const second = choice.second ?? (request.qualityLine && info?.quality ? 'quality' : null);
    if (second === 'quality' && !info?.quality)
      throw new UserError(
        `${info?.name} has no quality measure. Choose a channel as the second line, or none.`,
      );
    const lacksThreshold =
      (choice.thresholdDb === undefined ? (info?.thresholdDb ?? null) : choice.thresholdDb) === null;
    if (!i && statistic === 'share' && lacksThreshold)
      throw new UserError(
        'The probability of exceeding needs a threshold. Give one, or choose another statistic.',
      );
    const figures = viewSummary(drive, {
      ...choice,
      second,
      statistic: statistic === 'share' && lacksThreshold ? 'e50' : statistic,
    });
    const channel = summary.channels[figures.view.channel];
    const unit = UNIT_LABELS[channel.correction.unit];
    const limitDb = figures.view.thresholdDb;
    const ownClasses =
      !i &&
      leading === (request.view.channel ?? 0) &&
      (statistic === 'share') === (request.view.statistic === 'share');
    return {
      ...channel,
      ...figures,
      legends: figures.intervals
        ? legendsFor(summary, figures, ownClasses ? request.classes : undefined)
        : {},
      unit,
      ceiling: !i && !request.mapBounds && request.obligation?.limit === 'ceiling',
      threshold: limitDb === null ? undefined : `${formatNumber(limitDb, 3).replace(/\.?0+$/, '')} ${unit}`,
    };
  });
}

export async function subjectOf(request: ReportRequest, progress: Progress): Promise<Subject> {
  const obligation = request.mapBounds ? undefined : request.obligation;
  const paths = new Set(
    [request.path, ...(obligation ? (request.campaign ?? []) : [])].map((path) => resolve(path)),
  );
  const sessions = [...paths].map((path) => read(path, progress));
  const [first, ...campaign] = sessions;
  const verdict =
    obligation &&
    (await judge(
      sessions.map(({ drive }) => drive),
      request.view,
      obligation,
      progress,
    ));
  const channels = first.drive.channels.length
    ? channelViews(first, verdict?.view ?? request.view, request)
    : [];
  const tracks = sessions.map(({ drive }) => drive.track);
  const [bounds, campaignBounds] = [trackBounds([first.drive.track]), verdict && trackBounds(tracks)];
  return { ...first, channels, campaign, judged: verdict?.judged, bounds, campaignBounds };
}
