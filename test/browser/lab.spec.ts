import { expect, LOST_COMPANION, test } from './fixtures.ts';
import type { Workbench } from './workbench.ts';

const WRONG = '✗ true: wrong';
const UNKNOWN = '? unknown';

function verdicts({ page }: Workbench, format: string) {
  const header = page.getByRole('rowheader', { name: format, exact: true });
  return page
    .getByRole('region', { name: 'Variants' })
    .getByRole('row')
    .filter({ has: header })
    .getByRole('cell');
}

async function mapOf({ page }: Workbench): Promise<string> {
  const cells = page.getByRole('region', { name: 'Map' }).locator('td');
  await expect(cells).toHaveCount(6 * 48);
  return (await cells.allTextContents()).join('');
}

test('the lab runs the variants natively, and its replay agrees with them @long', async ({
  served: bench,
  tolerated,
}) => {
  const { page } = bench;
  await page.evaluate(() => navigator.serviceWorker.ready);
  await bench.button('Counterexample lab').click();
  await expect(page.getByTestId('true-value')).toContainText('½ + 1e-18');
  for (const format of ['single', 'double', 'x87 double', 'SSE single', 'SSE double']) {
    await expect(verdicts(bench, format)).toHaveText([WRONG, WRONG, UNKNOWN, UNKNOWN]);
  }
  await expect(verdicts(bench, 'x87 extended')).toHaveText(['⚠ false', '⚠ false', '✓ false', '✓ false']);
  await expect(page.getByRole('img', { name: 'extended: III ✗ misses it, SR-III ✓ holds it' })).toBeVisible();

  await page.getByRole('textbox', { name: 'n', exact: true }).fill('2');
  await expect(verdicts(bench, 'x87 extended')).toHaveText([WRONG, WRONG, UNKNOWN, UNKNOWN]);
  await bench.button('Decide exactly').click();
  await expect(page.getByRole('region', { name: 'The chain' }).getByRole('status')).toHaveText(
    /^false.*1e-24$/,
  );

  const native = await mapOf(bench);
  await expect(page.getByText('(replayed)')).toHaveCount(0);
  tolerated.push(LOST_COMPANION);
  await bench.companion.kill();
  await expect(page.getByRole('region', { name: 'Map' }).getByText('(replayed)')).toHaveCount(4);
  expect(await mapOf(bench)).toBe(native);
});

test('without the companion the lab explains what it cannot run @long', async ({ hosted: bench }) => {
  const { page } = bench;
  await bench.button('Counterexample lab').click();
  await expect(verdicts(bench, 'double')).toHaveText([WRONG, WRONG, UNKNOWN, UNKNOWN]);
  await expect(page.getByRole('cell', { name: 'not run' })).toHaveCount(24);
  await expect(page.getByText('the companion runs the other formats')).toBeVisible();
  expect((await mapOf(bench)).slice(3 * 48)).not.toContain('✗');

  await page.getByLabel('γ', { exact: true }).fill('0.7');
  await expect(page.getByLabel('γ', { exact: true })).toHaveAttribute('aria-invalid', 'true');
  await page.getByLabel('γ', { exact: true }).fill('1/4');
  await expect(page.getByTestId('true-value')).toContainText('½ + 1/64');
  await expect(verdicts(bench, 'double')).toHaveText(['⚠ false', '⚠ false', '✓ false', '✓ false']);
});

test('the lab fits 1024×768, with no text under 11 px @long', async ({ served: bench }) => {
  const { page } = bench;
  await page.setViewportSize({ width: 1024, height: 768 });
  await bench.button('Counterexample lab').click();
  await page.getByRole('textbox', { name: 'n', exact: true }).fill('5');
  await bench.button('Decide exactly').click();
  await expect(page.getByRole('region', { name: 'The chain' }).getByRole('status')).toContainText('false');
  await mapOf(bench);
  const faults = await page.locator('.lab').evaluate((lab) =>
    [lab, ...lab.querySelectorAll('.panel, th, td, text, tspan, sub, sup')].flatMap((part) => {
      const isDrawn = part instanceof SVGGraphicsElement;
      const size = parseFloat(getComputedStyle(part).fontSize) * (isDrawn ? part.getScreenCTM()!.a : 1);
      const overflows =
        !isDrawn && (part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 1);
      return size < 11 || overflows ? [`${part.tagName} ${part.textContent.slice(0, 20)}: ${size} px`] : [];
    }),
  );
  expect(faults).toEqual([]);
});
