import { InputError } from '@pincer/language';
import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { apply, formulas, formulaText, truthsOn } from '../../packages/ltl/src/semantics.fixture.ts';
import { answer, check, number } from './check.fixture.ts';
import { mdps, prismOf } from './oracle.fixture.ts';
import { ATOMS, replay, wordOf } from './paths.fixture.ts';

const EFFORT = Number(process.env.PINCER_EFFORT ?? 1);
const forAll = (count, ...rest) => fc.assert((fc.asyncProperty as any)(...rest), { numRuns: count * EFFORT });
const explained = (model, property, options?) => check(model, property, { witness: true, ...options });
const statesOf = ({ visits }) => visits.map(({ state }) => Number(state.s));

/** All that go on from a path, with up to so many states. */
function* lassosOf(mdp, path, most) {
  const next = new Set<number>(
    mdp[path.at(-1)].choices.flatMap(({ branches }) => branches.map(({ to }) => to)),
  );
  for (const [loop, state] of path.entries()) if (next.has(state)) yield [path, loop];
  if (path.length < most) for (const state of next) yield* lassosOf(mdp, [...path, state], most);
}

it('gives for a true E or a false A a path that shows it, and otherwise no short lasso does', () =>
  forAll(
    200,
    mdps({ maxStates: 4 }),
    formulas(3),
    fc.constantFrom('E', 'A'),
    async (mdp, formula, quantifier) => {
      const text = prismOf(mdp);
      const { verdict, witness } = await explained(text, `${quantifier} [ ${formulaText(formula, ATOMS)} ]`);
      const sought = quantifier === 'E' ? formula : apply('not', formula);
      const satisfies = ([states, loop]) => truthsOn(sought, wordOf(mdp, states), loop)[0];
      expect(witness.paths).toHaveLength(verdict === String(quantifier === 'E') ? 1 : 0);
      const [path] = witness.paths;
      if (!path) return void expect([...lassosOf(mdp, [0], 6)].some(satisfies)).toBe(false);
      replay(text, path);
      const states = statesOf(path);
      const shown =
        path.loop === undefined ? [...lassosOf(mdp, states, states.length + 4)] : [[states, path.loop]];
      expect(shown.length).toBeGreaterThan(0);
      expect(shown.every(satisfies)).toBe(true);
    },
  ));

describe('the paths against a threshold', () => {
  const questions = fc.constantFrom(
    ['"stay" U "goal"', false],
    ['"stay" U<=3 "goal"', false],
    ['F[2,4] "goal"', false],
    ['F ("goal" & X "stay")', false],
    ['G !"goal"', true],
    ['G ("goal" => X !"stay")', true],
  );

  it('replay, come in order, and stop as their sum passes it', () =>
    forAll(
      120,
      mdps(),
      questions,
      fc.integer({ min: 1, max: 9 }),
      async (mdp, [path, isSafety]: any, tenths) => {
        const text = prismOf(mdp);
        const most = number(
          (await check(text, `Pmax=? [ ${isSafety ? '!' : ''}(${path}) ]`, { method: 'exact' })).exact,
        );
        fc.pre(most.sign > 0);
        const aim = most.multiply(Rational.of(tenths, 10));
        const property = isSafety ? `P>=${Rational.ONE.subtract(aim)} [ ${path} ]` : `P<=${aim} [ ${path} ]`;
        const { verdict, witness } = await explained(text, property);
        expect(verdict).toBe('false');
        let [sum, before] = [Rational.ZERO, Rational.ONE];
        for (const each of witness.paths) {
          expect(sum.compare(aim)).toBeLessThanOrEqual(0);
          const probability = replay(text, each);
          expect(probability.compare(before)).toBeLessThanOrEqual(0);
          [sum, before] = [sum.add(probability), probability];
          expect([each.probability.exact, each.sum.exact]).toEqual([probability.toString(), sum.toString()]);
        }
        expect(witness.isComplete).toBe(sum.compare(aim) > 0);
        expect(witness.isComplete || witness.paths.length === 100).toBe(true);

        // They are disjoint, and one strategy takes them all.
        const taken = new Map();
        for (const each of witness.paths) {
          each.visits.forEach(({ choice }, step) => {
            const history = statesOf(each)
              .slice(0, step + 1)
              .join();
            if (taken.has(history)) expect(choice !== undefined && taken.get(history)).toBe(choice);
            taken.set(history, choice);
          });
        }
      },
    ));

  it('are the likeliest of a chain, and end in the goal', () =>
    forAll(60, mdps({ maxChoices: 1 }), async (mdp) => {
      const all = [];
      const extend = (state, steps, probability) => {
        if (mdp[state].goal) return all.push(probability);
        if (!mdp[state].stay || steps === 5) return;
        const chances = new Map();
        for (const { to, p } of mdp[state].choices[0].branches)
          chances.set(to, p.add(chances.get(to) ?? Rational.ZERO));
        chances.forEach((p, to) => extend(to, steps + 1, probability.multiply(p)));
      };
      extend(0, 0, Rational.ONE);
      fc.pre(all.length > 0);
      const total = all.reduce((sum, each) => sum.add(each));
      const { witness } = await explained(prismOf(mdp), `P<${total} [ "stay" U<=5 "goal" ]`);
      const likeliest = all.sort((a, b) => b.compare(a)).slice(0, 100);
      expect(witness.paths.map(({ probability }) => probability.exact)).toEqual(likeliest.map(String));
      expect(witness.paths.every((path) => mdp[statesOf(path).at(-1)].goal)).toBe(true);
    }));

  it('stop at a hundred, however many are alike', async () => {
    const coins =
      "dtmc module m s : [0..60]; b : [0..1]; [] s<60 -> 0.5 : (s'=s+1) & (b'=0) + 0.5 : (s'=s+1) & (b'=1); [] s=60 -> true; endmodule";
    const { witness } = await explained(coins, 'P<0.5 [ F s=60 ]');
    expect([witness.paths.length, witness.isComplete]).toEqual([100, false]);
    expect(witness.paths[99].sum.exact).toBe(Rational.of(100n, 2n ** 60n).toString());
  });
});

