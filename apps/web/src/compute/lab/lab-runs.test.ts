import { intervalAt } from '@pincer/solver';
import { describe, expect, test } from 'vitest';
import { COUNTEREXAMPLE } from '../../examples/examples.ts';
import { JOB } from '../check/run.fixture.ts';
import { handoverOf } from '../check/single.ts';
import { propertyAt, settingsOf, taskOf } from '../check/task.ts';
import { decideExactly, runVariants, verdictMap } from './lab-runs.ts';
import { isGamma, MAP_GAMMAS, MAP_NS, MOST_N } from './parameters.ts';
import { replayToRest } from './replay.ts';

describe('the lab', () => {
  test('flags the unsafe doubles, and explains what it cannot run', async () => {
    const { runs, excess, lines } = await runVariants({ n: 1, gamma: '1e-6' }, JOB);
    expect([runs.length, excess]).toEqual([28, '1e-18']);
    expect(runs.flatMap((run) => ('grade' in run ? [run.grade] : []))).toEqual([
      'wrong',
      'wrong',
      'unknown',
      'unknown',
    ]);
    expect(runs.filter((run) => 'unavailable' in run && /companion/.test(run.unavailable))).toHaveLength(24);
    expect(lines.map(({ isReplayed }) => isReplayed)).toEqual([true, false, true]);
    for (const { intervals } of lines) {
      expect(intervals.map(({ holdsTruth }) => holdsTruth)).toEqual([false, true]);
      expect(intervals[1]).toMatchObject({ from: 0, to: 1 });
    }
  });

  test('maps no safe precision as wrong anywhere, and extended as right only up to n = 1 at γ = 1e-6', async () => {
    const maps = await verdictMap(JOB);
    expect(maps.flatMap(({ grades }) => grades[1].flat())).not.toContain('wrong');
    const row = MAP_GAMMAS.indexOf('1e-6');
    const at = (n: number) =>
      maps.map(({ grades }) => grades.map((grid) => grid[row][MAP_NS.indexOf(n)]).join(' '));
    expect(at(1)).toEqual(['wrong unknown', 'wrong unknown', 'right right']);
    expect(at(2)).toEqual(['wrong unknown', 'wrong unknown', 'wrong unknown']);
  });

  test.each(['iii', 'sr-iii'] as const)('replays %s to the bits that the engine ends on', async (method) => {
    const variant = { method, isa: 'default', precision: 'double' } as const;
    for (const gamma of MAP_GAMMAS) {
      const work = { ...COUNTEREXAMPLE.work, constants: { n: '40', gamma } };
      const { problem, options } = await handoverOf(
        taskOf(work, [propertyAt(work, 0)]),
        settingsOf(work, variant),
        JOB,
      );
      const { bounds } = await JOB.solver.solve(problem, options);
      expect(replayToRest(problem, variant)).toEqual(
        Array.from(bounds.lower, (_, slot) => intervalAt(bounds, slot)),
      );
    }
  });

  test('decides exactly at its largest n', async () => {
    expect(await decideExactly({ n: MOST_N, gamma: '1e-6' }, JOB)).toMatchObject({
      result: { verdict: 'false' },
      excess: '1e-2412',
    });
  });

  test('takes γ strictly between 0 and ½ only', () => {
    expect(['0.25', '1/3', '1e-30'].every(isGamma)).toBe(true);
    expect(['0', '0.5', '-1', '', 'x', '1/0', '1e-999999999'].some(isGamma)).toBe(false);
  });
});
