import { readFileSync } from 'node:fs';
import { decodeText, formatDiagnostic, InputError } from '@pincer/language';
import { readHandIn, readSheet, SHEET_LIMITS } from '@pincer/sheet';
import { handInText, pathBeside, withStep } from '@pincer/sheet/write';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { handIn, HOSTILE, RIGHT, SAVED_AS, SHEET, WALK } from './sheet.fixture.ts';

const HEAD = '---\npincer: 1\n---\n';
const read = (text, path?) => readSheet({ name: 's.md', text }, path);
const lineOf = (words) => SHEET.slice(0, SHEET.indexOf(words)).split('\n').length;
const htmlOf = (markdown, path?) =>
  read(HEAD + markdown, path)
    .blocks.map((block: any) => block.html)
    .join('');

function told(text) {
  try {
    return read(text).diagnostics.map(formatDiagnostic).join('\n');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  }
}

it('reads steps and exercises with their models', () => {
  const { id, title, steps, exercises, diagnostics } = read(SHEET);
  expect({ id, title, diagnostics }).toEqual({ id: 'walks', title: 'A walk, with “γ”', diagnostics: [] });
  expect(steps).toMatchObject([
    {
      title: 'See the table',
      model: { name: 'walk.prism', text: `${WALK}\n` },
      constants: { p: '0.25' },
      look: { view: 'table', property: 1, state: 'x=2' },
    },
  ]);
  expect(exercises).toMatchObject([
    {
      question: '<p>How likely is the top?\nGive a <em>number</em>.</p>\n',
      hints: [expect.stringContaining('½'), expect.stringContaining('third')],
      task: { kind: 'number', tolerance: { amount: '1/1000', isRelative: false } },
    },
    { task: { kind: 'verdict' }, points: 1 },
    { task: { wanted: { kind: 'maximal end components' } }, points: 2 },
    { task: { setups: [{ constants: { p: '1/2' } }, { constants: { p: '0.9' } }] } },
    { task: { solution: { text: WALK.replace('init 1', 'init 2') } }, points: 2.5 },
  ]);
});

it.each(Object.entries(SAVED_AS))('reads the same sheet when it is saved with %s', (_, save) => {
  const settled = (sheet) =>
    JSON.stringify(sheet, (key, value) =>
      key === 'indents' ? 0 : key === 'text' ? value.replace(/\s+/g, ' ') : value,
    );
  expect(save(SHEET).equals(Buffer.from(SHEET))).toBe(false);
  expect(settled(read(decodeText(save(SHEET))))).toBe(settled(read(SHEET)));
});

it.each([
  ['pincer: 1', 'pincer: 2', 'for a newer Pincer (format 2, and this one reads 1)'],
  ['---\npincer: 1\nid: walks\n---', '', "starts with the three lines '---', 'pincer: 1' and '---'"],
  ['$x \\in', '$x \\inn', 'Undefined control sequence: \\inn'],
  ['x : [0..3] init 1;', 'x : [0..3] init y;', "'y'"],
  ['"likely": P>0.5 [ F "top" ]', '"likely": P>0.5 [ F "tip" ]', '"tip"'],
  ['view: table', 'view: tabel', "'view' cannot be 'tabel'; did you mean 'table'?"],
  ['view: table', 'veiw: table', "a step has no field 'veiw'; did you mean 'view'?"],
  ['view: table', 'view table', "expected 'key: value'"],
  ['view: table', 'title: again', "'title' is given twice"],
  ['view: table', 'epsilon: 0,5', 'write decimals with a point'],
  ['view: table', 'compare: svi single', "there is no variant 'svi single'"],
  ['constants: p=0.25', 'constants: p=0,25', 'write decimals with a point'],
  ['```step\ntitle: See the table\nconstants: p=', '```step\nconstants: q=', "there is no constant 'q'"],
  ['property: likely', 'property: likley', "there is no property likley; did you mean 'likely'?"],
  ['property: likely', 'property: 3', 'there is no property 3'],
  ['```exercise claim', '```exercise chance', "there are two exercises 'chance'"],
  ['```exercise claim', '```exercise', 'write ```exercise NAME'],
  ['```exercise claim', '```excercise claim', "only shown as code; did you mean 'exercise'?"],
  ['```exercise claim\nkind: verdict', '```exercise claim', "this needs a line 'kind:'"],
  ['kind: verdict', 'kind: truth', "'kind' cannot be 'truth'; choose from number, verdict"],
  ['tolerance: 0.001', 'tolerance: 100%', 'a tolerance is a number'],
  ['tolerance: 0.001', 'solution: 1/3', "an exercise of the kind number has no field 'solution'"],
  ['property: P<=0.2 [ F "top" ]', 'property: P<=0.2 [ F y=1 ]', ':22: '],
  ['property: P<=0.2 [ F "top" ]', 'property: true; false', 'this must be one property'],
  ['model: walk with p=0.9', 'model: wakl', "there is no model 'wakl'; did you mean 'walk'?"],
  ['      x : [0..3] init 2;', '      x : [0..3] init z;', ':23: '],
  ['hint: It is a third.', 'hint: $\\frac$', "the formula '\\frac' cannot be set"],
  ['points: 2.5', 'points: 0.1', 'a whole number or a half'],
  ['- One item', '![plot](plot.png)', 'a sheet loads nothing'],
  ['- One item', '[notes](notes.pdf)', "'notes.pdf' leads nowhere"],
])('tells the line and the cause if %j becomes %j', (from, to, cause) => {
  const line = told(SHEET.replace(from, () => to))
    .split('\n')
    .find((text) => text.includes(cause));
  expect(line).toMatch(new RegExp(`^s\\.md:${lineOf(from)}:\\d+: `));
});

