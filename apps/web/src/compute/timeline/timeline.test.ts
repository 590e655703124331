import { euler, Interval, Rational } from '@pincer/numeric';
import { expect, test } from 'vitest';
import { COMMUTE, DIE, QUEUE } from '../../examples/examples.ts';
import { rationalOf } from '../../text/format.ts';
import type { Work } from '../../work/work.ts';
import { intervalOf, JOB, withProperties, withSettings } from '../check/run.fixture.ts';
import { timelineOf, type Timeline } from './timeline.ts';

const ask = (work: Work, property: string) =>
  timelineOf({ work: withProperties(work, property), property: 0 }, JOB);

function expectBand(timeline: Timeline, at: string, exact: Interval): void {
  const band = intervalOf(timeline.points.find((point) => point.at === at)!);
  expect(band.hull(exact)).toEqual(band);
  expect(band.upper.subtract(band.lower).compare(Rational.of(1, 100_000))).toBe(-1);
}

test('a step bound has a point for each step', async () => {
  const timeline = (await ask(DIE.work, 'P=? [ F<=5 "done" ]')) as Timeline;
  expect(timeline.measure).toBe('steps');
  const exact = { 2: '0', 3: '3/4', 4: '3/4', 5: '15/16' };
  for (const [at, value] of Object.entries(exact))
    expectBand(timeline, at, Interval.exactly(rationalOf(value)));
});

test('a threshold that is soon decided still gets a narrow band over time', async () => {
  const timeline = (await ask(QUEUE.work, 'P>0.01 [ F<=1 n=1 ]')) as Timeline;
  expect(timeline).toMatchObject({ measure: 'time', threshold: '1/100', isSound: true, isOneRun: true });
  // The first customer comes at the rate 2.
  const exact = Interval.ONE.subtract(Interval.ONE.divide(euler()));
  expectBand(timeline, '1/2', exact);
});

test('a single moment moves as a whole', async () => {
  const steps = (await ask(DIE.work, 'P=? [ F=5 !"done" ]')) as Timeline;
  expect(steps.quantity).toBe('probability');
  expectBand(steps, '3', Interval.exactly(Rational.of(1, 4)));
  // With room for one, the rates 2 and 3 fill it with probability 2/5 · (1 − e^(−5t)).
  const time = (await ask(
    { ...QUEUE.work, constants: { K: '1', arrive: '2' } },
    'P=? [ F=1 "full" ]',
  )) as Timeline;
  const share = Interval.exactly(Rational.of(2, 5));
  expectBand(time, '1/5', share.multiply(Interval.ONE.subtract(Interval.ONE.divide(euler()))));
});

test('where one run gives no curve, each bound gets a check', async () => {
  const exactly = withSettings(DIE.work, { method: 'exact' });
  const steps = (await ask(exactly, 'P=? [ F<5 "done" ]')) as Timeline;
  expect(steps.isOneRun).toBe(false);
  expect(steps.points.map(({ at, brief }) => `${at}: ${brief}`)).toEqual([
    '1: 0',
    '2: 0',
    '3: 0',
    '4: 0.75',
    '5: 0.75',
  ]);
  const later = (await ask(QUEUE.work, 'P=? [ n=0 U[0.5,1] n=0 ]')) as Timeline;
  expectBand(later, '3/4', Interval.ONE.divide(euler()));
});

test('a Markov automaton has one too', async () => {
  const timeline = (await ask(COMMUTE.work, 'Pmax=? [ F<=0.5 s=2 ]')) as Timeline;
  expectBand(timeline, '1/4', Interval.ONE.subtract(Interval.ONE.divide(euler())));
});

test.each([
  ['P=? [ F<=0 "full" ]', 'P=? [ F<=10 … ]'],
  ['P=? [ F "full" ]', 'P=? [ F<=10 … ]'],
  ['1 - P=? [ F<=1 "full" ]', 'P=? [ F<=10 … ]'],
  ['S=? [ "full" ]', 'P=? [ F=10 … ]'],
  ['R=? [ S ]', 'R=? [ C<=10 ]'],
])('%s gets advice', async (property, example) => {
  expect(await ask(QUEUE.work, property)).toMatchObject({ example });
});
