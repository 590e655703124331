import { finish } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TRUE } from '../../packages/checker/src/answer/truth.ts';
import { Budget } from '../../packages/checker/src/budget.ts';
import { Bias } from '../../packages/checker/src/long-run/bias.ts';
import { Gains } from '../../packages/checker/src/long-run/gains.ts';
import { gainInDoubles } from '../../packages/checker/src/long-run/in-doubles.ts';
import { gainInFractions, gainInLongFloats } from '../../packages/checker/src/long-run/in-full.ts';
import { answerLongRun } from '../../packages/checker/src/long-run/long-run.ts';
import { number } from './check.fixture.ts';
import { automata, exactValues, expectHeld, problemOf, runOf, runs } from './long-run.fixture.ts';

const STIFF = { weights: [1, 1, 3, 1e6, 1e12], times: ['0', '1', '1e-6', '1e3'] };
const BEYOND_DOUBLES = { weights: [1, 3, 1e30, 10n ** 400n], maxStates: 4 };

/** Each choice may also step along a ring, so that all states are one end component with a gain above 0. */
const connected = (options?) =>
  automata(options)
    .map((sketch) => ({
      ...sketch,
      states: sketch.states.map((state, s, { length }) => ({
        ...state,
        choices: state.choices.map(({ reward, branches }, position) => {
          const [first, ...rest] = branches;
          const half = first.p.divide(Rational.of(2));
          const ring = [{ to: (s + 1) % length, p: half }, { ...first, p: half }, ...rest];
          return { reward, branches: position === 0 ? ring : branches };
        }),
      })),
    }))
    .map((sketch) => {
      const { mdp, query } = problemOf(sketch);
      return { sketch, gains: finish(Gains.of(mdp, query)) };
    })
    .filter(({ gains }) => !gains.known[0].isExact)
    .map(({ sketch, gains }) => ({ component: finish(gains.component(0)), exact: exactValues(sketch)[0] }));

/** Every bound on the way must hold, and together they must become this narrow. */
function expectNarrowed(work, exact, width) {
  let known = Interval.between(Rational.ZERO, Rational.INFINITY);
  const allowed = exact.multiply(Rational.fromNumber(width / 2));
  for (const bounds of work) {
    if (!bounds) continue;
    expectHeld(bounds, exact);
    known = known.intersect(bounds);
    if (known.upper.isFinite && known.upper.subtract(known.lower).compare(allowed) <= 0) break;
  }
  expectHeld(known, exact, width);
}

describe('the gain of an end component', () => {
  it.each([
    ['complete factors', true],
    ['Krylov solves and wells', false],
  ])('is narrowed in doubles by %s', (_, eliminates) =>
    fc.assert(
      fc.property(fc.oneof(connected(), connected({ ...STIFF, maxChoices: 1 })), ({ component, exact }) =>
        expectNarrowed(gainInDoubles(component, 1e-6, new Budget(), eliminates), exact, 1e-6),
      ),
      runs(60),
    ),
  );

  it('is found in fractions', () =>
    fc.assert(
      fc.property(connected(), ({ component, exact }) =>
        expectNarrowed(gainInFractions(component, new Budget()), exact, 0),
      ),
      runs(40),
    ));

  it('is narrowed in long floats', () =>
    fc.assert(
      fc.property(fc.oneof(connected(), connected(BEYOND_DOUBLES)), ({ component, exact }) =>
        expectNarrowed(gainInLongFloats(component, new Budget()), exact, 1e-40),
      ),
      runs(15),
    ));

  it('lies within the bounds of any vector, however bad', () =>
    fc.assert(
      fc.property(
        fc.oneof(connected(), connected(STIFF)),
        fc.array(fc.array(fc.oneof(fc.double({ min: -3, max: 3 }), fc.double()), { minLength: 6 }), {
          maxLength: 3,
        }),
        ({ component, exact }, moves) => {
          const bias = new Bias(component, new Budget());
          for (const move of moves) finish(bias.move(Float64Array.from(move), 1));
          const { lower, upper } = finish(bias.measure());
          expectHeld(Interval.between(Rational.fromNumber(lower), Rational.fromNumber(upper)), exact);
        },
      ),
      runs(60),
    ));

  it('lies within the bounds of a vector that is right to the last bit', () =>
    fc.assert(
      fc.property(fc.oneof(connected(), connected(STIFF)), ({ component, exact }) => {
        const work = gainInDoubles(component, 0, new Budget());
        try {
          for (const bounds of work) if (bounds) expectHeld(bounds, exact);
        } catch (error) {
          expect(String(error)).toMatch(/too stiff|does not settle/);
        }
      }),
      runs(40),
    ));
});

describe('the value of every state', () => {
  const cases = fc.oneof(automata(), automata(), automata(STIFF), automata(BEYOND_DOUBLES));
  const engines = fc.constantFrom('native', 'wasm');
  async function answer(sketch, demand, settings?, engine?) {
    const { mdp, query } = problemOf(sketch);
    const states = Uint32Array.from(sketch.states.keys());
    return answerLongRun(runOf(settings, engine), mdp, query, { states, epsilon: 1e-6, ...demand });
  }

  it('is enclosed to a relative width, and exactly if it is 0 or a share of 1', () =>
    fc.assert(
      fc.asyncProperty(
        cases,
        engines,
        fc.constantFrom(1e-6, 1e-6, 1e-14, 1e-30),
        async (sketch, engine, epsilon) => {
          const { numbers } = await answer(sketch, { epsilon }, {}, engine);
          exactValues(sketch).forEach((exact, state) =>
            expectHeld(numbers(state), exact, sketch.isShare && exact.equals(Rational.ONE) ? 0 : epsilon),
          );
        },
      ),
      runs(80),
    ));

  it('is a fraction under the method exact', () =>
    fc.assert(
      fc.asyncProperty(cases, async (sketch) => {
        const { numbers } = await answer(sketch, {}, { method: 'exact' });
        exactValues(sketch).forEach((exact, state) => expectHeld(numbers(state), exact, 0));
      }),
      runs(40),
    ));

  it('is compared with 0, with 1, with itself and with a hair beside it', () =>
    fc.assert(
      fc.asyncProperty(
        cases,
        fc.constantFrom('<', '<=', '>', '>=', '='),
        fc.constantFrom('zero', 'one', '1', '1.000000000000000000001', '0.9'),
        async (sketch, relation, factor) => {
          const exact = exactValues(sketch);
          const value =
            { zero: Rational.ZERO, one: Rational.ONE }[factor] ?? exact[0].multiply(number(factor));
          const { truths } = await answer(sketch, { threshold: { kind: 'threshold', relation, value } });
          const holds = (own) => Interval.exactly(own).satisfies(relation, Interval.exactly(value));
          expect([...truths]).toEqual(exact.map((own) => (holds(own) ? TRUE : 0)));
        },
      ),
      runs(80),
    ));

  it('is enclosed wherever the work runs out', () =>
    fc.assert(
      fc.asyncProperty(cases, fc.nat(8000), async (sketch, maxWork) => {
        const { numbers } = await answer(sketch, {}, { maxWork });
        exactValues(sketch).forEach((exact, state) => expectHeld(numbers(state), exact));
      }),
      runs(40),
    ));
});
