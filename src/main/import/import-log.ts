/** From another tool's log to a session. */
import { existsSync, realpathSync, rmSync } from 'node:fs';
import { noProgress, UserError, type Progress } from '../../shared/errors.ts';
import { NO_COLUMN, type ImportOptions } from '../../shared/import-options.ts';
import { checkOutputPath, writeWhole } from '../runtime/output-file.ts';
import { storeCache } from '../sessions/cache.ts';
import { lockSession } from '../sessions/lock.ts';
import { SessionWriter } from '../sessions/writer.ts';
import { LogPass, type Hindsight, type ReadLog, type WriteReadings } from './log-pass.ts';
import { openLog, type TableLog, type TrackLog } from './open-log.ts';
import { Unsettled } from './question.ts';
import { blankMeta, checkOptions, finalMeta, type ImportedMeta } from './session-meta.ts';
import type { Route } from './track.ts';

export interface ImportRequest {
  path: string;
  output: string;
  overwrite: boolean;
  options: ImportOptions;
}

const labelled =
  (progress: Progress, label: string): Progress =>
  (fraction) =>
    progress(fraction, label);

/** `begin` starts the readings afresh, for each reading of the log. */
function readTable(
  log: TableLog,
  options: ImportOptions,
  track: Route | undefined,
  begin: () => WriteReadings,
  progress: Progress,
): ReadLog {
  for (let hindsight: Hindsight = {}, label = 'Reading'; ; label = 'Reading again') {
    const result = new LogPass(log, options, track, hindsight, begin()).run(labelled(progress, label));
    if (!('again' in result)) return result;
    hindsight = result.again;
  }
}

/** A track may be a table of times and positions too. */
async function readTrack(
  path: string,
  { utmZone, positionFormat }: ImportOptions,
  progress: Progress,
): Promise<Route> {
  const options = { level: NO_COLUMN, utmZone, positionFormat };
  const track = await openLog(path, options);
  if ('readRoute' in track) return track.readRoute(labelled(progress, 'Reading the track'));
  if (!track.layout.position) throw new UserError(`${path} has no positions. Give a track in NMEA or GPX.`);
  if (track.layout.questions.length) throw new Unsettled(...track.layout.questions);
  return readTable(track, options, undefined, () => () => {}, progress);
}

function writeSession(
  sessionPath: string,
  { path, options }: ImportRequest,
  log: TableLog | TrackLog,
  track: Route | undefined,
  progress: Progress,
): ImportedMeta {
  const create = () =>
    SessionWriter.create(sessionPath, blankMeta(path, options), { overwrite: true, bulk: true });
  let writer: SessionWriter | undefined;
  const begin = (): WriteReadings => {
    writer?.close();
    writer = undefined;
    const fresh = (writer = create());
    return (channel, block) => fresh.append({ readings: Object.assign([], { [channel]: block }) });
  };
  try {
    const read =
      'table' in log
        ? readTable(log, options, track, begin, progress)
        : { ...log.readRoute(labelled(progress, 'Reading')), channels: [] };
    const meta = finalMeta(path, options, read, 'table' in log ? log : undefined);
    writer ??= create();
    writer.append({ fixes: read.fixes });
    writer.setMeta(meta);
    return meta;
  } finally {
    writer?.close();
  }
}

/** Throws `Unsettled` with what the user must say. A failure or a cancellation leaves no file. */
export async function importLog(request: ImportRequest, progress = noProgress): Promise<ImportedMeta> {
  const { path, output, overwrite, options } = request;
  if (
    existsSync(output) &&
    [path, options.track ?? path].some((input) => realpathSync(input) === realpathSync(output))
  )
    throw new UserError(`${output} is the log itself. Choose another name for the session.`);
  checkOutputPath(output, overwrite);
  const log = await openLog(path, options);
  const table = 'table' in log ? log : undefined;
  if (table?.layout.questions.length) throw new Unsettled(...table.layout.questions);
  if (options.track && !table?.layout.levels)
    throw new UserError(
      `${path} has no levels to join to a track. Give the log of levels first, and the route as its track.`,
    );
  checkOptions(options, table?.layout.frequency !== undefined);
  const track = options.track ? await readTrack(options.track, options, progress) : undefined;

  // Nothing may be recording into the file that is to be replaced.
  const unlock = lockSession(output);
  return writeWhole(output, overwrite, (temporaryPath) => {
    const meta = writeSession(temporaryPath, request, log, track, progress);
    storeCache(temporaryPath, { progress, temporary: true });
    // What a cut-off recording has left beside the old session would be read as part of the new one.
    for (const suffix of ['-wal', '-shm', '-journal']) rmSync(output + suffix, { force: true });
    return meta;
  }).finally(unlock);
}
