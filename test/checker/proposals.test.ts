import { finish } from '@pincer/graph';
import { Rational, toFloat } from '@pincer/numeric';
import { FIRST_STATE, ONE, REWARD, ZERO } from '@pincer/solver';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Budget, GivingUp } from '../../packages/checker/src/budget.ts';
import { trivialBounds } from '../../packages/checker/src/doubles/outward.ts';
import { Candidate } from '../../packages/checker/src/propose/candidate.ts';
import { Krylov } from '../../packages/checker/src/propose/krylov.ts';
import { Proposals } from '../../packages/checker/src/propose/proposals.ts';
import { buildProblem } from '../../packages/solver/src/problem.fixture.ts';
import { solveExactly } from '../engines/exact.fixture.ts';
import { randomCases } from '../engines/random.fixture.ts';
import { answer, expectValue } from './check.fixture.ts';

const runs = (count) => ({ numRuns: count * Number(process.env.PINCER_EFFORT ?? 1) });
const CONSTANTS = Uint32Array.of(ZERO, ONE, REWARD);

const ordinary = fc.oneof(
  ...[{}, { rewards: true }, { rewards: true, unbounded: true }, { intervals: true }].map(randomCases),
);
const harsh = fc.oneof(...[{ extreme: true }, { extreme: true, rewards: true }].map(randomCases));

/** Each choice goes round a ring, and only with probability 10^−digits does what it did before. */
const stiff = fc
  .tuple(fc.oneof(randomCases({}), randomCases({ rewards: true })), fc.constantFrom(6n, 12n, 18n))
  .map(([{ sketch }, digits]) => {
    const leak = Rational.of(1n, 10n ** digits);
    const states = sketch.states.map((choices, state) =>
      choices.map((branches) => [
        ...branches.map(({ to, weight }) => ({ to, weight: weight.multiply(leak) })),
        { to: FIRST_STATE + ((state + 1) % sketch.states.length), weight: Rational.ONE.subtract(leak) },
      ]),
    );
    const ceiling = sketch.ceiling === undefined ? 1 : Infinity;
    const ringed = { states, optimum: sketch.optimum, ceiling };
    return { sketch: ringed, exact: solveExactly(ringed) };
  });

/** Solves all states as one component. */
function propose(sketch, enough) {
  const problem = buildProblem(sketch);
  const bounds = trivialBounds(problem);
  const component = { from: FIRST_STATE, to: bounds.lower.length, exits: CONSTANTS };
  try {
    finish(
      new Proposals(problem, { bounds, tightened() {}, choose() {} }, new Budget()).solve(component, enough),
    );
  } catch (error) {
    if (!(error instanceof GivingUp)) throw error;
  }
  return bounds;
}

function expectHeld({ lower, upper }, values) {
  values.forEach((value, slot) => {
    expect(Rational.fromNumber(lower[slot]).compare(value)).toBeLessThanOrEqual(0);
    expect(Rational.fromNumber(upper[slot]).compare(value)).toBeGreaterThanOrEqual(0);
  });
}

afterEach(() => vi.restoreAllMocks());

