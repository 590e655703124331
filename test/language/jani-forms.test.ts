import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  automaton,
  edge,
  ite,
  jani,
  op,
  range,
  transient,
  variable,
} from '../../packages/language/src/jani/model.fixture.ts';
import { choicesOf, explored } from '../../packages/statespace/src/explore.fixture.ts';
import { expectValue, outcomes, check } from '../checker/check.fixture.ts';

const unary = (name: string, exp: unknown) => ({ op: name, exp });
const sample = (distribution: string, ...args: unknown[]) => ({ distribution, args });
const any = (exp: unknown) => ({ op: 'nondet', var: 'v', exp });
const between = (lowest: unknown, highest: unknown) => op('∧', op('≤', lowest, 'v'), op('≤', 'v', highest));
const anyInteger = (lowest: unknown, highest: unknown) => unary('trc', any(between(lowest, highest)));
const set = (ref: string, value: unknown, index = 0) => ({ ref, value, index });

const VARIABLES = [
  variable('done', 'bool', false),
  variable('x', range(-20, 20), 0),
  variable('y', range(-20, 20), 0),
];
const once = (assignments: unknown[], fields = {}) =>
  edge(unary('¬', 'done'), [set('done', true), ...assignments], fields);
const oneStep = (assignments: unknown[], fields = {}) =>
  jani({ variables: VARIABLES, ...fields }, { edges: [once(assignments)] });

/** The choices of the first state, each as `probability:x,y` for its branches. */
const firstChoices = (model: string) =>
  choicesOf(explored(model))
    .filter((line) => line.startsWith('false'))
    .map((line) => line.replace(/^\S+ \S+ /, '').replaceAll('true,', ''));

describe('a sample', () => {
  it.each([
    [sample('DiscreteUniform', -1, op('+', 'x', 1)), '1/3:-1,0 1/3:0,0 1/3:1,0'],
    [sample('Bernoulli', 0.25), '3/4:0,0 1/4:1,0'],
    [sample('Bernoulli', 1), '1:1,0'],
    [sample('Binomial', op('/', 1, 3), 2), '4/9:0,0 4/9:1,0 1/9:2,0'],
    [sample('Hypergeometric', 5, 4, 2), '2/5:1,0 3/5:2,0'],
    [sample('Zipf', 1, 3), '6/11:1,0 3/11:2,0 2/11:3,0'],
    [op('+', sample('Bernoulli', 0.5), sample('Bernoulli', 0.5)), '1/4:0,0 1/2:1,0 1/4:2,0'],
    [ite(op('>', 'x', 0), sample('DiscreteUniform', 1, 'x'), 7), '1:7,0'],
    [
      ite(op('=', sample('Bernoulli', 0.5), 1), sample('DiscreteUniform', 1, 2), 7),
      '1/2:7,0 1/4:1,0 1/4:2,0',
    ],
  ])('%j gives %s', (value, choice) => expect(firstChoices(oneStep([set('x', value)]))).toEqual([choice]));

  it('reads what lower indices wrote, and not what its own writes', () => {
    const first = set('x', sample('DiscreteUniform', 1, 2));
    const second = (index: number) =>
      firstChoices(oneStep([first, set('y', sample('DiscreteUniform', 0, 'x'), index)]));
    expect(second(1)).toEqual(['1/4:1,0 1/4:1,1 1/6:2,0 1/6:2,1 1/6:2,2']);
    expect(second(0)).toEqual(['1/2:1,0 1/2:2,0']);
  });

  it('has the exact mean of its distribution, also as a reward', async () => {
    const draws = fc.oneof(
      fc
        .tuple(fc.nat(10), fc.nat(12))
        .map(([p, n]) => [sample('Binomial', p / 10, n), Rational.of(p * n, 10)]),
      fc.tuple(fc.nat(6), fc.nat(6), fc.nat(6)).map(([good, drawn, more]) => {
        const all = Math.max(good, drawn, 1) + more;
        return [sample('Hypergeometric', all, good, drawn), Rational.of(good * drawn, all)];
      }),
      fc
        .tuple(fc.nat(9), fc.nat(9))
        .map(([a, n]) => [sample('DiscreteUniform', a, a + n), Rational.of(2 * a + n, 2)]),
    );
    await fc.assert(
      fc.asyncProperty(draws, async ([value, mean]) => {
        const model = oneStep([set('r', value)], {
          type: 'dtmc',
          variables: [...VARIABLES, transient('r', 'real', 0)],
        });
        expect((await check(model, 'R{"r"}=? [ F done ]', { method: 'exact' })).exact).toBe(`${mean}`);
      }),
      { numRuns: 40 },
    );
  });

  it('makes an STA a PTA', async () => {
    const model = jani(
      { type: 'sta', variables: [variable('x', range(0, 3), 0), variable('c', 'clock', 0)] },
      {
        locations: [{ name: 'l', 'time-progress': { exp: op('∨', op('≤', 'c', 'x'), op('=', 'x', 3)) } }],
        edges: [
          edge(op('=', 'x', 0), [set('x', sample('DiscreteUniform', 1, 2))]),
          edge(op('∧', op('>', 'x', 0), op('≥', 'c', 'x')), [set('x', 3)]),
        ],
      },
    );
    expectValue(await check(model, 'Tmin=? [ F x=3 ]'), '3/2');
    expect(() =>
      explored(model.replace('"DiscreteUniform"', '"Bernoulli"').replace(/\[\s*1,\s*2\s*\]/, '["c"]')),
    ).toThrow(/the clock c is read/);
  });
});

