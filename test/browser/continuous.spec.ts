import { expect, test } from './fixtures.ts';
import { holds, type Workbench } from './workbench.ts';

const FILLS_UP = '0.47755466840282116153';

async function timeline(bench: Workbench): Promise<void> {
  const { view } = bench;
  await bench.open('A queue');
  await bench.expectValue(FILLS_UP);
  await bench.show('Timeline');
  const last = view.getByRole('row').last().getByRole('cell');
  await expect(last.first()).toHaveText('10');
  expect(holds(await last.last().innerText(), FILLS_UP)).toBe(true);
  await expect(view.locator('.recharts-area-area')).toBeVisible();
  expect(await bench.download('Export CSV')).toMatch(/^property,time,lower,upper,sound/);
  expect(await bench.textsOfSvg(await bench.download('Export SVG'))).toContain('time');
  await bench.row('mean_length').click();
  await expect(view).toContainText('R=? [ C<=10 ]');
}

test('a timeline is drawn with the companion @long', ({ served }) => timeline(served));

test('a timeline is drawn on a static host @long', ({ hosted }) => timeline(hosted));

test('the views show rates and time, or say why they cannot @long', async ({ hosted: bench }) => {
  const { view } = bench;
  await bench.open('A queue');
  await bench.upToDate();
  await expect(view).toContainText('Arrows carry rates');
  await bench.show('Table');
  await expect(view.getByRole('columnheader', { name: 'Exit rate' })).toBeVisible();
  await bench.show('Stepper');
  await expect(view).toContainText('solved by uniformisation');
  await bench.row('minutes_to_fill').click();
  await expect(view).toContainText('share of the exit rate');

  await bench.show('Simulator');
  const status = view.getByRole('status');
  await bench.button('rate 2 → n=1').click();
  await expect(status).toHaveText(/^Step 1, at time \d.*: n=1\.$/);
  const first = await status.innerText();
  await bench.button('50 steps').click();
  await expect(status).toContainText('Step 51');
  await bench.button('Undo').click();
  await expect(status).toHaveText(first);

  await bench.show('Graph');
  await bench.open('Walk or wait');
  await expect(view).toContainText('Dashed arrows carry rates');
  const dot = await bench.download('Export DOT');
  expect(dot).toContain('label="12", style=dashed');
  expect(dot).toContain('immediate');
});
