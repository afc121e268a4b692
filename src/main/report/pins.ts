/** The start, the end, the operator's markers and distances along the route, on a map. */
import { touches } from '../../shared/analysis/stretches.ts';
import { metresPerPixel, type Frame } from '../../shared/drawing/frame.ts';
import { roundUpNicely } from '../../shared/method/intervals.ts';
import { formatNumber } from '../../shared/presentation/format.ts';
import { path, rectangle, text, type Paint, type Shape } from '../../shared/drawing/shapes.ts';
import type { LatLon } from '../../shared/route/geodesy.ts';
import type { KeyEntry } from './key.ts';
import { Crowding, inFrame, linesThrough, pointsOf, type Overlay } from './overlay.ts';
import type { Subject } from './subject.ts';
import { INK } from './typesetter.ts';

const MOST_MARKERS = 99;
const STALK_PX = 22;
const HEAD_PX = 7;
const POSTS_APART_PX = 170;
const MOST_POSTS = 2000;

function disc(x: number, y: number, radius: number, paint: Paint): Shape {
  const around = Array.from({ length: 20 }, (_, i) => (i * Math.PI) / 10);
  return path(
    [around.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)])],
    paint,
  );
}

const badge =
  (label: string, fill: string) =>
  (x: number, y: number, radius = 4.2): Shape[] => [
    disc(x, y, radius, { fill, stroke: INK.white, lineWidth: radius / 7 }),
    text(label, x, y + radius * 0.42, {
      size: radius * 1.15,
      colour: INK.white,
      bold: true,
      align: 'center',
    }),
  ];

const post =
  (label: string) =>
  (x: number, y: number, radius = 4.2): Shape[] => {
    const width = radius * (0.8 + 0.75 * label.length);
    return [
      rectangle(
        { x: x - width / 2, y: y - radius * 0.85, width, height: radius * 1.7 },
        { fill: INK.white, stroke: INK.text, lineWidth: radius / 12 },
      ),
      text(label, x, y + radius * 0.47, { size: radius * 1.3, colour: INK.text, align: 'center' }),
    ];
  };

/** Each stands on a stalk that leans away from the route, so that it hides no measurement. */
export function routePins({ drive, summary }: Subject, frame: Frame, route: Overlay['keepClear']) {
  const { track } = drive;
  const shapes: Shape[] = [];
  const signs: KeyEntry[] = [];
  const keepClear: Overlay['keepClear'] = [];
  const crowding = new Crowding(route, frame);
  const onMap = (x: number, y: number, insetPx: number) =>
    Math.min(x, y, frame.width - x, frame.height - y) >= insetPx;
  const pin = (at: LatLon, sign: ReturnType<typeof badge>, onlyIfClear = false): boolean => {
    const [[x, y]] = pointsOf(inFrame(linesThrough([[at]]), frame));
    if (!onMap(x, y, 0)) return false;
    const [{ headX, headY, head, hides }] = [0, 1, -1, 2, -2, 3, -3, 4]
      .map((eighths) => {
        const [headX, headY] = [
          x + STALK_PX * Math.sin((eighths * Math.PI) / 4),
          y - STALK_PX * Math.cos((eighths * Math.PI) / 4),
        ];
        const head = { x: headX - HEAD_PX, y: headY - HEAD_PX, width: 2 * HEAD_PX, height: 2 * HEAD_PX };
        return {
          headX,
          headY,
          head,
          hides: onMap(headX, headY, 2 * HEAD_PX) ? crowding.under(head) : Number.MAX_VALUE,
        };
      })
      .sort((a, b) => a.hides - b.hides);
    if (hides && onlyIfClear) return false;
    shapes.push(
      path([[x, y, headX, headY]], { stroke: INK.text, lineWidth: 0.8 }),
      ...sign(headX, headY, HEAD_PX),
    );
    crowding.take(head);
    keepClear.push({ line: [headX - HEAD_PX, headY, headX + HEAD_PX, headY], widthPx: 2 * HEAD_PX });
    return true;
  };
  for (const [label, distanceM] of Object.entries({ Start: 0, End: track.lengthM })) {
    const sign = badge(label[0], INK.heading);
    if (pin(track.positionAtDistance(distanceM), sign)) signs.push({ label, sign });
  }
  const markers = summary.events.filter(({ kind }) => kind === 'marker').slice(0, MOST_MARKERS);
  if (markers.filter(({ place }, i) => place && pin(place, badge(String(i + 1), INK.warn))).length)
    signs.push({ label: 'Marker, as numbered under Events', sign: badge('1', INK.warn) });
  // These tie the map to the plot and the tables, which go by distance.
  const stepM = roundUpNicely(Math.max(POSTS_APART_PX * metresPerPixel(frame), track.lengthM / MOST_POSTS));
  let posts = 0;
  for (let atM = stepM; atM < track.lengthM; atM += stepM) {
    const label = formatNumber(atM / 1000, Math.max(0, 3 - Math.floor(Math.log10(stepM))));
    const inGap = touches(drive.route.gaps, atM, atM + 1e-3);
    if (!inGap && pin(track.positionAtDistance(atM), post(label), true)) posts++;
  }
  if (posts) signs.push({ label: 'Distance along the route, km', sign: post('5') });
  return { shapes, signs, keepClear };
}
