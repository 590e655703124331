import { expect, it } from 'vitest';
import { expectEnclosed, expectValue, number, STIFF_CHAIN } from '../../../test/checker/check.fixture.ts';
import { check, PincerError } from './api.ts';

it('checks each property for each value of the constants', async () => {
  const results = await check({
    model: STIFF_CHAIN,
    properties: 'P=? [ F x=-N ]; P>0.5 [ F x=N ]',
    constants: { N: '2:3' },
  });
  expect(results.map(({ constants, verdict }) => [constants.N, verdict])).toEqual([
    ['2', undefined],
    ['2', 'false'],
    ['3', undefined],
    ['3', 'false'],
  ]);
  expectValue(results[2], '0.7');
});

it('reports valid bounds as it goes, and returns them on an abort', async () => {
  const stop = new AbortController();
  const reports = [];
  const onProgress = (progress) =>
    progress.lower !== undefined && reports.push(progress) === 2 && stop.abort();
  const [result] = await check({
    model: STIFF_CHAIN,
    properties: 'P=? [ F x=-N ]',
    constants: { N: 100 },
    method: 'sr-sii',
    onProgress,
    signal: stop.signal,
  });
  expect(result.status).toBe('cancelled');
  for (const bounds of [...reports, result]) expectEnclosed(bounds, number('0.7'));
});

it('rejects bad input with its place, unless asked to skip a property', async () => {
  const options = {
    model: STIFF_CHAIN,
    properties: { name: 'a.props', text: 'P=? [ F y=1 ];\nP=? [ F x=N ]' },
    constants: { N: 2 },
  };
  const error = await check(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(PincerError);
  expect(error.problems).toMatchObject([{ code: 'name', file: 'a.props', line: 1, column: 9 }]);
  const refused = [];
  const results = await check({ ...options, onRefusal: (property) => refused.push(property) });
  expect([refused, results.map(({ property }) => property)]).toEqual([['P=? [ F y=1 ]'], ['P=? [ F x=N ]']]);
  await expect(check({ ...options, epsilon: -1 })).rejects.toThrow('epsilon must be');
  await expect(check({ ...options, threads: 1.5 })).rejects.toThrow('threads must be a whole number');
});
