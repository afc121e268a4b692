import { DomUtil, Layer, type LatLng, type Map as LeafletMap, type Point, type ZoomAnimEvent } from 'leaflet';
import type { Projection } from '../../shared/drawing/pixel-lines.ts';
import { notifyError } from '../state/notices.ts';
import { showPicture } from './painter.ts';
import { MARGIN, SPARE_MARGIN, viewportOf, type Viewport } from './use-viewport.ts';

/** Draws in CSS pixels on a cleared canvas. `toPixel` and `project` turn positions into those. */
export type Paint = (context: CanvasRenderingContext2D, projection: Projection) => void;

export interface PaintedElsewhere {
  picture(projection: Projection): Promise<ImageBitmap>;
  /** The picture for a view that the map does not have yet, if one is to be had. */
  ahead(projection: Projection, viewport: Viewport): Promise<ImageBitmap> | undefined;
}

/** The view that a canvas is painted for. `origin` is its top left corner, in the world's pixels. */
interface Painted {
  origin: Point;
  centre: LatLng;
  zoom: number;
  projection: Projection;
}

const RESTING_MS = 120;

/** One canvas that moves and scales with the map, and is painted again when the map comes to rest. */
export class PaintedLayer extends Layer {
  #canvas: HTMLCanvasElement;
  #paint?: Paint | PaintedElsewhere;
  #painted?: Painted;
  /** One zoom step in and one out, made while the map rests. They stand in until the real picture comes. */
  #ahead: { painted: Painted; picture: ImageBitmap }[] = [];
  /** Counts what makes a picture that is on its way useless as one `#ahead`. */
  #changes = 0;
  /** One picture is on its way at a time, and only the newest waits. */
  #busy = false;
  #waits = false;
  /** The canvas does not show the newest paint, and no picture of that is on its way. */
  #outdated = false;
  #frame = 0;
  #timer = 0;
  #resting = 0;
  #patienceMs: number;

  constructor(name: string, zIndex: number, patienceMs: number) {
    super();
    this.#patienceMs = patienceMs;
    this.#canvas = DomUtil.create('canvas', `map-canvas map-canvas-${name} leaflet-zoom-animated`);
    this.#canvas.style.zIndex = String(zIndex);
  }

