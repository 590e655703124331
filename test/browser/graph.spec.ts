import { expect, test } from './fixtures.ts';
import { holds, type Workbench } from './workbench.ts';

async function graph(bench: Workbench): Promise<void> {
  const { view, page } = bench;
  await expect(view.locator('button.state')).toHaveCount(5);
  await expect(view.locator('.links')).toContainText('0.499999');
  await expect(bench.state('s=2')).toContainText('goal · Prob1');
  await view.getByLabel('Prob0').uncheck();
  await expect(bench.state('s=3')).not.toContainText('Prob0');
  await expect(bench.state('s=1')).toContainText('[');
  expect(holds(await bench.state('s=1').innerText(), '1e-6')).toBe(true);

  await bench.button('Choice b in s=0').click();
  await expect(bench.editor('model').locator('.marked-text')).toHaveCount(1);
  await bench.editor('model').locator('.active-line-number', { hasText: '17' }).waitFor();
  expect(await bench.download('Export DOT')).toMatch(/^digraph[^]*c0 -> s\d \[label="0.499999"\]/);
  expect(await bench.textsOfSvg(await bench.download('Export SVG'))).toEqual(
    expect.arrayContaining(['s=-1', '0.499999']),
  );

  const viewport = view.locator('.react-flow__viewport');
  const before = await viewport.getAttribute('style');
  await bench.button(/zoom in/i).click();
  await expect(viewport).not.toHaveAttribute('style', before!);

  await bench.button('Present').click();
  await expect(bench.editor('model')).toBeHidden();
  await bench.button('Present').click();

  await bench.open('An end component');
  await expect(bench.editor('model')).toContainText('module rooms');
  await expect(bench.state('room=1')).toContainText('EC 1');
  await expect(bench.button('Choice door in room=1, taken by the strategy')).toBeVisible();
  await view.getByLabel('End components').selectOption('collapsed');
  await expect(bench.state('2 states collapsed')).toContainText('[0.6666, 0.6667]');
  await expect(view.locator('button.choice')).toHaveCount(2);

  await bench.open('A large race');
  await bench.button('Check').click();
  await expect(view).toContainText('4 of 132,651 states');
  await bench.upToDate();
  await bench.state('a=1, b=0, c=0').click();
  await expect(view).toContainText('7 of 132,651 states');
  await bench.button('Find state').click();
  await page.getByLabel('Condition').fill('a=49, b=49, c=49');
  await page.keyboard.press('Enter');
  await bench.button('a=49, b=49, c=49', bench.dialog).click();
  await expect(bench.state('a=49, b=49, c=49')).toContainText('[0.3333, 0.3334]');
  await expect(bench.state('a=49, b=49, c=49')).toBeInViewport();

  // That state lies beyond those that the run traced.
  await bench.show('Convergence');
  await expect(view.getByRole('list', { name: 'Series' })).toContainText(
    /\[0\.3333\d+, 0\.3333\d+\]converged/,
  );
}

test('the graph works with the companion', ({ served }) => graph(served));

test('the graph works on a static host', ({ hosted }) => graph(hosted));
