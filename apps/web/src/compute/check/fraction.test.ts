import type { Solver } from '@pincer/solver';
import { expect, test, vi } from 'vitest';
import { DIE, GAMBLER, HADDAD_MONMEGE } from '../../examples/examples.ts';
import { rationalOf } from '../../text/format.ts';
import { answerOf, intervalOf, JOB, run, withProperties, withSettings } from './run.fixture.ts';

test('a small model leads with fractions, and keeps the account of its iteration', async () => {
  const { replies, result } = await run(withSettings(DIE.work, { method: 'sr-sii' }));
  expect(replies.map((reply) => answerOf(reply).headline)).toEqual(['1/6', '11/3', '3/4']);
  expect(result(0)).toMatchObject({ method: 'sr-sii', status: 'converged', steps: ['graph', 'iteration'] });
  expect(intervalOf(result(0)).isExact).toBe(false);
  expect(intervalOf(result(0)).contains(rationalOf('1/6'))).toBe(true);
});

test('the try asks nothing of the engine that iterated, and is not timed', async () => {
  const solve = vi.fn(JOB.solver.solve.bind(JOB.solver));
  const other: Solver = { engine: 'native', variants: JOB.solver.variants, solve };
  const work = withSettings(withProperties(DIE.work, 'P=? [ F face=6 ]'), {
    method: 'sr-iii',
    timeout: 1000,
  });
  const { result } = await run(work, { job: { ...JOB, solver: other } });
  expect(result(0)).toMatchObject({ engine: 'native', exact: '1/6' });
  expect(solve.mock.calls.map(([, { variant }]) => variant.method)).toEqual(['sr-iii']);
});

test('where fractions are dear, the shared digits lead', async () => {
  const work = { ...GAMBLER.work, constants: { start: '20', target: '40', p: '0.501' } };
  const { replies } = await run(withProperties(work, 'P=? [ F<=20000 "rich" ]'));
  // (1 − r²⁰)/(1 − r⁴⁰) with r = 499/501 is 0.51998936…, and what 20,000 steps leave out is far smaller.
  expect(answerOf(replies[0]).result.exact).toBeUndefined();
  expect(answerOf(replies[0]).headline).toMatch(/^0\.51998\d*…$/);
});

test('neither an unsafe run, nor a verdict, nor one that was cut short is given a fraction', async () => {
  const unsafe = await run(withSettings(DIE.work, { method: 'iii' }));
  expect(answerOf(unsafe.replies[0])).toMatchObject({ headline: undefined, result: { exact: undefined } });
  const stalled = await run(withSettings(GAMBLER.work, { method: 'sr-iii' }), { only: 2 });
  expect(stalled.result(2)).toMatchObject({ verdict: 'unknown', exact: undefined });
  const stiff = { ...HADDAD_MONMEGE.work, constants: { N: '100', p: '0.7' } };
  const cut = await run(withSettings(stiff, { method: 'sr-sii', timeout: 0.05 }));
  expect(cut.result(0)).toMatchObject({ status: 'timeout', exact: undefined });
});
