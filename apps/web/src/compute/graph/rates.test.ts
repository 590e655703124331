import { expect, test } from 'vitest';
import { COMMUTE } from '../../examples/examples.ts';
import { run } from '../check/run.fixture.ts';
import { spellingOf } from '../states/spelling.ts';
import { describeState } from '../states/state-details.ts';
import { sketchFor, workOf } from './sketch.fixture.ts';

test('a CTMC is drawn with its rates as written, but none for a deadlock', async () => {
  const work = workOf(`ctmc module m s : [0..2];
    [a] s=0 -> 2.5 : (s'=1) + 1 : (s'=2); [b] s=0 -> 1 : (s'=2); [] s=1 -> (s'=0); endmodule`);
  const subject = (await run(work)).subject(0);
  const { links, dots, rates, hasChoices } = sketchFor(subject, {}, work);
  expect([dots, rates, hasChoices]).toEqual([[], 'all', false]);
  expect(links.map(({ from, to, label }) => `${from}>${to} ${label}`)).toEqual([
    '0>1 2.5',
    '0>2 2',
    '1>0 1',
    '2>2 ',
  ]);
  expect(links[0].weight).toBe(2.5 / 4.5);
  expect(describeState(subject, 0, spellingOf(work))).toMatchObject({
    exitRate: '4.5',
    choices: [{ name: 'race of a, b' }],
  });
  expect(describeState(subject, 2, spellingOf(work))).toMatchObject({
    exitRate: undefined,
    isImmediate: false,
  });
});

test('a Markov automaton tells delays from immediate steps', async () => {
  const { work } = COMMUTE;
  const { states, links } = sketchFor((await run(work, { only: 0 })).subject(0), {}, work);
  expect(states.filter(({ isImmediate }) => isImmediate).map(({ values }) => values[0])).toEqual(['0', '4']);
  const labels = (isDelayed: boolean) =>
    links
      .filter((link) => (link.isDelayed ?? false) === isDelayed)
      .map(({ label }) => label)
      .sort();
  expect(labels(true)).toEqual(['1', '12', '3', '4', '4']);
  expect(labels(false)).toEqual(['1/4', '3/4', 'board', 'wait', '★ walk']);
});
