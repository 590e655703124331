import { describe, expect, test } from 'vitest';
import { intervalOf, JOB, run, withProperties, withSettings } from '../compute/check/run.fixture.ts';
import type { Series } from '../compute/check/series.ts';
import { runRival } from '../compute/convergence/rival-run.ts';
import { DEFAULT_OVERLAYS } from '../compute/graph/overlays.ts';
import { sketchFor } from '../compute/graph/sketch.fixture.ts';
import { stepTo } from '../compute/stepper/step.ts';
import { rationalOf } from '../text/format.ts';
import { workOfStep } from '../work/of-sheet.ts';
import type { Work } from '../work/work.ts';
import { SHEETS } from './course.fixture.ts';
import { inCourse } from './lessons.ts';

const overlays = DEFAULT_OVERLAYS;
const MODELS = ['die', 'robot', 'haddad-monmege', 'end-component', 'counterexample', 'gambler'];

/** Sets up what a step of a lesson has become, and checks that its sheet says what the test is about to prove. */
async function setUp(lesson: number, index: number, says: RegExp, change = (work: Work) => work) {
  const place = inCourse({ page: 'workbench', lesson: lesson - 1, step: index });
  const { blocks, steps } = SHEETS.find(({ name }) => name === place.sheet)!;
  const step = steps[place.step!];
  expect(JSON.stringify(blocks).replace(/<[^>]*>/g, '')).toMatch(says);
  // A link that names the lesson goes on with its work only if the step has a model of that name.
  expect(step.model).toMatchObject({ name: `${MODELS[lesson - 1]}.prism` });
  const work = change(workOfStep(step));
  const { property } = step.look;
  const done = await run(work);
  return { work, property, all: done.result, result: done.result(property), subject: done.subject(property) };
}

function expectValue(result: { lower: string; upper: string }, exact: string, width = '1e-6'): void {
  const interval = intervalOf(result);
  expect(interval.contains(rationalOf(exact))).toBe(true);
  expect(interval.upper.subtract(interval.lower).compare(rationalOf(width))).toBeLessThanOrEqual(0);
}

test('a lesson or a step that never was leads to no sheet', () => {
  for (const place of [{ lesson: 6 }, { lesson: 0, step: 2 }])
    expect(inCourse({ page: 'workbench', ...place })).toEqual({ page: 'workbench' });
});

describe('what the sheets say of their steps', () => {
  test('reachability', async () => {
    const { result, subject } = await setUp(1, 0, /Prob0, in grey/);
    expectValue(result, '1/6');
    const faces = sketchFor(subject).states.filter(({ labels }) => labels.includes('done'));
    expect(faces.filter(({ tags }) => tags.includes('Prob0'))).toHaveLength(5);

    const swept = (await setUp(1, 1, /bounds never meet/)).result;
    expectValue(swept, '1/6');
    expect([swept.status, swept.lower === swept.upper]).toEqual(['converged', false]);
  });

  test('minimum and maximum', async () => {
    const { all } = await setUp(2, 0, /a best and a worst/);
    expectValue(all(0), '0.9');
    expectValue(all(1), '0.1');
    const even = await setUp(2, 1, /slip to 0\.5: what is left/, (work) => ({
      ...work,
      constants: { slip: '0.5' },
    }));
    expectValue(even.all(0), '0.5');
    expectValue(even.all(1), '0.5');
  });

  test('why value iteration stops early', async () => {
    const { work, result, subject } = await setUp(3, 0, /near 0\.23.*0\.7/);
    expectValue(result, '0.7', '1e-3');
    let series: Series | undefined;
    const request = {
      work,
      property: 0,
      rival: 'classic',
      state: subject.space.packed(0),
      everyState: true,
    } as const;
    await runRival(request, JOB, (latest) => void (series = latest));
    expect(series).toMatchObject({ sound: false, ending: expect.stringMatching(/its own rule/) });
    expect(
      intervalOf({ lower: '0.225', upper: '0.235' }).contains(rationalOf(series!.points.at(-1)!.lower)),
    ).toBe(true);

    const stiff = (await setUp(3, 1, /eliminates states/)).result;
    expectValue(stiff, '0.7');
    expect(stiff.steps).toContain('elimination');
    const slow = await setUp(3, 1, /still near/, (work) =>
      withSettings(work, { method: 'sr-sii', timeout: 0.5 }),
    );
    expect(slow.result.status).toBe('timeout');
    expect(['0.01', '0.99'].every((value) => intervalOf(slow.result).contains(rationalOf(value)))).toBe(true);
  });

  test('end components', async () => {
    const best = await setUp(4, 0, /two doors are left/);
    expectValue(best.result, '2/3');
    const collapsed = sketchFor(best.subject, {
      overlays: { ...overlays, endComponents: 'collapsed' },
    });
    expect(collapsed.dots.map(({ name }) => name.replace(/, line \d+/, ''))).toEqual([
      'door in room=0',
      'door in room=1',
    ]);

    const worst = await setUp(4, 1, /both rooms are in Prob0/);
    expect(worst.result).toMatchObject({ exact: '0', steps: ['graph'] });
    const rooms = sketchFor(worst.subject).states.filter(({ values }) => /[01]/.test(values[0]));
    expect(rooms.map(({ tags }) => tags)).toEqual([['Prob0'], ['Prob0']]);
  });

  test('rounding', async () => {
    const unsafe = await setUp(5, 0, /Both bounds become.*true, which is wrong/);
    expect(unsafe.result).toMatchObject({ verdict: 'true', sound: false, lower: '0.5', upper: '0.5' });
    const variant = { method: 'iii', isa: 'default', precision: 'double' } as const;
    const { updates } = await stepTo({ work: unsafe.work, property: 0, variant, state: 0, sweep: 1 }, JOB);
    const moves = updates.map(({ choices }) => choices[0].branches.flatMap(({ sum }) => sum.moved ?? []));
    expect(moves).toEqual([[{ direction: 'down', by: '1e-18' }], [{ direction: 'down', by: '1e-18' }]]);

    const safe = await setUp(5, 1, /next double above.*unknown/);
    expect(safe.result.verdict).toBe('unknown');
    expect(safe.subject.boundsOf(0)?.upper.toString()).toBe(`${2n ** 52n + 1n}/${2n ** 53n}`);
  });

  test('thresholds and unknown', async () => {
    const editing = (from: string, to: string) => (work: Work) =>
      withProperties(work, work.properties.text.replace(from, to));
    expect((await setUp(6, 0, /unknown/)).result).toMatchObject({ verdict: 'unknown', status: 'stalled' });
    expect((await setUp(6, 0, /0\.33, and a few sweeps decide/, editing('1/3', '0.33'))).result.verdict).toBe(
      'true',
    );
    expect((await setUp(6, 1, /exact arithmetic takes over/)).result).toMatchObject({
      verdict: 'true',
      exact: '1/3',
    });
    expect((await setUp(6, 1, /change &gt;= to &gt;/, editing('>=', '>'))).result.verdict).toBe('false');
  });
});
