import { latLngBounds, type Map as LeafletMap } from 'leaflet';
import { useEffectEvent, useLayoutEffect, useState } from 'react';
import { useMap } from 'react-leaflet';
import type { Bounds } from '../../shared/route/geodesy.ts';
import { fromLeaflet, toLeaflet } from './MapFrame.tsx';

/** How far beyond each edge the map is drawn, as a share of its size, so that a pan uncovers no blank. */
export const MARGIN = 0.2;
/** A map that comes to rest with this much of it left needs nothing new. */
export const SPARE_MARGIN = 0.08;

const EQUATOR_M = 40_075_017;
const TILE_PX = 256;

export interface Viewport {
  bounds: Bounds;
  metresPerPixel: number;
}

/** About the map's centre, at its own zoom or another. */
export function viewportOf(map: LeafletMap, zoom = map.getZoom()): Viewport {
  const centre = map.getCenter();
  const [middle, half] = [map.project(centre, zoom), map.getSize().divideBy(2)];
  const corners = [middle.subtract(half), middle.add(half)].map((corner) => map.unproject(corner, zoom));
  return {
    bounds: fromLeaflet(latLngBounds(corners).pad(MARGIN)),
    // By whole degrees of latitude, so that a pan does not change the resolution.
    metresPerPixel: (EQUATOR_M * Math.cos((Math.round(centre.lat) * Math.PI) / 180)) / (TILE_PX * 2 ** zoom),
  };
}

/** What the map shows, and its margin. Changes with the zoom, and when a move uses the margin up. */
export function useViewport(): Viewport {
  const map = useMap();
  const [viewport, setViewport] = useState(() => viewportOf(map));
  const leftMargin = useEffectEvent(() => !toLeaflet(viewport.bounds).contains(map.getBounds()));
  useLayoutEffect(() => {
    const moveend = () => {
      const now = viewportOf(map);
      const needed = map.getBounds().pad(SPARE_MARGIN);
      setViewport((before) =>
        before.metresPerPixel === now.metresPerPixel && toLeaflet(before.bounds).contains(needed)
          ? before
          : now,
      );
    };
    const handlers = { moveend, drag: () => leftMargin() && moveend() };
    map.on(handlers);
    // An earlier layer may have moved the map since this one was rendered.
    moveend();
    return () => void map.off(handlers);
  }, [map]);
  return viewport;
}
