import { Interval, Rational } from '@pincer/numeric';
import { expect, test } from 'vitest';
import { COMMUTE, DIE, QUEUE } from '../../examples/examples.ts';
import type { Work } from '../../work/work.ts';
import { Session } from '../check/session.ts';
import { drawDelay } from './clock.ts';
import { walk, type Move, type WalkRequest } from './walk.ts';

const walked = (work: Work, moves: readonly Move[], extend?: WalkRequest['extend']) =>
  walk({ work, property: 0, path: { start: 0, moves }, extend }, new Session());

test('delays have the mean of their rate', () => {
  const rate = Interval.exactly(Rational.of(4));
  const delays = Array.from({ length: 1000 }, (_, index) => drawDelay(rate, (index + 0.5) / 1000));
  expect(delays.reduce((sum, delay) => sum + delay) / 1000).toBeCloseTo(1 / 4, 3);
  expect(drawDelay(rate, 0)).toBe(0);
});

test('the clock adds up the delays, and what the states that are left earn in them', () => {
  const moves = [2, 0.5, 0.25].map((delay) => ({ choice: 0, branch: 0, delay }));
  const { visits, rewards, exitRate, choices } = walked(QUEUE.work, moves);
  expect(rewards).toEqual(['customers']);
  expect(visits.map(({ values }) => values[0])).toEqual(['0', '1', '2', '3']);
  expect(visits.map(({ clock }) => [clock?.time, clock?.earned[0]])).toEqual([
    [0, 0],
    [2, 0],
    [2.5, 0.5],
    [2.75, 1],
  ]);
  expect([exitRate, ...choices[0].branches.map(({ rate, probability }) => `${rate} ${probability}`)]).toEqual(
    ['5', '2 2/5', '3 3/5'],
  );
});

test('a path keeps its delays, so that going back to it restores the clock', () => {
  const first = walked(QUEUE.work, [], { moves: 20, choosing: 'at random' });
  expect(new Set(first.visits.map(({ clock }) => clock?.time)).size).toBe(21);
  expect(walked(QUEUE.work, first.path.moves.slice(0, 7)).visits).toEqual(first.visits.slice(0, 8));
});

test('an immediate step takes no time, and a DTMC has no clock', () => {
  const { visits, exitRate } = walked(COMMUTE.work, [{ choice: 0, branch: 0 }]);
  expect([visits[1].clock?.time, visits[1].via, exitRate]).toEqual([
    0,
    { choice: 'walk', probability: '1' },
    '4',
  ]);
  expect(walked(DIE.work, []).visits[0].clock).toBeUndefined();
});
