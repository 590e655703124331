import { readFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from './fixtures.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

for (const [extension, parts] of [
  ['umb.xz', []],
  ['tra', ['lab', 'sta', 'srew', 'trew']],
  ['drn', []],
] as const) {
  test(`a model that was exported as ${extension} opens, and is checked, drawn and simulated @long`, async ({
    hosted: bench,
  }, info) => {
    const { page, view } = bench;
    const words = [
      'export',
      'apps/web/src/examples/models/gambler.prism',
      '--const',
      'start=2,target=4,p=0.4',
      '--to',
      info.outputPath(`g.${extension}`),
    ];
    execFileSync(process.execPath, ['apps/cli/bin/pincer.js', ...words], { cwd: ROOT });
    const files = [extension, ...parts].map((own) => ({
      name: `g.${own}`,
      mimeType: '',
      buffer: readFileSync(info.outputPath(`g.${own}`)),
    }));
    await bench.button('Open').click();
    await page
      .locator('input[type=file]')
      .setInputFiles([...files, { name: 'g.props', mimeType: '', buffer: Buffer.from('P=? [ F "rich" ]') }]);
    await bench.expectValue('4/13');
    await expect(bench.state('purse=3')).toBeVisible();
    await bench.show('Simulator');
    await bench.button('0.4 → purse=3').click();
    await expect(view.getByRole('status')).toHaveText('Step 1: purse=3.');
    await page.reload();
    await bench.expectValue('4/13');
  });
}
