import { Rational } from '@pincer/numeric';
import { expect, test } from 'vitest';
import { GAMBLER, HADDAD_MONMEGE } from '../../examples/examples.ts';
import { run, withProperties, withSettings } from './run.fixture.ts';
import { addThinned } from './series.ts';

const TWO_LOOPS = withProperties(
  {
    ...GAMBLER.work,
    model: {
      name: 'loops.prism',
      text: `dtmc module m s : [0..5];
        [] s=0 -> 0.9 : (s'=4) + 0.1 : (s'=1);
        [] s=1 -> 0.2 : (s'=2) + 0.3 : (s'=3) + 0.5 : (s'=5);
        [] s>3 -> (s'=s-4); endmodule`,
    },
  },
  'P=? [ F s=2 ]',
);

test('many sweeps are thinned, but for the first, the last and both sides of a jump', () => {
  const samples: { sweep: number }[] = [];
  for (let sweep = 0; sweep <= 400_000; sweep++) {
    addThinned(samples, { sweep });
    if (sweep === 123_456) addThinned(samples, { sweep });
  }
  const sweeps = samples.map(({ sweep }) => sweep);
  expect(sweeps.length).toBeLessThan(1500);
  expect([sweeps[1000], sweeps.at(-30), sweeps.at(-1)]).toEqual([1000, 399_971, 400_000]);
  expect(sweeps.filter((sweep) => sweep === 123_456)).toHaveLength(2);
  expect(sweeps.every((sweep, at) => at <= 1000 || sweep <= 1.02 * sweeps[at - 1])).toBe(true);
});

test('the bounds of every state close on its value, sweep by sweep', async () => {
  const subject = (await run(withSettings(GAMBLER.work, { method: 'sr-iii' }))).subject(0);
  expect(subject.boundsText(0, 4, 0)).toBe('[0, 1]');
  for (let state = 0; state < subject.space.states; state++) {
    const value = Rational.of(Number(subject.space.valuation(state).purse), 6);
    let before = subject.boundsOf(state, 0)!;
    for (const sweep of subject.sweeps) {
      const now = subject.boundsOf(state, sweep)!;
      expect([now.contains(value), before.hull(now)]).toEqual([true, before]);
      before = now;
    }
    expect(before).toEqual(subject.boundsOf(state));
  }
});

test('a stall is marked, after a sweep that changes nothing', async () => {
  const { subject, result } = await run(withSettings(GAMBLER.work, { method: 'sr-iii' }));
  const { sweeps } = result(2);
  expect(subject(2).sweeps).toEqual([...Array(sweeps + 1).keys()]);
  expect(subject(2).series(0)?.milestones).toEqual([{ kind: 'stall', sweep: sweeps }]);
  expect(subject(2).boundsOf(0, sweeps - 1)).toEqual(subject(2).boundsOf(0));
});

test('elimination is marked where the bounds jump', async () => {
  const work = { ...HADDAD_MONMEGE.work, constants: { ...HADDAD_MONMEGE.work.constants, N: '100' } };
  const { series, milestones } = (await run(work)).subject(0).series(0)!;
  const fruitful = milestones.filter(({ isInVain }) => isInVain === false);
  expect(fruitful.map(({ kind }) => kind)).toEqual(['elimination']);
  expect(series?.points.filter(({ sweep }) => sweep === fruitful[0].sweep)).toHaveLength(2);
});

test('the end of a component is marked, unless it is the end of the run', async () => {
  const { subject, result } = await run(TWO_LOOPS);
  const { milestones } = subject(0).series(0)!;
  expect(milestones.map(({ kind }) => kind)).toEqual(['component']);
  expect(milestones[0].sweep).toBeLessThan(result(0).sweeps);
});
