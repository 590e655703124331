// Whatever the verifier accepts holds the exact value.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Rational } from '@pincer/numeric';
import { intervalAt } from '@pincer/solver';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { answer, COUNTEREXAMPLE, expectEnclosed, number, solvers } from '../checker/check.fixture.ts';
import { mdps, optima, prismOf, queries } from '../checker/oracle.fixture.ts';
import { ROOT } from '../cli/cli.fixture.ts';
import { certified, linesOf, verified } from './certificates.fixture.ts';

const runs = (count) => ({ numRuns: count * Number(process.env.PINCER_EFFORT ?? 1) });
const claims = fc.oneof(
  queries.unbounded,
  queries.rewards.filter(({ path }) => path !== 'C'),
);
const methods = fc.constantFrom('auto', 'exact');
const values = fc.constantFrom('0', '0', '1', '1', '1/2', '2', '-1', '1000', 'infinity');
const ranks = fc.constantFrom(null, 0, 0, 1, 1, 2, 3, 9);
const scaled = (text, factor) => `${number(text).multiply(number(factor))}`;
const inRow = (change) =>
  fc
    .nat()
    .map((at) => (rows) => rows.flatMap((row, index) => (index === at % rows.length ? change(row) : [row])));

/** Each changes one value, rank or state in the rows of a certificate. */
const changes = fc.oneof(
  fc.tuple(fc.constantFrom(1, 3), values).chain(([field, value]) => inRow((row) => [row.with(field, value)])),
  fc
    .tuple(
      fc.constantFrom(1, 3),
      fc.constantFrom('0.9', '1.1', '0.99999999999999999999', '1.00000000000000000001'),
    )
    .chain(([field, factor]) => inRow((row) => [row.with(field, scaled(row[field], factor))])),
  fc.tuple(fc.constantFrom(2, 4), ranks).chain(([field, rank]) => inRow((row) => [row.with(field, rank)])),
  fc.nat(6).chain((state) => inRow((row) => [row.with(0, [state])])),
  inRow(() => []),
);

/** Gives a judge of proofs, and how many it has seen accepted and rejected. */
function tally() {
  const counts = { accepted: 0, rejected: 0 };
  const judge = (proof, exact) => {
    counts[proof.rejection ? 'rejected' : 'accepted']++;
    if (!proof.rejection) expectEnclosed(proof, exact);
  };
  return { judge, fewer: () => Math.min(counts.accepted, counts.rejected) };
}

describe('what still verifies holds the value', () => {
  it('after a value, a rank or a state is changed', async () => {
    const { judge, fewer } = tally();
    await fc.assert(
      fc.asyncProperty(
        mdps(),
        claims,
        optima,
        methods,
        fc.array(changes, { minLength: 8 }),
        async (mdp, claim, optimum, method, all) => {
          const [model, property] = [prismOf(mdp), `${claim.letter}${optimum}=? [ ${claim.path} ]`];
          const rows = (await certified(model, property, { method })).lines
            .slice(1)
            .map((line) => JSON.parse(line));
          const [exact] = claim.values(mdp, optimum);
          for (const change of all) judge(verified(model, property, linesOf(['s'], change(rows))), exact);
        },
      ),
      runs(80),
    );
    expect(fewer()).toBeGreaterThan(100);
  });

  it('after a state of the model, or the optimum, is changed', async () => {
    const { judge, fewer } = tally();
    await fc.assert(
      fc.asyncProperty(
        mdps(),
        mdps(),
        fc.nat(),
        claims,
        optima,
        optima,
        async (mdp, donor, at, claim, optimum, asked) => {
          const propertyOf = (which) => `${claim.letter}${which}=? [ ${claim.path} ]`;
          const { lines } = await certified(prismOf(mdp), propertyOf(optimum));
          const given = donor[at % donor.length];
          const choices = given.choices.map((choice) => ({
            ...choice,
            branches: choice.branches.map(({ to, p }) => ({ to: to % mdp.length, p })),
          }));
          for (const part of [{ choices }, { reward: 3 }, { goal: given.goal }, { stay: given.stay }]) {
            const other = mdp.with(at % mdp.length, { ...mdp[at % mdp.length], ...part });
            judge(verified(prismOf(other), propertyOf(asked), lines), claim.values(other, asked)[0]);
          }
        },
      ),
      runs(80),
    );
    expect(fewer()).toBeGreaterThan(20);
  });

  // One change seldom keeps the inequalities, so this is what tries the ranks.
  it('when all states claim one value, with any ranks', async () => {
    const { judge, fewer } = tally();
    const guesses = fc.array(
      fc.tuple(fc.boolean(), values, fc.array(ranks, { minLength: 4, maxLength: 4 })),
      { minLength: 6 },
    );
    fc.assert(
      fc.property(mdps({ maxStates: 4 }), claims, optima, guesses, (mdp, claim, optimum, all) => {
        const [exact] = claim.values(mdp, optimum);
        const ceiling = claim.letter === 'P' ? '1' : 'infinity';
        for (const [isLower, value, own] of all) {
          const rows = mdp.map((_, s) =>
            isLower ? [[s], value, own[s], ceiling, null] : [[s], '0', null, value, own[s]],
          );
          judge(
            verified(prismOf(mdp), `${claim.letter}${optimum}=? [ ${claim.path} ]`, linesOf(['s'], rows)),
            exact,
          );
        }
      }),
      runs(150),
    );
    expect(fewer()).toBeGreaterThan(100);
  });
});

