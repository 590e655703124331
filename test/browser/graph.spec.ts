import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { drawn, expectLegible, expectWhole, survey } from './graph-survey.ts';
import { holds, intervalIn, workOf, type Workbench } from './workbench.ts';

async function boundsOf(bench: Workbench, name: string): Promise<string> {
  return (await bench.state(name).locator('.bounds').textContent())!;
}

/** The editor shows the command of an example that holds some text. */
async function expectMarked(bench: Workbench, file: string, text: string): Promise<void> {
  const lines = readFileSync(`apps/web/src/examples/models/${file}`, 'utf8').split('\n');
  const line = lines.findIndex((each) => each.includes(text)) + 1;
  await expect(bench.editor('model').locator('.marked-text').first()).toBeVisible();
  await expect(bench.editor('model').locator('.active-line-number')).toHaveText(String(line));
}

test('a diagram has its marks, its commands, its inspector and its files', async ({ served: bench }) => {
  const { view, page } = bench;
  await expect(view.locator('.state')).toHaveCount(5);
  await expect(view.locator('.choice')).toHaveCount(0);
  await expect(view.locator('text[data-link]').filter({ hasText: /^(1\/2|0\.499999)$/ })).toHaveCount(2);
  await expect(bench.state('s=2')).toContainText('goal · Prob1');
  await expect(bench.state('s=3')).toContainText('Prob0');
  await view.getByRole('checkbox', { name: 'Prob0' }).uncheck();
  await expect(bench.state('s=3')).not.toContainText('Prob0');
  expect(holds(await boundsOf(bench, 's=1'), '1e-6')).toBe(true);

  await bench.state('s=0').click();
  await expectMarked(bench, 'counterexample.prism', '[b]');
  const inspector = page.getByRole('group', { name: 'Selected state' });
  await expect(inspector).toBeHidden();
  await bench.button('Details').click();
  await expect(inspector).toContainText('chain: b');
  const licences = await page.evaluate(async () => (await fetch('licences.txt')).text());
  expect(licences).toMatch(/## Graphviz \d[^]*Eclipse Public[^]*Permission is hereby granted/);
  await bench.button('Details').click();

  expect(await bench.download('Export DOT')).toMatch(/^digraph[^]*s0 -> s\d \[label="0.499999"\]/);
  expect(await bench.textsOfSvg(await bench.download('Export SVG'))).toEqual(
    expect.arrayContaining(['s=-1', '0.499999', 'at_most_half']),
  );

  await bench.open('An end component');
  await expect(bench.state('room=1')).toContainText('EC 1');
  await bench.button('Choice door in room=1, taken by the strategy').click();
  await expectMarked(bench, 'end-component.prism', '[door] room=1');
  await view.getByLabel('End components').selectOption('collapsed');
  await expect(bench.state('2 states collapsed')).toContainText(/\[0\.666\d?, 0\.666?7\]/);
  await expect(view.locator('.choice')).toHaveCount(2);
});

test('intervals close with the sweeps, and states can be placed by variables @long', async ({
  hosted: bench,
}) => {
  const { view, page } = bench;
  await bench.open('Gambler');
  await expect(bench.state('purse=3')).toContainText('0.499');
  await bench.upToDate();
  await view.getByRole('slider', { name: 'Sweep' }).fill('0');
  await expect(bench.state('purse=3')).toContainText('[0, 1]');
  await view.getByRole('slider', { name: 'Sweep' }).fill('6');
  await expect(bench.state('purse=3')).toContainText('[0.');
  const midway = await boundsOf(bench, 'purse=3');
  expect([holds(midway, '1/2'), intervalIn(midway).isExact, midway.includes('0.499')]).toEqual([
    true,
    false,
    false,
  ]);

  await view.getByLabel('Place', { exact: true }).selectOption({ label: 'by purse' });
  await expect(view.locator('.axes')).toContainText('purse');
  await bench.state('purse=2').focus();
  await page.keyboard.press('ArrowRight');
  await expect(bench.state('purse=3')).toBeFocused();
  await expect(bench.state('purse=3')).toHaveAttribute('aria-pressed', 'true');

  await bench.open('A robot on a grid');
  await view.getByLabel('Place', { exact: true }).selectOption({ label: 'by x' });
  await view.getByLabel('Second variable').selectOption({ label: 'and y' });
  await expect(view).toContainText('9 states · Arrows: the strategy');

  await bench.open('A frozen lake');
  await expect(view).toContainText('400 states · Arrows: the strategy');
  await page.mouse.move(0, 0);
  expect(await expectWhole(bench, 'the lake')).toMatchObject({ states: 400, named: 0 });
  await bench.state('x=19, y=19').hover();
  await expect(view.locator('.readout')).toContainText('x=19, y=19 · 0 · "home" · goal');
  for (let notch = 0; notch < 4; notch++) await page.mouse.wheel(0, -400);
  await expect(bench.state('x=19, y=18')).toContainText('[1.11');
  await bench.button('Show all').click();
  await drawn(bench);
  expect((await survey(bench)).outOfSight).toEqual([]);
});

test('a large model unfolds, and keeps its new states in sight @long', async ({ served: bench }) => {
  const { view, page } = bench;
  await bench.open('A large race');
  await bench.button('Check').click();
  await expect(view).toContainText('4 of 132,651 states');
  await bench.upToDate();
  for (let a = 1; a <= 9; a++) {
    await bench.state(`a=${a}, b=0, c=0`).click();
    const fresh = [`a=${a + 1}, b=0, c=0`, `a=${a}, b=1, c=0`, `a=${a}, b=0, c=1`];
    await expect(bench.state(fresh[0])).toBeAttached();
    const { outOfSight, named } = await expectLegible(bench, fresh[0]);
    expect([outOfSight.filter((name) => fresh.includes(name)), named]).toEqual([[], 4 + 3 * a]);
  }
  await bench.button('Find state').click();
  await page.getByLabel('Condition').fill('a=49, b=49, c=49');
  await page.keyboard.press('Enter');
  await bench.button('a=49, b=49, c=49', bench.dialog).click();
  await expect(bench.state('a=49, b=49, c=49')).toContainText(/\[0\.333\d?, 0\.333?4\]/);
  await expect(bench.state('a=49, b=49, c=49')).toBeInViewport();
  await bench.button('Fold the others').click();
  await expect(view.locator('.state')).toHaveCount(4);

  // That state lies beyond those that the run traced.
  await bench.show('Convergence');
  await expect(view.getByRole('list', { name: 'Series' })).toContainText(/\[0\.3333\d+, 0\.3333\d+\]/);
});

test('an overview gains words and probabilities with the zoom @long', async ({ hosted: bench }) => {
  const model = `dtmc module m a : [0..5]; b : [0..5]; c : [0..5];
    [] c<5 -> 1/3 : (a'=mod(a+1, 6)) + 1/2 : (b'=mod(b+1, 6)) + 1/6 : (c'=c+1); [] c=5 -> true; endmodule`;
  await bench.follow(workOf(model, 'P=? [ F c=5 & a=b ];'));
  await expect(bench.view).toContainText('216 states · Flow runs to the right; outlines are components');
  await bench.upToDate();
  expect(await expectWhole(bench, 'on opening')).toMatchObject({ named: 0, labels: 0 });
  for (let step = 0; step < 5; step++) await bench.button('Zoom in').click();
  const { named, labels } = await expectLegible(bench, 'zoomed in');
  expect(Math.min(named, labels)).toBeGreaterThan(0);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test('two fingers zoom the graph, and then one pans it @long', async ({ hosted: bench }) => {
    const { page, view } = bench;
    await bench.open('A frozen lake');
    await expect(view).toContainText('400 states · Arrows: the strategy');
    await view.locator('.canvas').scrollIntoViewIfNeeded();
    const { x, y, width, height } = (await view.locator('.canvas').boundingBox())!;
    const session = await page.context().newCDPSession(page);
    /** Moves fingers along the middle of the canvas, each from one offset to another. */
    const swipe = async (...fingers: [number, number][]): Promise<void> => {
      for (let step = 0; step <= 8; step++) {
        const touchPoints = fingers.map(([from, to], id) => ({
          id,
          x: x + width / 2 + from + ((to - from) * step) / 8,
          y: y + height / 2,
        }));
        await session.send('Input.dispatchTouchEvent', {
          type: step === 0 ? 'touchStart' : 'touchMove',
          touchPoints,
        });
      }
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
      await drawn(bench);
    };
    const tile = async () => (await bench.state('x=10, y=10').locator('rect').boundingBox())!;
    const whole = await tile();
    await swipe([-30, -90], [30, 90]);
    const zoomed = await tile();
    expect(zoomed.width).toBeGreaterThan(2 * whole.width);
    expect(Math.abs(zoomed.y + zoomed.height / 2 - y - height / 2)).toBeLessThan(2 * zoomed.height);
    await swipe([60, -60]);
    expect((await tile()).x).toBeLessThan(zoomed.x - 60);
  });
});
