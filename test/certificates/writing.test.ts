// Every certificate that the checker writes verifies, and proves the answer.
import { InputError } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  edge,
  jani,
  op,
  range,
  transient,
  variable,
} from '../../packages/language/src/jani/model.fixture.ts';
import { networks } from '../../packages/statespace/src/reduction/networks.fixture.ts';
import {
  answer,
  check,
  COUNTEREXAMPLE,
  expectEnclosed,
  expectValue,
  number,
  refusal,
  STIFF_CHAIN,
} from '../checker/check.fixture.ts';
import { models, Q, STIFF, textOf } from '../checker/continuous-models.fixture.ts';
import { until, untilGoal } from '../checker/continuous-oracles.fixture.ts';
import { mdps, optima, prismOf, queries } from '../checker/oracle.fixture.ts';
import { certified } from './certificates.fixture.ts';

const runs = (count) => ({ numRuns: count * Number(process.env.PINCER_EFFORT ?? 1) });
const claims = fc.oneof(
  queries.unbounded,
  queries.rewards.filter(({ path }) => path !== 'C'),
);
const stiffMdps = mdps({ weights: [1, 1, 3, 1e9, 1e20] });

describe('on random MDPs a certificate', () => {
  it.each([
    ['auto', mdps({ maxChoices: 3 }), {}, 200],
    ['auto on stiff ones', stiffMdps, {}, 60],
    ['WebAssembly', mdps(), { engine: 'wasm' }, 30],
    ['auto in every state', mdps(), { everyState: true }, 30],
    ['exact', mdps(), { method: 'exact' }, 30],
    ['svi', mdps(), { method: 'svi' }, 30],
    ['ovi', mdps(), { method: 'ovi' }, 30],
    ['iii', mdps(), { method: 'iii' }, 30],
    ['a search that stops at the goal', mdps(), { environment: { smallStates: 1 } }, 30],
  ])('from %s encloses the value to ε', (_, all, options, count) =>
    fc.assert(
      fc.asyncProperty(all, claims, optima, async (mdp, { letter, path, values }, optimum) => {
        expectValue(
          await certified(prismOf(mdp), `${letter}${optimum}=? [ ${path} ]`, options),
          values(mdp, optimum)[0],
        );
      }),
      runs(count),
    ),
  );

  it('decides a threshold at the value, just beside it, and at 0 and 1', () =>
    fc.assert(
      fc.asyncProperty(
        fc.oneof(mdps(), stiffMdps),
        claims,
        fc.constantFrom('<', '<=', '>', '>='),
        fc.constantFrom('1', '0.99999999999999999999999', '0', 'one'),
        async (mdp, { letter, path, values }, relation, factor) => {
          const value = values(mdp, relation[0] === '<' ? 'max' : 'min')[0];
          const threshold =
            factor === 'one' || !value.isFinite ? Rational.ONE : value.multiply(number(factor));
          const bound = `(${threshold.numerator}.0/${threshold.denominator}.0)`;
          const proof = await certified(prismOf(mdp), `${letter}${relation}${bound} [ ${path} ]`);
          expect(proof.verdict).toBe(
            `${Interval.exactly(value).satisfies(relation, Interval.exactly(threshold))}`,
          );
        },
      ),
      runs(100),
    ));
});

it.each(['dtmc', 'ctmc', 'ma'])('a certificate for a random %s encloses the value to ε', (type) =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(models(type), models(type, { weights: STIFF })),
      optima,
      async (model, optimum) => {
        const exact = (value) => (value ? Q.text(value) : 'infinity');
        const text = textOf(model);
        expectValue(await certified(text, `P${optimum}=? [ "a" U "b" ]`), exact(until(model, optimum)));
        expectValue(
          await certified(text, `R${optimum}=? [ F "b" ]`),
          exact(untilGoal(model, optimum, 'reward')),
        );
        expectValue(
          await certified(text, `T${optimum}=? [ F "b" ]`),
          exact(untilGoal(model, optimum, 'time')),
        );
      },
    ),
    runs(25),
  ),
);

it('the verifier takes the steps of the compiled explorer on random networks', () =>
  fc.assert(
    fc.asyncProperty(
      networks,
      fc.constantFrom('P#=? [ !"b" U "a" ]', 'R#=? [ F "a" | "deadlock" ]'),
      optima,
      async (model, form, optimum) => {
        const property = form.replace('#', optimum);
        const options = { maxStates: 1500 };
        const result = await check(model, property, options).catch((error) => {
          if (!(error instanceof InputError)) throw error;
        });
        fc.pre(result !== undefined);
        const { value } = await certified(model, property, options);
        expect(value.satisfies('=', Interval.between(number(result.lower), number(result.upper)))).not.toBe(
          false,
        );
      },
    ),
    runs(25),
  ));

