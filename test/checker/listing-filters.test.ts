import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check, expectValue } from './check.fixture.ts';
import { mdps, optima, prismOf, queries } from './oracle.fixture.ts';

/** A fair gambler, who reaches 4 from s with probability s/4. */
const GAMBLER = `dtmc module m s:[0..4] init 2; [] s>0 & s<4 -> 0.5:(s'=s-1) + 0.5:(s'=s+1); [] s=0 | s=4 -> true; endmodule`;
const WINS = 'P=? [ F s=4 ]';
const statesOf = ({ printed }) => printed.map(({ state }) => state.s).join();

describe('print and printall', () => {
  it('list the states in order with their bounds, and leave the result as it is', async () => {
    const all = await check(GAMBLER, `filter(printall, ${WINS})`);
    expectValue(all, '1/2');
    expect(statesOf(all)).toBe('0,1,2,3,4');
    all.printed.forEach((row, s) => expectValue(row, Rational.of(s, 4)));
  });

  it('print leaves out zeros and falsehoods, and both keep to their condition', async () => {
    expect(statesOf(await check(GAMBLER, `filter(print, ${WINS})`))).toBe('1,2,3,4');
    expect(statesOf(await check(GAMBLER, `filter(printall, ${WINS}, s<2)`))).toBe('0,1');
    expect((await check(GAMBLER, `filter(print, ${WINS}, false)`)).printed).toEqual([]);
    const truths = await check(GAMBLER, 'filter(print, P>=0.75 [ F s=4 ])');
    expect([truths.verdict, statesOf(truths), truths.printed[0].verdict]).toEqual(['false', '3,4', 'true']);
  });

  it('refine what they show, and work inside other formulas', async () => {
    const result = await check(GAMBLER, `2 * filter(printall, ${WINS} - 0.25, s=1)`);
    expectValue(result, '1/2');
    expect(result.printed).toMatchObject([{ state: { s: '1' }, exact: '0' }]);
  });

  it('mark a state that may not belong', async () => {
    const { printed } = await check(GAMBLER, 'filter(printall, s, P>=0.75 [ F s=4 ])', { method: 'sr-iii' });
    expect(printed.map(({ state, uncertain }) => [state.s, uncertain])).toEqual([
      ['3', true],
      ['4', undefined],
    ]);
  });
});

describe('argmin and argmax', () => {
  it.each(['auto', 'sr-iii'])('under %s hold where the exact value is extreme', (method) => {
    return fc.assert(
      fc.asyncProperty(mdps(), queries.unbounded, optima, optima, async (mdp, query, optimum, extreme) => {
        const text = `filter(printall, filter(arg${extreme}, P${optimum}=? [ ${query.path} ], "stay"))`;
        const { printed } = await check(prismOf(mdp), text, { method });
        const values = query.values(mdp, optimum);
        const states = printed.map(({ state }) => Number(state.s));
        const best = states
          .filter((s) => mdp[s].stay)
          .map((s) => values[s])
          .reduce((a, b) => a[extreme](b));
        printed.forEach(({ verdict }, index) => {
          const truth = `${mdp[states[index]].stay && values[states[index]].equals(best)}`;
          expect(method === 'auto' ? [truth] : [truth, 'unknown']).toContain(verdict);
        });
      }),
      { numRuns: 100 },
    );
  });

  it('are unknown where intervals overlap', async () => {
    const tie = `filter(argmax, P=? [ F s=4 ] * P=? [ F s=0 ], s=1 | s=3)`;
    expect(await check(GAMBLER, `filter(count, ${tie})`, { method: 'sr-iii' })).toMatchObject({
      lower: '0',
      upper: '2',
    });
    expectValue(await check(GAMBLER, `filter(count, ${tie})`), '2');
  });
});
