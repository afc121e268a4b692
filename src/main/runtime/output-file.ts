import { randomBytes } from 'node:crypto';
import { accessSync, constants, existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../../shared/errors.ts';
import { ENDING_SIGNALS } from './signals.ts';

export function checkOutputPath(path: string, overwrite: boolean): void {
  if (existsSync(path)) {
    if (statSync(path).isDirectory()) throw new UserError(`${path} is a folder. Name a file inside it.`);
    if (!overwrite)
      throw new UserError(`${path} already exists. Choose another name, or overwrite it with --force.`);
  }
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch {
    throw new UserError(
      `The folder ${dirname(path)} does not exist or cannot be written to. Choose another.`,
    );
  }
}

/** Writes under a temporary name and renames, so that a failure or a cancellation leaves no half-written file. */
export async function writeWhole<Result>(
  path: string,
  overwrite: boolean,
  write: (temporaryPath: string) => Result | Promise<Result>,
): Promise<Result> {
  checkOutputPath(path, overwrite);
  const temporaryPath = `${path}.${randomBytes(4).toString('hex')}.partial`;
  // A signal that nobody listens for ends the program at once, past any `finally`.
  const unheard = ENDING_SIGNALS.filter(
    (signal) => !process.versions.electron && !process.listenerCount(signal),
  );
  const interrupt = (signal: string) => {
    rmSync(temporaryPath, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of unheard) process.once(signal, interrupt);
  try {
    const result = await write(temporaryPath);
    renameSync(temporaryPath, path);
    return result;
  } finally {
    for (const signal of unheard) process.off(signal, interrupt);
    rmSync(temporaryPath, { force: true });
  }
}

/** A user's text as a file name that every system takes. */
export function safeFileName(text: string): string {
  const name = text
    .replace(/[\p{Cc}<>:"/\\|?*]+/gu, ' ')
    .slice(0, 80)
    .replace(/^[\s.]+|[\s.]+$/g, '');
  return /^(con|prn|aux|nul|com\d|lpt\d)?(\.|$)/i.test(name) ? `drive ${name}`.trim() : name;
}
