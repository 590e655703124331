import { describe, expect, test } from 'vitest';
import { COUNTEREXAMPLE, DIE, EXAMPLES, GAMBLER, ROBOT } from '../../examples/examples.ts';
import { rationalOf } from '../../text/format.ts';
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

  test('blocks only the property that lacks a constant', async () => {
    const work = withProperties(DIE.work, 'const int x;\nP=? [ F face=x ];\n// A six\nP=? [ F face=6 ];');
    const { end, events, replies, result, subject } = await run(work);
    expect(end.faults).toEqual([]);
    expect(events[0]).toMatchObject({ properties: [{ comment: undefined }, { comment: 'A six' }] });
    expect(replies[0]).toMatchObject({
      faults: [{ code: 'constant', message: expect.stringMatching(/\bx\b/) }],
    });
    expect(result(1).exact).toBe('1/6');
    expect([subject(0).analysis, subject(1).analysis?.quantity]).toEqual([undefined, 'probability']);
    const activities = events.filter((event) => event.kind === 'activity');
    expect(new Set(activities.map(({ property }) => property))).toEqual(new Set([1]));
  });

  test('checks one property alone, and keeps the others for the views while the question is the same', async () => {
    const { session } = await run(DIE.work);
    const again = await run(DIE.work, { only: 1, session });
    expect(Object.keys(again.replies)).toEqual(['1']);
    expect(again.result(1).exact).toBe('11/3');
    expect(again.subject(0).analysis).toBeDefined();
    const other = await run(withSettings(DIE.work, { epsilon: 0.1 }), { only: 1, session });
    expect(other.subject(0).analysis).toBeUndefined();
  });

  test('gives bounds from the explored part if it is asked to', async () => {
    const { result } = await run(withSettings(RACE, { maxStates: 30_000 }), { only: 0, isPartial: true });
    expect(intervalOf(result(0)).contains(rationalOf('1/3'))).toBe(true);
    expect(result(0).states).toBeLessThanOrEqual(30_000);
    expect(result(0).reason).toMatch(/explored/);
  });

  test('lengthens the enclosures of irrational numbers where those hold it back', async () => {
    // √2 − 1 = 0.41421356237309504880168872420969807856967187537694807317667973799073247846210703885…
    const close = '0.41421356237309504880168872420969807856967187537694807317667973799073247846210703';
    const text =
      "dtmc module m s : [0..2]; [] s=0 -> pow(2, 0.5)-1 : (s'=1) + 2-pow(2, 0.5) : (s'=2); endmodule";
    const work = withProperties({ ...DIE.work, model: { name: 'm', text } }, `P>${close} [ F s=1 ]`);
    expect((await run(work)).result(0).verdict).toBe('true');
  });

  test('hands on the states that a filter prints', async () => {
    const { result } = await run(withProperties(GAMBLER.work, 'filter(printall, P=? [ F "rich" ]);'));
    const printed = result(0).printed ?? [];
    expect(printed).toHaveLength(7);
    for (const row of printed)
      expect(intervalOf(row).contains(rationalOf(`${row.state.purse}/6`))).toBe(true);
  });

  test('answers the other properties when one is refused', async () => {
    const { replies, result } = await run(withProperties(DIE.work, 'R=? [ G "done" ];\nP>=1 [ F "done" ];'));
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
