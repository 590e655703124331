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

  await bench.open('7. Why value iteration stops early');
  await expect(series.last()).toContainText(
    /Classic value iteration⚠ unsound≈ 0\.23\d+stopped by its own rule/,
  );
  await bench.upToDate();
  await expect(series.first()).toContainText('[0.699');
  await expect(view.locator('.recharts-wrapper > svg')).toHaveCount(2);
  for (const text of ['lower bound', 'upper bound', 'ε = 0.001 of the value'])
    await expect(view.locator('svg text', { hasText: text })).toBeVisible();
  const rows = (await bench.download('Export CSV'))
    .trim()
    .split('\r\n')
    .map((row) => row.split(','));
  const bounds = rows.filter(([method]) => method === 'SR-III (double)');
  expect(Number(bounds.at(-1)![2])).toBeGreaterThan(5 * bounds.length);
  expect(bounds.every(([, , , lower, upper]) => holds(`[${lower}, ${upper}]`, '0.7'))).toBe(true);
  expect((await bench.textsOfSvg(await bench.download('Export SVG'))).join('\n')).toMatch(
    /stops here[^]*log scale[^]*unsound/,
  );
}

test('the convergence chart works with the companion @long', ({ served }) => convergence(served));

test('the convergence chart works on a static host', ({ hosted }) => convergence(hosted));

test('a stall is drawn level and marked, and one slider serves three views @long', async ({
  hosted: bench,
}) => {
  const { view, page } = bench;
  const series = view.getByRole('list', { name: 'Series' });
  const slider = view.getByRole('slider', { name: 'Sweep' });
  await bench.open('3. PCTL');
  await bench.sheet.getByRole('button', { name: 'Try it with floats alone' }).click();
  await expect(series).toContainText('stalled after 127 sweeps');
  await view.getByLabel('Follow the interval').check();
  await expect(view.locator('svg text', { hasText: 'stalls' })).toBeVisible();
  // The bounds end ten floats apart, and the view is twice as high.
  await expect(view.locator('figure').first().locator('.grid-line')).toHaveCount(21);
  await expect(view.locator('.stairs')).toHaveCount(3);
  await expect(view.locator('.unsampled')).toHaveCount(0);
  for (const line of await view.locator('.stairs').all()) {
    // It only goes level or upright, and level through the last sweeps.
    expect(await line.getAttribute('d')).toMatch(/^M[^A-Z]+([HV][^A-Z]+)+V([\d.]+)H[\d.]+V\2H[\d.]+$/);
  }

  await view.getByLabel('Follow the interval').uncheck();
  const probe = view.locator('.probe').first();
  await probe.hover({ position: { x: 11, y: 20 } });
  const [, sweep, upper, lower] = /^Sweep (\d+)upper (\S+)lower (\S+)width/.exec(
    (await page.getByRole('tooltip').textContent())!,
  )!;
  expect(holds(`[${lower}, ${upper}]`, '1/3')).toBe(true);
  await probe.click({ position: { x: 11, y: 20 } });
  await expect(slider).toHaveAttribute('aria-valuetext', `${sweep} of 127`);
  await expect(series).toContainText(`[${lower}, ${upper}]after sweep ${sweep}`);
  await bench.show('Graph');
  await expect(slider).toHaveAttribute('aria-valuetext', `${sweep} of 127`);
  await bench.show('Stepper');
  await expect(view.getByTestId('after')).toHaveText(`[${lower}, ${upper}]`);

  await slider.press('End');
  await bench.button('Previous sweep').click();
  await bench.show('Convergence');
  await expect(view.getByTestId('cursor')).toHaveCount(2);
  await bench.button('Play').click();
  await expect(slider).toHaveAttribute('aria-valuetext', '127 of 127');
  await expect(bench.button('Play')).toBeVisible();
  await expect(view.getByTestId('cursor')).toHaveCount(0);

  await slider.press('Home');
  await bench.sheet.getByRole('button', { name: 'Let auto go on in fractions' }).click();
  await expect(view.locator('svg text', { hasText: /exact arithmetic$/ })).toBeVisible();
  await expect(view.getByTestId('cursor')).toHaveCount(0);

  await bench.replace('properties', 'R=? [ F "rich" ]');
  await expect(series).toContainText('∞');
  await expect(view).toContainText('No sweep went into the bounds');
});
