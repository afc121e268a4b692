import { useState } from 'react';
import type { MapLayer } from '../../shared/analysis/results.ts';
import type { Params } from '../../shared/api.ts';
import { useQuery, type Query } from '../host/use-query.ts';

/** With more, the tail costs enough to be worth making part of the whole. */
const MOST_TAIL_PIECES = 100;

/**
 * A map view's line. While `growth` changes, only the `tail` that the drive has gained is asked for again,
 * so that an update costs the same however much of the route lies in view.
 */
export function useRoute(
  params: Params<'review.map'> | null,
  revision: unknown,
  growth: unknown,
): Query<MapLayer> & { tail?: MapLayer } {
  const isGrowing = growth !== undefined;
  const [renewals, setRenewals] = useState(0);
  const whole = useQuery('review.map', params && { ...params, part: isGrowing ? 'settled' : undefined }, [
    revision,
    renewals,
  ]);
  const after = isGrowing ? whole.data?.settled : undefined;
  const { data: tail, error } = useQuery(
    'review.map',
    params && after ? { ...params, part: after } : null,
    growth,
  );
  const [judged, setJudged] = useState<MapLayer>();
  if (tail !== judged) {
    setJudged(tail);
    const outgrown =
      tail && (tail.settled.edition !== after?.edition || tail.pieces.flags.length > MOST_TAIL_PIECES);
    if (outgrown && !whole.stale) setRenewals(renewals + 1);
  }
  // A whole that failed is asked for again as the drive grows.
  const [failedAt, setFailedAt] = useState(growth);
  if (whole.error && !whole.stale && failedAt !== growth) {
    setFailedAt(growth);
    setRenewals(renewals + 1);
  }
  return { ...whole, error: whole.error ?? error, tail };
}
