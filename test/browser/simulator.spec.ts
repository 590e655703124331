import { expect, test } from './fixtures.ts';
import { type Workbench } from './workbench.ts';

async function simulator(bench: Workbench): Promise<void> {
  const { view } = bench;
  const status = view.getByRole('status');
  await bench.open('An end component');
  await bench.show('Simulator');
  await bench.button('3/4 → room=3').click();
  await expect(status).toHaveText('Step 1: room=3. The path can only stay here.');
  await bench.show('Graph');
  await bench.show('Simulator');
  await expect(status).toContainText('Step 1');
  await bench.button('Undo').click();
  await expect(status).toHaveText('Step 0: the start.');
  await bench.button('Random step').click();
  await expect(status).toContainText('Step 1');
  await bench.button('Restart').click();
  await expect(view).toContainText('pace ★ strategy');
  await view.getByLabel('Under the strategy').check();
  await bench.button('50 steps').click();
  await expect(view.getByRole('row')).toHaveText([/Choice/, /^00$/, /pace/, /door/]);

  await bench.open('A die from coins');
  await bench.button('1/2 → n=2, k=1').click();
  await expect(view.getByRole('columnheader')).toHaveText([
    'Step',
    'Choice',
    'Chance',
    'n',
    'k',
    'face',
    'Labels',
  ]);
  await expect(view.locator('mark')).toHaveText(['2', '1']);
}

test('the simulator works with the companion @long', ({ served }) => simulator(served));

test('the simulator works on a static host @long', ({ hosted }) => simulator(hosted));
