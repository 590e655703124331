import { Rational } from '@pincer/numeric';
import { expect, test } from 'vitest';
import { GAMBLER } from '../../examples/examples.ts';
import type { Work } from '../../work/work.ts';
import { intervalOf, run, withProperties, withSettings } from '../check/run.fixture.ts';
import { tableCsv, tablePage, type TableRequest } from './table.ts';

async function tableOf(work: Work, property = 0) {
  const subject = (await run(work)).subject(property);
  return {
    subject,
    page: (request: Partial<TableRequest> = {}) =>
      tablePage(subject, { page: 0, hasAllDigits: false, ...request }),
    lines: async (sort?: TableRequest['sort']) =>
      (await (await tableCsv(subject, sort)).text()).trimEnd().split('\r\n'),
  };
}

test('every state is listed in the order of its values, with bounds that hold its value', async () => {
  const { page, subject } = await tableOf(GAMBLER.work);
  const { variables, rows } = await page();
  expect([variables, rows.map(({ values }) => values.join())]).toEqual([['purse'], [...'0123456']]);
  expect(rows.map(({ tags }) => tags.join())).toEqual(['', '', 'initial', '', '', '', 'goal']);
  rows.forEach(({ state, bounds }, purse) => {
    expect(subject.space.valuation(state)).toEqual({ purse: String(purse) });
    expect(intervalOf(bounds!).contains(Rational.of(purse, 6))).toBe(true);
  });
});

test('a threshold gives each state a verdict, which is unknown where its bounds do not decide', async () => {
  const { rows, comparison } = await (
    await tableOf(withSettings(GAMBLER.work, { method: 'sr-iii' }), 2)
  ).page();
  expect([comparison, rows.map(({ verdict }) => verdict).join(' ')]).toEqual([
    '>= 1/3',
    'false false unknown true true true true',
  ]);
});

test('pages and the file follow the order of the whole table', async () => {
  const { page, lines } = await tableOf({
    ...GAMBLER.work,
    constants: { start: '2', target: '249', p: '0.1' },
  });
  const sort = { column: 'lower', isDescending: true } as const;
  const last = await page({ sort, page: 7 });
  expect([last.page, last.pages, last.offset, last.rows.length]).toEqual([2, 3, 200, 50]);
  expect(last.rows.map(({ values }) => Number(values[0]))).toEqual([...Array(50).keys()].reverse());
  const file = await lines(sort);
  expect([file.length, file[0], file[1], file[250]]).toEqual([
    251,
    'purse,lower,upper,sound',
    '249,1,1,true',
    '0,0,0,true',
  ]);
  const byPurse = await page({ sort: { column: 0, isDescending: true } });
  expect(byPurse.rows.slice(0, 2).map(({ values }) => values[0])).toEqual(['249', '248']);
});

test('print lists its rows, each with its state', async () => {
  const work = withProperties(GAMBLER.work, 'filter(printall, P=? [ F "rich" ], purse>=4)');
  const { page, subject } = await tableOf(work);
  const { isPrinted, rows } = await page({ sort: { column: 'upper', isDescending: true } });
  expect([isPrinted, rows.map(({ state }) => subject.space.valuation(state).purse)]).toEqual([
    true,
    [...'654'],
  ]);
  expect(intervalOf(rows[1].bounds!).contains(Rational.of(5, 6))).toBe(true);
});

test('a printed truth has a verdict and no bounds, and a filter may print nothing', async () => {
  const work = withProperties(GAMBLER.work, 'filter(printall, purse>5, purse>4)\nfilter(print, 0)');
  expect(await (await tableOf(work)).lines()).toEqual([
    'purse,verdict,uncertain,sound',
    '5,false,false,true',
    '6,true,false,true',
  ]);
  expect(await (await tableOf(work, 1)).page()).toMatchObject({ count: 0, pages: 1, rows: [] });
});

test('names from a model stay text in the file', async () => {
  const text = JSON.stringify({
    'jani-version': 1,
    name: 'm',
    type: 'dtmc',
    variables: [{ name: '=A1,"x"', type: 'bool', 'initial-value': false }],
    automata: [
      {
        name: 'a',
        locations: [{ name: '@one' }, { name: '+two' }],
        'initial-locations': ['@one'],
        edges: [{ location: '@one', destinations: [{ location: '+two' }] }],
      },
    ],
    system: { elements: [{ automaton: 'a' }] },
  });
  const work = withProperties({ ...GAMBLER.work, model: { name: 'm.jani', text } }, 'P=? [ F false ]');
  const file = (await (await tableOf(work)).lines()).join('\n');
  for (const field of [`"'=A1,""x"""`, `'@one`, `'+two`]) expect(file).toContain(field);
});
