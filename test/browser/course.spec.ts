import { VIEW_NAMES } from '../../packages/sheet/src/index.ts';
import { expect, test } from './fixtures.ts';

test('the sheets of the course lead from one to the next, and each step shows something @long', async ({
  hosted: bench,
}) => {
  const { page, sheet, view } = bench;
  const tabs = await page.getByRole('tab').allTextContents();
  expect(tabs.map((label) => label.toLowerCase())).toEqual(VIEW_NAMES);
  await bench.open('1. Markov chains');
  for (let number = 1; number <= 14; number++) {
    await expect(sheet.getByRole('heading', { level: 2 })).toHaveText(new RegExp(`^${number}\\. `));
    for (const [index, step] of (await sheet.locator('button.step').all()).entries()) {
      if (index > 0) await step.click();
      await expect(step).toHaveAttribute('aria-current', 'step');
      await bench.upToDate();
      // A view loads when it is first shown, so its button may come late.
      await expect(async () => {
        if (await bench.button('Run experiment').isVisible()) await bench.button('Run experiment').click();
        await expect(view.locator('.placeholder')).toHaveCount(0, { timeout: 2000 });
      }).toPass({ timeout: 60_000 });
    }
    if (number === 10) {
      await sheet.getByRole('link', { name: 'counterexample lab' }).click();
      await expect(page.getByTestId('true-value')).toBeVisible();
      await bench.button('Workbench').click();
    }
    await expect(sheet.locator('.broken')).toHaveCount(0);
    if (number < 14) await sheet.getByRole('link').last().click();
  }
  await expect(bench.banner).toHaveCount(0);
  await page.goBack();
  await page.goBack();
  await expect(sheet.getByRole('heading', { level: 2 })).toHaveText('13. Timed automata');
  await expect(bench.editor('model')).toContainText('pta');
});
