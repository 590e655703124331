import type { Environment } from '@pincer/checker';
import { InputError, type Diagnostic } from '@pincer/language';
import type { Answer, Exercise, Judgement, Task } from '@pincer/sheet';
import { SHEET_LIMITS } from '@pincer/sheet/write';
import { Examiner, type Memory } from './examiner.ts';
import type { Kind } from './kinds/kind.ts';
import { model, YOUR_MODEL } from './kinds/model.ts';
import { number } from './kinds/number.ts';
import { property, YOUR_PROPERTY } from './kinds/property.ts';
import { states } from './kinds/states.ts';
import { verdict } from './kinds/verdict.ts';
import type { Limits } from './limits.ts';
import { FaultyExercise, firstError, isBeyondUs, Undecided, wrong } from './rulings.ts';

const KINDS = { number, verdict, states, property, model };
const LONGEST_TIMER = 2 ** 31 - 1;

/** What became of an exercise's own solution. It is `right` unless the exercise needs mending. */
export interface Audit extends Judgement {
  readonly solution?: string;
}

/** Judges answers by the checker. One grader remembers what the lecturer's texts gave. */
export class Grader {
  private readonly memory: Memory = new Map();

  constructor(
    private readonly environment: Environment,
    private readonly limits: Limits,
  ) {}

  /** An empty selection of states is an answer, and a blank text is none. */
  async judge({ task }: Exercise, answer: Answer | undefined): Promise<Judgement> {
    const isText = typeof answer === 'string';
    if (answer === undefined || (isText && answer.trim() === '')) return { mark: 'missing' };
    if (isText === (task.kind === 'states'))
      return { mark: 'unknown', reason: 'This answers another kind of exercise.' };
    if (isText && answer.length > SHEET_LIMITS.answerCharacters) {
      const most = SHEET_LIMITS.answerCharacters.toLocaleString('en');
      return { mark: 'unknown', reason: `The answer is longer than the limit of ${most} characters.` };
    }
    return this.examine((examiner) => kindOf(task).judge(task, answer, examiner));
  }

  /** Judges the exercise's own solution, and sees that a model to be mended needs it. */
  async audit(exercise: Exercise): Promise<Audit> {
    const { task } = exercise;
    const solved = await this.examine((examiner) => kindOf(task).solve(task, examiner));
    if ('mark' in solved) return solved;
    const judgement = await this.judge(exercise, solved.answer);
    const isIdle =
      task.kind === 'model' && (await this.judge(exercise, task.setup.model.text)).mark === 'right';
    return {
      ...(isIdle ? wrong('The model to be mended meets the requirements as it is.') : judgement),
      solution: solved.summary,
    };
  }

  private async examine<T>(work: (examiner: Examiner) => Promise<T>): Promise<T | Judgement> {
    const { environment, limits } = this;
    const deadline = new AbortController();
    const stop = (): void => deadline.abort();
    const timer = setTimeout(stop, Math.min(limits.seconds * 1000, LONGEST_TIMER));
    environment.signal?.addEventListener('abort', stop);
    try {
      return await work(new Examiner({ ...environment, signal: deadline.signal }, limits, this.memory));
    } catch (error) {
      environment.signal?.throwIfAborted();
      return judgementOf(error);
    } finally {
      clearTimeout(timer);
      environment.signal?.removeEventListener('abort', stop);
    }
  }
}

function kindOf(task: Task): Kind<Task, Answer> {
  return KINDS[task.kind];
}

function judgementOf(error: unknown): Judgement {
  if (error instanceof Undecided) return { mark: 'unknown', reason: error.message };
  if (error instanceof FaultyExercise)
    return { mark: 'unknown', reason: `The exercise itself cannot be checked: ${error.message}.` };
  if (!(error instanceof InputError)) throw error;
  const fault = firstError(error);
  return isBeyondUs(fault)
    ? { mark: 'unknown', reason: `The checker cannot tell: ${fault.message}.` }
    : wrong(`${placeOf(fault)}: ${fault.message}`);
}

function placeOf({ at: { file, line, column } }: Diagnostic): string {
  if (file === YOUR_MODEL) return `Line ${line} of your model`;
  if (file === YOUR_PROPERTY)
    return `${line > 1 ? `Line ${line}, column` : 'Column'} ${column} of your property`;
  return 'Your answer does not fit the exercise';
}
