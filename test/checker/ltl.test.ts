import { strategyJson } from '@pincer/checker';
import { horizonOf } from '@pincer/ltl';
import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formulas, formulaText, truthsOn } from '../../packages/ltl/src/semantics.fixture.ts';
import { answer, check, expectEnclosed, expectValue, number, refusal } from './check.fixture.ts';
import { mdps, prismOf } from './oracle.fixture.ts';
import { ATOMS, wordOf } from './paths.fixture.ts';

const EFFORT = Number(process.env.PINCER_EFFORT ?? 1);
const forAll = (count, ...rest) => fc.assert((fc.asyncProperty as any)(...rest), { numRuns: count * EFFORT });
const optima = fc.constantFrom('min', 'max');
const paths = (depth) => formulas(depth).map((formula) => formulaText(formula, ATOMS));
const exactly = async (model, property) => number((await check(model, property, { method: 'exact' })).exact);

describe('an LTL formula on a random MDP', () => {
  it('is at best as likely as its negation is at worst unlikely', () =>
    forAll(150, mdps(), paths(4), fc.constantFrom('native', 'wasm'), async (mdp, path, engine) => {
      const text = prismOf(mdp);
      const most = await exactly(text, `Pmax=? [ ${path} ]`);
      expect(most.add(await exactly(text, `Pmin=? [ !${path} ]`)).toString()).toBe('1');
      expectValue(await check(text, `Pmax=? [ ${path} ]`, { engine }), most);
    }));

  // These two come from different automata, so a jump that needs foresight would show.
  it('and its negation share all the probability of a chain', () =>
    forAll(200, mdps({ maxChoices: 1 }), paths(4), async (mdp, path) => {
      const text = prismOf(mdp);
      const [holds, fails] = [
        await exactly(text, `Pmax=? [ ${path} ]`),
        await exactly(text, `Pmax=? [ !${path} ]`),
      ];
      expect(holds.add(fails).toString()).toBe('1');
    }));

  it('has the value of the best strategy over all histories, if it looks only a few steps ahead', () => {
    const near = formulas(2).filter((formula) => horizonOf(formula) > 0 && horizonOf(formula) <= 4);
    return forAll(60, mdps({ maxStates: 4 }), near, optima, async (mdp, formula, optimum) => {
      const valueAfter = (history) => {
        if (history.length > horizonOf(formula))
          return truthsOn(formula, wordOf(mdp, history), 0)[0] ? Rational.ONE : Rational.ZERO;
        return mdp[history.at(-1)].choices
          .map(({ branches }) =>
            branches.reduce(
              (sum, { to, p }) => sum.add(p.multiply(valueAfter([...history, to]))),
              Rational.ZERO,
            ),
          )
          .reduce((best, value) => best[optimum](value));
      };
      const property = `P${optimum}=? [ ${formulaText(formula, ATOMS)} & true ]`;
      expectValue(await check(prismOf(mdp), property, { environment: { smallStates: 1 } }), valueAfter([0]));
    });
  });

  it('has a strategy whose file, followed as a chain, achieves the best value', () =>
    forAll(60, mdps(), paths(3), optima, async (mdp, path, optimum) => {
      const property = `P${optimum}=? [ (X ${path}) & true ]`;
      const { result, space, strategy } = await answer(prismOf(mdp), property, { strategy: true });
      const { version, choices } = JSON.parse([...strategyJson(result, space, strategy)].join(''));
      expect(version).toBe(2);
      // Once nothing matters, the chain goes on by first choices, in the nodes after the file's.
      const commands = [
        ...choices.map(({ state, choice, next }) => ({ s: Number(state.s), choice, next })),
        ...mdp.map((_, s) => ({ s, choice: 0, next: [] })),
      ].map(({ s, choice, next }, node) => {
        const nodeOf = (to) =>
          next.find((other) => choices[other].state.s === `${to}`) ?? choices.length + to;
        const updates = mdp[s].choices[choice].branches.map(
          ({ to, p }) => `${p} : (s'=${to}) & (n'=${nodeOf(to)})`,
        );
        return `[] n=${node} -> ${updates.join(' + ')};`;
      });
      const labels = prismOf(mdp).split('endrewards')[1];
      const chain = `dtmc module m s : [0..9]; n : [0..${commands.length}]; ${commands.join('\n')} endmodule ${labels}`;
      const achieved = await exactly(chain, property);
      expectEnclosed(result.strategy, achieved);
      expectValue(result, await exactly(prismOf(mdp), property));
      expect(number(result.lower).subtract(achieved).abs().compare(number('2e-6'))).toBe(-1);
    }));

  it('is enclosed from a part of the states, also around a nested operator', () =>
    forAll(40, mdps({ maxChoices: 1 }), formulas(3), optima, async (mdp, formula, optimum) => {
      const path = formulaText(formula, ['"stay"', '(P>0.3 [ F "goal" ])', '(E [ G F s<2 ])']);
      // A counter makes the model infinite, and changes no value. The first part is enough for this width.
      const counting = prismOf(mdp).replace(
        'endmodule',
        "endmodule module c k : int init 0; [a0] true -> (k'=k+1); endmodule",
      );
      const property = `P${optimum}=? [ ${path} ]`;
      const result = await check(counting, property, { partial: true, epsilon: 1, absolute: true });
      expectEnclosed(result, await exactly(prismOf(mdp), property));
    }));

  it('has its own value in every state', () =>
    forAll(25, mdps(), paths(3), optima, async (mdp, path, optimum) => {
      const property = `P${optimum}=? [ ${path} ]`;
      const { printed } = await check(prismOf(mdp), `filter(printall, ${property})`);
      for (const row of printed) {
        const from = prismOf(mdp).replace(/(s : \[0\.\.\d\]);/, `$1 init ${row.state.s};`);
        expectValue(row, await exactly(from, property));
      }
    }));
});

