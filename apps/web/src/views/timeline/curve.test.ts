import { expect, test } from 'vitest';
import type { Timeline } from '../../compute/timeline/timeline.ts';
import { ticksOf, timelineCsv } from './curve.ts';

function over(measure: Timeline['measure'], ...bounds: string[]): Timeline {
  const points = bounds.map((at) => ({ at, briefAt: at, lower: '0.1', upper: '0.2', brief: '' }));
  return { measure, points, quantity: 'probability', isSound: true, isOneRun: true, hasOtherStarts: false };
}

test.each([
  [over('steps', '0', '3'), '0 1 2 3'],
  [over('time', '0', '3/10'), '0 0.05 0.1 0.15 0.2 0.25 0.3'],
  [over('time', '7', '21'), '8 10 12 14 16 18 20'],
])('ticks stand at round values: %#', (timeline, labels) => {
  expect(
    ticksOf(timeline)
      .map(({ label }) => label)
      .join(' '),
  ).toBe(labels);
});

test('the file has each bound exactly', () => {
  expect(timelineCsv('p', over('time', '1/3')).trim().split(/\r?\n/)).toEqual([
    'property,time,lower,upper,sound',
    'p,1/3,0.1,0.2,true',
  ]);
});
