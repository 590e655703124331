import { Rational } from '@pincer/numeric';
import { FIRST_STATE, intervalAt } from '@pincer/solver';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { answer, check, expectValue, number, refusal, solvers } from './check.fixture.ts';
import { chains, expectNear, OPERATORS, textOf } from './time-bounds.fixture.ts';

const EFFORT = Number(process.env.PINCER_EFFORT ?? 1);
const MILD = { rates: ['1', '0.3', '7/3', '20', '1e-9'], times: ['0', '1e-7', '0.5', '3', '400'] };
const STIFF = { rates: ['1e6', '1e-3', '1/3', '1e-7'], times: ['50', '1e6', '1e9'] };

function forCases({ rates, times }, runs: number, test, kinds = Object.keys(OPERATORS)) {
  const cases = fc.tuple(chains(rates), fc.constantFrom(...kinds), fc.constantFrom(...times));
  const property = fc.asyncProperty(cases, ([chain, kind, time]) => {
    const [text, oracle] = OPERATORS[kind];
    return test(textOf(chain), text(number(time)), (at = number(time)) => oracle(chain, at));
  });
  return fc.assert(property, { numRuns: runs * EFFORT, endOnFailure: true });
}

const expectResult = ({ lower, upper }, value: bigint, epsilon?: string) =>
  expectNear(number(lower), number(upper), value, epsilon);

/** An environment that notes how many states each problem for the engine has. */
function measured(more = {}) {
  const sizes = [];
  const solve = (problem, options, onProgress, signal) => {
    sizes.push(problem.choiceStart.length - 1 - FIRST_STATE);
    return solvers.native.solve(problem, options, onProgress, signal);
  };
  return { sizes, environment: { ...more, solver: { ...solvers.native, solve } } };
}

/** The first of the phases 0, 1, … is left at the rate 1, and so is each after it. */
const ERLANG = `ctmc const int n; module m x : [0..n]; [] x<n -> 1 : (x'=x+1); endmodule rewards true : x; endrewards`;
const FLIP = `ctmc const double a; const double b;
  module m x : [0..1]; [] x=0 -> a : (x'=1); [] x=1 -> b : (x'=0); endmodule rewards x=0 : 1; endrewards`;
/** Too large to square, and quick to settle. */
const QUEUE = `ctmc module m x : [0..2100]; [] x<2100 -> 1 : (x'=x+1); [] x=9 -> 1 : (x'=2100-x); [] x>9 -> x/2100 : (x'=x-1); [] x>0 -> 1 : (x'=0); endmodule rewards x=0 : 1; endrewards`;

describe('time bounds on random CTMCs', () => {
  it.each([
    ['native', MILD],
    ['wasm', MILD],
    ['native', STIFF],
  ])('enclose the value of every state narrowly (%s, %j)', (engine, scale) =>
    forCases(scale, 30, async (model, property, oracle) => {
      const { space, analysis, bounds } = await answer(model, property, {
        engine,
        everyState: true,
        epsilon: 1e-9,
      });
      const values = oracle();
      for (let state = 0; state < space.states; state++) {
        const { lower, upper } = intervalAt(bounds, analysis.slot[state]);
        expectNear(lower, upper, values[Number(space.valuation(state).s)], '1e-9');
      }
    }),
  );

  it('hold where rounding is all the width there is', () =>
    forCases(MILD, 15, async (model, property, oracle) => {
      expectResult(await check(model, property, { epsilon: 1e-17 }), oracle()[0], '1e-10');
    }));

  it('hold on parts of the states, and in every report', () =>
    forCases(MILD, 40, async (model, property, oracle) => {
      const samples = [];
      const onActivity = ({ analysis, progress }) => analysis && samples.push(...(progress?.samples ?? []));
      const result = await check(model, property, { environment: { smallStates: 1, onActivity } });
      const [value] = oracle();
      expectResult(result, value, '1.000001e-6');
      for (const { lower, upper } of samples.map(({ bounds }) => intervalAt(bounds, 0)))
        expectNear(lower, upper, value);
    }));

  it.each([MILD, STIFF])(
    'give a curve whose points are the values for smaller bounds (%j)',
    ({ rates, times }) =>
      forCases(
        { rates, times: times.filter((time) => time !== '0') },
        10,
        async (model, property, oracle) => {
          const { curve } = await answer(model, property, { curvePoints: 5 });
          expect(curve.points.length).toBeGreaterThan(1);
          for (const { at, value } of curve.points) expectNear(value.lower, value.upper, oracle(at)[0]);
          const { at, value } = curve.points.at(-1);
          expectNear(value.lower, value.upper, oracle(at)[0], '2e-6');
        },
        ['upTo', 'at', 'never', 'cumulative', 'instant'],
      ),
  );
});