const LINE = `dtmc module m s : [0..3]; [] s<3 -> (s'=s+1); [] s=3 -> true; endmodule
rewards s=0 : 1; s=1 : 10; s=2 : 100; s=3 : 1000; endrewards`;

describe('a reward until a co-safe formula', () => {
  it.each([
    ['s=0', '0'],
    ['X true', '1'],
    ['X X X X true', '1111'],
    ['X false', 'infinity'],
    ['F (s=1 & X s=2)', '11'],
    ['(X X true) U s=1', '11'],
    ['(F s=2) & (F s=1)', '11'],
    ['s=0 U s=2', 'infinity'],
  ])('%s counts the steps until it is seen to hold', async (path, value) =>
    expectValue(await check(LINE, `R=? [ ${path} ]`), value),
  );

  it('is that of reaching a goal, where the formula says no more', () =>
    forAll(30, mdps(), optima, async (mdp, optimum) => {
      const plain = await exactly(prismOf(mdp), `R${optimum}=? [ F "goal" ]`);
      expectValue(await check(prismOf(mdp), `R${optimum}=? [ !"goal" U F "goal" ]`), plain);
    }));
});

it('reads the embedded chain of a CTMC and a Markov automaton', async () => {
  const race = "s=0 -> 1 : (s'=1) + 3 : (s'=2);";
  const ctmc = `ctmc module m s : [0..2]; [] ${race} [] s=1 -> 5 : (s'=0); [] s=2 -> 1 : true; endmodule`;
  expectValue(await check(ctmc, 'P=? [ (F s=1) & (F G s=2) ]'), '1/4');
  expectValue(await check(ctmc, 'T=? [ X X true ]'), '21/20');
  const ma = `ma module m s : [0..2]; <> ${race} [] s>0 -> (s'=0); [] s=2 -> (s'=1); endmodule`;
  expectValue(await check(ma, 'Pmin=? [ X X s=0 ]'), '1/4');
  expect((await check(ma, 'P>=1 [ G F s=1 ]')).verdict).toBe('true');
});

