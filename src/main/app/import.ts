import { randomUUID } from 'node:crypto';
import { parse } from 'node:path';
import type { Handlers } from '../../shared/api/contract.ts';
import type { importApi } from '../../shared/api/import.ts';
import { safeFileName } from '../runtime/output-file.ts';
import { SESSION_EXTENSION } from '../sessions/schema.ts';
import type { Context } from './context.ts';
import { freePath } from './free-path.ts';
import type readCalibration from './import-calibration.worker.ts';
import type readGeometry from './import-geometry.worker.ts';
import type runImport from './import-log.worker.ts';
import type preview from './import-preview.worker.ts';
import type { Jobs } from './jobs.ts';

export const importAsJob = (jobs: Jobs, jobId: string, request: Parameters<typeof runImport>[0]) =>
  jobs.run<typeof runImport>(jobId, import.meta.url, 'import-log', request);

/** Every file is read in a thread of its own, since a drive may be recording meanwhile. */
export function importHandlers({ host, jobs, sessions }: Context): Handlers<typeof importApi> {
  const here = import.meta.url;
  return {
    'import.preview': (request) => jobs.run<typeof preview>(randomUUID(), here, 'import-preview', request),
    async 'import.run'({ jobId, path, options, output }) {
      if (output) await sessions.close(output);
      const request = {
        path,
        options,
        overwrite: output !== undefined,
        output:
          output ??
          freePath(
            host.sessionsFolder,
            safeFileName(options.name?.trim() || parse(path).name),
            SESSION_EXTENSION,
          ),
      };
      return importAsJob(jobs, jobId, request);
    },
    'import.calibration': ({ path }) =>
      jobs.run<typeof readCalibration>(randomUUID(), here, 'import-calibration', path),
    'import.geometry': ({ path }) =>
      jobs.run<typeof readGeometry>(randomUUID(), here, 'import-geometry', path),
  };
}
