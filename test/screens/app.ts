import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { startServer } from '../../src/main/hosts/browser/server.ts';
import { launchBrowser } from '../support/browser.ts';

export { expect };

/** `app.open(session?)` serves the built screens from a home folder of the test's own, and shows them. */
export const test = base.extend({
  browser: [
    async ({ browserName: _unused }, provide) => {
      const browser = await launchBrowser();
      await provide(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],
  app: async ({ page }, provide) => {
    const home = mkdtempSync(join(tmpdir(), 'fieldroute-screens-'));
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on(
      'console',
      (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()),
    );
    const app = {
      home,
      server: undefined,
      async open(startPath) {
        await app.server?.close();
        app.server = await startServer({
          port: 0,
          dataFolder: home,
          sessionsFolder: join(home, 'sessions'),
          startPath,
        });
        await page.goto(app.server.url);
      },
    };
    await provide(app);
    await page.close();
    await app.server?.close();
    rmSync(home, { recursive: true, force: true });
    expect(faults).toEqual([]);
  },
});

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' | ')}`)).toEqual([]);
}

/** Answers the page's own file picker. */
export async function choosePath(page, path) {
  await page.getByLabel('File name or path').fill(path);
  await page.keyboard.press('Enter');
}

/** Nothing reaches beyond the window's width, at 1366×768 and at 200 % of it. */
export async function expectNoClipping(page) {
  for (const size of [
    { width: 683, height: 384 },
    { width: 1366, height: 768 },
  ]) {
    await page.setViewportSize(size);
    const overflowing = () =>
      [...document.querySelectorAll('html, header, main, dialog[open]')]
        .filter((box) => box.scrollWidth > box.clientWidth + 1)
        .map((box) => box.tagName);
    await expect.poll(() => page.evaluate(overflowing)).toEqual([]);
  }
}

/** The parameters of every later call of one name. After `hold()`, such calls get no answer. */
export function watchCalls({ server: { application } }, wanted) {
  const { call } = application;
  let held = false;
  const asked = Object.assign([], { hold: () => (held = true) });
  application.call = (name, params) => {
    if (name === wanted) asked.push(params);
    return held && name === wanted ? new Promise(() => {}) : call(name, params);
  };
  return asked;
}
