import { describe, expect, test } from 'vitest';
import type { Work } from '../../common/work.ts';
import { DIE, END_COMPONENT, GAMBLER } from '../../examples/examples.ts';
import { JOB, run, withProperties, withSettings } from '../check/run.fixture.ts';
import { stepTo } from './step.ts';

const SAFE = { method: 'sr-iii', isa: 'default', precision: 'double' } as const;
const step = (
  work: Work,
  property: number,
  sweep: number,
  method: 'iii' | 'sii' | 'sr-iii' | 'sr-sii' = 'sr-iii',
) => stepTo({ work, property, sweep, state: 0, variant: { ...SAFE, method } }, JOB);

describe('a step', () => {
  test.each(['iii', 'sii', 'sr-iii', 'sr-sii'] as const)(
    'of %s replays what the engine did, for rewards too',
    async (method) => {
      for (const property of [0, 1]) {
        let before = (await step(GAMBLER.work, property, 0, method)).after;
        for (let sweep = 1; sweep <= 12; sweep++) {
          const shown = await step({ ...GAMBLER.work }, property, sweep, method);
          expect(shown).toMatchObject({ sweep, before });
          expect(shown.updates.map(({ direction }) => direction)).toEqual(
            method.startsWith('sr') ? ['down', 'up'] : ['nearest', 'nearest'],
          );
          before = shown.after;
        }
      }
    },
  );

  test('beyond the end is the last sweep of the run itself', async () => {
    const { sweeps, lower, upper } = (await run(withSettings(DIE.work, SAFE))).result(0);
    expect(await step(DIE.work, 0, 1000)).toMatchObject({
      sweep: sweeps,
      ending: 'converged',
      after: `[${lower}, ${upper}]`,
    });
  });

  test('marks the best choice, and which way each number moved', async () => {
    const [lower, upper] = (await step(END_COMPONENT.work, 0, 1)).updates;
    expect(lower.choices.map(({ isBest }) => isBest)).toEqual([false, true]);
    expect(lower.choices[1].branches[0].weight).toMatchObject({ exact: '2/3', moved: { direction: 'down' } });
    expect(upper.choices[1].branches[0].weight.moved?.direction).toBe('up');
  });

  test.each([
    ['P=? [ F<=3 "done" ]', /bounded/],
    ['P>=1 [ F "done" ]', /graph alone/],
    ['1 - P=? [ F face=6 ]', /not one P or R/],
  ])('is refused for %s', async (property, cause) => {
    await expect(step(withProperties(DIE.work, property), 0, 1)).rejects.toThrow(cause);
  });
});
