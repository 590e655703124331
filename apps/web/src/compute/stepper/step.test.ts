import { Rational } from '@pincer/numeric';
import { describe, expect, test } from 'vitest';
import { COUNTEREXAMPLE, DIE, END_COMPONENT, GAMBLER, HADDAD_MONMEGE } from '../../examples/examples.ts';
import type { Work } from '../../work/work.ts';
import { intervalOf, JOB, run, withProperties, withSettings } from '../check/run.fixture.ts';
import { boundsAfter, courseOf } from './course.ts';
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
    ['S=? [ face=6 ]', /not swept as one system/],
    ['1 - P=? [ F face=6 ]', /not one P, R or S/],
  ])('is refused for %s', async (property, cause) => {
    await expect(step(withProperties(DIE.work, property), 0, 1)).rejects.toThrow(cause);
  });
});

test.each(['iii', 'sr-sii'] as const)(
  '%s resumed between checkpoints is the unbroken run',
  async (method) => {
    const work = withSettings(HADDAD_MONMEGE.work, { epsilon: 1e-3 });
    const course = await courseOf({ work, property: 0, variant: { ...SAFE, method } }, JOB);
    const sweeps = [0, 5001, 5002, course.last - 3, course.last];
    expect(course.checkpoints.length).toBeLessThan(course.last / 5);
    const unbroken = sweeps.map(
      async (maxSweeps) => (await JOB.solver.solve(course.problem, { ...course.options, maxSweeps })).bounds,
    );
    expect(await boundsAfter(course, sweeps, JOB)).toEqual(await Promise.all(unbroken));
  },
);

describe('the table of states by sweeps', () => {
  test('holds the value of its state in every cell', async () => {
    for (const sweep of [0, 1, 40, 127]) {
      const { tableau } = await step(GAMBLER.work, 2, sweep);
      expect([tableau.rows.length, tableau.sweeps.includes(sweep)]).toEqual([5, true]);
      for (const { name, cells } of tableau.rows) {
        const value = Rational.of(Number(name.replace('purse=', '')), 6);
        for (const { lower, upper } of cells)
          expect(intervalOf({ lower: lower.text, upper: upper.text }).contains(value)).toBe(true);
      }
    }
  });

  test('marks what moved, and the cells that the update reads', async () => {
    const request = { work: DIE.work, property: 0, variant: SAFE, sweep: 2 };
    const loop = (await stepTo({ ...request, state: 0 }, JOB)).tableau.rows[1];
    const { tableau, updates } = await stepTo({ ...request, state: loop.state }, JOB);
    const read = tableau.rows.flatMap(({ name, readAt, cells }) =>
      readAt === undefined ? [] : [{ target: name, value: cells[readAt].lower.text }],
    );
    expect(read).toHaveLength(1);
    expect(updates[0].choices[0].branches).toContainEqual(expect.objectContaining(read[0]));
    expect(tableau.rows[0].cells.slice(0, 3).map(({ lower }) => lower.hasMoved)).toEqual([
      false,
      true,
      false,
    ]);
    expect(tableau.rest).toEqual(['8 states known to be 0', '1 state known to be 1']);
  });

  test('of a larger model has the selected state and its successors', async () => {
    const work = { ...GAMBLER.work, constants: { start: '100', target: '200', p: '0.4' } };
    const { rows, rest } = (await step(work, 0, 3)).tableau;
    const marked = rows.filter(({ isSelected, readAt }) => isSelected || readAt !== undefined);
    expect(marked.map(({ name }) => name).sort()).toEqual(['purse=100', 'purse=101', 'purse=99']);
    expect([rows.length, rest[0]]).toEqual([40, '159 more rows']);
  });
});

describe('the rounding that decides', () => {
  const decisive = async (...request: Parameters<typeof step>) =>
    (await step(...request)).updates.map((update) => update.decisive);

  test('in the counterexample is the sum that loses 1e-18', async () => {
    const lost = { operation: 'sum', rounded: '0.5', moved: { by: '1e-18' }, consequence: 'above' };
    expect(await decisive(COUNTEREXAMPLE.work, 0, 1, 'iii')).toMatchObject([lost, lost]);
    expect(await decisive(COUNTEREXAMPLE.work, 0, 1)).toMatchObject([
      lost,
      { operation: 'sum', moved: { direction: 'up', by: '1.1e-16' }, consequence: undefined },
    ]);
  });

  test('in a stall keeps both bounds where they are, and earlier decides nothing', async () => {
    const consequences = async (sweep: number) =>
      (await decisive(GAMBLER.work, 2, sweep)).map((it) => it?.consequence);
    expect(await consequences(Infinity)).toEqual(['stall', 'stall']);
    expect(await consequences(60)).toEqual([undefined, undefined]);
  });

  test('is none where every operation is exact', async () => {
    expect(await decisive(DIE.work, 0, 2)).toEqual([undefined, undefined]);
  });
});
