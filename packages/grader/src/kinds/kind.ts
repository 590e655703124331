import type { Answer, Judgement, Task } from '@pincer/sheet';
import type { Examiner } from '../examiner.ts';

export type TaskOf<Name extends Task['kind']> = Extract<Task, { kind: Name }>;

/** A right answer, found by the checker or written by the lecturer, and a few words on it. */
export interface Solution {
  readonly answer: Answer;
  readonly summary: string;
}

/** One kind of exercise. An `InputError` that it throws is a fault in the answer. */
export interface Kind<T extends Task, A extends Answer = string> {
  judge(task: T, answer: A, examiner: Examiner): Promise<Judgement>;
  solve(task: T, examiner: Examiner): Promise<Solution>;
}
