/** Looking at a session, finished or being recorded. Any call opens the session at `path` if it is not open. */
import { z } from 'zod';
import type {
  DriveSummary,
  IntervalRow,
  MapLayer,
  Place,
  PlotSeries,
  ReadingRow,
  RouteHead,
  StretchStatistics,
  ViewSummary,
  WeakStretch,
} from '../analysis/results.ts';
import { calibrationSchema } from '../plan.ts';
import { takes } from './contract.ts';
import { boundsSchema, pathSchema, viewSchema } from './schemas.ts';

const session = z.object({ path: pathSchema });
const viewed = session.extend({ view: viewSchema });
const stretch = { fromM: z.number(), toM: z.number() };
const page = { first: z.int().nonnegative(), count: z.int().min(0).max(5000) };

const settled = z.object({ toM: z.number(), shortestSegmentM: z.number().positive(), edition: z.string() });

const editChange = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('exclude'), ...stretch }),
  z.object({
    kind: z.literal('calibration'),
    channel: z.int().nonnegative(),
    antennaFactor: calibrationSchema.optional(),
    cableLoss: calibrationSchema.optional(),
  }),
  z.object({ kind: z.literal('revert'), editId: z.int() }),
]);

export const reviewApi = {
  'review.summary': takes(session).returns<DriveSummary>(),
  'review.view': takes(viewed).returns<ViewSummary>(),
  'review.map': takes(
    viewed.extend({
      bounds: boundsSchema.optional(),
      metresPerPixel: z.number().positive(),
      part: z.union([z.literal('settled'), settled]).optional(),
    }),
  ).returns<MapLayer>(),
  'review.plot': takes(
    viewed.extend({ ...stretch, widthPx: z.number().min(1).max(20_000) }),
  ).returns<PlotSeries>(),
  'review.intervals': takes(viewed.extend(page)).returns<IntervalRow[]>(),
  'review.readings': takes(session.extend({ channel: z.int().nonnegative(), ...page })).returns<
    ReadingRow[]
  >(),
  'review.stretch': takes(viewed.extend(stretch)).returns<StretchStatistics>(),
  /** The longest first. */
  'review.weak': takes(viewed.extend({ limit: z.int().positive() })).returns<{
    total: number;
    stretches: WeakStretch[];
  }>(),
  /** By distance, or by seconds since the track began. Null when there is no track. */
  'review.place': takes(
    viewed.extend({ at: z.union([z.object({ distanceM: z.number() }), z.object({ elapsedS: z.number() })]) }),
  ).returns<(Place & { readingIndex: number }) | null>(),
  'review.head': takes(viewed).returns<RouteHead>(),
  'review.edit': takes(
    session.extend({ change: editChange, reason: z.string().trim().min(1).max(2000) }),
  ).returns<DriveSummary>(),
};