const FORK = "mdp module m s : [0..3]; [] s<2 -> (s'=s+2); [] s>1 -> true; endmodule init s<2 endinit";

it.each([
  ['A [ G s!=3 ]', [1, 3]],
  ['!E [ F s=3 ]', [1, 3]],
  ['s=1 => A [ F s=0 ]', [1, 3]],
  ['filter(exists, E [ X s=3 ], "init")', [1, 3]],
  ['P<0.5 [ F s=3 ]', [1, 3]],
])('explains %s from the initial state that decides it', async (property, states) => {
  expect((await explained(FORK, property)).witness.paths.map(statesOf)).toEqual([states]);
});

it.each([
  ['Pmax=? [ F s=3 ]', /^none: a number has no verdict/],
  ['A [ F s>1 ]', /^none: paths explain a true E/],
])('says why %s has none', async (property, summary) => {
  expect((await explained(FORK, property)).witness).toEqual({
    summary: expect.stringMatching(summary),
    paths: [],
    isComplete: false,
  });
});

describe('the path to a fault', () => {
  const distancesIn = (mdp) => {
    const distances = new Map([[0, 0]]);
    for (const [state, distance] of distances) {
      for (const { branches } of mdp[state].choices)
        for (const { to } of branches) if (!distances.has(to)) distances.set(to, distance + 1);
    }
    return distances;
  };
  const diagnosticsOf = (model, property, options?) =>
    answer(model, property, options).then(
      ({ warnings }) => warnings,
      (error) => (error instanceof InputError ? error.diagnostics : Promise.reject(error)),
    );
  const faults = fc.constantFrom(
    ['deadlock', (line) => line.replace('->', '& false ->')],
    ['range', (line) => line.replace(/->.*/, "-> (s'=s+9);")],
    ['distribution', (line) => line.replace(/->.*/, "-> 0.5 : (s'=0);")],
  );

  it('is a shortest one, and replays', () =>
    forAll(80, mdps(), faults, fc.nat(), fc.boolean(), async (mdp, [code, spoil]: any, pick, partial) => {
      const distances = [...distancesIn(mdp)];
      const [state, distance] = distances[pick % distances.length];
      const text = prismOf(mdp).replace(new RegExp(`^\\[a\\d\\] s=${state} ->.*`, 'gm'), spoil);
      const [fault] = await diagnosticsOf(text, 'E [ G F "goal" ]', { partial });
      expect(fault.code).toBe(code);
      replay(text, fault.path);
      expect(statesOf(fault.path).at(-1)).toBe(state);
      // A guided search knows only the ways that it has been.
      if (!partial) expect(fault.path.visits).toHaveLength(distance + 1);
    }));

  it('leads to a timelock', async () => {
    const pta =
      "pta module m s : [0..1]; x : clock; invariant x<=2 endinvariant [go] s=0 & x>=1 -> (s'=1); endmodule";
    const [{ message, path }] = await diagnosticsOf(pta, 'Pmax=? [ F s=1 ]');
    expect(message).toMatch(/^timelock/);
    expect(path.visits.map(({ state }) => `${state.s} ${state.x}`)).toEqual(['0 0', '0 1', '0 2']);
  });

  it('is one of the model as written, where states were merged', async () => {
    const counter = (name) =>
      `module ${name} ${name}1 : [0..4]; [] ${name}1<4 -> (${name}1'=${name}1+1); endmodule`;
    const text = `mdp ${['a', 'b', 'c'].map(counter).join('\n')}`;
    const options = { reduce: true, environment: { smallStates: 20 } };
    const { result, warnings } = await answer(text, 'Pmax=? [ G F a1+b1+c1=12 ]', options);
    expect(result.states).toBe(35);
    const values = warnings[0].path.visits.map(({ state }) => Object.values(state).map(Number));
    expect(values).toHaveLength(13);
    for (const [step, after] of values.slice(1).entries())
      expect(after.map((value, at) => value - values[step][at]).sort()).toEqual([0, 0, 1]);
  });

  it('keeps its end if it is very long', async () => {
    const [{ path }] = await diagnosticsOf(
      "dtmc module m s : [0..12000]; [] true -> (s'=s+1); endmodule",
      'P=? [ F false ]',
    );
    expect([path.omitted, path.visits.length, path.visits.at(-1).state.s]).toEqual([2001, 10_000, '12000']);
  });
});
