/** Many polylines in few strokes. Without a GPU, the cost is in the corners and above all in round ones. */
import { continues, simplified, type PixelLines, type Projection } from '../../shared/drawing/pixel-lines.ts';

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export interface Stroke {
  widthPx: number;
  /** One for all, or one for each line; a line without one is left out. */
  colour: string | ((line: number) => string | undefined);
  dash?: number[];
}

/** The rasteriser slows down more than in proportion on a path with very many edges. */
const POINTS_PER_STROKE = 64;
const BEYOND_EDGE_PX = 16;
const TOLERANCE_PX = 0.5;
/** A colour reaches this far into the next line, so that no casing shows between them. */
const OVERLAP_PX = 0.7;

/** Lines of one colour that follow each other, as x and y in turn. A lone reading becomes a dot as long as it is wide. */
function runOf(lines: PixelLines, first: number, end: number, widthPx: number): number[] {
  const { offsets, x, y } = lines;
  const start = offsets[first];
  const last = offsets[end] - 1;
  const followed = end < offsets.length - 1 && continues(lines, end);
  let isDot = !followed && !continues(lines, first);
  const run: number[] = [];
  for (let i = start; i <= last; i++) {
    run.push(x[i], y[i]);
    isDot &&= Math.abs(x[i] - x[start]) + Math.abs(y[i] - y[start]) < 2;
  }
  if (isDot) return [x[start] - widthPx / 2, y[start], x[start] + widthPx / 2, y[start]];
  const simple = simplified(run, TOLERANCE_PX);
  if (followed) {
    const dx = x[last + 2] - x[last];
    const dy = y[last + 2] - y[last];
    const share = OVERLAP_PX / (Math.sqrt(dx * dx + dy * dy) || 1);
    simple.push(x[last] + dx * share, y[last] + dy * share);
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
  const byColour = new Map<string, number[][]>();
  for (let first = 0, end = 1; first < count; first = end++) {
    const style = colourOf(first);
    if (!style || lines.offsets[first] === lines.offsets[end]) continue;
    while (end < count && continues(lines, end) && colourOf(end) === style) end++;
    const run = runOf(lines, first, end, lineWidth);
    if (!byColour.get(style)?.push(run)) byColour.set(style, [run]);
  }
  const outside = (x: number, y: number) =>
    (x < -BEYOND_EDGE_PX ? 1 : x > widthPx + BEYOND_EDGE_PX ? 2 : 0) |
    (y < -BEYOND_EDGE_PX ? 4 : y > heightPx + BEYOND_EDGE_PX ? 8 : 0);

  Object.assign(context, { lineWidth, lineJoin: 'miter', miterLimit: 1.5 });
  context.setLineDash(dash);
  for (const [style, runs] of byColour) {
    context.strokeStyle = style;
    context.beginPath();
    let points = 0;
    for (const run of runs) {
      for (let i = 2, penDown = false; i < run.length; i += 2) {
        if (outside(run[i - 2], run[i - 1]) & outside(run[i], run[i + 1])) {
          penDown = false;
          continue;
        }
        if (points++ > POINTS_PER_STROKE && !(penDown && dash.length)) {
          context.stroke();
          context.beginPath();
          // Going over the last step again keeps the corner whole.
          if (penDown) i -= 2;
          [points, penDown] = [0, false];
        }
        if (!penDown) context.moveTo(run[i - 2], run[i - 1]);
        context.lineTo(run[i], run[i + 1]);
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
