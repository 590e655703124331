import { test as base, expect } from '@playwright/test';
import { startCompanion } from './companion.js';
import { startStaticHost } from './static-host.js';
import { Workbench } from './workbench.ts';

export type Companion = Awaited<ReturnType<typeof startCompanion>>;

/** What a browser logs while the page looks for a companion that has gone. */
export const LOST_COMPANION = /WebSocket connection|ERR_CONNECTION_(REFUSED|RESET)|ERR_EMPTY_RESPONSE/;

interface Fixtures {
  /** Console errors that a test brings about on purpose. Any other fails it, as does a foreign request. */
  tolerated: RegExp[];
  /** Origins besides the first that a test means to ask. */
  contacted: string[];
  /** Starts a companion, which ends with the test. */
  serve: (...options: string[]) => Promise<Companion>;
  host: Awaited<ReturnType<typeof startStaticHost>>;
  /** The page from a static host, under a sub-path. */
  hosted: Workbench;
  /** The page from the real companion. */
  served: Workbench & { companion: Companion };
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from this pattern
  contacted: ({}, use) => use([]),

  tolerated: [
    async ({ context, contacted }, use) => {
      const tolerated: RegExp[] = [];
      const faults: string[] = [];
      const origins = new Set<string>();
      context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      context.on('weberror', (error) => faults.push(String(error.error().stack)));
      context.on('request', (request) => origins.add(new URL(request.url()).origin));
      await use(tolerated);
      expect(faults.filter((fault) => !tolerated.some((pattern) => pattern.test(fault)))).toEqual([]);
      expect([...origins].slice(1).filter((origin) => !contacted.includes(origin))).toEqual([]);
    },
    { auto: true },
  ],

  serve: async ({ context }, use) => {
    const started: Companion[] = [];
    await use(async (...options) => {
      started.push(await startCompanion(options));
      return started[started.length - 1];
    });
    // The pages go first, or they would report the loss.
    for (const page of context.pages()) await page.close();
    for (const companion of started) await companion.kill();
  },

  host: async ({ context }, use) => {
    const host = await startStaticHost();
    await use(host);
    await context.close();
    host.stop();
  },

  hosted: async ({ page, host }, use) => {
    await page.goto(host.url);
    const workbench = new Workbench(page);
    await workbench.arrive();
    await use(workbench);
  },

  served: async ({ page, serve }, use) => {
    const companion = await serve();
    await page.goto(companion.url);
    const workbench = new Workbench(page);
    await workbench.arrive();
    await use(Object.assign(workbench, { companion }));
  },
});

export { expect };
