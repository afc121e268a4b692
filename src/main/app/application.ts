/** The application behind the window, the same under either host. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { api, type CallName } from '../../shared/api.ts';
import type { Handlers, Reply } from '../../shared/api/contract.ts';
import { UserError } from '../../shared/errors.ts';
import { VERSION } from '../runtime/product.ts';
import { replyTo } from '../runtime/replies.ts';
import type { Context, Host } from './context.ts';
import { desktopHandlers } from './desktop.ts';
import { driveHandlers } from './drive.ts';
import { libraryHandlers } from './library.ts';
import { importHandlers } from './import.ts';
import { basemapHandlers } from './basemap.ts';
import { coverageHandlers } from './coverage.ts';
import { reportHandlers } from './report.ts';
import { exportHandlers } from './export.ts';
import { Jobs } from './jobs.ts';
import { logPathIn, logTo } from './log.ts';
import { OpenSessions } from './open-sessions.ts';
import { reviewHandlers } from './review.ts';
import { Settings } from './settings.ts';

export interface Application {
  context: Context;
  /** Takes whatever the window sent: nothing is trusted until it has passed its schema. */
  call(name: unknown, params: unknown): Promise<Reply>;
  close(): Promise<void>;
}

export function startApplication(host: Host): Application {
  mkdirSync(host.dataFolder, { recursive: true });
  const log = logTo(logPathIn(host.dataFolder));
  log(
    `Fieldroute ${VERSION} started: ${host.kind}, Node ${process.versions.node}, ${process.platform} ${process.arch}.`,
  );
  const closers: (() => void | Promise<void>)[] = [];
  const context: Context = {
    host,
    log,
    settings: new Settings(join(host.dataFolder, 'settings.json'), log),
    jobs: new Jobs((progress) => host.emit('job.progress', progress)),
    sessions: new OpenSessions(log),
    onClose: (task) => closers.push(task),
  };
  context.sessions.prepare();
  const handlers: Handlers<typeof api> = {
    ...desktopHandlers(context),
    ...reviewHandlers(context),
    ...driveHandlers(context),
    ...libraryHandlers(context),
    ...importHandlers(context),
    ...basemapHandlers(context),
    ...coverageHandlers(context),
    ...reportHandlers(context),
    ...exportHandlers(context),
  };

  function handle(name: unknown, params: unknown): unknown {
    if (typeof name !== 'string' || !Object.hasOwn(api, name))
      throw new Error(`There is no call named ${String(name)}.`);
    const checked = api[name as CallName].params.safeParse(params);
    if (!checked.success) throw new UserError(z.prettifyError(checked.error).replaceAll('✖ ', ''));
    return handlers[name as CallName](checked.data as never);
  }

  return {
    context,
    async call(name, params) {
      const reply = await replyTo(() => handle(name, params));
      if ('error' in reply)
        log(`${String(name)}: ${reply.error.name === 'Error' ? reply.error.stack : reply.error.message}`);
      return reply;
    },
    async close() {
      await Promise.allSettled([context.jobs.cancelAll(), ...closers.splice(0).map(async (task) => task())]);
      await context.sessions.closeAll();
    },
  };
}
