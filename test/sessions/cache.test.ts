import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { loadCached, storeCache } from '../../src/main/sessions/cache.ts';
import { addEdit } from '../../src/main/sessions/edits.ts';
import { loadDrive } from '../../src/main/sessions/load.ts';
import { withReader } from '../../src/main/sessions/reader.ts';
import { SessionWriter } from '../../src/main/sessions/writer.ts';
import { mapLayer } from '../../src/shared/analysis/map-layer.ts';
import { driveSummary, viewSummary } from '../../src/shared/analysis/summary.ts';
import { READING_COLUMNS, toColumns } from '../../src/shared/observations.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeSimulatedSession } from '../support/simulated-drive.ts';

/** A layer's edition is no figure: it counts how often this copy of the track has been smoothed. */
const figures = (drive) =>
  JSON.stringify(
    [driveSummary(drive), viewSummary(drive, { second: 'quality' }), mapLayer(drive, {}, 2)],
    (name, value) => (name === 'edition' ? undefined : value),
  );

function expectSameFigures(path, { fromCache }) {
  const drive = withReader(path, loadCached);
  expect(drive.isFromCache).toBe(fromCache);
  expect(figures(drive)).toBe(figures(withReader(path, loadDrive)));
}

test('a cache changes no figure, and is dropped when it is outdated or incomplete', () => {
  const path = join(scratchFolder(), 'a.fieldroute');
  writeSimulatedSession(path, { durationS: 80, meta: { origin: 'imported' } });
  storeCache(path, { fromReadings: 0 });
  expectSameFigures(path, { fromCache: true });
  addEdit(path, { kind: 'exclude', fromM: 100, toM: 200 }, 'Roadworks');
  expectSameFigures(path, { fromCache: true });

  const writer = SessionWriter.reopen(path);
  writer.append({ readings: [toColumns(READING_COLUMNS, [{ tS: 99, level: 1, flags: 0 }])] });
  writer.close();
  expectSameFigures(path, { fromCache: false });

  storeCache(path, { fromReadings: 0 });
  new Database(path).exec('DELETE FROM cache WHERE part = 3').close();
  expectSameFigures(path, { fromCache: false });
});

test('a recording gets no cache that would take it past 12 bytes a reading', () => {
  const path = writeSimulatedSession(join(scratchFolder(), 'a.fieldroute'), { durationS: 20 });
  storeCache(path, { fromReadings: 0 });
  expectSameFigures(path, { fromCache: false });
});
