/** Paints a picture on a canvas: a basemap, or a page of the report. */
import {
  HALO_EM,
  type ImageShape,
  type PathShape,
  type Shape,
  type TextShape,
} from '../../shared/drawing/shapes.ts';
import { RADIANS_PER_DEGREE } from '../../shared/route/geodesy.ts';

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

const imagesIn = (shapes: Shape[]): ImageShape[] =>
  shapes.flatMap((shape) =>
    shape.kind === 'group' ? imagesIn(shape.shapes) : shape.kind === 'image' ? [shape] : [],
  );

function paintPath(
  context: Context,
  { d, fill, stroke, lineWidth = 1, dash = [], butt, opacity = 1 }: PathShape,
) {
  const outline = new Path2D(d);
  context.globalAlpha = opacity;
  if (fill) {
    context.fillStyle = fill;
    context.fill(outline);
  }
  if (!stroke) return;
  Object.assign(context, { strokeStyle: stroke, lineWidth, lineCap: butt ? 'butt' : 'round' });
  context.setLineDash(dash);
  context.stroke(outline);
}

function paintText(context: Context, shape: TextShape, family: string) {
  const { text, x, y, size, colour, bold, align = 'left', angleDeg = 0, halo } = shape;
  context.translate(x, y);
  context.rotate(angleDeg * RADIANS_PER_DEGREE);
  Object.assign(context, {
    font: `${bold ? 700 : 400} ${size}px ${family}`,
    textAlign: align,
    fillStyle: colour,
  });
  if (halo) Object.assign(context, { strokeStyle: halo, lineWidth: size * HALO_EM }).strokeText(text, 0, 0);
  context.fillText(text, 0, 0);
}

export async function paintShapes(context: Context, shapes: Shape[], family: string): Promise<void> {
  const decode = ({ bytes }: ImageShape) =>
    createImageBitmap(new Blob([bytes.slice()])).catch(() => undefined);
  const bitmaps = new Map(
    await Promise.all(imagesIn(shapes).map(async (image) => [image, await decode(image)] as const)),
  );
  Object.assign(context, {
    lineJoin: 'round',
    textRendering: 'geometricPrecision',
    imageSmoothingQuality: 'high',
  });
  const paint = (shape: Shape) => {
    context.save();
    if (shape.kind === 'path') paintPath(context, shape);
    else if (shape.kind === 'text') paintText(context, shape, family);
    else if (shape.kind === 'image') {
      const bitmap = bitmaps.get(shape);
      if (bitmap) context.drawImage(bitmap, shape.x, shape.y, shape.width, shape.height);
    } else {
      context.beginPath();
      context.rect(shape.x, shape.y, shape.width, shape.height);
      context.clip();
      context.transform(shape.scale, 0, 0, shape.scale, shape.x, shape.y);
      shape.shapes.forEach(paint);
    }
    context.restore();
  };
  shapes.forEach(paint);
  bitmaps.forEach((bitmap) => bitmap?.close());
}