describe('a loop cannot vouch for itself', () => {
  const LOOP = `mdp module m s : [0..2]; [] s=0 -> true; [go] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2); [] s>0 -> true; endmodule
    rewards [go] true : 1; endrewards`;
  const trap = [[2], '0', null, '0', null];
  it.each([
    ['Pmax=? [ F s=1 ]', [[[0], '1', 1, '1', null], trap], 'the lower rank fails: no choice'],
    ['Pmax=? [ F s=1 ]', [[[0], '1', null, '1', null], trap], 'the lower value needs a finite rank'],
    ['Pmax=? [ F s=1 ]', [[[0], 'infinity', 1, '1', null], trap], 'the lower value is out of range'],
    ['Pmin=? [ F s=1 ]', [[[0], '1/2', 1, '1', null], trap], 'the lower rank fails: not every choice'],
    ['Rmin=? [ F s>0 ]', [[[0], '0', null, '0', 1]], 'the upper rank fails: no choice'],
    ['Rmax=? [ F s>0 ]', [[[0], '0', null, '1', 1]], 'the upper rank fails: not every choice'],
    ['Rmax=? [ F s>0 ]', [[[0], '0', null, '1', null]], 'the upper value needs a finite rank'],
    ['Rmin=? [ F s>0 ]', [[[0], 'infinity', 0, 'infinity', null]], 'x ≤ F(x) fails'],
    ['Rmax=? [ F s>0 ]', [[[0], 'infinity', null, 'infinity', null]], 'the lower value needs a finite rank'],
  ])('under %s with %j', (property, rows, cause) => {
    expect(verified(LOOP, property, linesOf(['s'], rows)).rejection).toContain(`2: (s=0) ${cause}`);
  });

  it('nor can a retry claim an infinite reward', () => {
    const model = `dtmc module m s : [0..1]; [] s=0 -> 0.5 : true + 0.5 : (s'=1); endmodule rewards true : 1; endrewards`;
    const { rejection } = verified(
      model,
      'R=? [ F s=1 ]',
      linesOf(['s'], [[[0], 'infinity', 0, 'infinity', null]]),
    );
    expect(rejection).toContain('the lower rank fails');
  });
});

