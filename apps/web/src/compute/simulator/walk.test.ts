import { Interval, Rational } from '@pincer/numeric';
import { describe, expect, test } from 'vitest';
import { DIE, END_COMPONENT, GAMBLER } from '../../examples/examples.ts';
import { run } from '../check/run.fixture.ts';
import { Session } from '../check/session.ts';
import { drawBranch, walk, type Move } from './walk.ts';

const START = { start: 0, moves: [] };

/** Two steps of cost 1 or one of cost 2 lead to `s=2`, where a sure way costs 2 and a risky one 1. */
const BUDGET = {
  ...END_COMPONENT.work,
  model: {
    name: 'budget.prism',
    text: `mdp module m s : [0..4];
      [go] s=0 -> 1/2 : (s'=1) + 1/2 : (s'=2);
      [detour] s=1 -> (s'=2);
      [sure] s=2 -> (s'=3);
      [risky] s=2 -> 1/2 : (s'=3) + 1/2 : (s'=4);
      [] s>2 -> true; endmodule
      rewards "cost" [detour] true : 1; [sure] true : 2; [risky] true : 1; endrewards`,
  },
  properties: { name: 'budget.props', text: 'Pmax=? [ F^{rew{"cost"}<=2} s=3 ]' },
};

describe('a walk', () => {
  test('follows the moves that it is given, with no run', () => {
    const path = { start: 0, moves: [1, 1].map((branch) => ({ choice: 0, branch })) };
    const { visits, isAbsorbed } = walk({ work: GAMBLER.work, property: 0, path }, new Session());
    expect(visits.map(({ values }) => values)).toEqual([['2'], ['1'], ['0']]);
    expect([visits[2].labels, isAbsorbed]).toEqual([['broke'], true]);
  });

  test('has a column for each variable, and tells of a branch only what it changes', () => {
    const { variables, visits, choices } = walk({ work: DIE.work, property: 0, path: START }, new Session());
    expect([variables, visits[0].values]).toEqual([
      ['n', 'k', 'face'],
      ['1', '0', '0'],
    ]);
    expect(choices[0].branches.map(({ changes }) => changes)).toEqual([{ n: '2' }, { n: '2', k: '1' }]);
  });

  test.each(['mdp', 'pta'])(
    'of the type %s names choices by module, and chances as they are written',
    (type) => {
      const text = `${type} module a x : bool; [] !x -> 1/2 : (x'=true) + 1/2 : true; endmodule
      module b y : bool; [] !y -> (y'=true); endmodule`;
      const work = {
        ...DIE.work,
        model: { name: 'two.prism', text },
        properties: { name: 'none', text: '' },
      };
      const [first, second] = walk({ work, property: 0, path: START }, new Session()).choices;
      expect([first.name, second.name, first.branches[0].probability]).toEqual(['a', 'b', '1/2']);
    },
  );

  test('under the strategy takes its choices, and ends where it can only loop', async () => {
    const { work } = END_COMPONENT;
    const request = {
      work,
      property: 0,
      path: START,
      extend: { moves: 50, choosing: 'by strategy' },
    } as const;
    expect(walk(request, (await run(work)).session).visits.map(({ via }) => via?.choice)).toEqual([
      undefined,
      'pace',
      'door',
    ]);
  });

  test('has no strategy from the run of another model', async () => {
    const { session } = await run(END_COMPONENT.work);
    expect(walk({ work: BUDGET, property: 0, path: START }, session).hasStrategy).toBe(false);
  });

  test('tells a strategy with memory what has been spent', async () => {
    const { session } = await run(BUDGET);
    const advice = (moves: Move[]) =>
      walk({ work: BUDGET, property: 0, path: { start: 0, moves } }, session).choices.find(
        ({ isInStrategy }) => isInStrategy,
      )?.name;
    expect(advice([{ choice: 0, branch: 1 }])).toBe('sure');
    expect(
      advice([
        { choice: 0, branch: 0 },
        { choice: 0, branch: 0 },
      ]),
    ).toBe('risky');
  });
});

test('a branch is drawn by its probability', () => {
  const branches = [1, 3].map((quarters) => ({
    probability: Interval.exactly(Rational.of(quarters, 4)),
    target: [],
  }));
  expect([0, 0.249, 0.25, 0.999].map((random) => drawBranch({ branches }, random))).toEqual([0, 0, 1, 1]);
});
