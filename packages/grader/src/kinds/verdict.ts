import type { Result } from '@pincer/checker';
import type { Examiner } from '../examiner.ts';
import { FaultyExercise, RIGHT, Undecided, wrong } from '../rulings.ts';
import { comparedValue, witnessLines } from '../values.ts';
import type { Kind, TaskOf } from './kind.ts';

async function decided({ setup, property }: TaskOf<'verdict'>, examiner: Examiner): Promise<Result> {
  const { result } = await examiner.know({ ...setup, property, witness: true });
  if (!result.verdict) throw new FaultyExercise('this property has a number, and no verdict');
  if (result.verdict === 'unknown') throw new Undecided(`The verdict is unknown: ${result.reason}.`);
  return result;
}

export const verdict: Kind<TaskOf<'verdict'>> = {
  async judge(task, text, examiner) {
    const answer = text.trim().toLowerCase();
    if (answer !== 'true' && answer !== 'false') return wrong('A verdict is true or false.');
    const result = await decided(task, examiner);
    if (answer === result.verdict) return RIGHT;
    const value = await examiner.comparedIn({ ...task.setup, property: task.property });
    return wrong(`The property is ${result.verdict}${comparedValue(value)}.`, witnessLines(result));
  },

  async solve(task, examiner) {
    const answer = (await decided(task, examiner)).verdict as string;
    return { answer, summary: answer };
  },
};