describe.each(['native', 'wasm'])('with the upper bounds of the %s kernel rounded down', (engine) => {
  const [property, constants] = ['P<=0.5 [ F "plus" ]', { n: '1', gamma: '1e-6' }];
  const real = solvers[engine];
  // The chain has no cycle, so its lower bounds are what upper ones would be if they were rounded down.
  const solver = {
    engine,
    variants: real.variants,
    async solve(...given) {
      const solution = await real.solve(...given);
      return {
        ...solution,
        status: 'decided',
        bounds: { lower: solution.bounds.lower, upper: solution.bounds.lower },
      };
    },
  };
  const options = { constants, method: 'sr-iii', environment: { solver } };

  it('the check calls the false claim true, and its bounds are rejected', async () => {
    const { result, space, analysis, bounds } = await answer(COUNTEREXAMPLE, property, options);
    expect(result.verdict).toBe('true');
    const rows = Array.from(analysis.slot, (slot, state) => {
      const { phase, k } = space.valuation(state);
      return [[Number(phase), Number(k)], '0', null, `${intervalAt(bounds, slot).upper}`, null];
    });
    expect(verified(COUNTEREXAMPLE, property, linesOf(['phase', 'k'], rows), constants).rejection).toMatch(
      /F\(x\) ≤ x fails/,
    );
  });

  it('the certificate that is written does not prove the claim', async () => {
    const proof = await certified(COUNTEREXAMPLE, property, options);
    expect([proof.result.verdict, proof.verdict]).toEqual(['true', 'false']);
    expectEnclosed(proof, Rational.parse('0.500000000000000001'));
  });
});

describe('a damaged file', () => {
  const model = `dtmc module m s : [0..2]; b : bool; [] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2); [] s=2 & b -> (s'=s+1); endmodule`;
  const rows = [
    [[0, false], '0.5', 1, '1/2', null],
    [[2, false], '0', null, '0', null],
  ];
  const lines = linesOf(['s', 'b'], rows);
  const judged = (given) => verified(model, 'P=? [ F s=1 ]', given);
  const withRow = (row) => [...lines, JSON.stringify(row)];

  it.each([
    [[], '1: the file is empty'],
    [['null'], '1: this is no certificate'],
    [[lines[0].replace('1', '2')], '1: this Pincer reads certificates of version 1 only'],
    [linesOf(['s', 's'], rows), '1: the model has other variables: s, b'],
    [lines.slice(0, 1), '1: (s=0, b=false) it is reached, but has no line'],
    [lines.slice(0, 2), '2: (s=2, b=false) it is reached, but has no line'],
    [[...lines, lines[1].slice(0, 9)], '4: this line is not JSON'],
    [[...lines, lines[1]], '4: (s=0, b=false) it has a line already'],
    [withRow([[0], '0', null, '1', null]), '4: expected [values'],
    [withRow([[3, true], '0', null, '1', null]), '4: s cannot have this value'],
    [withRow([[0, 1], '0', null, '1', null]), '4: b cannot have this value'],
    [withRow([[0, true], 0, null, '1', null]), '4: a number must be a string'],
    [withRow([[0, true], '1/0', null, '1', null]), '4: division by zero'],
    [withRow([[0, true], '0', -1, '1', null]), '4: a rank must be'],
    [withRow([[2, true], '0', null, '1', null]), '4: (s=2, b=true) model:1:'],
  ])('%j is rejected by its line', (given, cause) => expect(judged(given).rejection).toContain(cause));

  it('is none for its order, blank lines or carriage returns', () => {
    const turned = rows.toReversed().map(([[s, b], ...rest]: any) => [[b, s], ...rest]);
    const given = linesOf(['b', 's'], turned).flatMap((line) => [`${line}\r`, '']);
    expect(judged(given)).toMatchObject({ lower: '1/2', upper: '1/2', states: 2, branches: 3 });
  });

  it('never causes another error, nor a wrong interval', () =>
    fc.assert(
      fc.property(
        fc.nat(),
        fc.nat(4),
        fc.oneof(fc.json(), fc.string({ unit: fc.constantFrom(...'[]",019e-/\n') })),
        (at, cut, text) => {
          const whole = lines.join('\n');
          const proof = judged(
            (whole.slice(0, at % whole.length) + text + whole.slice((at % whole.length) + cut)).split('\n'),
          );
          if (!proof.rejection) expectEnclosed(proof, number('1/2'));
        },
      ),
      runs(300),
    ));
});

it('the verifier has 500 lines at most', () => {
  const folder = join(ROOT, 'packages/verifier/src');
  const text = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(text.join('').split('\n').length - 1).toBeLessThanOrEqual(500);
});