describe('a time bound', () => {
  const erlang = (property, n, options = {}) =>
    check(ERLANG, property, { constants: { n: `${n}` }, ...options });
  const flip = (property, a, b, options = {}) => check(FLIP, property, { constants: { a, b }, ...options });

  it('keeps relative precision far out in both tails', async () => {
    // P(N ≥ 30) for the mean 1, and e^−100.
    expectValue(await erlang('P=? [F<=1 x=30]', 30), '1.4330814167223e-33');
    expectValue(await erlang('P=? [G<=100 x=0]', 1), '3.7200759760208e-44');
  });

  it.each([
    ['P=? [F<=0 x=0]', '1'],
    ['P=? [x=1 U>0 x=0]', '0'],
    ['P=? [x=1 U>=0 x=0]', '1'],
    ['P=? [F>=5 x=2]', '1'],
    ['P=? [x=0 U<=5 x=2]', '0'],
    ['R=? [C<=0]', '0'],
  ])('is exact on the graph: %s', async (property, exact) => {
    expect(await erlang(property, 2, { method: 'exact' })).toMatchObject({ exact, status: 'exact' });
  });

  it.each([
    ['P>0 [F<=1e-400 x=2]', 'true'],
    ['P>=1 [F<=1e9 x=2]', 'false'],
    ['P<=0 [G<=1e9 x=0]', 'false'],
    ['R>0 [I=1e-400]', 'true'],
    ['P>0.63212055882 [F<=1 x=1]', 'true'],
    ['P>0.63212055883 [F<=1 x=1]', 'false'],
    ['P>=1 [X P>0.6 [F<=1 x=2]]', 'true'],
  ])('decides %s', async (property, verdict) => {
    expect((await erlang(property, 2)).verdict).toBe(verdict);
  });

  it('squares a stiff chain', async () => {
    const result = await flip('P=? [F[1e6,1e6] x=0]', '1e6', '1e-3');
    expectValue(result, Rational.of(1, 1e9 + 1));
    expect(result.sweeps).toBeLessThan(50);
    expectValue(await flip('R=? [I=1e300]', '1', '2'), '2/3');
  });

  it('stops once the values have provably settled', async () => {
    const options = { environment: { smallStates: 1e6 } };
    for (const [property, value] of [
      ['R=? [I=1e12]', '1/2'],
      ['R=? [C<=1e12]', '500000000000.25'],
      ['P=? [x<3 | x>3 U<=1e12 x=3]', '0.99999999999999999999'],
    ]) {
      const result = await check(QUEUE, property, options);
      expectValue(result, value);
      expect(result.sweeps).toBeLessThan(5000);
    }
  });

  it('solves a large chain on the part that carries the probability', async () => {
    const { environment, sizes } = measured();
    expectValue(await check(QUEUE, 'R=? [C<=4000]', { environment }), '2000.25');
    expect(Math.max(...sizes)).toBeLessThan(100);
  });

  it('lumps the states that differ only in what has no bearing on the property', async () => {
    const model = `ctmc module m x : [0..3]; [] x<3 -> 1 : (x'=x+1); endmodule
      module noise y : [0..9]; [] y<9 -> 1000*(x+1) : (y'=y+1); [] y>0 -> 700*y : (y'=y-1); endmodule`;
    const { environment, sizes } = measured({ smallStates: 1 });
    const { space, analysis, bounds } = await answer(model, 'P=? [G<=1 x<3]', {
      environment,
      everyState: true,
    });
    // 5 / 2e, 2 / e and 1 / e.
    const values = ['0.91969860292860580399', '0.73575888234288464319', '0.36787944117144232160', '0'];
    for (let state = 0; state < space.states; state++) {
      const { lower, upper } = intervalAt(bounds, analysis.slot[state]);
      expectValue({ lower: `${lower}`, upper: `${upper}` }, values[Number(space.valuation(state).x)]);
    }
    expect(Math.max(...sizes)).toBe(4);
  });

  it('takes irrational rates', async () => {
    const model = `ctmc module m x : bool; [] !x -> pow(2, 0.5) : (x'=true) + pow(3, 0.5) : true; endmodule`;
    expectValue(await check(model, 'P=? [G<=1 !x]'), '0.24311673443421421');
  });

  it('bounds a model without end from a part of it', async () => {
    const result = await erlang('P=? [F[2,2] x=0]', 1e9, { partial: true });
    expectValue(result, '0.13533528323661270');
  });

  it('says why it stopped short', async () => {
    const cases = [
      [await erlang('P=? [G<=1000 x=0]', 1), /too small for doubles/],
      [await erlang('P=? [F<=1 x=1]', 1, { epsilon: 1e-18 }), /rounding errors/],
      [await erlang('P=? [F<=900 x=900]', 900, { maxWork: 1e4 }), /limit on work/],
    ];
    for (const [result, reason] of cases)
      expect(result).toMatchObject({ status: 'stalled', reason: expect.stringMatching(reason) });
  });

  it('has valid bounds when it is cancelled', async () => {
    const controller = new AbortController();
    const onActivity = ({ progress }) => progress?.samples[0].sweep > 0 && controller.abort();
    const environment = { signal: controller.signal, onActivity };
    const { status, lower, upper } = await erlang('R=? [I=500]', 2000, { environment });
    expect([status, Number(lower) > 0, Number(lower) < 500, Number(upper) > 500]).toEqual([
      'cancelled',
      true,
      true,
      true,
    ]);
  });

  it('is refused by the methods that cannot bound it', async () => {
    const refused = (method) => refusal(ERLANG, 'P=? [F<=1 x=1]', { constants: { n: '1' }, method });
    expect(await refused('exact')).toMatch(/transcendental/);
    expect(await refused('sr-sii')).toMatch(/sr-sii lacks; use the method auto/);
    expectValue(await erlang('P=? [F<=1 x=1]', 1, { method: 'ovi' }), '0.63212055882855768');
  });
});
