import { expect, test } from 'vitest';
import { NO_PROGRESS, readProgress, withAttempt, writeProgress } from './progress.ts';

const FORMAT_1 =
  '{"version":1,"student":"Ada","exercises":[{"hints":1,"answer":["x=0"],"judged":{"mark":"wrong","reason":"Why.","edition":"e"},"name":"ends"}]}';

function storeWith(json?: string): any {
  const items = new Map(json ? [['pincer.progress.walks', json]] : []);
  return { getItem: (key) => items.get(key) ?? null, setItem: (key, value) => items.set(key, value) };
}

test('progress is written in format 1, and read from it', () => {
  const store = storeWith();
  const hinted = withAttempt({ ...readProgress(store, 'walks'), student: 'Ada' }, 'ends', { hints: 1 });
  const judged = { mark: 'wrong', reason: 'Why.', edition: 'e' } as const;
  const progress = withAttempt(hinted, 'ends', { answer: ['x=0'], judged });
  writeProgress(store, 'walks', progress);
  expect(JSON.parse(store.getItem('pincer.progress.walks'))).toEqual(JSON.parse(FORMAT_1));
  expect(readProgress(storeWith(FORMAT_1), 'walks')).toEqual(progress);
  expect(readProgress(store, 'another')).toEqual(NO_PROGRESS);
});

test('a newer or damaged record is refused with the cause', () => {
  expect(() => readProgress(storeWith(FORMAT_1.replace(':1,', ':2,')), 'walks')).toThrow('newer Pincer');
  expect(() => readProgress(storeWith(FORMAT_1.slice(0, 50)), 'walks')).toThrow('damaged');
});
