import { expect, test } from './fixtures.ts';
import { holds, type Workbench } from './workbench.ts';

async function certifies(bench: Workbench): Promise<void> {
  const { view } = bench;
  await bench.open('Gambler');
  await bench.constant('start').fill('3');
  await bench.expectValue('1/2');
  await bench.button('Certify').click();
  await expect(view.getByRole('status')).toContainText('Verified in exact arithmetic');
  expect(holds(await view.getByTestId('proven').innerText(), '1/2')).toBe(true);
  const inequalities = view.getByRole('group', { name: 'Inequalities' });
  await expect(inequalities.locator('caption')).toHaveText([
    /^Lower value x = 0\.[45].*rank 3/,
    /^Upper value x = 0\.5/,
  ]);
  await expect(inequalities.locator('.margin')).toHaveText([/^\+.* ✓$/, /^-.* ✓$/]);

  const [head, ...rows] = (await bench.download('Download the certificate'))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([head.format, head.variables, rows.length]).toEqual(['pincer-certificate', ['purse'], 6]);

  await bench.show('Graph');
  await bench.state('purse=6').click();
  await bench.show('Proof');
  await expect(inequalities).toContainText('its value is 1 by definition');

  await bench.replace('properties', 'P=? [ F<=3 "rich" ]');
  await expect(view).toContainText('only for an until without a bound');
  await expect(bench.button('Certify')).toHaveCount(0);
}

test('a result is certified with the companion @long', ({ served }) => certifies(served));

test('a result is certified on a static host @long', ({ hosted }) => certifies(hosted));
