import { DEFAULT_LIMITS, Grader } from '@pincer/grader';
import { Rational } from '@pincer/numeric';
import { readSheet } from '@pincer/sheet';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solvers } from '../checker/check.fixture.ts';
import { mdps, optima, prismOf, until } from '../checker/oracle.fixture.ts';
import { WALK } from './sheet.fixture.ts';

const FAIR = WALK.replace('const double p', 'const double p = 1/2');
const CLOCK = "ctmc module m s : [0..1]; [] s=0 -> 2 : (s'=1); [] s=1 -> true; endmodule";
const runs = { numRuns: 40 };

function exerciseOf(model, fields) {
  const lines = Object.entries({ ask: '?', ...fields }).flatMap(([key, values]) =>
    [values].flat().map((value) => `${key}: ${value}`.replaceAll('\n', '\n  ')),
  );
  const text = `---\npincer: 1\n---\n~~~model m\n${model}\n~~~\n~~~exercise e\n${lines.join('\n')}\n~~~`;
  const { exercises, diagnostics } = readSheet({ name: 's.md', text });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return exercises[0];
}

const graderWith = (limits = {}) => new Grader({ solver: solvers.wasm }, { ...DEFAULT_LIMITS, ...limits });
const judge = (model, fields, answer, limits?) => graderWith(limits).judge(exerciseOf(model, fields), answer);
const markOf = (isRight) => (isRight ? 'right' : 'wrong');
const chances = (mdp, optimum, stay = mdp.map(() => true)) =>
  until(mdp, optimum, { stay, goal: mdp.map(({ goal }) => goal) });

function reachable(mdp, from = 0, choicesOf = (state) => mdp[state].choices): number[] {
  const found = new Set([from]);
  for (const state of found)
    for (const { branches } of choicesOf(state)) for (const { to } of branches) found.add(to);
  return [...found];
}

function isEndComponent(mdp, states) {
  const inner = (state) =>
    mdp[state].choices.filter(({ branches }) => branches.every(({ to }) => states.includes(to)));
  const isWhole = (state) => inner(state).length > 0 && reachable(mdp, state, inner).length === states.length;
  return states.length > 0 && states.every(isWhole);
}

describe('on random MDPs, against exact arithmetic', () => {
  it('a number is right exactly within its tolerance, the very edge included', () =>
    fc.assert(
      fc.asyncProperty(
        mdps(),
        optima,
        fc.constantFrom('0', '0.01', '2%'),
        fc.constantFrom('0', '1/2', '1', '-1', '1.00000000000000000001', '-1.00000000000000000001', '3'),
        async (mdp, optimum, tolerance, share) => {
          const [value] = chances(mdp, optimum);
          const allowed = tolerance === '2%' ? value.divide(Rational.of(50)) : Rational.parse(tolerance);
          const off = (allowed.sign > 0 ? allowed : Rational.parse('1e-30')).multiply(Rational.parse(share));
          const fields = { kind: 'number', property: `P${optimum}=? [ F "goal" ]`, tolerance };
          const { mark } = await judge(prismOf(mdp), fields, value.add(off).toString());
          expect(mark).toBe(markOf(off.abs().compare(allowed) <= 0));
        },
      ),
      runs,
    ));

  it('a property is right if it agrees in every reachable state, and otherwise one is named that differs', () =>
    fc.assert(
      fc.asyncProperty(mdps(), optima, optima, async (mdp, ours, theirs) => {
        const [wanted, given] = [
          chances(mdp, ours),
          chances(
            mdp,
            theirs,
            mdp.map(({ stay }) => stay),
          ),
        ];
        const differing = reachable(mdp).filter((state) => !wanted[state].equals(given[state]));
        const fields = { kind: 'property', solution: `P${ours}=? [ F "goal" ]` };
        const { mark, reason = '' } = await judge(prismOf(mdp), fields, `P${theirs}=? [ "stay" U "goal" ]`);
        expect(mark).toBe(markOf(differing.length === 0));
        if (mark === 'wrong') expect(differing).toContain(Number(/the state s=(\d)/.exec(reason)[1]));
      }),
      runs,
    ));

  it('every selection of states is judged by the definitions', () =>
    fc.assert(
      fc.asyncProperty(mdps({ maxStates: 5 }), async (mdp) => {
        const states = reachable(mdp);
        const subsets = Array.from({ length: 2 ** states.length }, (_, bits) =>
          states.filter((_, at) => (bits >> at) & 1),
        );
        const inSome = states.filter((state) =>
          subsets.some((some) => some.includes(state) && isEndComponent(mdp, some)),
        );
        const prob0 = states.filter((state) => chances(mdp, 'max')[state].sign === 0);
        const grader = graderWith();
        for (const [wanted, isRight] of Object.entries({
          'an end component': (some) => isEndComponent(mdp, some),
          'maximal end components': (some) => `${some}` === `${inSome}`,
          'P<=0 [ F "goal" ]': (some) => `${some}` === `${prob0}`,
        })) {
          const exercise = exerciseOf(prismOf(mdp), { kind: 'states', states: wanted });
          for (const some of subsets) {
            const { mark } = await grader.judge(
              exercise,
              some.map((state) => `s=${state}`),
            );
            expect(mark, `${wanted}: ${some}`).toBe(markOf(isRight(some)));
          }
        }
      }),
      runs,
    ));
});

