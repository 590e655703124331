import { Rational } from '@pincer/numeric';
import { PAPER_VARIANTS, isSound, sameVariant } from '@pincer/solver';
import { describe, expect, it } from 'vitest';
import {
  check,
  COUNTEREXAMPLE,
  expectEnclosed,
  expectValue,
  number,
  refusal,
  solvers,
  STIFF_CHAIN,
} from './check.fixture.ts';

const AT_MOST_HALF = 'P<=0.5 [ F "plus" ]';

describe('the counterexample', () => {
  for (const variant of PAPER_VARIANTS) {
    const { available } = solvers.native.variants.find((offered) => sameVariant(offered, variant));
    it.skipIf(!available)(`${variant.method} ${variant.isa} ${variant.precision}`, async () => {
      const [one, two] = await Promise.all(
        ['1', '2'].map((n) =>
          check(COUNTEREXAMPLE, AT_MOST_HALF, { ...variant, constants: { n, gamma: '1e-6' } }),
        ),
      );
      const fooled = isSound(variant) ? 'unknown' : 'true';
      expect([one.verdict, two.verdict]).toEqual([
        variant.precision === 'extended' ? 'false' : fooled,
        fooled,
      ]);
      expect([one.sound, one.exact, one.steps]).toEqual([
        isSound(variant),
        undefined,
        ['graph', 'iteration'],
      ]);
      if (one.sound) expectEnclosed(one, number('0.500000000000000001'));
    });
  }

  it.each([
    ['native', 1],
    ['native', 400],
    ['wasm', 1],
    ['wasm', 400],
  ])('auto on %s refutes it for n=%i', async (engine, n) => {
    const result = await check(COUNTEREXAMPLE, AT_MOST_HALF, {
      engine,
      constants: { n: `${n}`, gamma: '0.1' },
    });
    expect([result.verdict, result.engine]).toEqual(['false', engine]);
    expectEnclosed(result, Rational.of(1, 2).add(number('0.1').power(BigInt(n + 2))));
    expect(result.steps).toEqual(n === 1 ? ['graph', 'iteration'] : ['graph', 'iteration', 'exact']);
  });
});

describe('tiny answers', () => {
  const COIN = `dtmc module m k:[0..2000]; heads:bool; [] !heads & k<2000 -> 0.5:(heads'=true) + 0.5:(k'=k+1); [] heads | k=2000 -> true; endmodule`;

  it('G keeps its relative precision', async () => {
    expectValue(await check(COIN, 'P=? [ G<=200 !heads ]'), Rational.dyadic(1n, -200));
    expectValue(await check(COIN, 'P=? [ !heads W k=300 ]', { method: 'sr-sii' }), Rational.dyadic(1n, -300));
  });

  it('auto goes exact below the smallest double, where a named variant stalls above 0', async () => {
    expect((await check(COIN, 'P=? [ G !heads ]')).exact).toBe(Rational.dyadic(1n, -2000).toString());
    const stalled = await check(COIN, 'P=? [ G !heads ]', { method: 'sr-sii' });
    expect([stalled.status, stalled.lower]).toEqual(['stalled', '0']);
    expectEnclosed(stalled, Rational.dyadic(1n, -2000));
  });

  it('a difference of results is refined until it is narrow', async () => {
    const model = `dtmc module m s:[0..3]; [] s=0 -> 0.9:(s'=1) + 0.1-1e-30:(s'=2) + 1e-30:(s'=3); [] s=1 -> (s'=0); [] s>1 -> true; endmodule`;
    expectValue(await check(model, '1 - P=? [ F s=2 ]'), '1e-29');
  });
});

describe('irrational numbers', () => {
  const ROOT = `dtmc module m s:[0..2]; [] s=0 -> pow(0.5,0.5):(s'=1) + 1-pow(0.5,0.5):(s'=2); [] s>0 -> true; endmodule`;

  it('are enclosed', async () => {
    const { lower, upper } = await check(ROOT, 'P=? [ F s=1 ]');
    expectValue({ lower: `${number(lower).power(2n)}`, upper: `${number(upper).power(2n)}` }, '1/2');
  });

  it('decide a threshold that doubles cannot, to either side', async () => {
    const verdict = async (digits) =>
      (await check(ROOT, `P>0.707106781186547524400${digits} [ F s=1 ]`)).verdict;
    expect([await verdict('8'), await verdict('9')]).toEqual(['true', 'false']);
  });

  it('leave a threshold at the value itself unknown, with the reason', async () => {
    const twice = ROOT.replace(
      's>0 -> true;',
      `s=1 -> pow(0.5,0.5):true + 1-pow(0.5,0.5):(s'=2); [] s=2 -> true;`,
    );
    const result = await check(twice, 'P>=0.5 [ F=2 s=1 ]');
    expect([result.verdict, result.reason]).toEqual(['unknown', expect.stringContaining('irrational')]);
    expectEnclosed(result, number('1/2'));
    expect(await refusal(ROOT, 'P=? [ F s=1 ]', { method: 'exact' })).toContain('irrational');
  });
});

describe('interrupted runs keep valid bounds', () => {
  const slow = { method: 'sr-sii', constants: { N: '100' } };

  it('on a timeout', async () => {
    const result = await check(STIFF_CHAIN, 'P=? [ F x=-N ]', { ...slow, timeout: 0.2 });
    expect(result.status).toBe('timeout');
    expectEnclosed(result, number('0.7'));
  });

  it.each(['explore', 'iteration'])('on a cancel during the phase %s', async (phase) => {
    const cancel = new AbortController();
    const environment = {
      signal: cancel.signal,
      onActivity: (activity) => activity.phase === phase && cancel.abort(),
    };
    const constants = { N: phase === 'explore' ? '1000000000' : '100' };
    const result = await check(STIFF_CHAIN, 'P<0.7 [ F x=-N ]', { ...slow, constants, environment });
    expect([result.status, result.verdict]).toEqual(['cancelled', 'unknown']);
    expectEnclosed(result, number('0.7'));
  });
});
