import { MODEL_NAMES } from '@pincer/language';
import { FaultyExercise, RIGHT, Undecided, wrong } from '../rulings.ts';
import { comparedValue, witnessLines } from '../values.ts';
import type { Kind, TaskOf } from './kind.ts';

export const YOUR_MODEL = 'your model';

export const model: Kind<TaskOf<'model'>> = {
  /** A requirement that fails settles it, though another be undecided. */
  async judge({ setup: { constants }, requirements, solution }, text, examiner) {
    let undecided: Undecided | undefined;
    for (const property of requirements) {
      const wanted = await examiner.know({ model: solution, constants, property });
      if (!wanted.result.verdict) throw new FaultyExercise(`the requirement ${property.text} has no verdict`);
      const question = { model: { name: YOUR_MODEL, text }, constants, property, witness: true };
      const { result, type } = await examiner.ask(question);
      if (type !== wanted.type)
        return wrong(`Your model is ${MODEL_NAMES[type]}, and it should be ${MODEL_NAMES[wanted.type]}.`);
      if (result.verdict === 'false') {
        const value = comparedValue(await examiner.comparedIn(question));
        return wrong(`${property.text} does not hold${value}.`, witnessLines(result));
      }
      if (result.verdict !== 'true')
        undecided ??= new Undecided(`The checker cannot decide ${property.text}: ${result.reason}.`);
    }
    if (undecided) throw undecided;
    return RIGHT;
  },

  solve: ({ solution, requirements: { length } }) =>
    Promise.resolve({
      answer: solution.text,
      summary: `a model for ${length} requirement${length === 1 ? '' : 's'}`,
    }),
};
