// What is exported and read back has the values of the model.
import { partsOf, umbFiles } from '@pincer/exchange';
import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  automaton,
  edge,
  jani,
  op,
  range,
  transient,
  variable,
} from '../../packages/language/src/jani/model.fixture.ts';
import { expectValue } from '../checker/check.fixture.ts';
import { models, Q, STIFF, textOf } from '../checker/continuous-models.fixture.ts';
import { until, untilGoal } from '../checker/continuous-oracles.fixture.ts';
import { optima } from '../checker/oracle.fixture.ts';
import { checked, FORMATS, weightsOf } from './exchange.fixture.ts';

const runs = (count) => ({ numRuns: count * Number(process.env.PINCER_EFFORT ?? 1) });
const formatsOf = (type) =>
  Object.entries(FORMATS).filter(([name]) => type !== 'ma' || !name.startsWith('tra'));

describe.each(['dtmc', 'mdp', 'ctmc', 'ma'])('a random %s', (type) => {
  const all = fc.oneof(models(type), models(type, { weights: STIFF }));
  const exact = (value) => (value ? Q.text(value) : 'infinity');

  it('keeps its exact values in every format', () =>
    fc.assert(
      fc.asyncProperty(all, optima, async (model, optimum) => {
        const text = textOf(model);
        const properties = [
          'P#=? [ "a" U "b" ]',
          'R#=? [ F "b" ]',
          'T#=? [ F "b" ]',
          'P#=? [ F "deadlock" | s=1 ]',
          'R#=? [ C ]',
        ]
          .join(';')
          .replaceAll('#', optimum);
        const expected = [
          until(model, optimum),
          untilGoal(model, optimum, 'reward'),
          untilGoal(model, optimum, 'time'),
        ].map(exact);
        const { values } = await checked(text, properties);
        expect(values.slice(0, 3)).toEqual(expected);
        for (const [name, write] of formatsOf(type))
          expect([name, (await checked(await write(weightsOf(text)), properties)).values]).toEqual([
            name,
            values,
          ]);
      }),
      runs(15),
    ));

  it('stays close to them in doubles, with one warning at most', () =>
    fc.assert(
      fc.asyncProperty(all, optima, async (model, optimum) => {
        const value = Rational.parse(exact(until(model, optimum)));
        for (const [, write] of formatsOf(type)) {
          const { values, told } = await checked(
            await write(weightsOf(textOf(model), true)),
            `P${optimum}=? [ "a" U "b" ]`,
          );
          const found = Rational.parse(values[0]);
          expectValue({ lower: `${found.min(value)}`, upper: `${found.max(value)}` }, value, '1e-13');
          expect(told.filter((line) => line.includes('rescaled')).length).toBeLessThan(2);
        }
      }),
      runs(5),
    ));
});

describe.each(Object.entries(FORMATS))('%s', (name, write) => {
  it('keeps several initial states, actions, and the types of variables', async () => {
    const model = `mdp module m b : bool; x : [-70000..70000];
      [up] x<0 -> 1/3 : (x'=70000) & (b'=true) + 2/3 : (x'=-x); [] x<0 -> (x'=0); endmodule
      init !b & (x=-70000 | x=-2) endinit rewards "a" [up] true : 2; endrewards rewards "b" !b : 0.5; endrewards`;
    const properties =
      'filter(sum, Pmax=? [ F b & x=70000 ], "init"); filter(sum, x); R{"a"}max=? [ F x>=0 ]; R{2}min=? [ I=0 ]';
    const file = await write(weightsOf(model));
    expect((await checked(file, properties)).values).toEqual(['2/3', '70000', '2', '1/2']);
    expect(weightsOf(file).table.actions).toEqual(['', 'up']);
  });

  it('turns odd names into words, and takes the labels and rewards of JANI', async () => {
    const variables = [
      variable('a b', range(0, 2), 0),
      variable('r', 'real', 0),
      transient('at "top"\n', 'bool', false),
      transient('cost', 'real', 0),
    ];
    const step = (size, cost) => ({
      location: 'l',
      probability: { exp: 0.5 },
      assignments: [
        { ref: 'a b', value: size },
        { ref: 'r', value: op('/', size, 3) },
        { ref: 'cost', value: cost },
      ],
    });
    const model = jani({
      type: 'dtmc',
      variables,
      automata: [
        automaton({
          locations: [{ name: 'l', 'transient-values': [{ ref: 'at "top"\n', value: op('=', 'a b', 2) }] }],
          edges: [edge(op('=', 'a b', 0), [], { destinations: [step(1, 1), step(2, 4)] })],
        }),
      ],
    });
    const properties =
      'P=? [ F "at_top_" & r=2/3 & a_b=2 ]; R{"cost"}=? [ C ]; P=? [ F^{rew{"cost"}<=1} a_b>0 ]';
    // DRN has one reward for a choice.
    expect((await checked(await write(weightsOf(model)), properties)).values).toEqual([
      '1/2',
      '5/2',
      name === 'drn' ? '0' : '1/2',
    ]);
  });
});

