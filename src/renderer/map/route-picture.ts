import type { Projection } from '../../shared/drawing/pixel-lines.ts';
import type { RouteLook } from './paint-route.ts';
import { Painter } from './painter.ts';

export interface RouteSubject {
  look: RouteLook;
  projection: Projection;
}

export const routePainter = new Painter<RouteSubject>(
  'The route',
  () => new Worker(new URL('./route-picture.worker.ts', import.meta.url)),
);

export const routePicture = (look: RouteLook, projection: Projection): Promise<ImageBitmap> =>
  routePainter.picture({ look, projection }, projection);
