import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith, pincerIn } from '../cli/cli.fixture.ts';
import { handIn, RIGHT, SAVED_AS, SHEET, WALK, WRONG } from './sheet.fixture.ts';

const ENDLESS = `dtmc const double p; module m x : int init 0; [] true -> p : (x'=x+1) + 1-p : true; endmodule label "top" = x<0;`;
const NAMES = Object.keys(RIGHT);
const POINTS = [1, 1, 2, 1, 2.5];

/** As a spreadsheet reads it. */
const cellsOf = (csv) =>
  csv
    .split('\r\n')
    .slice(0, -1)
    .map((line) =>
      [...`${line},`.matchAll(/"((?:[^"]|"")*)",|([^,"]*),/g)].map(
        ([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'),
      ),
    );

describe.concurrent('pincer grade', () => {
  const odd = {
    'cut.json': handIn('Cut', RIGHT).slice(0, 150),
    'empty.json': '',
    'endless.json': handIn('Endless', { ...RIGHT, mend: ENDLESS }),
    'essay.pdf': Buffer.from([0x25, 0x50, 0x44, 0x46, 0, 0xff, 0xfe, 0x80]),
    'formula.json': handIn('=HYPERLINK("http://example.org/#share=x","a")', { chance: '=1+1' }),
    'lines.json': handIn('Two\r\nlines\u001b[2J, "quoted"', {}),
    'newer.json': handIn('Newer', RIGHT).replace('"version":1', '"version":2'),
    'other.json': handIn('Other', RIGHT, 'week-2'),
    'partly.json': handIn('Partly', { ...RIGHT, claim: 7, gone: 'x' }),
    'utf-16.json': SAVED_AS['UTF-16'](handIn('Zoë Müller', RIGHT)),
  };
  // The bits of its number say which answers a student has right. No two texts are the same.
  const usual = Array.from({ length: 190 }, (_, number) => {
    const isRight = NAMES.map((_, index) => Boolean((number >> index) & 1));
    const answers = NAMES.map((name, index) => {
      const answer = (isRight[index] ? RIGHT : WRONG)[name];
      return [name, name === 'mend' || name === 'chance' ? answer + ' '.repeat(number) : answer];
    });
    return {
      file: `s${number}.json`,
      isRight,
      text: handIn(`Student ${number}`, Object.fromEntries(answers)),
    };
  });
  const folder = folderWith({
    'sheet.md': SHEET,
    'idle.md': SHEET.replace('require: P>0.5', 'require: P>0.1'),
    'unmet.md': SHEET.replace('require: P>0.5', 'require: P>0.9'),
    'faulty.md': SHEET.replace('view: table', 'view: tabel'),
    'right.json': handIn('Ada', RIGHT),
    'huge.json': handIn('Huge', { mend: WALK.repeat(20_000) }),
    ...odd,
    ...Object.fromEntries(usual.map(({ file, text }) => [file, text])),
    ...Object.fromEntries(Object.entries(SAVED_AS).map(([name, save]) => [`${name}.md`, save(SHEET)])),
  });
  const pincer = pincerIn(folder);

  it('grades 200 hand-ins in one call, a row each, whatever is among them', async () => {
    const files = [
      ...usual.slice(0, 90).map(({ file }) => file),
      ...Object.keys(odd),
      ...usual.slice(90).map(({ file }) => file),
    ];
    const { code, stdout, stderr } = await pincer('grade', 'sheet.md', ...files);
    const [head, ...rows] = cellsOf(stdout);
    expect([code, stderr, files.length]).toEqual([0, '', 200]);
    expect(head).toEqual([
      'file',
      'student',
      'status',
      'points',
      'undecided',
      'out of',
      ...NAMES.map((name) => `mark ${name}`),
      'notes',
    ]);
    expect(rows.map((row) => [row[0], row.length])).toEqual(files.map((file) => [file, head.length]));
    expect(rows.flat().filter((cell) => /^\s*[=+\-@]|\p{Cc}/u.test(cell))).toEqual([]);

    const rowOf = (name) => rows.find(([file]) => file === name).slice(1);
    for (const [number, { file, isRight }] of usual.entries()) {
      const points = POINTS.reduce((sum, worth, index) => sum + (isRight[index] ? worth : 0), 0);
      const marks = isRight.map((is) => (is ? 'right' : 'wrong'));
      expect(rowOf(file).slice(0, -1)).toEqual([
        `Student ${number}`,
        'graded',
        `${points}`,
        '0',
        '7.5',
        ...marks,
      ]);
    }
    expect(Object.keys(odd).map((file) => rowOf(file).join('|'))).toEqual([
      '|damaged|||7.5||||||it is cut short or was altered',
      '|damaged|||7.5||||||the file is empty',
      expect.stringMatching(
        /^Endless\|graded\|5\|2\.5\|7\.5(\|right){4}\|unknown\|mend: .*more than 100000 states/,
      ),
      '|damaged|||7.5||||||it is no hand-in',
      expect.stringMatching(
        /^'=HYPERLINK\("http.*\|graded\|0\|0\|7\.5\|wrong(\|missing){4}\|chance: '=1\+1' is not a number/,
      ),
      'Two  lines [2J, "quoted"|graded|0|0|7.5|missing|missing|missing|missing|missing|',
      '|damaged|||7.5||||||it was made by a newer Pincer (format 2, and this one reads 1)',
      "Other|other sheet|||7.5||||||it answers the sheet with the id 'week-2'",
      'Partly|damaged|6.5|1|7.5|right|unknown|right|right|right|the sheet has no exercise gone | claim: The answer is damaged.',
      'Zoë Müller|graded|7.5|0|7.5|right|right|right|right|right|',
    ]);
  });

  it('takes folders, and gives JSON with the answers, under the limits that it is given', async () => {
    mkdirSync(join(folder, 'all/Ada'), { recursive: true });
    writeFileSync(join(folder, 'all/Ada/h.json'), handIn('Ada', WRONG));
    const limits = ['--timeout', '2', '--max-states', '1000000000'];
    const { results } = await pincer(
      'grade',
      'sheet.md',
      'endless.json',
      'all',
      'none.json',
      'huge.json',
      '--json',
      ...limits,
    );
    expect(results).toMatchObject([
      { points: 5, undecided: 2.5, exercises: { 4: { mark: 'unknown', answer: ENDLESS } } },
      {
        file: join('all', 'Ada', 'h.json'),
        points: 0,
        exercises: NAMES.map((name) => ({ name, mark: 'wrong', answer: WRONG[name] })),
      },
      { status: 'damaged', note: 'cannot read this file: there is no such file or folder' },
      { status: 'damaged', note: 'the file is larger than 2 MB' },
    ]);
  });

  it.each(['sheet', 'UTF-16', 'tabs'])('alone checks the solutions of %s.md', async (name) => {
    expect(await pincer('grade', `${name}.md`)).toMatchObject({
      code: 0,
      stderr: '',
      stdout: `chance  right  1/3
claim   right  false
ends    right  2 of 4 states: x=0; x=3
query   right  P=? [ F x=0 ]
mend    right  a model for 1 requirement
`,
    });
  });

  it.each([
    [['unmet.md'], 3, /^unmet\.md:\d+:1: the solution of 'mend' is not marked right\. .*the value is 2\/3/],
    [['idle.md'], 3, /meets the requirements as it is/],
    [['faulty.md', 'right.json'], 2, /^faulty\.md:\d+:1: 'view' cannot be 'tabel'.*\n$/],
    [['right.json', 'sheet.md'], 2, /^right\.json:1:1: a sheet starts with/],
  ])('refuses %j', async (files, code, message) => {
    expect(await pincer('grade', ...files)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  });
});