it.each([
  ['dtmc', 'branches'],
  ['ctmc', 'branches'],
  ['mdp', 'choices'],
])('UMB has the action rewards of a %s by %s, where PRISM looks for them', (type, entity) => {
  const model = `${type} module m b : bool; [a] true -> (b'=!b); endmodule rewards [a] b : 2; endrewards`;
  const paths = [...umbFiles(weightsOf(model)).keys()].filter((path) => path.includes('rewards'));
  expect(paths).toEqual([`annotations/rewards/0-/${entity}/values.bin`]);
});

it('UMB gives the branches to one target one reward', () => {
  const weights = weightsOf(
    `dtmc module m b : bool; [x] true -> 0.5 : (b'=true) + 0.5 : (b'=false); [y] true -> (b'=true); endmodule
    rewards [x] !b : 2; [y] !b : 5; endrewards`,
    true,
  );
  const amounts = new Float64Array(
    umbFiles(weights).get('annotations/rewards/0-/branches/values.bin').slice().buffer,
  );
  expect([[...amounts.subarray(0, 3)], weights.hasAveraged]).toEqual([[4, 2, 4], true]);
});

it('a double means exactly that double', async () => {
  const model = "dtmc module m s : [0..2]; [] s=0 -> 0.1 : (s'=1) + 0.9 : (s'=2); [] s>0 -> true; endmodule";
  const file = await FORMATS.umb(weightsOf(model, true));
  const [tenth, rest] = [0.1, 0.9].map(Rational.fromNumber);
  const { values, told } = await checked(file, 'P=? [ F s=1 ]');
  expect(values).toEqual([`${tenth.divide(tenth.add(rest))}`]);
  expect(told).toEqual([
    expect.stringMatching(/^m.umb:1:1: warning: the probabilities of this choice sum to .*rescaled/),
  ]);
  expect((await checked(file, 'P=? [ F s=1 ]', { strict: true })).values).toEqual([]);
});

it('a table of 40,000 states is explored on threads, in part, and to a depth', async () => {
  const model =
    "dtmc module m x : [0..40000]; [] x<40000 -> 0.5 : (x'=x+1) + 0.5 : (x'=min(x+2, 40000)); [] x=40000 -> true; endmodule";
  const file = await FORMATS.umb(weightsOf(model));
  for (const settings of [{ reduce: true, threads: 2 }, { partial: true }]) {
    const { results } = await checked(file, 'P=? [ F<=2 x=3 ]; P>0.99 [ F x=40000 ]', {
      ...settings,
      method: 'auto',
    });
    expectValue(results[0], '1/2');
    expect(results[1].verdict).toBe('true');
  }
});

it('what a format cannot hold is refused', async () => {
  const irrational =
    "dtmc module m s : [0..1]; [] true -> pow(0.5, 0.5) : (s'=1) + 1-pow(0.5, 0.5) : (s'=0); endmodule";
  await expect(FORMATS.umb(weightsOf(irrational))).rejects.toThrow('only as doubles');
  await expect(
    FORMATS.umb(weightsOf(irrational.replaceAll('pow(0.5, 0.5)', '1e-400'), true)),
  ).rejects.toThrow('no double is near 1e-400');
  expect(() => partsOf(weightsOf("ma module m s : [0..1]; <> s=0 -> 2 : (s'=1); endmodule"))).toThrow(
    'no Markov automata',
  );
  expect(() => weightsOf('pta module m x : clock; [] x>=1 -> true; endmodule')).toThrow(
    'a timed automaton cannot be exported',
  );
  const { table } = weightsOf(
    'dtmc module m s : [0..1]; [] true -> (s\'=1); endmodule rewards "r" true : -1; endrewards',
  );
  expect([table.rewards, table.warnings[0].message]).toEqual([
    [],
    expect.stringContaining('the reward "r" is left out'),
  ]);
});
