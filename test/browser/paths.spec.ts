import { expect, test } from './fixtures.ts';
import { type Workbench } from './workbench.ts';

async function logic(bench: Workbench): Promise<void> {
  const { view } = bench;
  await bench.open('A patrol');
  await bench.expectValue('4/5');
  await bench.row('settles').click();
  await bench.show('Automaton');
  await expect(view.locator('svg text')).toHaveText(['true', 'ε', '"yard"', 'q0', 'q1']);
  await expect(view).toContainText('F G "yard"');
  await view.getByLabel('Show').selectOption({ label: 'Its product with the model' });
  await expect(view.locator('svg text', { hasText: 'at=1' })).toHaveCount(2);

  await bench.row('sober').click();
  await bench.show('Why');
  await expect(view.getByRole('status')).toContainText('together they have more than 11/100');
  await expect(view.getByRole('group', { name: 'Paths' }).getByRole('row')).toHaveText([
    /Probability/,
    /0\.10\.1$/,
    /0\.010\.11$/,
    /0\.0010\.111$/,
  ]);
  await bench.button('2: 4 steps').click();
  await bench.button('Open the path in the simulator').click();
  await expect(view.getByRole('status')).toContainText('Step 4: at=4');

  await bench.row('arrives').click();
  await bench.show('Why');
  await expect(view).toContainText('Back to step 0');
  await bench.button('Mark the path on the graph').click();
  await expect(view.locator('.marked-path path')).toBeVisible();
  await bench.button('Unmark the path').click();
  await expect(view.locator('.marked-path path')).toHaveCount(0);
}

test('automata and witnesses are shown with the companion @long', ({ served }) => logic(served));

test('automata and witnesses are shown on a static host @long', ({ hosted }) => logic(hosted));

test('the way to an overflow opens in the simulator @long', async ({ hosted: bench }) => {
  await bench.replace('model', "dtmc module m x : [0..2]; [] true -> (x'=x+1); endmodule");
  await bench.replace('properties', 'P=? [ F x=5 ]');
  await bench.button('Open the path in the simulator').click();
  await expect(bench.view.getByRole('row')).toHaveCount(4);
  await expect(bench.view.getByRole('status')).toContainText('in state (x=2)');
});
