import { expect, test } from './fixtures.ts';
import { leakingModel, watchBounds } from './long-run.ts';
import { holds, workOf, type Workbench } from './workbench.ts';

async function editWatchAndCancel(bench: Workbench, engine: RegExp): Promise<void> {
  const { page, details, results } = bench;
  await expect(bench.row('at_most_half')).toContainText('✗ false');
  await expect(details).toContainText(engine);
  await expect(details).toContainText('iteration → exact arithmetic');

  await test.step('an edit of the model gives intermediate bounds and a final interval', async () => {
    await bench.replace('properties', '"half": P=? [ F s=2 ];');
    await bench.replace('model', leakingModel('').model.text.replace(/\s+/g, ' '));
    await bench.method('SR-SII');
    await bench.constant('leak').fill('1e-12');
    await bench.startLongRun();
    await watchBounds(bench, '1/2');
    await bench.show('Convergence');
    await watchBounds(bench, '1/2', 3, bench.view.locator('.legend .mono'));
    await bench.show('Graph');
    await watchBounds(bench, '1/2', 3, bench.state('s=1').locator('.bounds', { hasText: '[' }));

    // The run is still going, and the editor does not wait for it.
    await bench.enter('properties');
    await page.keyboard.insertText(' P=? [ F nonsense ];');
    await expect(page.getByRole('group', { name: 'Problems' })).toContainText('nonsense');
    await expect(results.getByRole('status')).toHaveText('Checking…');
    await expect(results).toContainText('Stale');

    await bench.constant('leak').fill('1e-3');
    await bench.button('Check').click();
    await bench.expectValue('1/2');
    await expect(details).toContainText('Converged, by SR-SII (double)');
    await expect(details).toContainText(engine);
  });

  await test.step('a long run is cancelled with valid bounds', async () => {
    await bench.open('Haddad–Monmege');
    await bench.method('SR-SII');
    await bench.constant('N').fill('100');
    await bench.startLongRun();
    await expect(bench.view.getByText(/^201 states/)).toBeVisible();
    await watchBounds(bench, '0.7', 1);
    await bench.button('Cancel').click();
    await expect(details).toContainText('Cancelled, by SR-SII');
    expect(holds(await page.getByTestId('interval').innerText(), '0.7')).toBe(true);
    await bench.method('auto');
    await bench.expectValue('0.7');
    await expect(details).toContainText('elimination');
  });
}

test('the companion runs, streams and cancels', ({ served }) => editWatchAndCancel(served, /native core/));

test('WebAssembly runs, streams and cancels', ({ hosted }) => editWatchAndCancel(hosted, /WebAssembly/));

test('a result says how far it can be trusted @long', async ({ served: bench }) => {
  const { details, results } = bench;
  await bench.method('III, unsafe');
  await expect(bench.row('at_most_half')).toContainText('true, not guaranteed');
  await expect(details).toContainText('Not guaranteed');
  await expect(results).not.toContainText('✓');
  await expect(bench.state('s=-1')).toContainText('≈ 0.5');

  await bench.method('SR-III');
  await expect(bench.row('at_most_half')).toContainText('? unknown');
  await expect(details).toContainText('try the method auto');
  await bench.method('SR-III', 'x87 extended');
  await expect(bench.row('at_most_half')).toContainText('✗ false');
  await bench.expectValue('0.500000000000000001', '1e-19');

  await bench.enter('model');
  await bench.page.keyboard.insertText('broken');
  await expect(results).toContainText('Stale');
  await expect(details).not.toContainText('Guaranteed');
  await bench.page.keyboard.press('ControlOrMeta+z');
  await bench.upToDate();
  await expect(details).toContainText('Guaranteed');
});

test('rewards, bounds, clocks, JANI and strategies are checked in the page @long', async ({
  hosted: bench,
}) => {
  for (const [example, property, exact] of [
    ['Collecting stickers', 'packets', '25/3'],
    ['A deadline', 'surely_in_time', '0.99'],
    ['Tennis', 'server_wins', '9/13'],
    ['Three doors', 'best', '2/3'],
  ]) {
    await bench.open(example);
    await bench.row(property).click();
    await bench.expectValue(exact, '1e-5');
  }
  await bench.button('More', bench.results).click();
  const strategy = JSON.parse(await bench.download('Export the strategy'));
  expect(strategy.choices[0].action).toBe('will_switch');

  await bench.replace(
    'properties',
    '"always": multi(Pmax=? [ G "prize" ]); "nested": Pmax=? [ F P>=1 [ X "prize" ] ];',
  );
  await expect(bench.row('always')).toContainText('refused');
  await bench.row('nested').click();
  await bench.expectValue('2/3');
});

test('a billion states end at the limit with advice, and the page goes on @long', async ({
  hosted: bench,
}) => {
  const counters = ['a', 'b', 'c'].map(
    (x) => `module ${x}s ${x} : [0..999]; [] ${x}<999 -> (${x}'=${x}+1); endmodule`,
  );
  await bench.follow(workOf(`dtmc\n${counters.join('\n')}`, 'P=? [ F a+b+c=2997 ]'));
  await expect(bench.results.getByRole('status')).toContainText('press Check');
  await bench.button('Check').click();
  await expect(bench.page.getByTestId('activity')).toContainText(/Exploring: [\d,]+ states/);
  const limit = /more than 5,?000,?000 states; try smaller constants/;
  await expect(bench.details).toContainText(limit, { timeout: 180_000 });

  await bench.show('Simulator');
  await bench.button('50 steps').click();
  await expect(bench.view.getByRole('status')).toContainText('Step 50');
});
