import { expect, test } from './fixtures.ts';
import { cutOffTexts, smallTexts } from './legibility.ts';
import { workOf, type Workbench } from './workbench.ts';

const SIZES = [
  { width: 1366, height: 768 },
  { width: 1024, height: 768 },
];

/** Until the view has drawn, and has then kept still for a moment. */
async function settled({ view, page }: Workbench): Promise<void> {
  await expect(view.getByText(/^(Loading|Exploring|Running).*…$/)).toHaveCount(0);
  await expect(view.locator('[aria-busy=true]')).toHaveCount(0);
  let before = '';
  await expect(async () => {
    const [earlier, present] = [before, (before = await view.innerHTML())];
    await page.waitForTimeout(100);
    expect(present === earlier).toBe(true);
  }).toPass({ intervals: [0] });
}

for (const size of SIZES) {
  test(`every example reads whole at ${size.width}×${size.height} @long`, async ({ hosted: bench }) => {
    const { page, results } = bench;
    await page.setViewportSize(size);
    await bench.button('Lessons & examples').click();
    const titles = await page.getByRole('region', { name: 'Examples' }).locator('strong').allTextContents();
    expect(titles.length).toBeGreaterThanOrEqual(12);
    expect.soft(await smallTexts(page), 'catalogue').toEqual([]);
    await bench.button('Close').click();

    for (const title of titles) {
      await bench.show('Graph');
      await bench.open(title);
      await expect(results.getByRole('status')).toHaveText(/Up to date|press Check/);
      if ((await results.getByRole('status').innerText()).includes('press'))
        await bench.button('Check').click();
      await bench.upToDate();

      const written = (await bench.download('Download the properties')).match(/(?<=^"\w+": ).*(?=;)/gm)!;
      expect(await results.locator('.question code').allInnerTexts()).toEqual(
        expect.arrayContaining(written),
      );
      await bench.button('More', bench.results).click();
      expect.soft(await cutOffTexts(page), title).toEqual([]);
      for (const view of await page.getByRole('tab').allTextContents()) {
        await bench.show(view);
        await settled(bench);
        expect.soft(await smallTexts(page), `${title}: ${view}`).toEqual([]);
      }
    }
    await bench.button('Counterexample lab').click();
    await expect(page.getByRole('region', { name: 'Map' })).toBeVisible();
    expect(await smallTexts(page)).toEqual([]);
  });
}

test('long properties wrap, and the measures can fail @long', async ({ hosted: bench }) => {
  const { page } = bench;
  const long = `P=? [ F ${Array(30).fill('s=1').join('&')} ]`;
  const model = "dtmc module m s : [0..2]; [] s=0 -> 1/3 : (s'=1) + 2/3 : (s'=2); [] s>0 -> true; endmodule";
  await page.setViewportSize(SIZES[1]);
  await bench.follow(
    workOf(model, `// ${'word'.repeat(40)}\n${long};\n"${'name'.repeat(30)}": P>0.1 [ F s=1 ];`),
  );
  await expect(bench.row(long)).toContainText('1/3');
  await bench.upToDate();
  expect([await cutOffTexts(page), await smallTexts(page)]).toEqual([[], []]);

  await page.addStyleTag({
    content: '.result code { white-space: nowrap } .results h2 { transform: scale(0.7) }',
  });
  expect(await cutOffTexts(page)).toContain(long);
  expect(await smallTexts(page)).toEqual(['10.5 px: <h2>Results</h2>']);
});