it('keeps the precision of a tiny least probability', async () => {
  const model =
    "mdp module m s : [0..2]; [] s=0 -> 1e-30 : (s'=1) + 1-1e-30 : (s'=2); [] s=0 -> (s'=1); [] s>0 -> true; endmodule";
  expectValue(await check(model, 'Pmin=? [ G F s=1 ]'), '1e-30');
});

it('reads nested paths and quantifiers in JANI', async () => {
  const is = (value) => ({ op: '=', left: 's', right: value });
  const always = { op: 'G', exp: { op: 'F', exp: is(1) } };
  const edge = (from, ...targets) => ({
    location: 'l',
    guard: { exp: is(from) },
    destinations: targets.map((to) => ({
      location: 'l',
      probability: { exp: 1 / targets.length },
      assignments: [{ ref: 's', value: to }],
    })),
  });
  const model = (values) => ({
    'jani-version': 1,
    name: 'm',
    type: 'mdp',
    variables: [{ name: 's', type: 'int', 'initial-value': 0 }],
    automata: [
      {
        name: 'a',
        locations: [{ name: 'l' }],
        'initial-locations': ['l'],
        edges: [edge(0, 1, 2), edge(1, 1), edge(2, 2)],
      },
    ],
    system: { elements: [{ automaton: 'a' }] },
    properties: [
      { name: 'p', expression: { op: 'filter', fun: 'values', states: { op: 'initial' }, values } },
    ],
  });
  expectValue(await check(model({ op: 'Pmax', exp: always }), ''), '1/2');
  expect((await check(model({ op: '∃', exp: always }), '')).verdict).toBe('true');
  expect((await check(model({ op: '∀', exp: always }), '')).verdict).toBe('false');
});

const COIN =
  "dtmc module m s : [0..1]; [] true -> 0.5 : (s'=0) + 0.5 : (s'=1); endmodule rewards true : 1; endrewards";

it('keeps a condition whole, whose first part guards its second', async () => {
  expectValue(await check(COIN, 'P=? [ X (s>0 & mod(3, s)=0 & X s=0) ]'), '1/4');
});

it('does not merge states that the atoms tell apart', async () => {
  const coin = (name) =>
    `module ${name} ${name}1 : [0..3]; [] ${name}1=0 -> 0.5 : (${name}1'=1) + 0.5 : (${name}1'=2); [] ${name}1=1 -> (${name}1'=3); [] ${name}1>1 -> true; endmodule`;
  const text = `dtmc ${['a', 'b', 'c', 'd'].map(coin).join('\n')}`;
  const result = await check(text, 'P=? [ (F G a1=3) & (F G b1=2) ]', {
    reduce: true,
    environment: { smallStates: 40 },
  });
  expectValue(result, '1/4');
  expect(result.states).toBeLessThan(256);
});

it('takes a step bound under E or A without an automaton', async () => {
  expect((await check(COIN, 'E [ G<=1000000 s=0 ]')).verdict).toBe('true');
  expect((await check(COIN, 'A [ F<=1000000 s=1 ]')).verdict).toBe('false');
});

it.each([
  ['P=? [ G (s=0 => F=20 X s=1) ]', /:1:\d+: this formula's automaton (has more than 50,000|takes more)/],
  ['P=? [ G F s=0 => G F s=1 ]', /:1:18: parentheses must say whether the F before it reaches over this G/],
  ['P=? [ s=0 U s=1 U s=0 ]', /:1:17: a chain of U and U needs parentheses/],
  ['P=? [ G F^{rew{1}<=3} s=1 ]', /bounds on rewards in nested paths/],
  ['P=? [ (F s=1) + 1 > 0 ]', /F makes a path/],
  ['R=? [ G s=1 ]', /not co-safe/],
  ['P=? [ X F<=3000000000 s=1 ]', /more than 2147483646 steps/],
])('refuses %s', async (property, message) => {
  expect(await refusal(COIN, property)).toMatch(message);
});