it('tells a block that is not closed, and keeps the blocks before a fault', () => {
  const broken = SHEET.replace('points: 2\n```', 'points: 2');
  const [start, next] = [lineOf('```exercise ends'), lineOf('```exercise query') - 1];
  expect(told(broken)).toBe(`s.md:${start}:1: this block is not closed before line ${next}`);
  expect(read(broken).exercises.map(({ name }) => name)).toEqual(['chance', 'claim', 'mend']);
  expect(told(SHEET.slice(0, -4))).toContain(
    `s.md:${lineOf('```exercise mend')}:1: this block is not closed`,
  );
});

it('takes a JANI model, whatever its own properties need', () => {
  const tennis = JSON.parse(readFileSync('apps/web/src/examples/models/tennis.jani', 'utf8'));
  tennis.properties.push({ name: 'odd', expression: { op: 'nothing' } });
  const fields = 'kind: verdict\nask: ?\nproperty: P>0 [ F lead=2 ]';
  const sheet = read(
    `${HEAD}~~~model tennis with p=0.6\n${JSON.stringify(tennis)}\n~~~\n~~~exercise e\n${fields}\n~~~`,
  );
  expect(sheet).toMatchObject({
    diagnostics: [],
    exercises: [{ task: { setup: { model: { name: 'tennis.jani' } } } }],
  });
});

it('gives an exercise another edition only if its task changes', () => {
  const editions = (text) => read(text).exercises.map(({ edition }) => edition);
  expect(editions(SHEET.replace('# A walk', '\n\n# The walk').replace('How likely', 'How'))).toEqual(
    editions(SHEET),
  );
  const changed = editions(SHEET.replace('0.001', '0.01'));
  expect(changed.map((edition, index) => edition === editions(SHEET)[index])).toEqual([
    false,
    true,
    true,
    true,
    true,
  ]);
});

it('ends in a sheet or an error with its place, however the text is damaged', () => {
  const pieces = fc.constantFrom(
    '',
    '\n',
    '```',
    '\t',
    ':',
    '$',
    '$$',
    '---',
    ' with ',
    '=',
    '\0',
    '> ',
    '__proto__',
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(SHEET.length), fc.nat(12), pieces), { maxLength: 4 }), (edits) => {
      const text = edits.reduce(
        (all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut),
        SHEET,
      );
      expect(told(text)).toMatch(/^(s\.md:\d+:\d+: [^]*)?$/);
    }),
    { numRuns: 150 },
  );
});

