/** Keeps a Leaflet map's ground painted. Each view is drawn whole, so that no name is cut at a tile's edge. */
import { svgOverlay, type Map as LeafletMap, type SVGOverlay } from 'leaflet';
import type { BasemapDrawing } from '../../shared/api/basemap.ts';
import { boundsOf, TILE_PX, type Frame } from '../../shared/drawing/frame.ts';
import { MAP_PALETTES } from '../../shared/drawing/map-palette.ts';
import { group, type Shape } from '../../shared/drawing/shapes.ts';
import { messageOf } from '../../shared/errors.ts';
import type { Road } from '../../shared/session.ts';
import { call } from '../host/client.ts';
import { showPicture } from '../map/painter.ts';
import type { Theme } from '../state/settings.ts';
import { gridLabels } from './grid-labels.ts';
import { groundPicture } from './ground.ts';

export type BasemapStatus = Omit<BasemapDrawing, 'shapes'>;

/** Drawn beyond the view, so that following a vehicle seldom needs a new picture. */
const MARGIN_PX = 192;

function frameOf(map: LeafletMap, marginPx: number): Frame {
  const scale = TILE_PX * 2 ** map.getZoom();
  const [{ min }, { x, y }] = [map.getPixelBounds(), map.getSize()];
  const [left, top] = [min?.x ?? 0, min?.y ?? 0].map((px) => (px - marginPx) / scale);
  return { left, top, scale, width: x + 2 * marginPx, height: y + 2 * marginPx };
}

/** Leaflet places nothing beyond the world's top and foot, and would squeeze a picture that reached there. */
function withinWorld(frame: Frame): Frame {
  const top = Math.min(1, Math.max(0, frame.top));
  const bottom = Math.min(1, frame.top + frame.height / frame.scale);
  return { ...frame, top, height: Math.max(1, (bottom - top) * frame.scale) };
}

export class BasemapLayer {
  #map: LeafletMap;
  #report: (status: BasemapStatus) => void;
  #overlays: (SVGOverlay | undefined)[] = [];
  #look?: { theme: Theme; roads?: Road[]; online: boolean };
  #drawn?: { frame: Frame; look: unknown; detailed: boolean };
  #busy = false;
  #moved = false;

  constructor(map: LeafletMap, report: (status: BasemapStatus) => void) {
    this.#map = map;
    this.#report = report;
    map.on('moveend resize', this.#refresh);
  }

  show(look: { theme: Theme; roads?: Road[]; online: boolean }): void {
    this.#look = look;
    this.#map.getContainer().style.background = MAP_PALETTES[look.theme].land;
    this.#map.whenReady(this.#refresh);
  }

  remove(): void {
    this.#look = undefined;
    this.#map.off('moveend resize', this.#refresh);
    for (const overlay of this.#overlays) overlay?.remove();
  }

  /** One picture is on its way at a time, and only the newest view waits. */
  #refresh = async () => {
    this.#moved = true;
    if (this.#busy) return;
    this.#busy = true;
    while (this.#moved) {
      this.#moved = false;
      await this.#draw().catch((error: unknown) =>
        this.#report({ credits: [], detailed: false, faults: [messageOf(error)] }),
      );
    }
    this.#busy = false;
  };

  #stillCovers(view: Frame, online: boolean): boolean {
    if (!this.#drawn || this.#drawn.look !== this.#look) return false;
    const { left, top, scale, width, height } = this.#drawn.frame;
    const [x, y] = [(view.left - left) * scale, (view.top - top) * scale];
    const sparePx = Math.min(x, y, width - x - view.width, height - y - view.height);
    // Online tiles are fetched for the view alone, so there is no margin to use up.
    return scale === view.scale && sparePx >= (online ? MARGIN_PX - 16 : MARGIN_PX / 3);
  }

  async #draw(): Promise<void> {
    const look = this.#look;
    if (!look || !this.#map.getSize().x || !this.#map.getSize().y) return;
    if (!this.#stillCovers(frameOf(this.#map, 0), look.online)) {
      const frame = frameOf(this.#map, MARGIN_PX);
      const { shapes, ...status } = await call('basemap.draw', {
        frame,
        marginPx: MARGIN_PX,
        theme: look.theme,
        roads: look.roads,
      });
      // Painting takes longer than asking, so a picture for a zoom that has been left is not painted.
      if (this.#moved && frameOf(this.#map, 0).scale !== frame.scale) return;
      await this.#layGround(frame, shapes);
      this.#drawn = { frame, look, detailed: status.detailed };
      this.#report(status);
    }
    if (!this.#look) return;
    const view = withinWorld(frameOf(this.#map, 0));
    const container = this.#map.getContainer();
    this.#lay(
      1,
      view,
      this.#drawn?.detailed ? undefined : gridLabels(view, MAP_PALETTES[look.theme], container),
    );
  }

  async #layGround(whole: Frame, shapes: Shape[]): Promise<void> {
    const frame = withinWorld(whole);
    const moved = group(
      { x: 0, y: (whole.top - frame.top) * frame.scale, width: whole.width, height: whole.height },
      shapes,
    );
    const picture = await groundPicture({ ...frame, shapes: [moved] });
    if (!this.#look) return picture.close();
    const canvas = document.createElement('canvas');
    showPicture(canvas, picture, { opaque: true });
    this.#lay(0, frame, canvas);
  }

  #lay(level: number, frame: Frame, element: HTMLElement | undefined): void {
    const { south, west, north, east } = boundsOf(frame);
    this.#overlays[level]?.remove();
    // This overlay takes any element, and moves it with the map's animations.
    this.#overlays[level] =
      element &&
      svgOverlay(
        element as unknown as SVGElement,
        [
          [south, west],
          [north, east],
        ],
        {
          pane: 'tilePane',
          className: level ? 'basemap-grid' : 'basemap-ground',
        },
      ).addTo(this.#map);
  }
}
