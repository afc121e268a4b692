/** The multicoloured line of §10.3 on paper, with the signs that it needs explained. In a frame's pixels. */
import { mapLayer } from '../../shared/analysis/map-layer.ts';
import { IntervalFlag } from '../../shared/analysis/results.ts';
import { without } from '../../shared/analysis/stretches.ts';
import { boundsOf, metresPerPixel, type Frame } from '../../shared/drawing/frame.ts';
import {
  middleOf,
  normalsOf,
  shifted,
  type Lines,
  type PixelLines,
} from '../../shared/drawing/pixel-lines.ts';
import { path, type Shape } from '../../shared/drawing/shapes.ts';
import { colourOf, NO_VALUE_COLOUR, type ColourScale } from '../../shared/presentation/colour-scale.ts';
import { marksOf } from './breaches.ts';
import { legendPart, lineSign, markAt, markSign, type KeyEntry } from './key.ts';
import { inFrame, linesThrough, pointsOf, type Overlay } from './overlay.ts';
import { routePins } from './pins.ts';
import type { ChannelView, Subject } from './subject.ts';
import { INK } from './typesetter.ts';

const LINE_PX = 5;
const SECOND_PX = LINE_PX + 1;
const MARK_APART_PX = 8;

/** Every line with round ends first, to fill the corners, then with square ones, so that none covers its neighbour. */
function coloured(
  lines: PixelLines,
  values: Float32Array,
  scale: ColourScale,
  highestOnTop = false,
): Shape[] {
  const colours = Array.from(values, (value) => colourOf(scale, value));
  const round = [NO_VALUE_COLOUR, ...new Set(highestOnTop ? scale.colours : scale.colours.toReversed())].map(
    (stroke) =>
      path(
        pointsOf(lines, (i) => colours[i] === stroke),
        { stroke, lineWidth: LINE_PX },
      ),
  );
  return [...round, ...round.map((shape) => ({ ...shape, butt: true }))];
}

function excludedLines({ drive: { track, route, excluded } }: Subject, stepM: number): Lines {
  return linesThrough(
    excluded.flatMap(({ fromM, toM }) =>
      without(fromM, Math.min(toM, track.lengthM), route.gaps).map((part) => {
        const steps = Math.min(2000, Math.ceil((part.toM - part.fromM) / stepM));
        return Array.from({ length: steps + 1 }, (_, i) =>
          track.positionAtDistance(part.fromM + ((part.toM - part.fromM) * i) / steps),
        );
      }),
    ),
  );
}

