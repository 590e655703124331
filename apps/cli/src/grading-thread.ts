// The program of the thread that judges answers. If one of them fills the heap or never ends, only this is lost.
import { parentPort, workerData } from 'node:worker_threads';
import { Grader, type Limits } from '@pincer/grader';
import type { Answer, Exercise } from '@pincer/sheet';
import { loadSolver } from './engines.ts';
import { memory } from './memory.ts';

/** Without an answer, the exercise's own solution is judged. */
export interface Case {
  readonly exercise: Exercise;
  readonly answer?: Answer;
}

void loadSolver().then((solver) => {
  const grader = new Grader({ solver, ...memory() }, workerData as Limits);
  parentPort?.on('message', ({ exercise, answer }: Case) => {
    const judging = answer === undefined ? grader.audit(exercise) : grader.judge(exercise, answer);
    void judging.then((judgement) => parentPort?.postMessage(judgement));
  });
});
