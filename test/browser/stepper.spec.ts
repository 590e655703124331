import { expect, test } from './fixtures.ts';
import { holds, type Workbench } from './workbench.ts';

async function stepper(bench: Workbench, engine: string): Promise<void> {
  const { view } = bench;
  const sweep = view.getByRole('status');
  await bench.open('5. Rounding');
  await expect(view.getByTestId('after')).toHaveText('≈ 0.5');
  await expect(view).toContainText('↓ down by 1e-18');
  await bench.button('Next').click();
  await expect(view.getByTestId('after')).toHaveText('[0.5, 0.50000000000000012]');
  await expect(view.getByRole('table', { name: 'Upper bound, ↑ rounding up' })).toContainText(
    '↑ up by 1.1e-16',
  );
  await expect(view).toContainText(engine);

  await bench.open('A die from coins');
  await bench.button('Step').click();
  await expect(sweep).toHaveText('Sweep 2');
  const second = await view.getByTestId('after').innerText();
  expect(holds(second, '1/6')).toBe(true);
  await bench.button('Step').click();
  await expect(sweep).toHaveText('Sweep 3');
  await expect(view.getByRole('definition').first()).toHaveText(second);
  await bench.button('Back').click();
  await expect(view.getByTestId('after')).toHaveText(second);
  await bench.button('End').click();
  await expect(sweep).toContainText('the last: converged');

  await bench.open('Haddad–Monmege');
  await expect(sweep).toHaveText('Sweep 1');
  await bench.button('Play').click();
  await expect(sweep).toHaveText(/^Sweep ([2-9]|\d\d+)$/);
  await bench.button('Pause').click();
  await expect(bench.button('Play')).toBeVisible();
}

test('the stepper works with the companion', ({ served }) => stepper(served, 'native core'));

test('the stepper works on a static host', ({ hosted }) => stepper(hosted, 'WebAssembly'));