  override onAdd(map: LeafletMap): this {
    map.getPanes().overlayPane.append(this.#canvas);
    this.#schedule();
    return this;
  }

  override onRemove(): this {
    this.#cancel();
    this.#dropAhead();
    this.#canvas.remove();
    return this;
  }

  override getEvents() {
    return {
      movestart: () => this.#stopLookingAhead(),
      zoomanim: (event: unknown) => {
        this.#cancel();
        this.#place((event as ZoomAnimEvent).center, (event as ZoomAnimEvent).zoom);
      },
      viewreset: () => this.#place(),
      moveend: () => {
        if (!this.#outdated && this.#covers(this.#painted, SPARE_MARGIN)) return this.#lookAheadAtRest();
        this.#useAhead();
        this.#scheduleUnlessAnswered();
      },
      drag: () => this.#painted && !this.#covers(this.#painted, 0) && this.#scheduleUnlessAnswered(),
    };
  }

  setPaint(paint: Paint | PaintedElsewhere): void {
    this.#paint = paint;
    this.#outdated = true;
    this.#dropAhead();
    if (this._map) this.#schedule();
  }

  /** Whether a picture is for the present zoom and size, and reaches a share of the view beyond each edge. */
  #covers(painted: Painted | undefined, share: number): boolean {
    const map = this._map;
    if (painted?.zoom !== map.getZoom() || painted.projection.widthPx !== this.#sizePx().x) return false;
    const size = map.getSize();
    const { x, y } = map.latLngToContainerPoint(painted.centre);
    const shift = Math.max(Math.abs(x / size.x - 0.5), Math.abs(y / size.y - 0.5));
    return painted.projection.heightPx === this.#sizePx().y && shift <= MARGIN - share;
  }

  #sizePx(): Point {
    const size = this._map.getSize();
    return size.add(size.multiplyBy(MARGIN).round().multiplyBy(2));
  }

  #viewAt(zoom: number): Painted {
    const map = this._map;
    const [centre, size] = [map.getCenter(), this.#sizePx()];
    const origin = map.project(centre, zoom).subtract(size.divideBy(2)).round();
    const worldPx = map.getPixelWorldBounds(zoom).getSize().x;
    const projection = { worldPx, left: origin.x, top: origin.y, widthPx: size.x, heightPx: size.y };
    return { origin, centre, zoom, projection };
  }

  /** Puts what was last painted where it belongs in a view, without painting it again. */
  #place(centre = this._map.getCenter(), zoom = this._map.getZoom()): void {
    if (!this.#painted) return;
    const map = this._map;
    const scale = map.getZoomScale(zoom, this.#painted.zoom);
    const viewCorner = map.project(centre, zoom).subtract(map.getSize().divideBy(2));
    const pixelOrigin =
      zoom === map.getZoom()
        ? map.getPixelOrigin()
        : viewCorner.subtract(map.containerPointToLayerPoint([0, 0])).round();
    DomUtil.setTransform(this.#canvas, this.#painted.origin.multiplyBy(scale).subtract(pixelOrigin), scale);
  }

  #cancel(): void {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#timer);
    this.#timer = 0;
  }

  #scheduleUnlessAnswered(): void {
    if (!this.#patienceMs) this.#schedule();
    else this.#timer ||= window.setTimeout(() => this.#schedule(), this.#patienceMs);
  }

  /** What is painted here waits for the next frame, so that many changes make one painting. */
  #schedule(): void {
    this.#cancel();
    const repaint = () => void this.#repaint().catch(notifyError);
    if (typeof this.#paint === 'function') this.#frame = requestAnimationFrame(repaint);
    else repaint();
  }

  #isZooming(): boolean {
    return Boolean(this._map.getPane('mapPane')?.classList.contains('leaflet-zoom-anim'));
  }

  async #repaint(): Promise<void> {
    const [map, paint] = [this._map, this.#paint];
    // A zoom under way ends with a `moveend`, and so does getting a size.
    if (!paint || !map.getSize().x || !map.getSize().y || this.#isZooming()) return;
    this.#waits = this.#busy;
    if (this.#busy) return;
    this.#outdated = false;
    const painted = this.#viewAt(map.getZoom());
    if (typeof paint === 'function') return this.#draw(painted, paint);

    this.#busy = true;
    const picture = await paint.picture(painted.projection).finally(() => (this.#busy = false));
    if (!this._map) return picture.close();
    const isOvertaken = painted.zoom !== map.getZoom() && this.#painted?.zoom === map.getZoom();
    if (this.#isZooming() || isOvertaken) {
      picture.close();
      this.#outdated = true;
    } else this.#show(painted, picture);
    if (this.#waits) this.#schedule();
    else if (!this.#outdated) this.#lookAheadAtRest();
  }

  #take(painted: Painted): void {
    const { widthPx, heightPx } = painted.projection;
    this.#painted = painted;
    this.#place();
    Object.assign(this.#canvas.style, { width: `${widthPx}px`, height: `${heightPx}px` });
  }

  #show(painted: Painted, picture: ImageBitmap): void {
    this.#take(painted);
    showPicture(this.#canvas, picture);
  }

  #draw(painted: Painted, paint: Paint): void {
    const canvas = this.#canvas;
    const { widthPx, heightPx } = painted.projection;
    this.#take(painted);
    const [width, height] = [widthPx, heightPx].map((cssPx) => Math.round(cssPx * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d');
    if (!context) return;
    context.reset();
    context.scale(width / widthPx, height / heightPx);
    paint(context, painted.projection);
  }

  #lookAheadAtRest(): void {
    const paint = this.#paint;
    this.#stopLookingAhead();
    if (typeof paint !== 'object') return;
    // The real question about that view will tell of any fault.
    this.#resting = window.setTimeout(() => this.#lookAhead(paint).catch(() => {}), RESTING_MS);
  }

  async #lookAhead(paint: PaintedElsewhere): Promise<void> {
    const map = this._map;
    this.#dropAhead();
    const changes = this.#changes;
    for (const zoom of [map.getZoom() + 1, map.getZoom() - 1]) {
      const painted = this.#viewAt(zoom);
      const picture = await paint.ahead(painted.projection, viewportOf(map, zoom));
      if (!picture || changes !== this.#changes) return picture?.close();
      this.#ahead.push({ painted, picture });
    }
  }

  #stopLookingAhead(): void {
    clearTimeout(this.#resting);
    this.#changes++;
  }

  #dropAhead(): void {
    this.#stopLookingAhead();
    for (const { picture } of this.#ahead.splice(0)) picture.close();
  }

  /** One that fits the view, or else one from further out, where the present picture leaves the edges blank. */
  #useAhead(): void {
    const zoom = this._map.getZoom();
    const index = this.#ahead.findIndex(
      ({ painted }) =>
        this.#covers(painted, 0) || (zoom < painted.zoom + 0.5 && painted.zoom < (this.#painted?.zoom ?? 0)),
    );
    if (index < 0) return;
    const [{ painted, picture }] = this.#ahead.splice(index, 1);
    this.#show(painted, picture);
  }
}
