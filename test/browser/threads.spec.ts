import { expect, test } from './fixtures.ts';
import { workOf, type Workbench } from './workbench.ts';

/** It leaves the cube by each of three faces alike. */
const CUBE = `dtmc const int N; module m x : [0..N]; y : [0..N]; z : [0..N];
  [] x<N & y<N & z<N -> 1/3 : (x'=x+1) + 1/3 : (y'=y+1) + 1/3 : (z'=z+1);
  [] x=N | y=N | z=N -> true; endmodule`;

/** Checks a cube as on a machine with two cores. Gives the helpers that were started, and whether one was of use. */
async function checkCube(bench: Workbench, N: string) {
  await bench.follow(workOf(CUBE, '"east": P=? [ F x=N ];', { constants: { N } }));
  await expect(bench.results.getByRole('status')).toHaveText('Large model: press Check');
  const checking = bench.page.workers().find((worker) => worker.url().includes('check'))!;
  await checking.evaluate(() => {
    Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 });
    // On a fast machine a run ends before the browser tells of its helper.
    globalThis.helpers = [];
    globalThis.Worker = class extends Worker {
      helper = { isEnded: false };
      constructor(url, options) {
        super(url, options);
        if (String(url).includes('helper')) globalThis.helpers.push(this.helper);
      }
      terminate() {
        super.terminate();
        this.helper.isEnded = true;
      }
    };
    // A helper's journal is read when its first answer is adopted.
    const { parse } = JSON;
    JSON.parse = (text, reviver) => {
      globalThis.wasHelped ||= text.includes('"origins"');
      return parse(text, reviver);
    };
  });
  await bench.button('Check').click();
  await bench.expectValue('1/3');
  return checking.evaluate(() => ({ helpers: globalThis.helpers, wasHelped: Boolean(globalThis.wasHelped) }));
}

test("the companion's page starts threads, which end with the run", async ({ served: bench }) => {
  const { helpers } = await checkCube(bench, '65');
  expect(helpers).toEqual([{ isEnded: true }]);
  await expect.poll(() => bench.page.workers().some((worker) => worker.url().includes('helper'))).toBe(false);
});

test('a long exploration takes the rows that a thread has made @long', async ({ served: bench }) => {
  expect(await checkCube(bench, '130')).toMatchObject({ wasHelped: true });
});

test('a page from a plain host explores on one thread @long', async ({ hosted: bench }) => {
  expect(await checkCube(bench, '65')).toEqual({ helpers: [], wasHelped: false });
});
