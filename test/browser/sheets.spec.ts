import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { HOSTILE, RIGHT, SAVED_AS, SHEET, WALK, WRONG } from '../teaching/sheet.fixture.ts';
import { expect, test } from './fixtures.ts';
import { Workbench } from './workbench.ts';

const NAMES = Object.keys(RIGHT);

/** Typing would have the editor indent each line. */
async function paste(bench: Workbench, part: 'sheet' | 'model', text: string): Promise<void> {
  await bench.editor(part).locator('.monaco-editor').click();
  await bench.page.keyboard.press('ControlOrMeta+a');
  await bench.page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    document.activeElement!.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);
}

async function choose(page: Page, name: string, buffer: Buffer): Promise<void> {
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.locator('input[type=file]').setInputFiles({ name, buffer, mimeType: 'text/plain' });
}

/** Gives each answer as a student would, and reads the marks. */
async function answer(bench: Workbench, answers: typeof RIGHT): Promise<string[]> {
  await bench.exercise('chance').getByLabel('Your number').fill(answers.chance);
  await bench.exercise('claim').getByLabel(answers.claim).check();
  await bench.exercise('query').getByLabel('Your property').fill(answers.query);
  await bench.button('Select on the graph').click();
  await expect(bench.view).toContainText('Click a state');
  const dropping = bench.button(/^Drop /);
  while ((await dropping.count()) > 0) await dropping.first().click();
  await bench.state(answers.ends[0]).click();
  await bench.state(answers.ends[1]).press('Enter');
  await bench.button('Edit the model').click();
  await expect(bench.editor('properties')).toContainText('P>0.5');
  await paste(bench, 'model', `${answers.mend}\n// Mine`);
  const marks = [];
  for (const name of NAMES) {
    await bench.button('Check answer', bench.exercise(name)).click();
    marks.push(await bench.exercise(name).locator('.marking .badge').innerText());
  }
  return marks.map((mark) => mark.slice(2).toLowerCase());
}

test('a sheet is written, shared, answered and handed in, and pincer grade marks it the same way @long', async ({
  hosted: lecturer,
  browser,
}, info) => {
  const outputPath = (name: string) => info.outputPath(name);
  const { page } = lecturer;
  const [preview, findings] = [
    page.getByRole('region', { name: 'Preview' }),
    page.getByRole('group', { name: 'Findings' }),
  ];
  await lecturer.open('Gambler');
  await lecturer.constant('p').fill('0.4');
  await lecturer.method('SR-SII');
  await lecturer.row('bets').click();
  await lecturer.upToDate();
  await lecturer.state('purse=4').click();
  await lecturer.show('Convergence');
  await lecturer.button('Open').click();
  await lecturer.button('New sheet').click();
  await expect(preview).toContainText('A new sheet');

  await paste(lecturer, 'sheet', SHEET.replace('view: table', 'view: tabel'));
  await expect(findings).toContainText(/Line \d+ 'view' cannot be 'tabel'/);
  await paste(lecturer, 'sheet', SHEET);
  await expect(preview.locator('.katex')).toHaveCount(1);
  await lecturer.button('Add the workbench as a step').click();
  await expect(lecturer.button('Gambler’s ruin', preview)).toBeVisible();
  await page.reload();
  await lecturer.button('Check the solutions').click();
  await expect(findings.getByText('✓ Right')).toHaveCount(5);
  const file = outputPath('sheet.md');
  writeFileSync(file, await lecturer.download('Download the sheet'));
  await lecturer.button('Share').click();
  const link = await page.getByLabel('Link to the sheet').inputValue();

  const profile = await browser.newContext({ viewport: page.viewportSize() });
  const student = new Workbench(await profile.newPage());
  const faults: unknown[] = [];
  profile.on('weberror', (error) => faults.push(error.error()));
  await student.page.goto(link);
  await expect(student.row('likely')).toHaveAttribute('aria-pressed', 'true');
  await expect(student.constant('p')).toHaveValue('0.25');
  await student.button('Gambler’s ruin').click();
  await expect(student.constant('p')).toHaveValue('0.4');
  await expect(student.row('bets')).toHaveAttribute('aria-pressed', 'true');
  await expect(student.view).toContainText(/purse=4[^]*SR-SII/);

  await student.button('Hint', student.exercise('chance')).click();
  await expect(student.exercise('chance').locator('.hint')).toHaveText(['It is below ½.']);
  await student.page.getByLabel('Name', { exact: true }).fill('Zoë');
  for (const [answers, mark, reasons] of [
    [
      WRONG,
      'wrong',
      ['higher', 'x=1 -> x=2 -> x=3', 'x=1 should not be', 'In the state x=1', 'the value is 1/3'],
    ],
    [RIGHT, 'right', ['The walk is fair']],
  ] as const) {
    const marks = await answer(student, answers);
    expect(marks).toEqual(NAMES.map(() => mark));
    await student.page.reload();
    for (const [index, reason] of reasons.entries())
      await expect(student.exercise(NAMES[index])).toContainText(reason);
    writeFileSync(outputPath(mark), await student.download('Download the hand-in'));
    const row = execFileSync(process.execPath, [
      'apps/cli/bin/pincer.js',
      'grade',
      file,
      outputPath(mark),
      '--json',
    ]);
    expect(JSON.parse(`${row}`)).toMatchObject({
      student: 'Zoë',
      exercises: marks.map((own, index) => ({ name: NAMES[index], mark: own })),
    });
  }
  await expect(student.sheet).toContainText('5 of 5 right');
  await expect(student.exercise('chance').locator('.hint')).toHaveCount(1);

  // The same link again finds the one saved copy, and an endless model is not wrong.
  await student.page.goto('about:blank');
  await student.page.goto(link);
  await student.button('Edit the model').click();
  await expect(student.editor('model')).toContainText('p+1/4');
  await paste(
    student,
    'model',
    WALK.replace('[0..3]', 'int').replace('x>0 & x<3', 'x!=3').replace('x=0 | ', ''),
  );
  await student.button('Check answer', student.exercise('mend')).click();
  await expect(student.exercise('mend')).toContainText(/Undecided.*does not count as wrong/);
  await student.button('Open').click();
  await expect(student.page.getByRole('list', { name: 'Your sheets' }).getByRole('listitem')).toHaveCount(1);
  expect(faults).toEqual([]);
  await profile.close();

  // A hand-in restores its answers elsewhere.
  await page.keyboard.press('Escape');
  await lecturer.button('Open').click();
  await page.locator('input[type=file]').setInputFiles(outputPath('right'));
  await expect(lecturer.exercise('query').getByLabel('Your property').last()).toHaveValue(RIGHT.query);
});

