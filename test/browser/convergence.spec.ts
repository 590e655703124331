import { expect, test } from './fixtures.ts';
import { holds, type Workbench } from './workbench.ts';

async function convergence(bench: Workbench): Promise<void> {
  const { view } = bench;
  const series = view.getByRole('list', { name: 'Series' }).getByRole('listitem');
  await bench.open('The rounding counterexample');
  await bench.show('Convergence');
  await view.getByLabel('Follow the interval').check();
  for (const text of ['Bounds minus 0.5', '+1e-18', 'threshold 0.5']) await expect(view).toContainText(text);
  await bench.method('SR-III');
  for (const text of ['a line at each float', '+1.11e-16']) await expect(view).toContainText(text);
  await view.getByLabel('Compare with').selectOption('III (double), unsound');
  await expect(series.last()).toContainText(/⚠ unsound≈ 0\.5decided/);

  await bench.open('3. Why value iteration stops early');
  await expect(series.last()).toContainText(
    /Classic value iteration⚠ unsound≈ 0\.23\d+stopped by its own rule/,
  );
  await bench.upToDate();
  await expect(series.first()).toContainText('[0.699');
  await expect(view.locator('.recharts-wrapper > svg')).toHaveCount(2);
  const rows = (await bench.download('Export CSV'))
    .trim()
    .split('\r\n')
    .map((row) => row.split(','));
  const bounds = rows.filter(([method]) => method === 'SR-III (double)');
  expect(Number(bounds.at(-1)![2])).toBeGreaterThan(10 * bounds.length);
  expect(bounds.every(([, , , lower, upper]) => holds(`[${lower}, ${upper}]`, '0.7'))).toBe(true);
  expect((await bench.textsOfSvg(await bench.download('Export SVG'))).join('\n')).toMatch(
    /stops here[^]*log scale[^]*unsound/,
  );
}

test('the convergence chart works with the companion', ({ served }) => convergence(served));

test('the convergence chart works on a static host', ({ hosted }) => convergence(hosted));
