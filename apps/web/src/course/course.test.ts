import { readdirSync } from 'node:fs';
import { DEFAULT_LIMITS, Grader } from '@pincer/grader';
import { readSheet } from '@pincer/sheet';
import { expect, test } from 'vitest';
import { answerOf, JOB, run } from '../compute/check/run.fixture.ts';
import { workOfStep } from '../work/of-sheet.ts';
import { PUBLIC, SHEETS } from './course.fixture.ts';
import { COURSE } from './course.ts';
import { NEW_SHEET } from './new-sheet.ts';

/** Worked out by hand, as the hints and explanations do. */
const ANSWERS = {
  'day-three': '13/48',
  'dry-tomorrow': ['sky=0', 'sky=2'],
  prob0: ['room=4', 'room=6'],
  prob1: ['room=3', 'room=5'],
  cheese: '10/19',
  'quick-ruin': 'true',
  'never-low': 'P=? [ purse>1 U purse=target ]',
  nested: ['purse=3', 'purse=4', 'purse=5', 'purse=6'],
  'three-stickers': '5.5',
  infinite: ['purse=4'],
  'game-length': 'R=? [ F purse=0 | purse=target ]',
  bottom: ['at=2', 'at=3', 'at=4', 'at=5'],
  cafe: '3/10',
  'mostly-dry': 'false',
  'every-strategy': 'false',
  'safe-squares': ['x=2, y=0', 'x=2, y=1', 'x=2, y=2', 'x=1, y=2', 'x=0, y=2'],
  careful: '1 - Pmax=? [ G<=3 !"pit" ]',
  'first-try': '0.7/8',
  component: ['s=0', 's=1', 's=2'],
  'best-way-out': '3/7',
  'exact-value': '0.5001',
  tenths: 'true',
  excess: '1e-20',
  'still-false': 'false',
  'better-question': 'P=? [ !"plus" & (X !"plus") & (F "plus") ]',
  race: '2/5',
  'first-arrival': '0.632',
  'almost-surely': 'true',
  rounds: 'Pmax=? [ (F "moat") & (G F at=tower) ]',
  retires: '1/9',
  'worst-case': '0.99',
  'shortest-wait': '1/0.9',
  ranks: ['s=1', 's=2', 's=3'],
  'least-upper': '1/4',
  proved: 'true',
  three: '7/8',
};

/** How the hints lead a student to mend each model. */
const MENDS = {
  'two-coins': ["(heads'=heads+1)", "(heads'=heads+1) & (tosses'=tosses+1)"],
  'fool-it': [/0\.1;([^]*)leak\/2([^]*)leak\/2/, '1e-6;$1 0.9*leak$2 0.1*leak'],
  'tiny-risk': [/0\.2(.*)0\.7/, '0.9-1e-21$1 1e-21'],
  faster: ['serve = 3', 'serve = 4.8'],
  'service-level': ['x<=2', 'x<=1'],
};

test('the list has each file, under its title, and each sheet leads to the next', () => {
  expect(COURSE.map(({ path }) => path)).toEqual(
    readdirSync(new URL('course', PUBLIC)).map((name) => `course/${name}`),
  );
  expect(COURSE.map(({ title }) => title)).toEqual(SHEETS.map(({ title }) => title));
  expect(new Set(SHEETS.map(({ id }) => id)).size).toBe(14);
  const links = SHEETS.map(({ blocks }) => /#sheet=([^"\\]*)/.exec(JSON.stringify(blocks))?.[1]);
  expect(links).toEqual([...COURSE.slice(1).map(({ path }) => encodeURIComponent(path)), undefined]);
  expect(SHEETS.filter(({ steps, exercises }) => steps.length < 1 || exercises.length < 2)).toEqual([]);
});

test.each([...SHEETS, readSheet({ name: 'a new sheet', text: NEW_SHEET })])(
  '$name has steps that run, and exercises that take their own solutions and ours',
  async ({ diagnostics, steps, exercises }) => {
    expect(diagnostics).toEqual([]);
    for (const step of steps) {
      const { end, replies } = await run(workOfStep(step));
      expect(end).toEqual({ isTooLarge: false, faults: [] });
      expect(replies.map((reply) => answerOf(reply).result.status)).not.toContain('timeout');
    }
    const grader = new Grader(JOB, { ...DEFAULT_LIMITS, seconds: 60 });
    for (const exercise of exercises) {
      const { name, task } = exercise;
      const answer = task.kind === 'model' ? task.setup.model.text.replace(...MENDS[name]) : ANSWERS[name];
      expect(await grader.audit(exercise), name).toMatchObject({ mark: 'right' });
      expect(await grader.judge(exercise, answer), name).toEqual({ mark: 'right' });
    }
  },
);
