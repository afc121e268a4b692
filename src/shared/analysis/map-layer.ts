/** The coloured line of §10.3 for one map view, on screen or on paper. */
import { columnOf } from '../arrays.ts';
import type { Bounds } from '../route/geodesy.ts';
import type { Drive } from './drive.ts';
import { evaluate } from './evaluate.ts';
import type { MapLayer, Settled, Stretch } from './results.ts';
import { resolutionFor, segmentsOver, settledM, type Segment } from './segments.ts';
import { clipped, totalM, without } from './stretches.ts';
import { Tracer } from './tracer.ts';
import type { ViewChoice } from './view.ts';

/** A shorter segment makes the line "too colourful". */
const SHORTEST_SEGMENT_PX = 8;
/** A route that winds over itself has more length than the map has room. */
const MOST_SEGMENTS = 4000;
const POINTS_PER_SHORTEST_SEGMENT = 4;

/** A growing drive is drawn in two: the `settled` part, and then again and again what comes after that part's `settled`. */
export function mapLayer(
  drive: Drive,
  choice: ViewChoice,
  metresPerPixel: number,
  bounds?: Bounds,
  part?: 'settled' | Settled,
): MapLayer {
  const after = part === 'settled' ? undefined : part;
  const { track } = drive;
  const startM = after?.toM ?? 0;
  const whole = track.length ? [{ fromM: startM, toM: track.lengthM }] : [];
  const visible = bounds ? drive.route.within(bounds, startM) : whole;
  const shortestM =
    after?.shortestSegmentM ??
    Math.max(SHORTEST_SEGMENT_PX * metresPerPixel, totalM(visible) / MOST_SEGMENTS);
  const stepM = shortestM / POINTS_PER_SHORTEST_SEGMENT;

  const route = new Tracer(drive, stepM);
  for (const { fromM, toM } of visible)
    for (const driven of without(fromM, toM, drive.route.gaps)) route.trace(driven, 0);

  const evaluation = drive.channels.length ? evaluate(drive, choice) : undefined;
  const resolution = evaluation
    ? resolutionFor(evaluation, shortestM)
    : { multiple: 1, resolution: 'track alone' };
  const settledToM = evaluation ? settledM(evaluation, resolution.multiple) : track.lengthM;
  const pieces = new Tracer(drive, stepM);
  const owners: Segment[] = [];
  for (const segment of evaluation ? segmentsOver(evaluation, resolution.multiple, visible) : []) {
    if (part === 'settled' && segment.fromM >= settledToM) break;
    const add = (piece: Stretch) => {
      for (let lines = pieces.trace(piece, segment.flags); lines > 0; lines--) owners.push(segment);
    };
    for (const { fromM, toM } of segment.parts) clipped(visible, fromM, toM).forEach(add);
    // A reading at a lone fix has no route to either side, and is drawn as a dot.
    const dotM = (segment.fromM + segment.toM) / 2;
    if (!segment.parts.length) add({ fromM: dotM, toM: dotM });
  }
  return {
    ...resolution,
    route: route.lines(),
    pieces: {
      ...pieces.lines(),
      startM: columnOf(Float64Array, owners, ({ fromM }) => fromM),
      endM: columnOf(Float64Array, owners, ({ toM }) => toM),
      n: columnOf(Uint32Array, owners, ({ n }) => n),
      value: columnOf(Float32Array, owners, ({ value }) => value),
      second: columnOf(Float32Array, owners, ({ second }) => second),
    },
    settled: {
      toM: settledToM,
      shortestSegmentM: shortestM,
      edition: JSON.stringify([
        evaluation?.view,
        evaluation?.series.correction,
        resolution.multiple,
        track.moves,
      ]),
    },
  };
}