describe('a certificate', () => {
  it.each([30, 300])('holds the value of the stiff chain of length %i, which no doubles can', async (N) => {
    expectValue(await certified(STIFF_CHAIN, 'P=? [ F x=-N ]', { constants: { N: `${N}` } }), '0.7');
  });

  it.each([1, 100])('refutes the claim on the counterexample with n=%i', async (n) => {
    const proof = await certified(COUNTEREXAMPLE, 'P<=0.5 [ F "plus" ]', {
      constants: { n: `${n}`, gamma: '1e-6' },
    });
    expect(proof.verdict).toBe('false');
  });

  it('is valid, though it decides nothing, where the method stalls', async () => {
    const options = { constants: { n: '1', gamma: '1e-6' }, method: 'sr-iii' };
    const proof = await certified(COUNTEREXAMPLE, 'P<=0.5 [ F "plus" ]', options);
    expect([proof.result.status, proof.verdict]).toEqual(['stalled', 'unknown']);
    expectEnclosed(proof, number('0.500000000000000001'));
  });

  it('takes irrational probabilities and rewards', async () => {
    const model = `mdp const double p = pow(0.5, 0.5);
      module m s : [0..2]; [] s=0 -> p : (s'=1) + 1-p : true; [] s=1 -> p : (s'=2) + 1-p : (s'=0); [] s=1 -> true; endmodule
      rewards true : p; endrewards`;
    // x = 1 + y, and y = p + (1 − p) · x, so x = 1 + √2.
    const { value } = await certified(model, 'Rmin=? [ F s=2 ]');
    const squared = value.subtract(Interval.ONE).multiply(value.subtract(Interval.ONE));
    expectValue({ lower: `${squared.lower}`, upper: `${squared.upper}` }, '2', '1e-5');
  });

  it.each([
    ['filter(max, P=? [ F x=4 ], "init")', '3/4'],
    ['filter(min, P=? [ F x=4 ], "init")', '1/4'],
    ['filter(exists, P>0.7 [ F x=4 ], "init")', 'true'],
    ['P>0.7 [ F x=4 ]', 'false'],
    ['0.2 < P=? [ F x=4 ]', 'true'],
    ['P>0.4 [ F "deadlock" & x>0 | "init" & x=1 ]', 'true'],
    ['filter(min, P=? [ F mod(1, 4-x)=7 | "deadlock" ], "init")', '1'],
    ['filter(max, P=? [ F !"deadlock" & mod(1, x)=0 ], "init")', '1'],
    ['filter(min, P=? [ F "deadlock" ? x=4 : mod(1, x)=7 ], "init")', '1/4'],
  ])('for %s covers all initial states', async (property, expected) => {
    const model = `dtmc module m b : bool; x : [0..4]; n : int; [] x>0 & x<4 -> 0.5 : (x'=x-1) + 0.5 : (x'=x+1); endmodule
      init !b & x>0 & x<4 & -1<=n & n<=0 endinit`;
    const proof = await certified(model, property);
    if (proof.verdict) expect(proof.verdict).toBe(expected);
    else expectValue(proof, expected);
  });

  it('follows samples, selections, levels, reals and transient variables', async () => {
    const selection = {
      op: 'trc',
      exp: { op: 'nondet', var: 'v', exp: op('∧', op('≤', 1, 'v'), op('≤', 'v', 'x')) },
    };
    const assignments = [
      { ref: 'x', value: { distribution: 'DiscreteUniform', args: [1, 3] } },
      { ref: 'y', value: selection, index: 1 },
      { ref: 'cost', value: op('/', 'y', 2), index: 2 },
      { ref: 'unused', value: op('/', 0, op('-', 'x', 'x')), index: 2 },
      { ref: 'r', value: op('+', 'r', op('/', 1, 3)) },
    ];
    const variables = [
      variable('x', range(0, 3), 0),
      variable('y', range(0, 3), 0),
      variable('r', 'real', 0),
      transient('cost', 'real', 0),
      transient('unused', 'real', 0),
    ];
    const model = jani({ type: 'mdp', variables }, { edges: [edge(op('<', 'r', 1), assignments)] });
    expectValue(await certified(model, 'R{"cost"}max=? [ F r=1 ]'), '3');
    expectValue(await certified(model, 'R{"cost"}min=? [ F r=1 ]'), '3/2');
  });

  it('spells integers of any sign and length, between Booleans, over several blocks', async () => {
    const model = `dtmc module m
      a : bool init true; x : [-300..10] init -300; y : [-2000000000..2000000000] init 1999999999; b : bool;
      [] x<10 -> 0.999 : (x'=x+1) & (y'=-y) & (a'=!a) + 0.001 : (x'=10) & (b'=true);
      [] x=10 -> true;
    endmodule`;
    const { lines } = await certified(model, 'P=? [ F x=10 & !b ]');
    expect(
      lines
        .slice(1, 311)
        .map((line) => JSON.parse(line)[0])
        .filter(([, x]) => x < 10)
        .slice(0, 150),
    ).toEqual(
      Array.from({ length: 150 }, (_, step) => [
        step % 2 === 0,
        step - 300,
        (-1) ** step * 1999999999,
        false,
      ]),
    );
  });

  it('is not written once the run is cancelled', async () => {
    const environment = { signal: AbortSignal.abort() };
    const outcome = await answer(STIFF_CHAIN, 'P=? [ F x=-N ]', {
      constants: { N: '5' },
      certificate: true,
      environment,
    });
    expect([outcome.result.status, outcome.certificate]).toEqual(['cancelled', undefined]);
  });

  it.each([
    ['P=? [ F<=3 x=1 ]', 'only for an until without a bound'],
    ['P=? [ F P>0 [ X x=1 ] ]', 'nested operators'],
    ['filter(sum, P=? [ F x=1 ])', 'this filter'],
    ['1 - P=? [ F x=1 ]', 'only for an until without a bound'],
  ])('is refused for %s', async (property, cause) => {
    const message = await refusal(STIFF_CHAIN, property, { constants: { N: '5' }, certificate: true });
    expect(message).toMatch(/^properties:1:\d+: there is no certificate for/);
    expect(message).toContain(cause);
  });
});
