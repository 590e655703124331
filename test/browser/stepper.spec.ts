import { expect, test } from './fixtures.ts';
import { holds, type Workbench } from './workbench.ts';

async function stepper(bench: Workbench, engine: string): Promise<void> {
  const { view } = bench;
  const sweep = view.getByRole('status');
  await bench.open('9. Rounding');
  await expect(view.getByTestId('after')).toHaveText('≈ 0.5');
  await expect(view.getByRole('note')).toContainText(
    /the sum 0\.500000000000000000\d+… is rounded down by 1e-18, to 0\.5\. .* above 0\.5/,
  );
  await expect(view.getByRole('note')).toBeInViewport({ ratio: 1 });
  await expect(view.locator('.decisive')).toHaveText([/↓ down by 1e-18/, /↓ down by 1e-18/]);
  await bench.sheet.getByRole('button', { name: 'Round outwards' }).click();
  await expect(view.getByTestId('after')).toHaveText('[0.5, 0.50000000000000012]');
  await expect(view.getByRole('table', { name: 'Upper bound, ↑ rounding up' })).toContainText(
    '↑ up by 1.1e-16',
  );
  await expect(view).toContainText(engine);

  await bench.open('A die from coins');
  await bench.button('Next sweep').click();
  await expect(sweep).toHaveText('Sweep 2');
  const second = await view.getByTestId('after').innerText();
  expect(holds(second, '1/6')).toBe(true);
  await bench.button('Next sweep').click();
  await expect(sweep).toHaveText('Sweep 3');
  await expect(view.getByTestId('before')).toHaveText(second);
  await bench.button('Previous sweep').click();
  await expect(view.getByTestId('after')).toHaveText(second);
  const tableau = view.getByRole('group', { name: 'States by sweeps' });
  await bench.button('Sweep 3', tableau).click();
  await bench.button('n=2, k=1, face=0', tableau).click();
  await expect(tableau.locator('.selected td.now')).toHaveText('0.3438 0.3281');
  await expect(view.getByTestId('after')).toHaveText('[0.328125, 0.34375]');
  await view.getByRole('slider', { name: 'Sweep' }).press('End');
  await expect(sweep).toContainText('the last: converged');

  await bench.open('Haddad–Monmege');
  await expect(sweep).toHaveText('Sweep 1');
  await bench.button('Play').click();
  await expect(sweep).toHaveText(/^Sweep ([2-9]|\d\d+)$/);
  await bench.button('Pause').click();
  await expect(bench.button('Play')).toBeVisible();
}

test('the stepper works with the companion @long', ({ served }) => stepper(served, 'native core'));

test('the stepper works on a static host @long', ({ hosted }) => stepper(hosted, 'WebAssembly'));
