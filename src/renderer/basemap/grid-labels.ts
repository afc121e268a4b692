/** The degrees of the grid's lines. As text, since another canvas the size of the map would slow every frame. */
import { DomUtil } from 'leaflet';
import type { Frame } from '../../shared/drawing/frame.ts';
import { gridOf } from '../../shared/drawing/grid.ts';
import type { MapPalette } from '../../shared/drawing/map-palette.ts';

const LABEL = { widthPx: 64, heightPx: 11 };
/** Of the longitudes, and of the scale bar. */
const CLEAR_PX = { top: 34, bottom: 24 };

/** Clear of the buttons and the legend: a latitude moves aside, and a longitude is left out. */
export function gridLabels(frame: Frame, palette: MapPalette, container: HTMLElement): HTMLElement {
  const { meridians, parallels } = gridOf(frame);
  const covers = [...(container.parentElement?.children ?? [])].filter(
    (box) => box !== container,
  ) as HTMLElement[];
  const coverOf = (x: number, y: number) =>
    covers.find(
      ({ offsetLeft, offsetTop, offsetWidth, offsetHeight }) =>
        x + LABEL.widthPx > offsetLeft &&
        x < offsetLeft + offsetWidth &&
        y > offsetTop &&
        y - LABEL.heightPx < offsetTop + offsetHeight,
    );
  const sheet = DomUtil.create('div');
  sheet.ariaHidden = 'true';
  sheet.style.color = palette.label;
  sheet.style.setProperty('--halo', palette.land);
  const add = (label: string, x: number, baselineY: number) => {
    const span = DomUtil.create('span', '', sheet);
    span.textContent = label;
    // As shares, so that they keep to their lines when the map is zoomed.
    span.style.left = `${(100 * x) / frame.width}%`;
    span.style.top = `${(100 * baselineY) / frame.height}%`;
  };
  for (const { px, label } of meridians)
    if (px + LABEL.widthPx < frame.width && !coverOf(px + 4, 14)) add(label, px + 4, 14);
  for (const { px, label } of parallels) {
    const { offsetLeft = 0, offsetWidth = 0 } = coverOf(5, px - 4) ?? {};
    if (px > CLEAR_PX.top && px < frame.height - CLEAR_PX.bottom)
      add(label, offsetLeft + offsetWidth + 5, px - 4);
  }
  return sheet;
}