test('a sheet opens from a file or from beside the page, however it was saved, and from nowhere else @long', async ({
  hosted: bench,
  host,
  tolerated,
}) => {
  const { page, sheet, banner } = bench;
  const expectSheet = async (): Promise<void> => {
    await expect(sheet.getByRole('heading', { level: 2 })).toHaveText('A walk, with “γ”');
    await expect(bench.row('top')).toContainText('1/13');
    await expect(sheet.locator('form.exercise')).toHaveCount(5);
    await expect(sheet.locator('.broken')).toHaveCount(0);
    await bench.button('Close the sheet').click();
    await bench.open('A die');
  };
  for (const [name, save] of Object.entries(SAVED_AS)) {
    await choose(page, 'sheet.txt', save(SHEET));
    await expectSheet();
    host.beside.set(`sheets/${name}.md`, save(SHEET));
    await page.goto(`${host.url}#sheet=sheets/${name}.md`);
    await expectSheet();
  }

  tolerated.push(/404/);
  host.beside.set('long.md', `${SHEET}${' '.repeat(500_000)}`).set('huge.md', ' '.repeat(3e6));
  for (const [path, cause] of [
    ['none.md', 'no such file'],
    ['long.md', 'limit of 500,000 characters'],
    ['huge.md', 'limit of 2 MB'],
    ['../outside.md', 'only a .md file in the folder'],
    ['/outside.md', 'only a .md file in the folder'],
  ]) {
    await page.goto(`${host.url}#sheet=${path}`);
    await expect(banner).toContainText(cause);
    await bench.button('Dismiss').click();
  }
  expect(host.asked.filter((path) => path.includes('outside'))).toEqual([]);
  await expect(bench.row('six')).toBeVisible();
});

test('hostile Markdown runs nothing and requests nothing @long', async ({ hosted: bench, host }) => {
  const { page, sheet } = bench;
  const inFields = HOSTILE.slice(0, -1).map((text) => `hint: ${text.replaceAll('\n', '\n  ')}`);
  const text = SHEET.replace('# A walk', `# ${HOSTILE[1]}`)
    .replace('title: See', `title: ${HOSTILE[1]}`)
    .replace('hint: It is below ½.', () => inFields.join('\n'));
  const requested: string[] = [];
  page.on('request', (request) => requested.push(request.url()));
  await choose(page, '<img src=probe.png>.md', Buffer.from([text, ...HOSTILE].join('\n\n')));
  await expect(sheet).toContainText('<script>window.ran = 1</script>');
  const hint = bench.button(/hint$/i, bench.exercise('chance'));
  while (await hint.isVisible()) await hint.click();
  await expect(bench.exercise('chance').locator('.hint')).toHaveCount(inFields.length + 1);
  for (const link of await sheet.locator('a').all()) await link.hover();
  await expect(
    sheet.locator('script, img, image, iframe, link, style, meta, a[href]:not([href^="#"])'),
  ).toHaveCount(0);
  await bench.button('Edit the sheet').click();
  await expect(page.getByRole('group', { name: 'Findings' })).toContainText('a sheet loads nothing');
  expect(await page.evaluate(() => 'ran' in window)).toBe(false);
  // The page's policy would have blocked a request with an error, which fails this test too.
  expect([...requested, ...host.asked].filter((address) => address.includes('probe'))).toEqual([]);
});

test('answers that the browser will not store are kept, and can be handed in @long', async ({
  hosted: bench,
}) => {
  const { page } = bench;
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new Error('full');
    };
  });
  await choose(page, 'sheet.md', Buffer.from(SHEET));
  await bench.exercise('chance').getByLabel('Your number').fill('1/3');
  await expect(bench.banner).toContainText('not saved');
  await page.getByLabel('Name', { exact: true }).fill('Ada');
  expect(JSON.parse(await bench.download('Download the hand-in')).answers).toEqual({ chance: '1/3' });
});
