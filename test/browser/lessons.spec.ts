import { expect, test } from './fixtures.ts';

test('the six lessons lead from one to the next, and each sets the workbench up @long', async ({
  hosted: bench,
}) => {
  const card = bench.page.getByRole('region', { name: 'Lesson', exact: true });
  const views = [
    'Graph',
    'Stepper',
    'Graph',
    'Simulator',
    'Convergence',
    'Convergence',
    'Graph',
    'Graph',
    'Stepper',
    'Stepper',
    'Convergence',
    'Convergence',
  ];
  await bench.open('1. Reachability');
  await bench.upToDate();
  await bench.button('Play').click();
  await expect(bench.view).toContainText(/Sweep [0-3] of \d/);
  await card.getByText('Answer').click();
  await expect(card.getByText(/The initial state has 1\/6/)).toBeVisible();
  for (const [index, view] of views.entries()) {
    await expect(card).toContainText(
      new RegExp(`^${Math.floor(index / 2) + 1}\\..*Step ${(index % 2) + 1} of 2`),
    );
    await expect(bench.page.getByRole('tab', { selected: true })).toHaveText(view);
    await bench.upToDate();
    await expect(bench.view.locator('.placeholder')).toHaveCount(0);
    await bench.button(/^(Next|Finish)/, card).click();
  }
  await expect(card).toBeHidden();
  await expect(bench.row('fair_chance')).toContainText('✓ true');
});
