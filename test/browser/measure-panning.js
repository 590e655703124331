// Measures the longest task on the page's main thread while a graph of 5,000 states is panned, and while it is
// zoomed. It prints JSON, in milliseconds. `processor` leaves out the time in which a task of panning waited for a
// core, which on a busy machine is most of it. Everything must be built.
//
//     node test/browser/measure-panning.js
import { chromium } from '@playwright/test';
import { LAUNCH_OPTIONS } from './browser.js';
import { startStaticHost } from './static-host.js';

/** Ten floors of 25 by 20 rooms, each floor a strongly connected component. */
const MODEL = `mdp
module walker
  x : [0..24]; y : [0..19]; z : [0..9];
  [east] x<24 -> 0.8 : (x'=x+1) + 0.2 : (y'=max(y-1, 0));
  [north] y<19 -> 0.8 : (y'=y+1) + 0.2 : (x'=max(x-1, 0));
  [up] x=24 & y=19 & z<9 -> (x'=0) & (y'=0) & (z'=z+1);
  [] x=24 & y=19 & z=9 -> true;
endmodule
rewards true : 1; endrewards`;
const PROPERTY = 'Rmin=? [ F x=24 & y=19 & z=9 ]';
const PLACINGS = { 'by flow': ['by flow'], 'by x': ['by x'], 'by x and y': ['by x', 'and y'] };
/** Notches of the wheel between two rounds of panning, which lead from dots to boxes with words. */
const ZOOMS = [2, 3, 2, 3, 4, 4];

const host = await startStaticHost();
const browser = await chromium.launch(LAUNCH_OPTIONS);
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(120_000);
  await page.goto(host.url);
  await page.locator('.view-line').first().waitFor();
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.locator('input[type=file]').setInputFiles([
    { name: 'floors.prism', mimeType: 'text/plain', buffer: Buffer.from(MODEL) },
    { name: 'floors.props', mimeType: 'text/plain', buffer: Buffer.from(PROPERTY) },
  ]);
  await page.getByLabel('Strategy ★').check();
  await page.locator('.readout', { hasText: '5,000 states' }).waitFor();

  const settle = async () => {
    await page.waitForTimeout(1500);
    await page.locator('.results [role=status]', { hasText: 'Up to date' }).waitFor();
    await page.locator('.graph[aria-busy=false]').waitFor();
  };
  /** A trace has every task, where a `PerformanceObserver` hears only of those over 50 ms. */
  const longestTask = async (/** @type {() => Promise<void>} */ act) => {
    await browser.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] });
    await page.evaluate(() => performance.mark('measured'));
    await act();
    await page.waitForTimeout(300);
    /** @type {{ name: string, pid: number, tid: number, dur?: number, tdur?: number }[]} */
    const events = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
    const main = events.find(({ name }) => name === 'measured');
    const tasks = events.filter(
      ({ name, pid, tid }) => pid === main?.pid && tid === main.tid && /RunTask/.test(name),
    );
    if (tasks.length === 0) throw new Error('the trace has no task of the main thread');
    const most = (/** @type {'dur' | 'tdur'} */ key) =>
      tasks.reduce((longest, task) => Math.max(longest, (task[key] ?? 0) / 1000), 0);
    return { elapsed: most('dur'), processor: most('tdur') };
  };

  const { mouse } = page;
  const shift = () => page.locator('.drawing').getAttribute('style');
  const box = await page.locator('.canvas').boundingBox();
  if (!box) throw new Error('the graph is not shown');
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  /** Two drags one way and two back, each across most of the canvas. */
  const pan = async () => {
    const shifts = new Set([await shift()]);
    for (const sign of [1, 1, -1, -1]) {
      const [dx, dy] = [0.4 * sign * box.width, 0.15 * sign * box.height];
      await mouse.move(x + dx, y + dy);
      await mouse.down();
      await mouse.move(x - dx, y - dy, { steps: 12 });
      await mouse.up();
      shifts.add(await shift());
    }
    if (shifts.size === 1) throw new Error('the graph did not move');
  };

  /** @type {Record<string, { panning: number, processor: number, zooming: number }>} */
  const measured = {};
  for (const [name, [first, second]] of Object.entries(PLACINGS)) {
    await page.getByLabel('Place', { exact: true }).selectOption({ label: first });
    if (second) await page.getByLabel('Second variable').selectOption({ label: second });
    await settle();
    const longest = (measured[name] = { panning: 0, processor: 0, zooming: 0 });
    for (const notches of ZOOMS) {
      const zooming = await longestTask(async () => {
        await mouse.move(x, y);
        for (let notch = 0; notch < notches; notch++) await mouse.wheel(0, -150);
      });
      longest.zooming = Math.max(longest.zooming, zooming.elapsed);
      const { elapsed, processor } = await longestTask(pan);
      longest.panning = Math.max(longest.panning, elapsed);
      longest.processor = Math.max(longest.processor, processor);
    }
  }
  console.log(JSON.stringify(measured, null, 2));
} finally {
  await browser.close();
  host.stop();
}
