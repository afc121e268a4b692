/** Many polylines in few strokes. Without a GPU, the cost is in the corners and above all in round ones. */
import { continues, type PixelLines, type Projection } from '../../shared/drawing/pixel-lines.ts';

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export interface Stroke {
  widthPx: number;
  /** One for all, or one for each line; a line without one is left out. */
  colour: string | ((line: number) => string | undefined);
  dash?: number[];
}

type Spot = { x: number; y: number };

/** The rasteriser slows down more than in proportion on a path with very many edges. */
const POINTS_PER_STROKE = 64;
const BEYOND_EDGE_PX = 16;
const TOLERANCE_PX = 0.5;
/** A colour reaches this far into the next line, so that no casing shows between them. */
const OVERLAP_PX = 0.7;

/** Douglas and Peucker's. Leaflet has it too, but does not load in a worker. */
function simplified(run: Spot[]): Spot[] {
  const kept = [run[0]];
  for (let from = 0, ends = [run.length - 1]; ends.length;) {
    const to = ends[ends.length - 1];
    const dx = run[to].x - run[from].x;
    const dy = run[to].y - run[from].y;
    let farthest = 0;
    for (let i = from + 1, mostPx2 = TOLERANCE_PX ** 2; i < to; i++) {
      const x = run[i].x - run[from].x;
      const y = run[i].y - run[from].y;
      const share = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
      const awayPx2 = (x - dx * share) ** 2 + (y - dy * share) ** 2;
      if (!(awayPx2 > mostPx2)) continue;
      farthest = i;
      mostPx2 = awayPx2;
    }
    if (farthest) ends.push(farthest);
    else {
      kept.push(run[to]);
      from = to;
      ends.pop();
    }
  }
  return kept;
}

/** Lines of one colour that follow each other, as one. A lone reading becomes a dot as long as it is wide. */
function runOf(lines: PixelLines, first: number, end: number, widthPx: number): Spot[] {
  const { offsets, x, y } = lines;
  const run: Spot[] = [];
  for (let i = offsets[first]; i < offsets[end]; i++) run.push({ x: x[i], y: y[i] });
  const start = run[0];
  const last = run[run.length - 1];
  const followed = end < offsets.length - 1 && continues(lines, end);
  const isDot = ({ x: atX, y: atY }: Spot) => Math.abs(atX - start.x) + Math.abs(atY - start.y) < 2;
  if (!followed && !continues(lines, first) && run.every(isDot))
    return [-0.5, 0.5].map((side) => ({ x: start.x + side * widthPx, y: start.y }));
  const simple = simplified(run);
  if (followed) {
    const dx = x[offsets[end] + 1] - last.x;
    const dy = y[offsets[end] + 1] - last.y;
    const share = OVERLAP_PX / (Math.sqrt(dx * dx + dy * dy) || 1);
    simple.push({ x: last.x + dx * share, y: last.y + dy * share });
  }
  return simple;
}

export function strokeLines(
  context: Context,
  { widthPx, heightPx }: Projection,
  lines: PixelLines,
  { widthPx: lineWidth, colour, dash = [] }: Stroke,
): void {
  const colourOf = typeof colour === 'string' ? () => colour : colour;
  const count = lines.offsets.length - 1;
  const byColour = new Map<string, Spot[][]>();
  for (let first = 0, end = 1; first < count; first = end++) {
    const style = colourOf(first);
    if (!style || lines.offsets[first] === lines.offsets[end]) continue;
    while (end < count && continues(lines, end) && colourOf(end) === style) end++;
    const run = runOf(lines, first, end, lineWidth);
    if (!byColour.get(style)?.push(run)) byColour.set(style, [run]);
  }
  const outside = ({ x, y }: Spot) =>
    (x < -BEYOND_EDGE_PX ? 1 : x > widthPx + BEYOND_EDGE_PX ? 2 : 0) |
    (y < -BEYOND_EDGE_PX ? 4 : y > heightPx + BEYOND_EDGE_PX ? 8 : 0);

  Object.assign(context, { lineWidth, lineJoin: 'miter', miterLimit: 1.5 });
  context.setLineDash(dash);
  for (const [style, runs] of byColour) {
    context.strokeStyle = style;
    context.beginPath();
    let points = 0;
    for (const run of runs) {
      for (let i = 1, penDown = false; i < run.length; i++) {
        if (outside(run[i - 1]) & outside(run[i])) {
          penDown = false;
          continue;
        }
        if (points++ > POINTS_PER_STROKE && !(penDown && dash.length)) {
          context.stroke();
          context.beginPath();
          // Going over the last step again keeps the corner whole.
          if (penDown) i--;
          [points, penDown] = [0, false];
        }
        if (!penDown) context.moveTo(run[i - 1].x, run[i - 1].y);
        context.lineTo(run[i].x, run[i].y);
        penDown = true;
      }
    }
    context.stroke();
  }
  context.setLineDash([]);
}

/** A value of the theme in force, such as `--accent`. */
export const themeValue = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(name);

export const LINE_PX = 6;

/** The theme's colours for a line, to be handed to a worker, which cannot read them. */
export const themeInks = () => ({
  halo: themeValue('--map-halo'),
  edge: themeValue('--map-edge'),
  unmeasured: themeValue('--muted'),
});
export type Inks = ReturnType<typeof themeInks>;

/** A dark edge inside a light one, so that the darkest and the lightest class both stand out on any basemap. */
export const casing = ({ halo, edge }: Inks, widthPx: number): Stroke[] => [
  { widthPx: widthPx + 4, colour: halo },
  { widthPx: widthPx + 2, colour: edge },
];
