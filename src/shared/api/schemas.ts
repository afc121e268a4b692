/** Parameters that several calls share. */
import { z } from 'zod';
import { isStatistic, type Statistic, type ViewChoice } from '../analysis/view.ts';
import { AVERAGES, parseIntervalSpec, type IntervalSpec } from '../method/interval-spec.ts';
import { readableBy } from '../plan.ts';

export const pathSchema = z.string().min(1).max(4096);

/** Made up by the caller of long work, to follow it by `job.progress` and end it by `job.cancel`. */
export const jobIdSchema = z.string().max(64);

export const boundsSchema = z.object({
  south: z.number(),
  west: z.number(),
  north: z.number(),
  east: z.number(),
});

export const viewSchema = z.object({
  channel: z.int().nonnegative().optional(),
  interval: z
    .custom<IntervalSpec>((value) => typeof value === 'string')
    .superRefine(readableBy(parseIntervalSpec))
    .optional(),
  average: z.enum(AVERAGES).optional(),
  statistic: z.custom<Statistic>(isStatistic).optional(),
  thresholdDb: z.number().nullable().optional(),
  second: z
    .union([z.literal('quality'), z.int().nonnegative()])
    .nullable()
    .optional(),
}) satisfies z.ZodType<ViewChoice>;

export const colourScaleSchema = z
  .object({
    bounds: z.array(z.number()).min(1).max(30),
    colours: z.array(z.string().regex(/^#[\da-f]{6}$/i)),
  })
  .refine(
    ({ bounds, colours }) => colours.length === bounds.length + 1,
    'There must be one more colour than bounds.',
  )
  .refine(
    ({ bounds }) => bounds.every((bound, i) => i === 0 || bound > bounds[i - 1]),
    'Class bounds must rise.',
  );
