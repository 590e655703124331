import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { answer, check, refusal } from './check.fixture.ts';
import { models, Q, STIFF, textOf } from './continuous-models.fixture.ts';
import * as oracle from './continuous-oracles.fixture.ts';

const EFFORT = Number(process.env.PINCER_EFFORT ?? 1);
const forAll = (count, ...rest) => fc.assert((fc.asyncProperty as any)(...rest), { numRuns: count * EFFORT });
const engines = fc.constantFrom('native', 'wasm');
const optima = fc.constantFrom('min', 'max');
const TYPES = ['dtmc', 'mdp', 'ctmc', 'ma'];
/** A width that doubles cannot reach, so that nothing but rounding is left between the bounds and the value. */
const UNREACHABLE = 1e-30;

function expectHeld({ lower, upper }, value, error = Q.of(0)) {
  const misses =
    Q.isLess(Q.add(value, error), Q.parse(lower)) ||
    (upper !== 'infinity' && Q.isLess(Q.parse(upper), Q.subtract(value, error)));
  expect(misses, `[${lower}, ${upper}] must hold ${Number((value[0] << 300n) / value[1]) / 2 ** 300}`).toBe(
    false,
  );
}

function expectNarrow({ lower, upper }, width = '1.000001e-6') {
  const widest = Q.multiply(Q.parse(lower), Q.add(Q.of(1), Q.parse(width)));
  expect(upper === 'infinity' || Q.isLess(widest, Q.parse(upper)), `[${lower}, ${upper}] is wide`).toBe(
    false,
  );
}

function expectExactValue(result, value) {
  if (!value) return expect(result.lower).toBe('infinity');
  expectHeld(result, value);
  expectNarrow(result);
  if (result.exact !== undefined) expect(result.exact).toBe(Q.text(value));
}

describe.each(['ctmc', 'ma'])('untimed properties of a random %s', (type) => {
  it('are those of the best strategy', () =>
    forAll(40, models(type), optima, engines, async (model, optimum, engine) => {
      const ask = (property) => check(textOf(model), property, { engine });
      expectExactValue(await ask(`P${optimum}=? [ "a" U "b" ]`), oracle.until(model, optimum));
      expectExactValue(await ask(`R${optimum}=? [ F "b" ]`), oracle.untilGoal(model, optimum, 'reward'));
      expectExactValue(await ask(`T${optimum}=? [ F "b" ]`), oracle.untilGoal(model, optimum, 'time'));
    }));
});

describe.each(TYPES)('the long run of a random %s', (type) => {
  const kinds = fc.constantFrom('share', 'reward');
  const propertyOf = (what, optimum, tail = '=?') =>
    what === 'share' ? `S${optimum}${tail} [ "b" ]` : `R${optimum}${tail} [ S ]`;
  const lasting = (options?) => models(type, options).filter((model) => !oracle.isZeno(model));

  it.each([
    ['ordinary', lasting({ most: 5 }), 40],
    ['stiff', lasting({ weights: STIFF }), 15],
  ])('is enclosed to ε where it is %s', (_, arbitrary, count) =>
    forAll(count, arbitrary, kinds, optima, engines, async (model, what, optimum, engine) => {
      const result = await check(textOf(model), propertyOf(what, optimum), { engine });
      expectExactValue(result, oracle.longRun(model, optimum, what));
    }),
  );

  it('is a fraction under exact, and a threshold at that fraction is decided', () =>
    forAll(15, lasting(), kinds, optima, async (model, what, optimum) => {
      const value = Q.text(oracle.longRun(model, optimum, what));
      const ask = (tail, options?) => check(textOf(model), propertyOf(what, optimum, tail), options);
      expect((await ask('=?', { method: 'exact' })).exact).toBe(value);
      expect((await ask(`>=${value}`)).verdict).toBe('true');
      expect((await ask(`>${value}`)).verdict).toBe('false');
    }));

  it('is enclosed however little work is allowed', () =>
    forAll(
      20,
      lasting({ weights: STIFF }),
      kinds,
      optima,
      fc.nat(5),
      async (model, what, optimum, digits) => {
        const result = await check(textOf(model), propertyOf(what, optimum), { maxWork: 10 ** digits });
        expectHeld(result, oracle.longRun(model, optimum, what));
      },
    ));
});

it.each([3, 2000])(
  'weighs two halves of %i states that are joined with a probability of 1e-12',
  async (size) => {
    // Each half is a ring. The way back is three times as likely, so the first half has three quarters of the time.
    const rings = `dtmc module m
    half : [0..1]; x : [0..${size - 1}];
    [] x>0 -> 0.5 : (x'=x-1) + 0.5 : (x'=mod(x+1, ${size}));
    [] x=0 -> (1+2*half)*1e-12 : (half'=1-half) + 0.5-(1+2*half)*1e-12 : true + 0.25 : (x'=1) + 0.25 : (x'=${size - 1});
  endmodule`;
    expectExactValue(await check(rings, 'S=? [ half=0 ]'), Q.of(3, 4));
  },
);

it('refuses the long run of an automaton that can stop time', () =>
  forAll(
    10,
    models('ma').filter((model) => oracle.isZeno(model, 0)),
    async (model) => {
      expect(await refusal(textOf(model), 'Smax=? [ "b" ]')).toMatch(/^model:\d+:\d+: .*Zeno/m);
    },
  ));