it.each([
  ['1/3', 'right'],
  [' 2 / 6 ', 'right'],
  ['0,333', 'right'],
  ['33.3 %', 'right'],
  ['.333', 'right'],
  ['3.33E-1', 'right'],
  ['0.5/1.5', 'right'],
  ['0.34', 'wrong'],
  ['1/0', 'wrong'],
  ['infinity', 'wrong'],
  ['1e999999999', 'wrong'],
  ['a third', 'wrong'],
  ['  ', 'missing'],
  [['x=1'], 'unknown'],
])('the number %j is %s', async (answer, mark) => {
  expect(await judge(FAIR, { kind: 'number', property: 'P=? [ F "top" ]' }, answer)).toMatchObject({ mark });
});

it('an infinite value takes ∞, and 1,000 is not read as 1', async () => {
  const fields = { kind: 'number', property: 'T=? [ F "top" ]' };
  expect([await judge(FAIR, fields, '∞'), await judge(FAIR, fields, '1e300')]).toEqual([
    { mark: 'right' },
    { mark: 'wrong', reason: 'The value is higher than that.' },
  ]);
  expect((await judge(FAIR, { ...fields, property: 'P=? [ F true ]' }, '1,000')).reason).toContain(
    'with a point',
  );
});

it('a wrong verdict gets the value and a witness', async () => {
  expect(await judge(FAIR, { kind: 'verdict', property: 'P<=0.2 [ F "top" ]' }, 'true')).toEqual({
    mark: 'wrong',
    reason: 'The property is false: the value is 1/3.',
    witness: [expect.stringContaining('likeliest paths'), 'x=1 -> x=2 -> x=3 (probability 0.25)'],
  });
});

it.each([
  ['P=? [ F "top" ] + 1e-40', 'wrong', 'In the state x=0, your property is'],
  ['P=? [ F<=200 "top" ]', 'wrong', 'In the state x=1'],
  ['1/3', 'wrong', 'In the state x=0, your property is 1/3, but it should be 0.'],
  ['P>0 [ F "top" ]', 'wrong', 'true or false, where a number is asked for'],
  ['P=? [ F "tip" ]', 'wrong', 'Column 9 of your property'],
  ['1/3, x=1', 'wrong', 'of your property'],
  ['1; 2', 'wrong', 'expected one property, but found 2'],
  ['filter(printall, 1/3, x=1)', 'wrong', 'In the state x=0'],
  ['multi(Pmax=? [ F "top" ])', 'unknown', 'not supported'],
  ['"mine": P=? [ G x>0 ];', 'right', ''],
])('the property %s is %s', async (answer, mark, reason) => {
  const judgement = await judge(FAIR, { kind: 'property', solution: 'P=? [ F "top" ]' }, answer);
  expect({ reason: '', ...judgement }).toEqual({ mark, reason: expect.stringContaining(reason) });
});

