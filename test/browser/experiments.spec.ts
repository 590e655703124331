import { expect, test } from './fixtures.ts';
import { holds, type Workbench } from './workbench.ts';

async function experiment(bench: Workbench, engine: string): Promise<void> {
  const { view } = bench;
  const progress = view.getByTestId('experiment-progress');
  const range = (name: string) => view.getByLabel(name, { exact: true });
  await bench.open('Gambler’s ruin');
  await bench.show('Experiments');
  await range('p').fill('0.4:0.1:0.6');
  await bench.button('Run experiment').click();
  await expect(progress).toHaveText(`Done: 9 of 9 (${engine})`);
  await expect(view.getByRole('list', { name: 'Bands' }).getByRole('listitem')).toHaveCount(3);
  await expect(view.locator('.recharts-area-area')).toHaveCount(3);
  const [, lower, upper] = /^rich,3,0\.5,([^,]+),([^,]+),/m.exec(await bench.download('Export CSV'))!;
  expect(holds(`[${lower}, ${upper}]`, '1/2')).toBe(true);
  expect(await bench.textsOfSvg(await bench.download('Export SVG'))).toContain('rich');
  await view.getByLabel('Along').selectOption('p');
  await expect(view.locator('.recharts-xAxis-tick-labels text')).toHaveText(['0.4', '0.5', '0.6']);
  await view.getByRole('group', { name: 'Log scale' }).getByLabel('result').check();
  await expect(view.locator('.recharts-yAxis-tick-labels text')).toHaveText(['0.01', '0.1', '1']);

  // The second point of this one would never end, and the first is drawn meanwhile.
  await bench.open('Haddad–Monmege');
  await bench.method('SR-SII');
  await range('p').fill('');
  await range('N').fill('2:98:100');
  await bench.button('Run experiment').click();
  await expect(progress).toContainText('Running: 1 of 2');
  await expect(view.locator('.recharts-area-dot').first()).toBeVisible();
  await bench.button('Stop').click();
  await expect(progress).toContainText('Stopped');
}

test('experiments work with the companion @long', ({ served }) => experiment(served, 'native core'));

test('experiments work on a static host @long', ({ hosted }) => experiment(hosted, 'WebAssembly'));
