/** The basemap as a picture, painted away from the page's thread. */
import type { Picture, Shape } from '../../shared/drawing/shapes.ts';
import { Painter } from '../map/painter.ts';

const FONT = 'Inter Variable';

export interface Ground {
  shapes: Shape[];
  family: string;
  /** A worker does not see the page's fonts. */
  faces: { name: string; source: string; weight: string; unicodeRange: string }[];
}

const painter = new Painter<Ground>(
  'The map',
  () => new Worker(new URL('./ground.worker.ts', import.meta.url)),
);

let faces: Ground['faces'] | undefined;

const facesOfPage = () =>
  [...document.styleSheets]
    .flatMap(({ cssRules }) => [...cssRules])
    .filter((rule) => rule instanceof CSSFontFaceRule)
    .filter(({ style }) => style.getPropertyValue('font-family').includes(FONT))
    .map(({ style }) => ({
      name: FONT,
      source: style.getPropertyValue('src'),
      weight: style.getPropertyValue('font-weight'),
      unicodeRange: style.getPropertyValue('unicode-range'),
    }));

export const groundPicture = ({ shapes, width, height }: Picture): Promise<ImageBitmap> =>
  painter.picture(
    { shapes, family: `'${FONT}', sans-serif`, faces: (faces ??= facesOfPage()) },
    { widthPx: width, heightPx: height },
  );
