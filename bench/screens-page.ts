/** A session open in Review, with a probe in the page that tells when things have been drawn. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from '@playwright/test';
import { COMMAND } from './measure.ts';

export const ms = (value: number): string => `${value.toFixed(0)} ms`;

/** Runs in the page. `mapMs` is when the line now on the map was begun; `plotMs`, when the median was stroked. */
export function installProbe(): void {
  const MEDIAN_LINE_PX = 1.75;
  let tasksMs: number[] = [];
  new PerformanceObserver((list) =>
    tasksMs.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
  /** Resolves once the next frame has been painted. */
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const probe = {
    mapMs: 0,
    plotMs: 0,
    /** When a picture of the line was last put on the map, whenever it was begun. */
    shownMs: 0,
    /** When the page last had an answer with a map's line in it. */
    lineMs: 0,
    frame,
    begin: () => ((tasksMs = []), performance.now()),
    longestTaskMs: () => frame().then(() => Math.max(0, ...tasksMs)),
    figuresKnown: () => document.querySelector('.review-figures[aria-busy=false]'),
    async until(condition: () => unknown) {
      const startMs = performance.now();
      do {
        await frame();
        if (performance.now() - startMs > 30_000) throw new Error(`It never came to: ${condition}`);
      } while (!condition());
    },
    /** Past React's own record of the value, as typing would. */
    enter(control: Element, value: string) {
      Object.getOwnPropertyDescriptor(control.constructor.prototype, 'value')?.set?.call(control, value);
      control.dispatchEvent(new Event('change', { bubbles: true }));
      queueMicrotask(() =>
        control.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true })),
      );
    },
  };
  Object.assign(window, { probe });
  const { stroke } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.stroke = function (...args) {
    if (this.lineWidth === MEDIAN_LINE_PX) probe.plotMs = performance.now();
    stroke.apply(this, args);
  };
  const begunMs = new WeakMap<ImageBitmap, number>();
  window.Worker = class extends Worker {
    #askedMs: number[] = [];
    constructor(url: URL) {
      super(url);
      this.addEventListener('message', ({ data }) => begunMs.set(data.picture, this.#askedMs.shift()));
    }
    postMessage(order: unknown) {
      this.#askedMs.push(performance.now());
      super.postMessage(order);
    }
  };
  const { transferFromImageBitmap } = ImageBitmapRenderingContext.prototype;
  ImageBitmapRenderingContext.prototype.transferFromImageBitmap = function (picture) {
    if (this.canvas.matches('.map-canvas-route'))
      Object.assign(probe, { mapMs: begunMs.get(picture), shownMs: performance.now() });
    transferFromImageBitmap.call(this, picture);
  };
  const { parse } = JSON;
  JSON.parse = (text, reviver) => {
    if (text.includes('"pieces"')) probe.lineMs = performance.now();
    return parse(text, reviver);
  };
}

/** The built app is running and idle when the session is opened, from the list of recent drives. */
export async function withReview<Result>(
  browser: Browser,
  folder: string,
  path: string,
  options: BrowserContextOptions,
  work: (page: Page, openMs: number) => Promise<Result>,
): Promise<Result> {
  const home = mkdtempSync(join(folder, 'home-'));
  const recent = [{ path, name: 'Benchmark', startTime: '', channels: [], finished: true }];
  writeFileSync(join(home, 'settings.json'), JSON.stringify({ recent }));
  const server = spawn(process.execPath, [COMMAND, 'serve'], {
    env: { ...process.env, FIELDROUTE_HOME: home },
  });
  const url = String((await once(server.stdout, 'data'))[0]).trim();
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...options });
  try {
    await page.addInitScript(installProbe);
    await page.goto(url);
    await page.getByRole('main').waitFor();
    await page.waitForTimeout(500);
    const startMs = await page
      .getByRole('button', { name: 'Benchmark', exact: true })
      .evaluate((button: HTMLElement) => {
        const clickedMs = Date.now();
        button.click();
        return clickedMs;
      });
    const drawnMs = await page.evaluate(() =>
      window.probe.until(() => window.probe.mapMs && window.probe.plotMs).then(Date.now),
    );
    await page.evaluate(() => window.probe.until(window.probe.figuresKnown));
    await page.waitForTimeout(500);
    return await work(page, drawnMs - startMs);
  } finally {
    await page.close();
    if (server.kill()) await once(server, 'exit');
  }
}
