import { DEFAULT_SETTINGS } from '../../apps/web/src/work/work.ts';
import { expect, test } from './fixtures.ts';
import { leakingModel } from './long-run.ts';
import { holds, workOf, type Workbench } from './workbench.ts';

const WALK = `dtmc const int N; module walk x : [0..N] init 1;
  [] x>0 & x<N -> 2/3 : (x'=x-1) + 1/3 : (x'=x+1); [] x=0 | x=N -> true; endmodule`;

const itemOf = (bench: Workbench, property: string) => bench.row(property).locator('..');

test('each value stands with its own property, as a person would say it', async ({ served: bench }) => {
  const properties = `const int k;
    // Before the other end
    "top": P=? [ F x=N ];
    "needy": P=? [ F x=k ];
    "all": filter(printall, P=? [ F x=N ]);`;
  await bench.follow(workOf(WALK, properties, { constants: { N: '3' } }));
  await expect(bench.row('top')).toHaveText('Before the other endtop P=? [ F x=N ]1/7 = 0.1428…');
  await expect(itemOf(bench, 'needy')).toContainText(/needs a constant.*the constant k needs a value/);
  await bench.expectValue('1/7');
  await expect(bench.results.getByText(/on the native core/)).toBeHidden();
  await bench.button('More', bench.results).click();
  await expect(bench.results.getByText(/on the native core/)).toBeVisible();
  await bench.constant('k').fill('2');
  await expect(bench.row('needy')).toContainText('1/3');

  await bench.row('all').click();
  await bench.button('Show the table').click();
  await expect(bench.page.getByRole('tab', { selected: true })).toHaveText('Table');
  await expect(bench.view).toContainText('3/7');

  // A run that goes on says so under its own property, and nowhere else.
  const leaking = leakingModel('1e-13');
  const text = `"sure": P>=1 [ F s>1 ]; ${leaking.properties.text} "last": P=? [ X s=1 ];`;
  await bench.follow({ ...leaking, title: 'Leak', properties: { ...leaking.properties, text } });
  await expect(itemOf(bench, 'half').getByTestId('activity')).toContainText('Initial state');
  await expect(itemOf(bench, 'sure')).toContainText('Guaranteed');
  await expect(itemOf(bench, 'sure')).not.toContainText('Initial state');
  await expect(itemOf(bench, 'half')).not.toContainText('Guaranteed');
  await expect(bench.row('last')).toContainText('waiting');
});

test('a large model is checked one property at a time, and in part at its limit @long', async ({
  hosted: bench,
}) => {
  const { page, results } = bench;
  const properties = '"near": P=? [ F x=2 ]; "next": P=? [ X x=0 ]; "bottom": P=? [ F x=0 ];';
  const settings = { ...DEFAULT_SETTINGS, maxStates: 30_000 };
  await bench.follow(workOf(WALK, properties, { constants: { N: '1000000' }, settings }));
  await expect(results.getByRole('status')).toHaveText('Large model: press Check');
  await bench.button('Check only this').click();
  await expect(bench.row('near')).toContainText('1/3');
  await expect(results.getByRole('status')).toHaveText('Partly checked');
  await expect(bench.row('next')).toContainText('not checked');

  await bench.row('bottom').click();
  await bench.button('Check only this').click();
  await expect(results).toContainText(/more than 30,?000 states/);
  await bench.button('Get bounds from the explored part').click();
  await expect(bench.row('bottom')).toContainText(/0\.9999|1 ±/);
  expect(holds(await page.getByTestId('interval').innerText(), `${2n ** 99n - 1n}/${2n ** 99n}`)).toBe(true);
  await expect(bench.row('near')).toContainText('1/3');
  await expect(bench.row('next')).toContainText('not checked');
});

test('a worker that breaks shows its own message, and the next check works @long', async ({
  hosted: bench,
  tolerated,
}) => {
  tolerated.push(/out of cheese/);
  await bench.follow(leakingModel('1e-13'));
  await bench.show('Experiments');
  await bench.startLongRun();
  await expect(bench.page.getByTestId('activity')).toContainText('Initial state');
  const worker = bench.page.workers().find((one) => one.url().includes('check'))!;
  await worker.evaluate(() => {
    setTimeout(() => {
      throw new Error('out of cheese');
    }, 100);
  });
  await expect(bench.results).toContainText('your work is not at fault: out of cheese');
  await bench.constant('leak').fill('0.25');
  await bench.expectValue('1/2');
});
