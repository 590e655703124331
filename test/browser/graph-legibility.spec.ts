import { readdirSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { drawn, expectLegible, expectWhole } from './graph-survey.ts';
import { workOf, type Workbench } from './workbench.ts';

const SIZES = [
  { width: 1366, height: 768 },
  { width: 1024, height: 768 },
];

/** Knuth and Yao's die, with its loops, and its probabilities as decimals. */
const DIE = workOf(
  `dtmc module die node : [0..7]; face : [0..6];
    [] node<3 -> 0.5 : (node'=2*node+1) + 0.5 : (node'=2*node+2);
    [] node=3 | node=6 -> 0.5 : (node'=floor(node/3)) + 0.5 : (node'=7) & (face'=node=3 ? 1 : 6);
    [] node=4 | node=5 -> 0.5 : (node'=7) & (face'=2*node-6) + 0.5 : (node'=7) & (face'=2*node-5);
    [] node=7 -> true; endmodule`,
  '"six": P=? [ F face=6 ];',
  { title: 'A die of 13 states' },
);

async function expectDie(bench: Workbench): Promise<void> {
  await bench.follow(DIE);
  await expect(bench.state('node=7, face=6')).toContainText('goal');
  await bench.upToDate();
  expect(await expectWhole(bench, DIE.title)).toMatchObject({ states: 13, named: 13, labels: 14 });
}

test('a die of 13 states opens whole, with all its names and probabilities', async ({ hosted: bench }) => {
  await bench.page.setViewportSize(SIZES[1]);
  await expectDie(bench);
});

for (const size of SIZES) {
  test(`every example is legible at ${size.width}×${size.height} @long`, async ({ hosted: bench }) => {
    const { page, view } = bench;
    await page.setViewportSize(size);
    await expectDie(bench);

    await bench.button('Lessons & examples').click();
    const titles = await bench.dialog.locator('button strong').allInnerTexts();
    await bench.button('Close').click();
    const examples = titles.filter((title) => !/^\d/.test(title));
    const models = readdirSync('apps/web/src/examples/models').filter((file) => /\.(prism|jani)$/.test(file));
    expect(examples.length).toBeGreaterThanOrEqual(models.length - 1);

    for (const title of examples) {
      await bench.open(title);
      await expect(page.getByLabel('Title of this work')).toHaveValue(title);
      const status = bench.results.getByRole('status');
      await expect(status).toHaveText(/Up to date|press Check/);
      if ((await status.innerText()).includes('press Check')) await bench.button('Check').click();
      await bench.upToDate();
      await page.mouse.move(0, 0);
      await drawn(bench);
      const { states, named, labels } = await expectWhole(bench, title);
      if (states <= 13)
        expect.soft([named, labels > 0], `${title}: names and labels`).toEqual([states, true]);

      for (let step = 0; step < 2; step++) {
        await bench.button('Zoom in').click();
        await bench.button('Zoom in').click();
        await expectLegible(bench, `${title}, zoomed in`);
      }
      // An example that opens by flow has been seen whole that way.
      const place = view.getByLabel('Place', { exact: true });
      const opening = await place.locator('option:checked').innerText();
      if (states > 13 && states <= 80 && opening !== 'by flow') {
        await place.selectOption({ label: 'by flow' });
        await expectWhole(bench, `${title}, by flow`);
      }
    }
  });
}