describe('a selection', () => {
  it.each([
    [anyInteger(1, op('+', 'x', 3)), [1, 2, 3]],
    [any(op('∨', op('=', 'v', 4), op('=', op('*', 2, 'v'), -6))), [-3, 4]],
    [any(op('∧', between(0.5, 3), op('=', unary('floor', 'v'), 'v'))), [1, 2, 3]],
    [unary('trc', any(op('∧', between(0, 5), op('=', op('%', unary('trc', 'v'), 2), 1)))), [1, 3, 5]],
    [ite(op('>', 'x', 0), anyInteger(1, 'x'), 7), [7]],
  ])('%j gives %j', (value, values) => {
    expect(firstChoices(oneStep([set('x', value)]))).toEqual(values.map((x) => `1:${x},0`));
  });

  it('finds the roundings of all the reals that satisfy a condition', () => {
    const RELATIONS = {
      '<': (a, b) => a < b,
      '≤': (a, b) => a <= b,
      '=': (a, b) => a === b,
      '≠': (a, b) => a !== b,
    };
    const { condition }: any = fc.letrec((tie) => ({
      condition: fc.oneof(
        { maxDepth: 3 },
        fc
          .tuple(
            fc.constantFrom(...Object.keys(RELATIONS)),
            fc.constantFrom(1, 2, -2, 'floor'),
            fc.integer({ min: -7, max: 7 }),
          )
          .map(([relation, factor, bound]) => ({
            json: op(relation, factor === 'floor' ? unary(factor, 'v') : op('*', factor, 'v'), bound),
            holds: (v) => RELATIONS[relation](factor === 'floor' ? Math.floor(v) : factor * v, bound),
          })),
        fc.tuple(fc.boolean(), tie('condition'), tie('condition')).map(([isAnd, a, b]: any) => ({
          json: op(isAnd ? '∧' : '∨', a.json, b.json),
          holds: (v) => (isAnd ? a.holds(v) && b.holds(v) : a.holds(v) || b.holds(v)),
        })),
      ),
    }));
    const roundings = fc.constantFrom<[string, (v: number) => number]>(
      ['trc', Math.trunc],
      ['floor', Math.floor],
      ['ceil', Math.ceil],
    );
    // All roots are halves, so the quarters meet every point and every gap.
    const quarters = Array.from({ length: 33 }, (_, index) => index / 4 - 4);
    fc.assert(
      fc.property(condition, roundings, ({ json, holds }: any, [name, round]) => {
        const expected = [...new Set(quarters.filter(holds).map((v) => `1:${round(v)},0`))];
        const found = () =>
          firstChoices(oneStep([set('x', unary(name, any(op('∧', json, between(-4, 4)))))]));
        if (expected.length === 0) expect(found).toThrow(/no number satisfies/);
        else expect(found()).toEqual(expected);
      }),
      { numRuns: 200 },
    );
  });

  it('knows the samples of its own and of lower indices, and no later ones', async () => {
    const guess = (index: number) =>
      check(
        oneStep([set('x', anyInteger(0, 1), index), set('y', sample('Bernoulli', 0.5), 1)]),
        'Pmax=? [ X x=y ]',
      );
    expectValue(await guess(0), '1/2');
    expectValue(await guess(1), '1');
    expectValue(await guess(2), '1');
  });

  it('knows the destination that a partner takes', async () => {
    const toss = [0, 1].map((y) => ({
      location: 'l',
      probability: { exp: 0.5 },
      assignments: [set('y', y)],
    }));
    const model = jani({
      variables: VARIABLES,
      actions: [{ name: 'go' }],
      automata: [
        automaton({ edges: [once([set('x', anyInteger(0, 1))], { action: 'go' })] }),
        automaton({ name: 'B', edges: [{ location: 'l', action: 'go', destinations: toss }] }),
      ],
      system: { elements: [{ automaton: 'A' }, { automaton: 'B' }], syncs: [{ synchronise: ['go', 'go'] }] },
    });
    expectValue(await check(model, 'Pmax=? [ X x=y ]'), '1');
    expectValue(await check(model, 'Pmin=? [ X x=y ]'), '0');
  });
});

