/** A page of the report as pixels: for the preview, a PNG file and the printer. */
import { rectangle, type Picture } from '../../shared/drawing/shapes.ts';
import { paintShapes } from '../basemap/paint.ts';
import { call } from '../host/client.ts';

const FAMILY = 'FieldrouteReport';
const POINTS_PER_INCH = 72;
const PNG_DPI = 200;
const PRINT_DPI = 300;

async function loadFonts(): Promise<void> {
  const { regular, bold } = await call('report.fonts');
  for (const [weight, bytes] of Object.entries({ 400: regular, 700: bold }))
    document.fonts.add(await new FontFace(FAMILY, bytes.slice(), { weight }).load());
}

let fonts: Promise<void> | undefined;

export async function pageCanvas(
  { width, height, shapes }: Picture,
  pixelsPerPoint: number,
): Promise<HTMLCanvasElement> {
  await (fonts ??= loadFonts().catch((error: unknown) => {
    fonts = undefined;
    throw error;
  }));
  const paper = rectangle({ x: 0, y: 0, width: width + 1, height: height + 1 }, { fill: '#ffffff' });
  const canvas = Object.assign(document.createElement('canvas'), {
    width: Math.round(width * pixelsPerPoint),
    height: Math.round(height * pixelsPerPoint),
  });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(pixelsPerPoint, pixelsPerPoint);
  await paintShapes(context, [paper, ...shapes], FAMILY);
  return canvas;
}

export async function pagePng(page: Picture): Promise<Uint8Array<ArrayBuffer>> {
  const canvas = await pageCanvas(page, PNG_DPI / POINTS_PER_INCH);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error('The picture could not be made.');
  return new Uint8Array(await blob.arrayBuffer());
}

/** The print style sheet shows this one page and nothing of the app. */
export async function printPage(page: Picture): Promise<void> {
  const canvas = await pageCanvas(page, PRINT_DPI / POINTS_PER_INCH);
  canvas.className = 'report-printed';
  const paper = new CSSStyleSheet();
  paper.replaceSync(`@page { size: ${page.width}pt ${page.height}pt; margin: 0 }`);
  document.querySelector('.report-printed')?.remove();
  document.body.append(canvas);
  document.adoptedStyleSheets = [paper];
  const tidy = () => {
    canvas.remove();
    document.adoptedStyleSheets = [];
  };
  addEventListener('afterprint', tidy, { once: true });
  print();
}
