// Measures how the page bears a large model: the longest task on its main thread, the time of a run, and how
// soon a cancel takes effect. It prints JSON, in seconds. Everything must be built.
//
//     node test/browser/measure.js MODEL PROPERTIES [--prop NAME] [--const N=4,p=0.7] [--wasm]
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { LAUNCH_OPTIONS } from './browser.js';
import { startCompanion } from './companion.js';
import { startStaticHost } from './static-host.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { prop: { type: 'string' }, const: { type: 'string' }, wasm: { type: 'boolean' } },
});
if (positionals.length !== 2) {
  console.error('usage: measure.js MODEL PROPERTIES [--prop NAME] [--const N=4,p=0.7] [--wasm]');
  process.exit(2);
}

/** The page checks every property, so the lines of the other named ones are left out. */
function chosenProperties(/** @type {string} */ text) {
  const isOther = (/** @type {string} */ line) => /^\s*"/.test(line) && !line.includes(`"${values.prop}":`);
  return text
    .split('\n')
    .filter((line) => values.prop === undefined || !isOther(line))
    .join('\n');
}

const [model, properties] = positionals.map((path) => ({
  name: basename(path),
  text: readFileSync(path, 'utf8'),
}));
const files = [model, { ...properties, text: chosenProperties(properties.text) }];
const host = values.wasm ? await startStaticHost() : await startCompanion();
const browser = await chromium.launch(LAUNCH_OPTIONS);
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(600_000);
  const press = (/** @type {string} */ name) => page.locator(`button:text-is("${name}")`).click();
  const status = (/** @type {RegExp} */ text) =>
    page.locator('.results [role=status]', { hasText: text }).waitFor();
  const activity = (/** @type {RegExp} */ text) => page.locator('.activity', { hasText: text }).waitFor();

  await page.goto(host.url);
  await page.locator('.view-line').first().waitFor();
  await press('Open');
  await page
    .locator('input[type=file]')
    .setInputFiles(
      files.map(({ name, text }) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
    );
  for (const [name, value] of values.const?.split(',').map((pair) => pair.split('=')) ?? []) {
    await page.getByRole('group', { name: 'Constants' }).getByLabel(name, { exact: true }).fill(value);
  }
  await status(/press Check/);

  // The browser reports tasks of 50 ms and more. Times are taken in the page, from a click to the new status.
  const log = await page.evaluateHandle(() => {
    const record = { longest: 0, clicked: 0, changed: 0 };
    new PerformanceObserver((list) => {
      record.longest = Math.max(record.longest, ...list.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' });
    addEventListener('click', () => (record.clicked = performance.now()), true);
    const shown = /** @type {Node} */ (document.querySelector('.results [role=status]'));
    new MutationObserver(() => (record.changed = performance.now())).observe(shown, {
      subtree: true,
      characterData: true,
      childList: true,
    });
    return record;
  });

  const measure = async (/** @type {RegExp | undefined} */ cancelAt) => {
    await log.evaluate((record) => (record.longest = 0));
    await press('Check');
    if (cancelAt) await activity(cancelAt).then(() => press('Cancel'));
    await status(/Up to date|Cancelled|Not checked/);
    // The view draws the final bounds a moment later.
    await page.waitForTimeout(1500);
    const { longest, clicked, changed } = await log.jsonValue();
    return { seconds: (changed - clicked) / 1000, longestTask: longest / 1000 };
  };
  const withGraph = await measure(undefined);
  const shown = (
    await page.locator('.result[data-selected=true] :is(.interval, .facts)').allTextContents()
  ).join(' ');
  const cancelExploring = await measure(/Exploring/);
  const cancelLater = await measure(/Analysing|Sweep/);
  await press('Convergence');
  await page.locator('.view :is(.charts, .placeholder:not(:text("Loading")))').waitFor();
  const withConvergence = await measure(undefined);
  console.log(JSON.stringify({ shown, withGraph, withConvergence, cancelExploring, cancelLater }, null, 2));
} finally {
  await browser.close();
  await ('kill' in host ? host.kill() : host.stop());
}
