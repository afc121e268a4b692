import { noProgress, type Progress } from '../../../shared/errors.ts';
import { ENDING_SIGNALS } from '../../runtime/signals.ts';

/** A file's text must not reach the terminal as control codes. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, ' ');

/** Clears any progress line first. */
export const warn = (message: string): void =>
  console.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${printable(message)}`);

/** One line that rewrites itself on a terminal; nothing when standard error goes to a file. */
export function terminalProgress(): Progress {
  if (!process.stderr.isTTY) return noProgress;
  let shownMs = performance.now();
  process.once('exit', () => process.stderr.write('\x1b[K'));
  return (fraction, label = 'Working') => {
    if (performance.now() - shownMs < 200) return;
    shownMs = performance.now();
    process.stderr.write(`\x1b[K${label}: ${Math.round(fraction * 100)} %\r`);
  };
}

/** Resolves on Ctrl+C or a request to terminate. */
export const interrupted = (): Promise<void> =>
  new Promise((resolve) => {
    for (const signal of ENDING_SIGNALS) process.on(signal, () => resolve());
  });
