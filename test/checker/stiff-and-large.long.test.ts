import { Rational } from '@pincer/numeric';
import { describe, expect, it } from 'vitest';
import { check, expectValue, STIFF_CHAIN } from './check.fixture.ts';

describe.each(['native', 'wasm'])('stiff models on %s', (engine) => {
  it.each([100, 300, 1500])('the two-armed chain with N=%i', async (N) => {
    const options = { engine, constants: { N: `${N}` } };
    const result = await check(STIFF_CHAIN, 'P=? [ F x=-N ]', options);
    expectValue(result, '7/10');
    expect(result.steps).toContain('elimination');
    // A try takes 3 − 2^(2−N) steps on average and succeeds with probability 2^(1−N).
    expectValue(
      await check(STIFF_CHAIN, 'T=? [ F x=-N | x=N ]', options),
      Rational.dyadic(3n, N - 1).subtract(Rational.of(2)),
    );
  });

  it('a long random walk, whose first upper bound underflows', async () => {
    const walk = `dtmc module m x:[0..6000] init 3000; [] x>0 & x<6000 -> 0.5:(x'=x-1) + 0.5:(x'=x+1); endmodule`;
    expectValue(await check(walk, 'T=? [ F "deadlock" ]', { engine }), '9000000');
  });

  it('with choices that doubles cannot tell apart', async () => {
    const model = STIFF_CHAIN.replace('dtmc', 'mdp').replace(
      'endmodule',
      `[lean] x=0 -> 0.8 : (x'=-1) + 0.2 : (x'=1);\nendmodule`,
    );
    for (const [optimum, value] of [
      ['max', '4/5'],
      ['min', '7/10'],
    ]) {
      const result = await check(model, `P${optimum}=? [ F x=-N ]`, {
        engine,
        constants: { N: '200' },
        strategy: true,
      });
      expectValue(result, value);
      expectValue(result.strategy, value);
    }
  });
});

describe('size', () => {
  it('a chain of a million states', async () => {
    const model = `mdp module m s:[0..1000000]; lost:bool;
      [] !lost & s<1000000 -> (s'=s+1); [] !lost & s=0 -> true; [] !lost & s=999999 -> 0.25:(s'=0) + 0.75:(lost'=true); endmodule`;
    expectValue(await check(model, 'Pmax=? [ F lost ]'), '1');
    expectValue(await check(model, 'Tmin=? [ F s=1000000 ]'), '1000000');
  });

  it('a billion steps take no memory and end at the fixed point', async () => {
    const model = `dtmc module m s:[0..2]; [] s=0 -> 0.3:(s'=1) + 0.7:(s'=2); [] s>0 -> true; endmodule`;
    expectValue(await check(model, 'P=? [ F<=1000000000 s=1 ]'), '3/10');
  });

  it('exact arithmetic merges the like states of a dense chain', async () => {
    const coins = Array.from(
      { length: 8 },
      (_, k) => `module c${k} x${k}:bool; [toss] true -> 0.5:(x${k}'=true) + 0.5:(x${k}'=false); endmodule`,
    );
    const allHeads = coins.map((_, k) => `x${k}`).join('&');
    expect(
      (await check(`dtmc ${coins.join('\n')}`, `T=? [ F ${allHeads} ]`, { method: 'exact' })).exact,
    ).toBe('256');
  });
});