describe('Markdown', () => {
  it.each(HOSTILE)('gets no element or address through that runs or loads: %s', (markdown) => {
    const tags = htmlOf(markdown).match(/<[^>]*>/g) as string[];
    const isActive = /^<(script|img|image|iframe|link|style|meta)\b|\s(on\w+|src)=|url\(|href="(?!#)/i;
    expect(tags.filter((tag) => isActive.test(tag))).toEqual([]);
  });

  it('keeps pictures that the sheet holds, and links to the web, other sheets and places', () => {
    const html = htmlOf(
      '![dot](data:image/png;base64,AAAA) [a](https://example.org) [b](../week%202/b.md) [c](#page=lab)',
      'course/one/a.md',
    );
    expect(html.match(/(src|href|rel)="[^"]*"/g)).toEqual([
      'src="data:image/png;base64,AAAA"',
      'href="https://example.org"',
      'rel="noopener noreferrer"',
      'href="#sheet=course%2Fweek+2%2Fb.md"',
      'href="#page=lab"',
    ]);
  });

  it('leaves a reference as text where it would multiply a long address', () => {
    const html = htmlOf(`[a]: data:image/png;base64,${'A'.repeat(1e5)}\n\n${'![x][a], '.repeat(50)}`);
    expect(html.split('<img').length - 1).toBe(1);
    expect(html).toContain('![x][a]');
  });

  it.each([
    [`${'a'.repeat(SHEET_LIMITS.characters)}`, 'limit of 500,000 characters'],
    ['```step\n```\n'.repeat(301), 'limit of 300 models'],
    [`$${'x'.repeat(2001)}$`, 'limit of 2000 characters'],
    [
      `~~~model m with p=0.5\n${WALK}\n~~~\n~~~exercise e\nkind: verdict\nask: ?\nproperty: P>0 [ F "top" ]\n` +
        `hint: [a]: data:image/png;base64,${'A'.repeat(1900)}\n\n  ${'![x][a], '.repeat(50)}\n`.repeat(50) +
        '~~~',
      'links and pictures up to here',
    ],
    ['$\\def\\a{\\a\\a}\\a$', 'Too many expansions'],
    [`$\\def\\a{${'x+'.repeat(100)}}${'\\a'.repeat(100)}$ `.repeat(8), 'exceed the limit on their size'],
  ])('has limits: %#', (markdown, cause) => expect(told(HEAD + markdown)).toContain(cause));
});

it.each([
  '/a.md',
  '//host/a.md',
  'http://host/a.md',
  '../a.md',
  'x/../../a.md',
  '%2e%2e/a.md',
  'x\\a.md',
  'a.js',
  '.md',
  'a.md?x.md',
])('%s is no sheet beside the page', (path) => expect(pathBeside(path)).toBeUndefined());

it('reads back each step that the workbench adds, and repeats no model', () => {
  const arrangements = fc.record({
    title: fc.constantFrom('A step', 'With: a colon', '``` and\na break'),
    model: fc.record({
      name: fc.constantFrom('walk.prism', 'my model (2).pm', '….prism'),
      text: fc.constantFrom(WALK, `${WALK}\n// \`\`\`\n/*\n\`\`\`\n*/`),
    }),
    properties: fc.constantFrom('P=? [ F x=0 ];\n"b": P=? [ F x=3 ];', '"a": true; "b": false;'),
    constants: fc.record({ p: fc.constantFrom('0.1', '1/3') }),
    ranges: fc.record({ p: fc.constant('0:0.1:1') }, { requiredKeys: [] }),
    settings: fc.oneof(
      fc.record(
        { epsilon: fc.constant(1e-9), strategy: fc.boolean(), maxStates: fc.constant(7) },
        { requiredKeys: [] },
      ),
      fc.constant({ method: 'sii', isa: 'x87', precision: 'extended' }),
    ),
    look: fc.record(
      {
        view: fc.constantFrom('graph', 'why'),
        property: fc.constant('b'),
        compare: fc.subarray([
          'classic',
          { method: 'iii', isa: 'sse', precision: 'single' },
          { method: 'svi', isa: 'default', precision: 'double' },
        ]),
        marks: fc.subarray(['goal', 'prob1']),
        state: fc.constant('x=2'),
      },
      { requiredKeys: ['view', 'property', 'compare'] },
    ),
  });
  fc.assert(
    fc.property(fc.array(arrangements, { maxLength: 3 }), (added: any[]) => {
      const sheet = read(added.reduce((text, arrangement) => withStep(text, read(text), arrangement), SHEET));
      expect(sheet.diagnostics).toEqual([]);
      expect(sheet.steps.slice(1)).toMatchObject(
        added.map(({ model, properties, constants, ranges, settings, look }) => ({
          model: { text: `${model.text}\n` },
          properties: { text: `${properties}\n` },
          ...JSON.parse(JSON.stringify({ constants, ranges, settings, look: { ...look, property: 1 } })),
        })),
      );
      const texts = new Set([WALK, ...added.map(({ model }) => model.text)]);
      expect(sheet.blocks.filter(({ kind }) => kind === 'model')).toHaveLength(texts.size);
    }),
    { numRuns: 30 },
  );
});

it('writes a hand-in in format 1, and reads it back', () => {
  const answers = new Map(Object.entries({ ...RIGHT, constructor: 'x' }));
  const text = handInText({ id: 'walks', title: 'A walk' }, 'Ada', answers);
  expect(JSON.parse(text)).toEqual(JSON.parse(handIn('Ada', Object.fromEntries(answers))));
  expect(readHandIn({ name: 'h', text })).toMatchObject({ student: 'Ada', answers, damaged: [] });
});