it.each([
  [sample('Exponential', 1), /"Exponential" are not supported; the finite ones are DiscreteUniform/],
  [sample('DiscreteUniform', 1, 'x'), /needs its lowest value first, in state/],
  [sample('Bernoulli', 1.5), /Bernoulli needs a probability/],
  [sample('Binomial', 0.5), /takes 2 arguments/],
  [sample('DiscreteUniform', 0, 1e12), /up to 1000000 values/],
  [sample('DiscreteUniform', 0, 21), /x would become 21, outside/],
  [sample('Bernoulli', sample('Bernoulli', 1)), /samples in this place/],
  [any(between(0, 1)), /infinitely many numbers/],
  [any(op('=', 'v', 0.5)), /must be a whole number/],
  [unary('trc', any(op('≤', 0, 'v'))), /between two bounds/],
  [unary('trc', any(op('=', op('%', unary('trc', 'v'), 9), 5))), /between two bounds/],
  [unary('trc', any(op('≤', op('*', 'v', 'v'), 4))), /such conditions of a selection/],
  [op('+', op('*', 0, sample('DiscreteUniform', 0, 30)), anyInteger(0, 1)), /more than 2097152 branches/],
])('refuses the draw %j', (value, message) =>
  expect(() => explored(oneStep([set('x', value)]))).toThrow(message),
);

it('refuses a selection in a DTMC', () => {
  expect(() => explored(oneStep([set('x', anyInteger(0, 1))], { type: 'dtmc' }))).toThrow(/no strategy/);
});

describe('weights in a DTMC', () => {
  const weighted = (...weights: unknown[]) =>
    jani(
      { type: 'dtmc', variables: VARIABLES },
      { edges: weights.map((exp, x) => once([set('x', x)], exp === undefined ? {} : { rate: { exp } })) },
    );

  it('share out the step, without a warning', () => {
    const model = weighted(op('+', 'x', 2.5), 0, undefined, 0.5);
    expect(firstChoices(model)).toEqual(['5/8:0,0 1/4:2,0 1/8:3,0']);
    expect(explored(model).warnings.map(({ code }) => code)).toEqual(['deadlock']);
  });

  it('multiply in a joint step', () => {
    const model = jani({
      type: 'dtmc',
      variables: VARIABLES,
      actions: [{ name: 'go' }],
      automata: [
        automaton({ edges: [once([set('x', 1)], { action: 'go', rate: { exp: 2 } }), once([])] }),
        automaton({ name: 'B', edges: [edge(true, [], { action: 'go', rate: { exp: 3 } })] }),
      ],
      system: { elements: [{ automaton: 'A' }, { automaton: 'B' }], syncs: [{ synchronise: ['go', 'go'] }] },
    });
    expect(firstChoices(model)).toEqual(['6/7:1,0 1/7:0,0']);
  });

  it('leave a deadlock if all are 0, and may not be negative', () => {
    expect(explored(weighted(0, 'x')).kindOf(0)).toBe('deadlock');
    expect(() => explored(weighted(1, -1))).toThrow(/this weight is negative: -1, in state/);
  });
});

describe('a value on reaching a goal', () => {
  const walk = edge(op('<', unary('abs', 'x'), 2), [
    set('x', op('+', 'x', op('-', op('*', 2, sample('Bernoulli', 0.75)), 1))),
  ]);
  const back = edge(op('≥', unary('abs', 'x'), 2), [set('x', 0)]);
  const atEnd = op('=', unary('abs', 'x'), 2);

  it.each([
    [op('+', 'x', 2), atEnd, '18/5'],
    ['x', atEnd, '8/5'],
    [ite(op('<', 'x', 0), op('*', 20, 'x'), 1), atEnd, '-31/10'],
    [op('-', 'x', 7), op('≤', 'x', 0), '-7'],
    ['x', op('=', 'x', 5), 'infinity'],
  ])('of %j at %j is %s', async (exp, reach, value) => {
    const properties = [{ name: 'p', expression: { op: 'Emax', exp, reach } }];
    const [outcome] = await outcomes(jani({ variables: VARIABLES, properties }, { edges: [walk, back] }), '');
    expectValue(outcome.result, value);
  });
});

it('takes the range of an integer from "restrict-initial"', () => {
  const exp = op('∧', op('≤', -1, 'n'), op('<', 'n', 3));
  expect(
    explored(jani({ variables: [variable('n', 'int')], 'restrict-initial': { exp } })).initialStates,
  ).toBe(4);
});
