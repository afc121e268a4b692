/** The Review screen in a real browser: opening, changing the view, the map and the raw table. */
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import Database from 'better-sqlite3';
import { launchBrowser } from '../test/support/browser.ts';
import { median, type BenchRow } from './measure.ts';
import { mapRows } from './screens-map.ts';
import { ms, withReview } from './screens-page.ts';

const ROUNDS = 3;
const JUMPS = 21;
const LONGEST_TASK_MS = 100;

/** From the event to the frame that shows the new map, plot and figures. */
const change = (page: Page, label: string, value: string) =>
  page.getByLabel(label, { exact: true }).evaluate(async (control, text) => {
    const { probe } = window;
    const startMs = probe.begin();
    probe.enter(control, text);
    await probe.until(() => probe.mapMs > startMs && probe.plotMs > startMs && probe.figuresKnown());
    return { tookMs: performance.now() - startMs, taskMs: await probe.longestTaskMs() };
  }, value);

async function changeRows(page: Page): Promise<BenchRow[]> {
  const changes = [
    ['interval', 'Interval', ['200samples', '100m', 'lee']],
    ['mean', 'Mean of', ['power', 'db', 'voltage']],
    ['threshold', 'Threshold, dBm', ['-80', '-85', '-90']],
  ] as const;
  const rows: BenchRow[] = [];
  for (const [name, label, values] of changes) {
    const runs = [];
    for (const value of values) runs.push(await change(page, label, value));
    const [tookMs, taskMs] = [runs.map((run) => run.tookMs), runs.map((run) => run.taskMs)].map((all) =>
      Math.max(...all),
    );
    rows.push({
      work: `Change the ${name}, 5 million readings (slowest of 3)`,
      target: `under 500 ms, no task over ${LONGEST_TASK_MS} ms`,
      result: `${ms(tookMs)}; longest task ${taskMs ? ms(taskMs) : 'under 50 ms'}`,
      met: tookMs < 500 && taskMs <= LONGEST_TASK_MS,
    });
  }
  return rows;
}

async function jumpRow(page: Page, size: string): Promise<BenchRow> {
  await page.getByRole('button', { name: 'Readings' }).click();
  const rowCount = Number(await page.getByRole('grid').getAttribute('aria-rowcount')) - 1;
  const times = [];
  for (let jump = 1; jump <= JUMPS; jump++) {
    await page.waitForTimeout(300);
    const row = Math.ceil(rowCount * ((jump * 0.618) % 1));
    const tookMs = await page.getByLabel('Go to row').evaluate(async (input, wanted) => {
      const startMs = performance.now();
      window.probe.enter(input, String(wanted));
      await window.probe.until(() =>
        document.querySelector(`tr[aria-rowindex="${wanted + 1}"][aria-busy=false]`),
      );
      return performance.now() - startMs;
    }, row);
    times.push(tookMs);
  }
  return {
    work: `Jump to a row of ${size} (median of ${JUMPS})`,
    target: 'under 50 ms',
    result: `${ms(median(times))}; slowest ${ms(Math.max(...times))}`,
    met: median(times) < 50,
  };
}

/** As a recording is when the cache would take it past 12 bytes a reading. */
function withoutCache(path: string, folder: string): string {
  const copy = join(folder, 'no-cache.fieldroute');
  copyFileSync(path, copy);
  new Database(copy).exec('DELETE FROM cache').close();
  return copy;
}

export async function run({ large, huge }: { large: string; huge?: string }): Promise<BenchRow[]> {
  const folder = mkdtempSync(join(tmpdir(), 'fieldroute-bench-screens-'));
  const uncached = withoutCache(large, folder);
  const browser = await launchBrowser();
  const rows: BenchRow[] = [];
  try {
    for (const [path, size, targetMs] of [
      [large, '5 million readings', 1000],
      [uncached, '5 million readings with no cache', 1000],
      [huge, '50 million readings', 2000],
    ] as const) {
      if (!path) continue;
      const opens: number[] = [];
      const after: BenchRow[] = [];
      for (let round = 1; round <= ROUNDS; round++) {
        await withReview(browser, folder, path, {}, async (page, openMs) => {
          opens.push(openMs);
          if (round < ROUNDS) return;
          if (path === large) after.push(...(await changeRows(page)));
          if (path !== uncached) after.push(await jumpRow(page, size));
        });
      }
      const work = `Open ${size} to a drawn map and plot (median of ${ROUNDS})`;
      rows.push(
        { work, target: `under ${ms(targetMs)}`, result: ms(median(opens)), met: median(opens) < targetMs },
        ...after,
      );
    }
    return [...rows, ...(await mapRows(browser, folder))];
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