it('values without fractions agree if they are close', async () => {
  const fields = { kind: 'property', solution: 'P=? [ F<=1 s=1 ]' };
  expect((await judge(CLOCK, fields, '1 - P=? [ G<=1 s=0 ]')).mark).toBe('right');
  expect((await judge(CLOCK, fields, 'P=? [ F<=1.00001 s=1 ]')).mark).toBe('wrong');
});

it.each([
  [FAIR, 'wrong', 'P>0.5 [ F "top" ] does not hold: the value is 1/3.'],
  [FAIR.replace('init 1', 'init 4'), 'wrong', 'Line 4 of your model'],
  [FAIR.replace('"top"', '"peak"'), 'wrong', 'does not fit the exercise'],
  [FAIR.replace('dtmc', 'mdp'), 'wrong', 'Your model is an MDP, and it should be a DTMC.'],
  [FAIR.replace('p = 1/2', 'p = 0.9'), 'right', ''],
])('model %# is judged', async (answer, mark, reason) => {
  const fields = { kind: 'model', require: 'P>0.5 [ F "top" ]', solution: FAIR.replace('init 1', 'init 2') };
  expect({ reason: '', ...(await judge(FAIR, fields, answer)) }).toMatchObject({
    mark,
    reason: expect.stringContaining(reason),
  });
});

describe('what the checker cannot decide is never wrong', () => {
  const mending = { kind: 'model', require: 'P>0.5 [ F "top" ]', solution: FAIR.replace('init 1', 'init 2') };
  const endless =
    'dtmc module m x : int init 0; [] true -> 0.5 : (x\'=x+1) + 0.5 : true; endmodule label "top" = x<0;';
  const undecidable = 'P=? [ F<=1 s=1 ] >= 1 - P=? [ G<=1 s=0 ]';

  it.each([
    ['too many states', FAIR, mending, endless, { states: 1000 }, 'more than 1000 states'],
    ['too little time', FAIR, mending, endless, { states: 5e7, seconds: 0.05 }, 'limit of 0.05 s'],
    ['too long an answer', FAIR, mending, FAIR + ' '.repeat(1e5), {}, 'limit of 100,000 characters'],
    [
      'no fraction',
      CLOCK,
      { kind: 'number', property: 'P=? [ F<=1 s=1 ]', tolerance: 0 },
      '0.8646647167633873',
      {},
      'both sides',
    ],
    ['an unknown verdict', CLOCK, { kind: 'verdict', property: undecidable }, 'false', {}, 'unknown'],
    ['an unknown state', CLOCK, { kind: 'states', states: undecidable }, ['s=1'], {}, 'the state s=0'],
    ['an unknown answer', CLOCK, { kind: 'property', solution: 'true' }, undecidable, {}, 'the state s=0'],
    ['a faulty exercise', FAIR, { kind: 'number', property: 'P>0 [ F "top" ]' }, '1', {}, 'exercise itself'],
    [
      'a faulty model',
      FAIR.replace('1-p', '0.4'),
      { kind: 'property', solution: 'true' },
      'true',
      {},
      'exercise itself',
    ],
  ])('%s', async (_, model, fields, answer, limits, reason) => {
    expect(await judge(model, fields, answer, limits)).toEqual({
      mark: 'unknown',
      reason: expect.stringContaining(reason),
    });
  });

  it('but a requirement that fails settles it', async () => {
    const fields = { kind: 'model', require: [undecidable, 'P<=0 [ F s=1 ]'], solution: 'm' };
    expect((await judge(CLOCK, fields, CLOCK)).mark).toBe('wrong');
  });
});
