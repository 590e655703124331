import { describe, expect, test } from 'vitest';
import { rationalOf } from '../../common/format.ts';
import { COUNTEREXAMPLE, DIE, EXAMPLES, GAMBLER, ROBOT } from '../../examples/examples.ts';
import { answerOf, intervalOf, run, withProperties, withSettings } from './run.fixture.ts';

const RACE = EXAMPLES.find(({ work }) => work.model.name === 'race.prism')!.work;

describe('a run', () => {
  test('bounds every state of a small model, and every sample on the way', async () => {
    const subject = (await run(withSettings(GAMBLER.work, { method: 'sr-iii' }))).subject(0);
    expect(subject.space.states).toBe(7);
    for (let state = 0; state < 7; state++) {
      const exact = rationalOf(`${subject.space.valuation(state).purse}/6`);
      const { lower, upper } = subject.boundsOf(state)!;
      expect(upper.subtract(lower).compare(rationalOf('1e-6'))).toBeLessThanOrEqual(0);
      const points = subject.series(state)!.series!.points;
      expect(points.length).toBeGreaterThan(0);
      expect(points.every((point) => intervalOf(point).contains(exact))).toBe(true);
    }
  });

  test('leaves a large model alone unless it is asked for', async () => {
    const { end, events } = await run(RACE, { isQuick: true });
    expect(end).toEqual({ isTooLarge: true, faults: [] });
    expect(events).toEqual([]);
  });

  test('ends at the state limit with advice', async () => {
    const { end } = await run(withSettings(RACE, { maxStates: 30_000 }));
    expect(end.faults[0].message).toMatch(/more than 30,?000 states; try smaller constants/);
  });

  test('lists all missing constants, and ignores those that have gone', async () => {
    const { end } = await run({ ...COUNTEREXAMPLE.work, constants: { n: ' ', gone: '1' } });
    expect(end.faults.map(({ message }) => message).join()).toMatch(/\bn\b.*gamma/);
    expect((await run({ ...DIE.work, constants: { gone: '1' } })).end.faults).toEqual([]);
  });

  test('answers the other properties when one is refused', async () => {
    const { replies, result } = await run(withProperties(DIE.work, 'S=? [ "done" ];\nP>=1 [ F "done" ];'));
    expect(replies[0]).toMatchObject({ faults: [{ at: { file: 'die.props', line: 1 } }] });
    expect(result(1).verdict).toBe('true');
  });

  test('answers a property that has no strategy, and says so', async () => {
    const { replies } = await run(withProperties(ROBOT.work, 'Pmax=? [ F "dock" ] - Pmin=? [ F "dock" ];'));
    const { result, noStrategy } = answerOf(replies[0]);
    expect(intervalOf(result).contains(rationalOf('0.8'))).toBe(true);
    expect(noStrategy).toMatch(/one P or R operator/);
  });

  test('shows no interval for a property that only has a truth', async () => {
    const { replies } = await run(withProperties(DIE.work, 'P>0 [ F face=1 ] & P>0 [ F face=2 ];'));
    expect(answerOf(replies[0])).toMatchObject({ brief: undefined, result: { verdict: 'true' } });
  });

  test('never writes the numbers of an unsafe variant as an enclosure', async () => {
    const subject = (await run(withSettings(COUNTEREXAMPLE.work, { method: 'iii' }))).subject(0);
    expect(subject.boundsText(0)).toBe('≈ 0.5');
    expect(subject.series(0)?.series?.sound).toBe(false);
  });
});
