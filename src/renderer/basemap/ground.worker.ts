import { servePictures } from '../map/painter.ts';
import type { Ground } from './ground.ts';
import { paintShapes } from './paint.ts';

let fontsLoaded: Promise<unknown> | undefined;

servePictures<Ground>(async (context, { shapes, family, faces }) => {
  const { fonts } = self as unknown as { fonts: FontFaceSet };
  // A face that fails to load leaves its letters to the system's font.
  await (fontsLoaded ??= Promise.allSettled(
    faces.map(({ name, source, ...rest }) =>
      new FontFace(name, source, rest).load().then((face) => fonts.add(face)),
    ),
  ));
  await paintShapes(context, shapes, family);
});
