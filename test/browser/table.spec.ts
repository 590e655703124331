import { expect, test } from './fixtures.ts';
import { holds } from './workbench.ts';

test('the table sorts, selects, pages, exports, and lists what a filter prints @long', async ({
  hosted: bench,
}) => {
  const { view } = bench;
  const rows = view.locator('tbody tr');
  const purses = view.locator('td.value');
  await bench.open('Gambler’s ruin');
  await bench.show('Table');
  await expect(purses).toHaveText([...'0123456']);
  await bench.button('Lower').click();
  await bench.button('Lower').click();
  await expect(purses).toHaveText([...'6543210']);
  await expect(view.getByRole('columnheader', { name: 'Lower' })).toHaveAttribute('aria-sort', 'descending');
  const [lower, upper] = await rows.nth(1).locator('.number').allTextContents();
  expect(holds(`[${lower}, ${upper}]`, '5/6')).toBe(true);

  await rows.nth(1).click();
  await expect(view.getByRole('radio', { name: 'purse=5' })).toBeChecked();
  await bench.show('Convergence');
  await expect(view).toContainText('purse=5');
  await bench.show('Table');
  await expect(purses.first()).toHaveText('6');
  await bench.button('purse', view).click();

  await bench.constant('target').fill('149');
  await expect(view.getByRole('status')).toHaveText('150 states');
  await bench.upToDate();
  await bench.button('Last', view).click();
  await expect(view).toContainText('Rows 101–150');
  await expect(purses.last()).toHaveText('149');
  const lines = (await bench.download('Export CSV')).trimEnd().split('\r\n');
  expect([lines.length, lines[0], lines[150]]).toEqual([151, 'purse,lower,upper,sound', '149,1,1,true']);

  await bench.replace('properties', 'filter(print, P=? [ F "rich" ], purse<4)');
  await expect(view.getByRole('status')).toHaveText('3 printed states');
  await expect(purses).toHaveText([...'123']);
});

test('the table of a large model is sorted whole', { tag: '@long' }, async ({ hosted: bench }) => {
  const { view } = bench;
  await bench.open('A large race');
  await bench.show('Table');
  await bench.button('Check').click();
  await bench.upToDate();
  await expect(view.getByRole('status')).toHaveText('132,651 states');
  await bench.button('Upper').click();
  await expect(view.locator('td.upper').first()).toHaveText('0');
  await bench.button('Last', view).click();
  await expect(view).toContainText('Rows 132,601–132,651');
  await expect(view.locator('td.upper').last()).toHaveText('1');
});
