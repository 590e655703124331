import { FROZEN_RECORD } from '../../apps/web/src/work/format-1.fixture.ts';
import { expect, test } from './fixtures.ts';
import { cutOffTexts, smallTexts } from './legibility.ts';
import { Workbench } from './workbench.ts';

const stepOf = ({ sheet }: Workbench) => sheet.locator('[aria-current=step]');
const tabOf = ({ page }: Workbench) => page.getByRole('tab', { selected: true });
const titleOf = ({ page }: Workbench) => page.getByLabel('Title of this work');

test('a first visit offers three ways in, and a return opens what format 1 saved', async ({ page, host }) => {
  const bench = new Workbench(page);
  const welcome = page.getByRole('region', { name: 'Welcome' });
  const forget = async (): Promise<void> => {
    await page.evaluate(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
    await page.goto('about:blank');
  };
  for (const [way, reached] of [
    ['Start the first lesson', bench.sheet.getByText('1. Markov chains')],
    ['See the counterexample', page.getByTestId('true-value')],
    ['Write a new model', bench.row('P=? [ F s=1 ]')],
  ] as const) {
    await page.goto(host.url);
    await bench.button(way, welcome).click();
    await expect(reached).toBeVisible();
    await page.reload();
    await expect(reached).toBeVisible();
    await expect(page.locator('.welcome')).toHaveCount(0);
    await forget();
  }

  await page.addInitScript(({ key, json }) => localStorage.setItem(key, json), FROZEN_RECORD);
  await page.goto(host.url);
  await expect(bench.row('heads')).toContainText('0.3');
  await expect(welcome).toHaveCount(0);
});

test('reload, Back and Share keep the view, the property, the step and the chain @long', async ({
  hosted: bench,
  host,
}) => {
  const { page } = bench;
  const expectPlace = async (at: Workbench): Promise<void> => {
    await expect(stepOf(at)).toContainText('Walk under the strategy');
    await expect(tabOf(at)).toHaveText('Convergence');
    await expect(at.row('worst')).toHaveAttribute('aria-pressed', 'true');
    await expect(at.constant('slip')).toHaveValue('0.25');
  };
  await bench.open('6. MDPs');
  await bench.button('Walk under the strategy').click();
  await bench.constant('slip').fill('0.25');
  await bench.row('worst').click();
  await bench.show('Convergence');
  await expect(page).toHaveURL(`${host.url}#view=convergence&property=2&sheet=course/06-mdps.md&step=2`);
  await page.reload();
  await expectPlace(bench);

  await bench.button('Counterexample lab').click();
  await page.getByLabel('n', { exact: true }).fill('2');
  await page.getByLabel('γ', { exact: true }).fill('1/10');
  await bench.button('Share').click();
  const link = await page.getByLabel('Share link').inputValue();
  await page.reload();
  await expect(page.getByLabel('γ', { exact: true })).toHaveValue('1/10');
  await page.goBack();
  await expectPlace(bench);

  await bench.button('Close the sheet').click();
  await page.goBack();
  await expectPlace(bench);

  // Back also returns to the work before, as it was left.
  await bench.open('A die from coins');
  await expect(stepOf(bench)).toBeHidden();
  await page.goBack();
  await expectPlace(bench);
  await page.goForward();
  await expect(titleOf(bench)).toHaveValue('A die from coins');

  await page.goto('about:blank');
  await page.goto(link);
  await expect(page.getByLabel('n', { exact: true })).toHaveValue('2');
  await expect(page.getByLabel('γ', { exact: true })).toHaveValue('1/10');
  await bench.button('Workbench').click();
  await expectPlace(bench);

  // An older address that names only a lesson shows what its step is about, and the first view and property can still be kept.
  await page.goto(`${host.url}#lesson=6`);
  await expect(tabOf(bench)).toHaveText('Convergence');
  await expect(bench.row('fair_chance')).toContainText('unknown');
  await expect(bench.row('fair_chance')).toHaveAttribute('aria-pressed', 'true');
  await bench.row('rich').click();
  await bench.show('Graph');
  await page.reload();
  await expect(tabOf(bench)).toHaveText('Graph');
  await expect(bench.row('rich')).toHaveAttribute('aria-pressed', 'true');

  await page.goto(`${host.url}#lesson=5&step=2`);
  await expect(bench.row('at_most_half')).toContainText('unknown');
  await bench.button('Round to the nearest').click();
  await expect(bench.row('at_most_half')).toContainText('not guaranteed');
  await page.goBack();
  await expect(bench.row('at_most_half')).toContainText('unknown');

  await page.goto(`${host.url}#view=none&property=99&lesson=99&n=1e9&gamma=7`);
  await expect(tabOf(bench)).toHaveText('Graph');
  await expect(bench.row('at_most_half')).toHaveAttribute('aria-pressed', 'true');
});

test('panes keep their size, presenting keeps the controls, and a phone gets everything @long', async ({
  hosted: bench,
}) => {
  const { page, view } = bench;
  const width = async () => Math.round((await view.boundingBox())!.width);
  const fontSize = () => view.evaluate((element) => parseFloat(getComputedStyle(element).fontSize));
  const [usualWidth, usualSize] = [await width(), await fontSize()];
  await page.getByRole('separator', { name: 'Width of the editors and results' }).press('ArrowRight');
  await expect.poll(width).toBeLessThan(usualWidth);
  const chosen = await width();
  await page.reload();
  await expect.poll(width).toBe(chosen);

  await bench.open('6. MDPs');
  await bench.show('Simulator');
  await bench.enter('properties');
  await page.keyboard.insertText('"mine": Pmax=? [ F "pit" ];');
  const editorHeight = (await bench.editor('model').boundingBox())!.height;
  await bench.button('Present').click();
  await expect(bench.editor('model')).toBeHidden();
  expect(await fontSize()).toBeGreaterThan(1.25 * usualSize);
  for (const kept of [bench.button('Check'), bench.button('Cancel'), bench.constant('slip'), bench.sheet]) {
    await expect(kept).toBeInViewport({ ratio: 1 });
  }
  await bench.button('Present').click();
  await expect
    .poll(async () => (await bench.editor('model').boundingBox())?.height)
    .toBeCloseTo(editorHeight, 0);

  await page.setViewportSize({ width: 360, height: 740 });
  await expect.poll(width).toBe(360);
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await expect(bench.row('mine')).toBeVisible();
  expect([await cutOffTexts(page), await smallTexts(page)]).toEqual([[], []]);
  await bench.enter('properties');
  await expect(async () => {
    await page.keyboard.press('ControlOrMeta+z');
    await expect(bench.editor('properties')).not.toContainText('mine', { timeout: 100 });
  }).toPass({ intervals: [0] });

  await bench.button('Close the sheet').click();
  await page.setViewportSize({ width: 1366, height: 768 });
  await expect.poll(width).toBe(chosen);
  await page.getByRole('separator', { name: 'Width of the editors and results' }).dblclick();
  await expect.poll(width).toBe(usualWidth);
  await page.reload();
  await expect.poll(width).toBe(usualWidth);
});
