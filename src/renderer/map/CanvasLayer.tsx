import { useLayoutEffect, useState } from 'react';
import { useMap } from 'react-leaflet';
import { PaintedLayer, type Paint, type PaintedElsewhere } from './painted-layer.ts';

export type { Paint, PaintedElsewhere };

interface Props {
  name: string;
  /** A higher one lies on top. */
  zIndex?: number;
  /** Each new one is painted, so memoise it. A layer keeps to one of the two kinds. */
  paint: Paint | PaintedElsewhere;
  /** A new `paint` follows every move of the map, so the old one is painted again only if that is late. */
  answersMoves?: boolean;
}

const PATIENCE_MS = 400;

export function CanvasLayer({ name, zIndex = 100, paint, answersMoves }: Props) {
  const map = useMap();
  const [layer] = useState(() => new PaintedLayer(name, zIndex, answersMoves ? PATIENCE_MS : 0));
  useLayoutEffect(() => {
    layer.addTo(map);
    return () => void layer.remove();
  }, [layer, map]);
  useLayoutEffect(() => layer.setPaint(paint), [layer, paint]);
  return null;
}
