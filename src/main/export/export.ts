import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { driveSummary } from '../../shared/analysis/summary.ts';
import { UserError, type Progress } from '../../shared/errors.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../../shared/export-formats.ts';
import { writeWhole } from '../runtime/output-file.ts';
import type { Session } from '../sessions/load.ts';
import { csv } from './csv.ts';
import { geojson } from './geojson.ts';
import { writeGeopackage } from './geopackage.ts';
import { gpx } from './gpx.ts';
import { kml } from './kml.ts';
import { inPieces, type Table } from './table.ts';
import { colourKey, tableOf, type TableChoice } from './tables.ts';

export interface ExportChoice extends TableChoice {
  decimalComma?: boolean;
}

export function formatOf(path: string): ExportFormat {
  const extension = extname(path)
    .slice(1)
    .toLowerCase()
    .replace(/^json$/, 'geojson');
  if (Object.hasOwn(EXPORT_FORMATS, extension)) return extension as ExportFormat;
  throw new UserError(
    `The format of ${path} is not known. End its name in one of .${Object.keys(EXPORT_FORMATS).join(', .')}.`,
  );
}

const ROWS_BETWEEN_REPORTS = 1024;

function watched(table: Table, progress: Progress): Table {
  function* rows() {
    let done = 0;
    for (const row of table.rows) {
      if (done++ % ROWS_BETWEEN_REPORTS === 0) progress(done / table.count, 'Writing');
      yield row;
    }
  }
  return { ...table, rows: rows() };
}

/** Gives the number of rows. The stream is left open. */
export async function exportCsv(session: Session, choice: ExportChoice, stream: Writable): Promise<number> {
  const table = tableOf(session, choice);
  await pipeline(csv(table, choice.decimalComma ?? false), stream, { end: false });
  return table.count;
}

/** Gives the number of rows. */
export async function exportToFile(
  session: Session,
  choice: ExportChoice,
  path: string,
  overwrite: boolean,
  progress: Progress,
): Promise<number> {
  const format = formatOf(path);
  if (format === 'gpx' && choice.table !== 'track')
    throw new UserError('GPX holds only the track. Export the track, or choose another format.');
  const table = watched(tableOf(session, choice), progress);
  const writers = {
    csv: () => csv(table, choice.decimalComma ?? false),
    xlsx: async () => (await import('./xlsx.ts')).xlsx(table),
    geojson: () => inPieces(geojson(table)),
    kml: () => inPieces(kml(table, colourKey(session, choice))),
    gpx: () => inPieces(gpx(table, driveSummary(session.drive).events)),
  };
  await writeWhole(path, overwrite, async (temporaryPath) =>
    format === 'gpkg'
      ? writeGeopackage(table, temporaryPath)
      : writeFile(temporaryPath, await writers[format]()),
  );
  return table.count;
}
