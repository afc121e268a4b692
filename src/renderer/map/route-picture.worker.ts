import { paintRoute } from './paint-route.ts';
import { servePictures } from './painter.ts';
import type { RouteSubject } from './route-picture.ts';

servePictures<RouteSubject>((context, { projection, look }) => paintRoute(context, projection, look));
