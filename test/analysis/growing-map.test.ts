import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Drive } from '../../src/shared/analysis/drive.ts';
import { mapLayer } from '../../src/shared/analysis/map-layer.ts';
import { lowerBound } from '../../src/shared/arrays.ts';
import { sliceColumns } from '../../src/shared/observations.ts';
import { driveOf, rayleighDb, steadyDrive } from '../support/drives.ts';

const EVERYWHERE = { south: 49, west: 7, north: 51, east: 9 };
const piecesOf = ({ pieces }) =>
  Array.from(pieces.flags, (flags, i) => [
    pieces.distanceM[pieces.offsets[i]],
    pieces.distanceM[pieces.offsets[i + 1] - 1],
    pieces.n[i],
    pieces.value[i],
    flags,
  ]);

test('the settled part of a growing line and any later tail make up the whole line', async () => {
  const made = steadyDrive({
    lengthM: 900,
    readingAt: rayleighDb(8),
    headingAt: (distanceM) => distanceM / 3,
    hasFix: (tS) => tS < 30 || tS > 41,
  });
  const moments = fc.tuple(fc.integer({ min: 1, max: 900 }), fc.integer({ min: 0, max: 400 }));
  await fc.assert(
    fc.property(
      moments,
      fc.constantFrom('lee', '25m', '100samples'),
      fc.constantFrom(0.5, 4, 20),
      fc.constantFrom(undefined, EVERYWHERE),
      ([first, more], interval, metresPerPixel, bounds) => {
        const drive = new Drive(made.meta);
        const push = (fromS, toS) => {
          const part = (columns) =>
            sliceColumns(columns, lowerBound(columns.tS, fromS), lowerBound(columns.tS, toS));
          drive.push({ fixes: part(made.batch.fixes), readings: made.batch.readings.map(part) }, toS - 1e-6);
        };
        const layer = (part) => mapLayer(drive, { interval, thresholdDb: -2 }, metresPerPixel, bounds, part);
        push(0, first / 10);
        const early = layer('settled');
        push(first / 10, (first + more) / 10);
        const tail = layer(early.settled);
        fc.pre(tail.settled.edition === early.settled.edition);
        expect([...piecesOf(early), ...piecesOf(tail)]).toEqual(piecesOf(layer()));
      },
    ),
  );
});

test('a tail tells when what came before it is out of date', () => {
  const drive = driveOf(steadyDrive());
  const { settled } = mapLayer(drive, {}, 1, undefined, 'settled');
  const editionOf = (view) => mapLayer(drive, view, 1, undefined, settled).settled.edition;
  expect(editionOf({})).toBe(settled.edition);
  expect(editionOf({ thresholdDb: 50 })).not.toBe(settled.edition);
  drive.track.move(3, { lat: 50.001, lon: 8 }, 5);
  expect(editionOf({})).not.toBe(settled.edition);
});