describe('time bounds on a random CTMC', () => {
  const [ZERO, ONE] = [Q.of(0), Q.of(1)];
  const swapped = (model, change) => ({
    ...model,
    states: model.states.map((s) => ({ ...s, ...change(s) })),
  });
  const fails = (values) => values.map((value) => Q.subtract(ONE, value));
  const questionsAt = (times) =>
    fc.tuple(fc.constantFrom(...times), fc.constantFrom(...times)).chain(([t, more]: string[]) => {
      const [time, later] = [Q.parse(t), Q.add(Q.parse(t), Q.parse(more))];
      const window = `[${t},${Q.text(later)}]`;
      const always = (model) => swapped(model, ({ a }) => ({ a: true, b: !a }));
      const questions = {
        [`P=? [ "a" U<=${t} "b" ]`]: (model) => oracle.timedUntil(model, ZERO, time),
        [`P=? [ "a" U>=${t} "b" ]`]: (model) => oracle.timedUntil(model, time),
        [`P=? [ "a" U${window} "b" ]`]: (model) => oracle.timedUntil(model, time, later),
        [`P=? [ "a" U[${t},${t}] "b" ]`]: (model) => oracle.timedUntil(model, time, time),
        [`P=? [ G<=${t} "a" ]`]: (model) => fails(oracle.timedUntil(always(model), ZERO, time)),
        [`P=? [ G${window} "a" ]`]: (model) => fails(oracle.timedUntil(always(model), time, later)),
        [`P=? [ "a" W>=${t} "b" ]`]: (model) =>
          fails(
            oracle.timedUntil(
              swapped(model, ({ a, b }) => ({ a: a && !b, b: !a && !b })),
              time,
            ),
          ),
        [`R=? [ C<=${t} ]`]: (model) => oracle.cumulative(model, time),
        [`R=? [ I=${t} ]`]: (model) => oracle.instant(model, time),
      };
      return fc.constantFrom(...Object.entries(questions));
    });
  const questions = questionsAt(['1', '0.3', '2.5', '1e-10', '0']);
  const chains = models('ctmc', { most: 5 });
  /** Below the least double no relative width can be had. */
  const isWithinDoubles = (value) => Q.isLess(Q.parse('1e-120'), value);

  it('are enclosed to ε', () =>
    forAll(120, chains, questions, engines, async (model, [property, valuesOf], engine) => {
      const result = await check(textOf(model), property, { engine });
      expectHeld(result, valuesOf(model)[0], oracle.ORACLE_ERROR);
      expectNarrow(result);
    }));

  it('are enclosed when only rounding is left', () =>
    forAll(120, chains, questions, engines, async (model, [property, valuesOf], engine) => {
      const result = await check(textOf(model), property, { engine, epsilon: UNREACHABLE, maxWork: 1e6 });
      expectHeld(result, valuesOf(model)[0], oracle.ORACLE_ERROR);
      expectNarrow(result, '1e-10');
    }));

  it('are enclosed to ε on stiff chains over long times', () =>
    forAll(
      25,
      models('ctmc', { weights: STIFF }),
      questionsAt(['1e-3', '20', '1e6']),
      async (model, [property, valuesOf]) => {
        const [result, [value]] = [await check(textOf(model), property), valuesOf(model)];
        expectHeld(result, value, oracle.ORACLE_ERROR);
        if (isWithinDoubles(value)) expectNarrow(result);
      },
    ));

  it('are enclosed in every state', () =>
    forAll(30, chains, questions, engines, async (model, [property, valuesOf], engine) => {
      const { printed } = await check(textOf(model), `filter(printall, ${property})`, { engine });
      const values = valuesOf(model);
      for (const row of printed) {
        expectHeld(row, values[row.state.s], oracle.ORACLE_ERROR);
        expectNarrow(row);
      }
    }));

  it('are enclosed from a part of the states, or with little work', () => {
    const limits = fc.oneof(
      fc.record({ partial: fc.constant(true), maxStates: fc.integer({ min: 1, max: 4 }) }),
      fc.record({ maxWork: fc.constantFrom(1, 100, 1000, 10_000) }),
    );
    return forAll(60, chains, questions, limits, async (model, [property, valuesOf], options) => {
      expectHeld(await check(textOf(model), property, options), valuesOf(model)[0], oracle.ORACLE_ERROR);
    });
  });

  it('give a curve whose every point holds its value', () =>
    forAll(15, chains, engines, async (model, engine) => {
      const { curve } = await answer(textOf(model), 'P=? [ "a" U<=3 "b" ]', { engine, curvePoints: 6 });
      expect(curve.points.at(-1).at.toString()).toBe('3');
      for (const { at, value } of curve.points) {
        const bounds = { lower: value.lower.toString(), upper: value.upper.toString() };
        expectHeld(bounds, oracle.timedUntil(model, ZERO, Q.parse(at.toString()))[0], oracle.ORACLE_ERROR);
      }
    }));
});

it('encloses a time bound on a random Markov automaton to ε', () => {
  const automata = models('ma', { most: 6 }).filter(
    (model) =>
      model.states[0].a && !model.states[0].b && !oracle.isZeno(model) && oracle.until(model, 'max')[0] > 0n,
  );
  return forAll(
    20,
    automata,
    optima,
    engines,
    fc.constantFrom(0.2, 1),
    async (model, optimum, engine, time) => {
      const result = await check(textOf(model), `P${optimum}=? [ "a" U<=${time} "b" ]`, { engine });
      const value = Q.parse(String(oracle.automatonUntil(model, optimum, time)));
      expectHeld(result, value, Q.multiply(value, Q.parse('1e-7')));
      expectNarrow(result);
    },
  );
});
