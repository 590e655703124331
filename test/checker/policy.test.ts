import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check, expectEnclosed, expectValue, number, refusal, STIFF_CHAIN } from './check.fixture.ts';
import { mdps, optima, prismOf, queries } from './oracle.fixture.ts';

const runs = (count) => ({ numRuns: count * Number(process.env.PINCER_EFFORT ?? 1) });
/** About two seconds of work. */
const MAX_WORK = 2e8;

/** A ring with exits, as random branches seldom close a cycle that is stiff. */
const rings = fc
  .tuple(mdps({ maxStates: 8, weights: [1, 1, 3, 10n ** 400n] }), fc.constantFrom(12n, 20n, 400n), fc.nat(2))
  .map(([mdp, digits, extra]) => {
    const size = Math.min(2 + extra, mdp.length);
    const leak = Rational.of(1n, 10n ** digits);
    const circling = ({ branches }, next) => ({
      reward: 0,
      branches: [
        { to: next, p: Rational.ONE.subtract(leak) },
        ...branches.map(({ to, p }) => ({ to, p: p.multiply(leak) })),
      ],
    });
    return mdp.map((state, s) =>
      s >= size
        ? state
        : {
            ...state,
            reward: 0,
            stay: true,
            goal: false,
            choices: state.choices.map((choice) => circling(choice, (s + 1) % size)),
          },
    );
  });

const cases = fc
  .record({
    mdp: fc.oneof(
      rings,
      mdps({ maxStates: 8, weights: [1, 1, 3, 1e9, 1e12, 1e20, 10n ** 200n, 10n ** 400n] }),
    ),
    query: fc.oneof(...Object.values(queries)),
    optimum: optima,
    scale: fc.constantFrom('1', '1', '1e400', '1e-400', '(s=1 ? 1e400 : 1)'),
    absolute: fc.boolean(),
    engine: fc.constantFrom('native', 'wasm'),
  })
  .map(({ mdp, query, optimum, scale, absolute, engine }) => ({
    // A window keeps its rewards, which are its unit.
    model: query.letter === 'R' ? prismOf(mdp).replace(/: (\d)\/2;/g, `: $1/2*${scale};`) : prismOf(mdp),
    text: `${query.letter}${optimum}=? [ ${query.path} ]`,
    options: { absolute, engine, maxWork: MAX_WORK },
  }));

const exactly = async (model, text) => number((await check(model, text, { method: 'exact' })).exact);

function expectReached(result, exact, { absolute }) {
  expect(['converged', 'exact']).toContain(result.status);
  if (!absolute || !exact.isFinite) return expectValue(result, exact);
  expectEnclosed(result, exact);
  // Printing 17 digits widens a large value by more than ε.
  const allowed = number('1.000001e-6').add(exact.multiply(number('2e-16')));
  expect(number(result.upper).subtract(number(result.lower)).compare(allowed)).toBeLessThanOrEqual(0);
}

describe('wherever exact answers, auto gets there within a fixed count of operations', () => {
  it('to a relative or an absolute width', () =>
    fc.assert(
      fc.asyncProperty(cases, async ({ model, text, options }) =>
        expectReached(await check(model, text, options), await exactly(model, text), options),
      ),
      runs(200),
    ));

  it('for a threshold at the exact value, or a hair beside it', () =>
    fc.assert(
      fc.asyncProperty(
        cases,
        fc.constantFrom('<', '<=', '>', '>='),
        fc.constantFrom('0', '0', '1e-500', '-1e-30'),
        async ({ model, text, options }, relation: any, offset) => {
          const value = await exactly(model, text);
          // A longer number cannot be written in a property.
          fc.pre(value.bits < 25_000);
          const threshold = value.isFinite ? value.add(value.multiply(number(offset))) : Rational.ONE;
          const { verdict } = await check(model, `(${text}) ${relation} (${threshold})`, options);
          expect(verdict).toBe(`${Interval.exactly(value).satisfies(relation, Interval.exactly(threshold))}`);
        },
      ),
      runs(150),
    ));

  it('when the same probabilities are written as irrational numbers', () =>
    fc.assert(
      fc.asyncProperty(cases, async ({ model, text, options }) => {
        const exact = await exactly(model, text);
        const enclosed = model.replace(/(\d) : \(s'/g, "$1*pow(2,0.5)*pow(0.5,0.5) : (s'");
        expectReached(await check(enclosed, text, options), exact, options);
      }),
      runs(80),
    ));
});

describe('the policy', () => {
  it('takes the same steps on a machine where no time passes and on one where it races', async () => {
    const stepsWith = async (pace) => {
      const real = performance.now;
      let time = 0;
      performance.now = () => (time += pace);
      try {
        const { steps, sweeps, lower, upper } = await check(STIFF_CHAIN, 'P=? [ F x=-N ]', {
          constants: { N: '60' },
        });
        return { steps, sweeps, lower, upper };
      } finally {
        performance.now = real;
      }
    };
    const frozen = await stepsWith(0);
    expect(frozen.steps).toContain('elimination');
    expect(await stepsWith(0.5)).toEqual(frozen);
  });

  it('stops at a limit on work, with valid bounds or a refusal', async () => {
    const options = { constants: { N: '300' }, maxWork: 1000 };
    const result = await check(STIFF_CHAIN, 'P=? [ F x=-N ]', options);
    expect([result.status, result.reason]).toEqual(['stalled', expect.stringContaining('operations')]);
    expectEnclosed(result, number('0.7'));
    expect(await refusal(STIFF_CHAIN, 'P=? [ F x=-N ]', { ...options, method: 'exact' })).toContain(
      'operations',
    );
  });

  it('solves a long bounded problem whose fractions are too long and whose doubles underflow', async () => {
    const model = `dtmc module m s:[0..2]; [] s<2 -> 0.3:(s'=1-s) + 0.7:(s'=2); [] s=2 -> true; endmodule`;
    const result = await check(model, 'P=? [ G<=20000 s<2 ]', { maxWork: MAX_WORK });
    expectValue(result, number('0.3').power(20000n));
    expect(result.steps.at(-1)).toBe('elimination');
  });

  it('lengthens an enclosure that cannot tell a probability from zero', async () => {
    const model = `dtmc const double e = 1-pow(1-1e-80,0.5);
      module m s:[0..3]; [] s=0 -> e:(s'=2) + 3*e:(s'=3) + 1-4*e:(s'=1); [] s=1 -> (s'=0); [] s>1 -> true; endmodule`;
    expectValue(await check(model, 'P=? [ F s=2 ]', { maxWork: MAX_WORK }), '1/4');
  });

  it('lets a cancel through graph analysis, with valid bounds', async () => {
    const cancel = new AbortController();
    const onActivity = ({ phase }) => phase === 'preprocess' && cancel.abort();
    const environment = { signal: cancel.signal, onActivity };
    const result = await check(STIFF_CHAIN, 'P=? [ F x=-N ]', { constants: { N: '20000' }, environment });
    expect([result.status, result.lower, result.upper, result.steps]).toEqual([
      'cancelled',
      '0',
      '1',
      ['graph'],
    ]);
  });
});
