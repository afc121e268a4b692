import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Worker } from 'node:worker_threads';
import type { Batch } from '../../shared/observations.ts';
import type { SessionMeta } from '../../shared/session.ts';
import { startWorker } from '../runtime/workers.ts';
import type { Assignment, SessionCalls } from './review.worker.ts';
import { WorkerCalls, type Answer } from './worker-calls.ts';

/** Changes when the file does. */
function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** Left alone, V8 lets the room for new objects grow by some 100 MB over a long drive. */
const newWorker = () => startWorker(import.meta.url, 'review', undefined, { maxYoungGenerationSizeMb: 24 });

class SessionThread extends WorkerCalls<SessionCalls & Assignment> {
  readonly live: boolean;
  stamp: string;

  constructor(worker: Worker, path: string, live: boolean) {
    super(worker);
    // A thread that has failed says so to every later question.
    this.ask('assign', { path, continuing: live }).catch(() => {});
    this.live = live;
    this.stamp = stampOf(path);
  }

  /** Questions already asked are answered first. */
  async close(): Promise<void> {
    await this.ask('ready', undefined).catch(() => {});
    await this.terminate();
  }
}

/** Feeds a recording's batches to the live view. A failure there is logged, and never reaches the recording. */
export interface LiveFeed {
  push(batch: Batch, settledS: number): void;
  setMeta(meta: SessionMeta): void;
  /** From here on, the session is read from its file. */
  end(): Promise<void>;
}

/** The drive in view, and the earlier ones drawn beneath it. */
const MAX_OPEN = 12;
/** By then a session has opened, and a new thread's start is in nobody's way. */
const NEXT_SPARE_AFTER_MS = 3000;

/** The sessions that screens are looking at, each in its own thread. */
export class OpenSessions {
  #threads = new Map<string, SessionThread>();
  #spare?: Worker;
  #preparing?: NodeJS.Timeout;
  #log: (message: string) => void;

  constructor(log: (message: string) => void) {
    this.#log = log;
  }

  /** Starts the thread for the next session now, so that opening it need not wait for one. */
  prepare(): void {
    if (this.#spare) return;
    const spare = (this.#spare = newWorker());
    spare.on('error', () => this.#spare === spare && (this.#spare = undefined));
  }

  #start(path: string, live: boolean): SessionThread {
    const worker = this.#spare ?? newWorker();
    if (this.#spare) this.#preparing = setTimeout(() => this.prepare(), NEXT_SPARE_AFTER_MS).unref();
    this.#spare = undefined;
    return new SessionThread(worker, path, live);
  }

  async ask<Name extends keyof SessionCalls>(
    name: Name,
    params: Parameters<SessionCalls[Name]>[0] & { path: string },
  ): Answer<SessionCalls[Name]> {
    const path = resolve(params.path);
    const known = this.#threads.get(path);
    const outdated =
      known && !known.live && (known.failed || (name === 'review.summary' && known.stamp !== stampOf(path)));
    if (outdated) void this.close(path);
    const thread = this.#threads.get(path) ?? this.#start(path, false);
    this.#threads.delete(path);
    this.#threads.set(path, thread);
    if (this.#threads.size > MAX_OPEN)
      void this.close([...this.#threads].find(([, { live }]) => !live)?.[0] ?? path);
    const answer = await thread.ask(name, params);
    if (name === 'review.edit') thread.stamp = stampOf(path);
    return answer;
  }

  /** Reads what the file holds so far. Push only what is appended after this resolves. */
  async beginLive(path: string): Promise<LiveFeed> {
    void this.close(path);
    const thread = this.#start(path, true);
    this.#threads.set(resolve(path), thread);
    await thread.ask('ready', undefined).catch(async (error: unknown) => {
      await this.close(path);
      throw error;
    });
    const logFailure = (error: Error) => this.#log(`The live view failed: ${error.stack}`);
    return {
      push: (batch, settledS) => void thread.ask('push', { batch, settledS }).catch(logFailure),
      setMeta: (meta) => void thread.ask('setMeta', meta).catch(logFailure),
      end: () => this.close(path),
    };
  }

  async close(path: string): Promise<void> {
    const thread = this.#threads.get(resolve(path));
    this.#threads.delete(resolve(path));
    await thread?.close();
  }

  async closeAll(): Promise<void> {
    clearTimeout(this.#preparing);
    const spare = this.#spare;
    this.#spare = undefined;
    await Promise.all([spare?.terminate(), ...[...this.#threads.keys()].map((path) => this.close(path))]);
  }
}
