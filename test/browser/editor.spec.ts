import { expect, test } from './fixtures.ts';
import { workOf } from './workbench.ts';

const COIN = `// Eine Münze, à 1 €
dtmc
const double bias;
module coin
  side : [0..2];
  [] side=0 -> bias : (side'=1) + 1-bias : (side'=2);
  [] side>0 -> true;
endmodule
label "heads" = side=1;
`;
const ASK = '"heads": P=? [ F "heads" ];';

test('the editor colours, completes, explains, jumps and marks errors', async ({ hosted: bench }) => {
  const { page } = bench;
  const model = bench.editor('model');
  await bench.follow(workOf(COIN, ASK));
  await expect(bench.details).toContainText('bias');
  await bench.constant('bias').fill('0.25');
  await bench.expectValue('1/4');

  const colourOf = (word: string) =>
    model
      .getByText(word, { exact: true })
      .first()
      .evaluate((token) => getComputedStyle(token).color);
  const colours = [await colourOf('"heads"'), await colourOf('endmodule'), await colourOf('2')];
  expect(new Set(colours).size).toBe(3);

  await bench.enter('properties');
  await page.keyboard.insertText('\nP=? [ F si');
  await page.keyboard.press('d');
  await expect(page.getByRole('group', { name: 'Problems' })).toBeVisible();
  await expect(page.locator('.suggest-widget .focused')).toContainText('side');
  await page.keyboard.press('Tab');
  await page.keyboard.insertText('=2 ];');
  await bench.row('P=? [ F side=2 ]').click();
  await bench.expectValue('3/4');

  await bench.enter('properties');
  for (let left = 0; left < 7; left++) await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.press('ControlOrMeta+i');
  await expect(page.locator('.monaco-hover:visible')).toContainText('[0..2]');
  await page.keyboard.press('F12');
  await expect(model.locator('.monaco-editor.focused')).toBeVisible();
  await expect(model.locator('.active-line-number')).toHaveText('5');

  await bench.enter('model');
  await page.keyboard.insertText('label "a" = sied=1; label "b" = side+true;');
  const problems = page.getByRole('group', { name: 'Problems' }).getByRole('listitem');
  await expect(problems).toHaveText([/m\.prism:10:13.*sied.*side/, /m\.prism:10:\d+/]);
  await expect(model.locator('.squiggly-error')).toHaveCount(2);

  // Some faults show only in a state.
  await bench.follow(
    workOf(COIN.replace("side'=2", "side'=side+3"), ASK, { title: 'Range', constants: { bias: '0.5' } }),
  );
  await expect(bench.details).toContainText(/m\.prism:6:\d+.*in state \(side=0\)/);
  await expect(model.locator('.squiggly-error').first()).toBeVisible();
});

test('a mistake is mended by a quick fix, in the editor or from the list of problems @long', async ({
  hosted: bench,
}) => {
  const { page } = bench;
  const problems = page.getByRole('group', { name: 'Problems' });
  const right = COIN.replace('dtmc\n', '').replace('bias;', 'bias = 0.25;');
  await bench.follow(workOf(right.replace('double', 'int').replace('side=1;\n', 'side=<1 & side>0;'), ASK));
  await expect(problems).toContainText("write '<=', not '=<'");

  await bench.enter('model');
  await page.keyboard.press('ControlOrMeta+.');
  await expect(page.locator('.action-widget').first()).toContainText('Replace =< by <=');
  await page.keyboard.press('Enter');
  await expect(problems).not.toContainText('=<');

  await bench.button('Write const double bias', problems).click();
  await expect(problems).not.toContainText('const double');
  await page.keyboard.press('ControlOrMeta+z');
  await bench.button('Write const double bias', problems).click();

  // This fault lies in a property, and its fix in the model.
  await bench.button('Write dtmc at the top of the model', problems).click();
  await bench.expectValue('1/4');
  expect(await bench.download('Download the model')).toBe(
    `dtmc\n\n${right.replace('side=1;\n', 'side<=1 & side>0;')}`,
  );
});

test('files open in any encoding and order, are dropped, and download @long', async ({ hosted: bench }) => {
  const { page } = bench;
  const choose = async (...files: (readonly [string, Buffer])[]) => {
    await bench.button('Open').click();
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      bench.button('Choose files…').click(),
    ]);
    await chooser.setFiles(files.map(([name, buffer]) => ({ name, buffer, mimeType: 'text/plain' })));
  };
  const encodings = {
    'UTF-8 with a mark': Buffer.from(`\ufeff${COIN}`),
    'UTF-16 with CRLF': Buffer.from(`\ufeff${COIN.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'Windows-1252 with CR': Buffer.from(COIN.replaceAll('\n', '\r').replace('€', '\x80'), 'latin1'),
  };
  for (const [name, bytes] of Object.entries(encodings)) {
    await choose(['ask.PCTL', Buffer.from(`\ufeff${ASK}`, 'utf16le')], [`${name}.PM`, bytes]);
    await expect(page.getByLabel('Title of this work')).toHaveValue(name);
    await bench.constant('bias').fill('1/3');
    await bench.expectValue('1/3');
    expect(await bench.download('Download the model')).toBe(COIN);
  }

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['"tails": P=? [ F side=2 ]'], 'tails.props'));
    return transfer;
  });
  await bench.editor('model').locator('.view-lines').dispatchEvent('drop', { dataTransfer });
  await bench.expectValue('2/3');
  expect(await bench.download('Download the properties')).toBe('"tails": P=? [ F side=2 ]');

  await choose(['photo.png', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 0, 0, 0])]);
  await expect(bench.banner).toContainText('photo.png is not a text file');
  await expect(bench.row('tails')).toBeVisible();
});