describe('proposals', () => {
  it.each([
    ['ordinary problems', ordinary],
    ['problems that circle for up to 10^18 steps', stiff],
  ])('enclose %s to the width asked for', (_, cases) =>
    fc.assert(
      fc.property(cases, fc.constantFrom(1e-4, 1e-7), ({ sketch, exact: [values] }, enough) => {
        const bounds = propose(sketch, enough);
        expectHeld(bounds, values);
        // The graph settles zeros beforehand.
        if (values.slice(FIRST_STATE).some(({ sign }) => sign === 0)) return;
        bounds.upper.forEach((upper, slot) =>
          expect(upper - bounds.lower[slot]).toBeLessThanOrEqual(enough * bounds.lower[slot]),
        );
      }),
      runs(300),
    ),
  );

  it('hold the value or give up at the ends of the range of doubles', () =>
    fc.assert(
      fc.property(harsh, ({ sketch, exact: [values] }) => expectHeld(propose(sketch, 1e-12), values)),
      runs(100),
    ));

  it('hold the value when the linear solver errs, and settling is claimed at once', () => {
    const errors = fc.array(fc.constantFrom(0, 1, -1, 1e-9, -1e-9, 1e300, NaN, Infinity), {
      minLength: 6,
      maxLength: 6,
    });
    fc.assert(
      fc.property(ordinary, errors, fc.nat(6), ({ sketch, exact: [values] }, wrong, honestSweeps) => {
        vi.restoreAllMocks();
        const { sweep } = Candidate.prototype;
        let sweeps = 0;
        vi.spyOn(Candidate.prototype, 'sweep').mockImplementation(function* (isBackwards) {
          const unsettled = yield* sweep.call(this, isBackwards);
          return sweeps++ < honestSweeps ? unsettled : 0;
        });
        vi.spyOn(Krylov.prototype, 'solve').mockImplementation(function* () {
          yield;
          return Float64Array.from(wrong);
        });
        expectHeld(propose(sketch, 1e-6), values);
      }),
      runs(200),
    );
  });
});

describe('the proof of a candidate', () => {
  it('accepts no vector that misses the value, by however little', () => {
    const offsets = fc.constantFrom(0, 0, 0, -30, -50, -53, -55, -60, -100, -105);
    const verdicts = { accepted: 0, rejected: 0 };
    fc.assert(
      fc.property(
        fc.oneof(ordinary, stiff),
        fc.constantFrom('lower', 'upper'),
        offsets,
        fc.constantFrom(1n, -1n),
        ({ sketch, exact: [values] }, side: any, exponent, direction) => {
          const problem = buildProblem(sketch);
          const bounds = trivialBounds(problem);
          const candidate = new Candidate(problem, new Budget());
          candidate.enter(FIRST_STATE, values.length, bounds.lower, 0);
          candidate.aim(side, 0, bounds, CONSTANTS);
          const factor = Rational.ONE.add(exponent ? Rational.dyadic(direction, exponent) : Rational.ZERO);
          const signs = values.slice(FIRST_STATE).map((value, state) => {
            const high = toFloat(value.multiply(factor), 'down');
            const low = toFloat(value.multiply(factor).subtract(Rational.fromNumber(high)), 'down');
            for (const part of [high, low]) candidate.move(FIRST_STATE + state, part);
            return Rational.fromNumber(high).add(Rational.fromNumber(low)).compare(value);
          });
          const isAccepted = finish(candidate.repair(bounds[side])) === 0;
          verdicts[isAccepted ? 'accepted' : 'rejected']++;
          if (isAccepted) expect(signs).not.toContain(side === 'upper' ? -1 : 1);
        },
      ),
      runs(1000),
    );
    expect(Math.min(verdicts.accepted, verdicts.rejected)).toBeGreaterThan(50);
  });
});

describe('auto', () => {
  /** A fair walk, on which a player may also take a step that leans the wrong way. */
  const WALK = `
mdp
const int N = 4000;
module m
  x : [0..N] init 1000;
  [] x>0 & x<N -> 0.5 : (x'=x+1) + 0.5 : (x'=x-1);
  [] x>0 & x<N -> 0.4 : (x'=x+1) + 0.6 : (x'=x-1);
endmodule
rewards "steps" true : 1; endrewards`;

  const FAIR = WALK.replace(/.*0\.4.*\n/, '').replace('4000', '1500');

  it.each([
    ['Pmax=? [ F x=N ]', 'native', WALK, '1/4'],
    ['Rmin=? [ F x=0 | x=N ]', 'wasm', FAIR, '500000'],
  ])(
    'leaves %s on a slow walk to proposals, beside the %s engine',
    async (property, engine, model, value) => {
      const { result } = await answer(model, property, { engine });
      expectValue(result, value);
      expect(result.steps).toEqual(['graph', 'iteration']);
      // Sweeps alone would take millions.
      expect(result.sweeps).toBeLessThan(20_000);
    },
  );
});
