/**
 * The track, the samples and the default intervals of a long drive, kept in its file so that it opens quickly.
 * Reports and verdicts never use it: the digest vouches for the observations alone.
 */
import { statSync } from 'node:fs';
import { Drive, type DriveOutline } from '../../shared/analysis/drive.ts';
import { evaluate, keptEvaluation } from '../../shared/analysis/evaluate.ts';
import type { Evaluation } from '../../shared/analysis/evaluation.ts';
import type { View } from '../../shared/analysis/view.ts';
import { noProgress, type Progress } from '../../shared/errors.ts';
import { VERSION } from '../runtime/product.ts';
import { loadDrive } from './load.ts';
import { withReader, type SessionReader } from './reader.ts';
import { FIXES, MOTION, readingsOf } from './schema.ts';
import { SessionWriter } from './writer.ts';

/** Raise it when the same observations come to give another track or other samples. */
const METHOD_REVISION = 1;
/** A shorter drive opens quickly without. */
const CACHED_FROM_READINGS = 2_000_000;
/** Up to this many readings, a recording's small file counts for more than its quick opening. */
const SMALL_RECORDING = { readings: 10_000_000, bytesPerReading: 12 };
const PART_BYTES = 2 ** 20;

const readingCounts = (reader: SessionReader) =>
  reader.meta.channels.map((_, channel) => reader.rowCount(readingsOf(channel)));

/** Streams only grow, so their lengths tell whether the cache is of these observations. */
const keyOf = (reader: SessionReader) =>
  [
    VERSION,
    METHOD_REVISION,
    reader.rowCount(FIXES),
    reader.rowCount(MOTION),
    reader.events().length,
    ...readingCounts(reader),
  ].join(' ');

/** The first part, in JSON. */
interface Head extends DriveOutline {
  intervals: { view: View; count: number }[];
}

/** The drive's own memory, in pieces: read from to store it, and written to to bring it back. */
function partsOf(drive: Drive, evaluations: Evaluation[]): Uint8Array[] {
  const arrays = [...evaluations, drive].flatMap(({ columns }) => columns);
  return arrays.flatMap(({ buffer, byteOffset, byteLength }) =>
    Array.from(
      { length: Math.ceil(byteLength / PART_BYTES) },
      (_, i) =>
        new Uint8Array(
          buffer,
          byteOffset + i * PART_BYTES,
          Math.min(PART_BYTES, byteLength - i * PART_BYTES),
        ),
    ),
  );
}

function restore(reader: SessionReader): Drive | undefined {
  const key = keyOf(reader);
  const json = reader.cachePart(key, 0);
  if (!json) return undefined;
  const head: Head = JSON.parse(json.toString());
  const drive = Drive.outlined(reader.meta, head, reader.events());
  const evaluations = head.intervals.map(({ view, count }) => keptEvaluation(drive, view).restore(count));
  for (const [index, part] of partsOf(drive, evaluations).entries()) {
    const bytes = reader.cachePart(key, index + 1);
    if (bytes?.length !== part.length) return undefined;
    part.set(bytes);
  }
  drive.route.update();
  const edits = reader.edits();
  // Edits give the drive new series, and so leave the stored intervals behind.
  if (edits.length) drive.setEdits(edits);
  return drive;
}

/** `loadDrive`, from the cache where the file has one that is current. */
export const loadCached = (reader: SessionReader, options: { progress?: Progress } = {}): Drive =>
  reader.consistently(() => restore(reader)) ?? loadDrive(reader, options);

/** For a finished session that nobody is writing. `temporary`: a crash may ruin the file, for speed. */
export function storeCache(
  path: string,
  { progress = noProgress as Progress, temporary = false, fromReadings = CACHED_FROM_READINGS } = {},
): void {
  const derived = withReader(path, (reader) => {
    const readings = readingCounts(reader).reduce((sum, count) => sum + count, 0);
    return readings < fromReadings
      ? undefined
      : { readings, key: keyOf(reader), drive: loadDrive(reader, { progress }) };
  });
  if (!derived) return;
  const { readings, key, drive } = derived;
  drive.setEdits([]);
  const evaluations = drive.channels.map((_, channel) => evaluate(drive, { channel }));
  const head: Head = { intervals: evaluations.map(({ view, count }) => ({ view, count })), ...drive.outline };
  const parts = [Buffer.from(JSON.stringify(head)), ...partsOf(drive, evaluations)];
  const bytes = parts.reduce((sum, { length }) => sum + length, statSync(path).size);
  const staysSmall = drive.meta.origin === 'recorded' && readings < SMALL_RECORDING.readings;
  if (staysSmall && bytes > readings * SMALL_RECORDING.bytesPerReading) return;
  const writer = SessionWriter.reopen(path, { bulk: temporary });
  try {
    writer.replaceCache(key, parts);
  } finally {
    writer.close();
  }
}
