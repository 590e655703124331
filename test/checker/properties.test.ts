import { describe, expect, it } from 'vitest';
import { check, expectEnclosed, expectValue, number, outcomes, refusal } from './check.fixture.ts';

/** A fair game from 1 to 0 or 4, won from x with probability x/4 after x·(4−x) rounds on average. */
const GAME = `dtmc
module m
  x : [0..4] init 1;
  [play] x>0 & x<4 -> 0.5 : (x'=x-1) + 0.5 : (x'=x+1);
  [] x=4 -> true;
endmodule
rewards "fee" [play] true : 2; endrewards
rewards "purse" true : x; endrewards
rewards "debt" x=2 : -1; endrewards
label "won" = x=4;`;
const ANY_START = `${GAME.replace(' init 1', '')}\ninit x>0 & x<4 endinit`;

describe('properties', () => {
  it.each([
    ['P=? [ X x=2 ]', '1/2'],
    ['P=? [ F "deadlock" ]', '3/4'],
    ['P=? [ F[2,2] "init" ]', '1/4'],
    ['P=? [ F^{rew{"fee"}<=6} "won" ]', '1/8'],
    ['P=? [ x<4 U^{rew{"fee"}>=7} "won" ]', '1/8'],
    ['R{"fee"}=? [ F x=0 | x=4 ]', '6'],
    ['R{"fee"}=? [ F "won" ]', 'infinity'],
    ['R{"fee"}=? [ C ]', '6'],
    ['R{"purse"}=? [ I=9 ]', '1'],
    ['R{"purse"}=? [ C<=5 ]', '5'],
    ['T=? [ F x=0 | x=4 ]', '3'],
    ['P=? [ F P>=0.75 [ F "won" ] ]', '1/3'],
    ['P=? [ F "won" ] / P=? [ F x=2 ]', '1/2'],
    ['P=? [ F "won" ] - P=? [ F x=0 ]', '-1/2'],
    ['floor(4 * P=? [ F "won" ])', '1'],
    ['P>0.2 [ F "won" ] ? x+1 : 1/(x-1)', '2'],
    ['filter(max, P=? [ F "won" ], x<4)', '3/4'],
    ['filter(min, T=? [ F x=0 | x=4 ], x=2 | x=3)', '3'],
    ['filter(sum, P=? [ F "won" ])', '5/2'],
    ['filter(avg, P=? [ F "won" ], x>2)', '7/8'],
    ['filter(count, P>=0.5 [ F "won" ])', '3'],
    ['filter(first, x, x!=3)', '0'],
    ['filter(state, P=? [ F "won" ], x=2)', '1/2'],
    ['P=? [ F "won" {x=3} ]', '3/4'],
    ['P=? [ F "won" {x>1}{min} ]', '1/2'],
  ])('%s is %s', async (property, value) => expectValue(await check(GAME, property), value));

  it.each([
    ['P>=0.25 [ F "won" ] & !P>0.25 [ F "won" ]', 'true'],
    ['P=? [ F "won" ] < P=? [ F x=0 ]', 'true'],
    ['R{"fee"}<6 [ C ]', 'false'],
    ['filter(forall, P>0 [ F "won" ] <=> x>0)', 'true'],
    ['filter(exists, P>=1 [ X "won" ], x<4)', 'false'],
    ['filter(forall, x=0 | 1/P=? [ F "won" ] <= 4)', 'true'],
  ])('%s is %s', async (property, verdict) => expect((await check(GAME, property)).verdict).toBe(verdict));

  it('keeps three values through connectives when a named variant cannot decide', async () => {
    const tie = 'P>=0.25 [ F "won" ]';
    const model = GAME.replaceAll('0.5 :', '0.1 :').replace("(x'=x+1);", "(x'=x+1) + 0.8 : true;");
    const results = await outcomes(
      model,
      `${tie}; !${tie}; ${tie} | x=1; ${tie} & x=2; filter(count, ${tie})`,
      { method: 'sr-iii' },
    );
    expect(results.map(({ result }: any) => result.verdict ?? [result.lower, result.upper])).toEqual([
      'unknown',
      'unknown',
      'true',
      'false',
      ['3', '4'],
    ]);
  });

  it('refers to named properties', async () => {
    const [, twice]: any = await outcomes(GAME, '"win": P=? [ F "won" ]; 2 * "win"');
    expectValue(twice.result, '1/2');
  });

  it('asks of all initial states', async () => {
    const result = await check(ANY_START, 'P=? [ F "won" ]');
    for (const value of ['1/4', '3/4']) expectEnclosed(result, number(value));
    expect([result.status, result.reason]).toEqual(['converged', expect.stringContaining('3 states')]);
    expect((await check(ANY_START, 'P>0.3 [ F "won" ]')).verdict).toBe('false');
    expectValue(await check(ANY_START, 'filter(max, P=? [ F "won" ], "init")'), '3/4');
  });

  it('takes an absolute width', async () => {
    const [coarse, fine] = await Promise.all(
      [0.1, 1e-9].map((epsilon) =>
        check(GAME, 'P=? [ F "won" ]', { method: 'sr-iii', absolute: true, epsilon }),
      ),
    );
    expectValue(fine, '1/4', '4.1e-9');
    expect(coarse.sweeps).toBeLessThan(fine.sweeps);
  });

  it.each([
    ['R{"debt"}=? [ F "won" ]', /^model:9:\d+: negative rewards .* "debt" comes to -1, in state \(x=2\)/m],
    ['filter(state, x, x>1)', /exactly one state, but 3/],
    ['filter(min, x, x>9)', /no reachable state/],
    ['1 / P=? [ F x=9 ]', /division by zero.*, in state \(x=1\)/],
    ['P=? [ F (x-2)/(x-2)>9 ]', /division by zero.*, in state \(x=2\)/],
    ['P=? [ F<=1000000000000 "won" ]', /properties:1:\d+: .*bound/],
  ])('%s is refused', async (property, message) => expect(await refusal(GAME, property)).toMatch(message));

  it('checks the others when one is refused', async () => {
    const all = await outcomes(
      GAME,
      'multi(Pmax=? [ F "won" ], P>0 [ F x=1 ]); R{"debt"}=? [ C ]; P=? [ F (x-2)/(x-2)>9 ]; R{"fee"}=? [ C ]',
    );
    expect(all.map(({ kind }) => kind)).toEqual(['refusal', 'refusal', 'refusal', 'answer']);
    expectValue((all[3] as any).result, '6');
  });
});

describe('a division by zero beside a result', () => {
  const model = `dtmc module m s:[0..2]; [] s=0 -> 0.5:(s'=1) + 0.5:(s'=2); [] s>0 -> true; endmodule`;

  it('is ±∞ in a comparison, min and max', async () => {
    expect((await check(model, 'P=? [ F s=1 ] < 1/s')).verdict).toBe('true');
    expect((await check(model, 'P=? [ F s=1 ] < -1/s')).verdict).toBe('false');
    expectValue(await check(model, 'min(P=? [ F s=1 ], 4/s)'), '1/2');
  });

  it.each(['P=? [ F s=1 ] < s/s', 'P=? [ F s=1 ] + 1/s'])('stays an error in %s', async (property) =>
    expect(await refusal(model, property)).toContain('division by zero'),
  );
});
