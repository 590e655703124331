import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { expect, test } from './fixtures.ts';

async function seriousFindings(page: Page, part: string): Promise<string[]> {
  // The legacy mode spares a second page for each scan, which only frames would need.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .include(part)
    .options({ resultTypes: ['violations'] })
    .analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

test('axe finds nothing serious in any part, light or dark @long', async ({ hosted: bench }) => {
  const { page, view } = bench;
  const scan = async (part: string): Promise<void> => {
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      expect.soft(await seriousFindings(page, part), `${part}, ${colorScheme}`).toEqual([]);
    }
  };

  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await scan('.welcome');

  await bench.open('6. MDPs');
  await bench.button('Hint', bench.exercise('careful')).click();
  await bench.button('Check answer', bench.exercise('safe-squares')).click();
  await expect(bench.exercise('safe-squares')).toContainText('Wrong');
  await bench.button('Edit the sheet').click();
  await expect(bench.editor('sheet')).toContainText('pincer: 1');
  await scan('.sheet-editor .sheet');
  await bench.button('Workbench').click();
  await bench.method('III, unsafe');
  await bench.enter('properties');
  await page.keyboard.insertText('P=? [ F nowhere ]; P>0 [ F "pit" ];');
  await expect(bench.results).toContainText('refused');
  await bench.upToDate();
  await expect(bench.state('x=0, y=0')).toContainText('≈');
  await scan('html');

  await bench.show('Convergence');
  await view.getByLabel('Compare with').selectOption({ index: 1 });
  await expect(view).toContainText('its own rule');
  await scan('.views');
  await bench.show('Stepper');
  await expect(view).toContainText('Lower bound');
  await scan('.views');
  await bench.show('Table');
  await expect(view).toContainText('initial');
  await scan('.views');
  await bench.show('Proof');
  await expect(view).toContainText('Lower value');
  await scan('.views');
  await bench.show('Experiments');
  await bench.button('Run experiment').click();
  await expect(view).toContainText('Done');
  await scan('.views');
  await bench.show('Simulator');
  await expect(view).toContainText('Step 0');
  await scan('.views');
  await bench.open('A patrol');
  await bench.show('Automaton');
  await expect(view.getByRole('group', { name: 'The automaton' })).toBeVisible();
  await scan('.views');
  await bench.row('sober').click();
  await bench.show('Why');
  await expect(view).toContainText('likeliest');
  await scan('.views');

  for (const dialog of ['Lessons & examples', 'Open', 'Share', '○ No companion', 'Options']) {
    await bench.button(dialog).click();
    await expect(bench.dialog).toBeVisible();
    await scan('dialog[open]');
    await page.keyboard.press('Escape');
  }
  await bench.button('Counterexample lab').click();
  await expect(page.getByRole('region', { name: 'Map' })).toBeVisible();
  await scan('.lab');
});

test('the keyboard alone gets everywhere, and out of the editors @long', async ({ hosted: bench }) => {
  const { page, view } = bench;
  const { keyboard } = page;
  const tabTo = async (target: Locator, key = 'Tab'): Promise<void> => {
    await target.waitFor({ state: 'attached' });
    for (let presses = 0; presses < 60; presses++) {
      if (await target.evaluate((element) => element.contains(document.activeElement))) return;
      if (await page.evaluate(() => Boolean(document.activeElement?.closest('.monaco-editor')))) {
        await keyboard.press('Escape');
      }
      await keyboard.press(key);
    }
    throw new Error(`${key} never reached ${target}`);
  };
  const use = async (target: Locator, key?: string): Promise<void> => {
    await tabTo(target, key);
    await keyboard.press('Enter');
  };

  await use(bench.button('Switch to the dark theme'));
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await use(bench.button('Lessons & examples'), 'Shift+Tab');
  await use(bench.button(/^Gambler/));
  await expect(bench.button('Lessons & examples')).toBeFocused();

  await tabTo(bench.constant('start'));
  await keyboard.type('3');
  await keyboard.press('ControlOrMeta+Enter');
  await bench.expectValue('1/2');
  await use(bench.row('bets'));
  await bench.expectValue('9', '1e-5');

  await use(bench.button('Details'));
  await use(bench.state('purse=3'));
  await expect(bench.editor('model').locator('.marked-text').first()).toBeVisible();
  await use(bench.state('purse=6'));
  await expect(bench.state('purse=6')).toBeInViewport();
  await expect(page.getByRole('group', { name: 'Selected state' }).getByRole('heading')).toHaveText(
    'purse=6',
  );

  const nextView = async (): Promise<void> => {
    await tabTo(page.getByRole('tab', { selected: true }), 'Shift+Tab');
    await keyboard.press('ArrowRight');
  };
  await nextView();
  await tabTo(view.getByLabel('Follow the interval'));
  await keyboard.press('Space');
  await expect(view.getByLabel('Zoom')).toHaveValue('1');
  await nextView();
  await use(bench.button('Next sweep'));
  await expect(view.getByRole('status')).toHaveText('Sweep 2');
  for (const name of ['Table', 'Timeline', 'Automaton', 'Why', 'Proof', 'Experiments']) {
    await nextView();
    await expect(page.getByRole('tab', { selected: true })).toHaveText(name);
  }
  await use(bench.button('Run experiment'));
  await expect(view).toContainText('Done: 51 of 51');
  await nextView();
  await use(bench.button('0.5 → purse=4'));
  await expect(view.getByRole('status')).toHaveText('Step 1: purse=4.');

  await use(bench.button('Counterexample lab'), 'Shift+Tab');
  await use(bench.button('Decide exactly'));
  await expect(page.getByText('computed in fractions')).toBeVisible();
});