export function routeOverlay(subject: Subject, channel: ChannelView | undefined, frame: Frame): Overlay {
  const { drive, summary } = subject;
  const area = boundsOf(frame);
  const resolution = metresPerPixel(frame);
  const layer = mapLayer(
    drive,
    channel?.view ?? {},
    resolution,
    area.west < -180 || area.east > 180 ? undefined : area,
  );
  const { route, pieces } = layer;
  const { first, second } = channel?.legends ?? {};
  const [driven, line] = [inFrame(route, frame), inFrame(pieces, frame)];
  const normals = normalsOf(line);
  const acrossPx = second ? SECOND_PX : 0;
  const middle = shifted(line, normals, acrossPx / 2);
  const onMap = ([x, y]: number[]) => x >= 0 && y >= 0 && x <= frame.width && y <= frame.height;
  const shapes: Shape[] = [];
  const signs: KeyEntry[] = [];

  const plain = { stroke: first ? NO_VALUE_COLOUR : INK.heading, lineWidth: first ? 2 : 3 };
  const drivenPoints = pointsOf(driven);
  shapes.push(path(drivenPoints, plain));
  const drivenM = summary.distanceM - summary.gapM;
  if (!channel || channel.measuredM < drivenM - resolution)
    signs.push(lineSign(first ? 'Driven, not measured' : 'Route', { ...plain, lineWidth: 1.4 }));
  const excluded = pointsOf(inFrame(excludedLines(subject, 2 * resolution), frame));
  if (excluded.length) {
    const paints = (scale: number) => [
      { stroke: INK.text, lineWidth: 5.5 * scale, butt: true },
      { stroke: INK.white, lineWidth: 3.5 * scale, butt: true },
    ];
    shapes.push(...paints(1).map((paint) => path(excluded, paint)));
    signs.push(lineSign('Excluded', ...paints(0.7)));
  }
  if (first) {
    const beside = shifted(line, normals, acrossPx);
    shapes.push(
      path(
        (second ? [line, beside] : [line]).flatMap((each) => pointsOf(each)),
        { stroke: INK.text, lineWidth: LINE_PX + 1.4 },
      ),
    );
    if (second) shapes.push(...coloured(beside, pieces.second, second.scale));
    shapes.push(...coloured(line, pieces.value, first.scale, channel?.ceiling));
  }
  const [dashed, flags] = first ? [middle, pieces.flags] : [driven, route.flags];
  const reckoned = pointsOf(dashed, (i) => flags[i] & IntervalFlag.reckoned);
  if (reckoned.length) {
    shapes.push(
      path(reckoned, { stroke: INK.white, lineWidth: LINE_PX + acrossPx + 2, dash: [2.5, 6], butt: true }),
    );
    signs.push(lineSign('Position by dead reckoning', { stroke: INK.muted, lineWidth: 3.5, dash: [4, 2] }));
  }
  const gaps = pointsOf(
    inFrame(
      linesThrough(
        drive.route.gaps.map(({ fromM, toM }) =>
          [fromM, toM].map((at) => drive.track.positionAtDistance(at)),
        ),
      ),
      frame,
    ),
    undefined,
    false,
  ).filter(
    ([x0, y0, x1, y1]) => Math.hypot(x1 - x0, y1 - y0) > LINE_PX && (onMap([x0, y0]) || onMap([x1, y1])),
  );
  if (gaps.length) {
    shapes.unshift(path(gaps, { stroke: INK.muted, lineWidth: 1.1, dash: [0.1, 3.5] }));
    signs.push(
      lineSign('Gap in the track: not measured', {
        stroke: INK.muted,
        lineWidth: 0.9,
        dash: [0.1, 2.4],
        butt: false,
      }),
    );
  }

  const marksBeside = new Uint8Array(pieces.flags.length);
  for (const mark of marksOf(channel)) {
    const taken = new Set<string>();
    pieces.flags.forEach((flag, i) => {
      if (!(flag & mark.flag)) return;
      const [[x, y], [rightX, rightY]] = [middleOf(line, i), middleOf(normals, i)];
      const leftPx = MARK_APART_PX * ++marksBeside[i];
      const spot = [x - rightX * leftPx, y - rightY * leftPx];
      const cell = String(spot.map((px) => Math.floor(px / MARK_APART_PX)));
      if (!onMap(spot) || taken.has(cell)) return;
      taken.add(cell);
      shapes.push(markAt(mark, spot[0], spot[1], 0.9));
    });
    if (taken.size) signs.push(markSign(mark));
  }

  const keepClear = [
    ...drivenPoints.map((points) => ({ line: points, widthPx: LINE_PX - 2 })),
    ...pointsOf(middle).map((points) => ({ line: points, widthPx: LINE_PX + acrossPx - 2 })),
  ];
  const pins = routePins(subject, frame, keepClear);
  return {
    shapes: [...shapes, ...pins.shapes],
    keepClear: [...keepClear, ...pins.keepClear],
    key: [
      ...(first ? [legendPart(first)] : []),
      ...(second
        ? [legendPart({ ...second, subtitle: `${second.subtitle}; the line to the right of travel` })]
        : []),
      { entries: [...pins.signs, ...signs] },
      ...(first ? [{ subtitle: `Resolution: ${layer.resolution}.`, entries: [] }] : []),
    ],
  };
}
