/** `npm run bench -- [PART...] [--quick] [--keep FOLDER]`. --quick leaves out 50 million; --keep reuses the inputs. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import * as importBench from './import.ts';
import { writeLog } from './inputs.ts';
import type { BenchRow } from './measure.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, keep: { type: 'string' }, alone: { type: 'boolean' } },
});
const folder = values.keep ?? mkdtempSync(join(tmpdir(), 'fieldroute-bench-'));
mkdirSync(folder, { recursive: true });

function logOf(millions: number): string {
  const path = join(folder, `${millions}-million.csv`);
  if (!existsSync(path)) writeLog(path, millions * 1e6);
  return path;
}

function sessionOf(millions: number): string {
  const path = `${logOf(millions)}.fieldroute`;
  if (!existsSync(path)) importBench.importLog(logOf(millions));
  return path;
}

const both = (make: (millions: number) => string) => ({
  large: make(5),
  huge: values.quick ? undefined : make(50),
});

async function inScratch(work: (scratch: string) => Promise<BenchRow[]>): Promise<BenchRow[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'fieldroute-bench-'));
  return work(scratch).finally(() => rmSync(scratch, { recursive: true, force: true }));
}

const PARTS: Record<string, () => Promise<BenchRow[]>> = {
  import: async () => importBench.run(both(logOf)),
  screens: async () => (await import('./screens.ts')).run(both(sessionOf)),
  flood: async () => inScratch((await import('./flood.ts')).run),
  'long-day': async () => inScratch((await import('./long-day.ts')).run),
  'rtl-tcp': async () => (await import('./rtl-tcp.ts')).run(),
  report: async () => (await import('./report.ts')).run({ large: sessionOf(5) }),
  verdict: async () => (await import('./verdict.ts')).run(),
};

/** A process for each part, so that none measures the memory that another has left behind. */
function runApart(name: string): void {
  const flags = ['--alone', '--keep', folder, ...(values.quick ? ['--quick'] : [])];
  execFileSync(process.execPath, [import.meta.filename, name, ...flags], { stdio: 'inherit' });
}

try {
  const asked = positionals.flatMap((name) => (name === 'recording' ? ['flood', 'long-day'] : name));
  const unknown = asked.find((name) => !PARTS[name]);
  if (unknown)
    throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`);
  if (values.alone) {
    for (const { work, target, result, met } of await PARTS[asked[0]]())
      console.log(`| ${work} | ${target} | ${result} | ${met ? 'yes' : 'NO'} |`);
  } else {
    console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
    console.log('| Work | Target | Result | Met |\n| --- | --- | --- | --- |');
    (asked.length ? asked : Object.keys(PARTS)).forEach(runApart);
  }
} finally {
  if (!values.keep) rmSync(folder, { recursive: true, force: true });
}
