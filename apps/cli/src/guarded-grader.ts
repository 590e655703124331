import { Worker } from 'node:worker_threads';
import type { Audit, Limits } from '@pincer/grader';
import type { Answer, Exercise, Judgement } from '@pincer/sheet';
import type { Case } from './grading-thread.ts';

const LONGEST_TIMER = 2 ** 31 - 1;

const THREAD = {
  program: new URL('grading-thread.cjs', import.meta.url),
  heapMegabytes: 2048,
  /** How long after its own deadline it is ended. It may have to start first, on a busy machine. */
  graceSeconds: 15,
};

/** Judges in a thread that it replaces when that fails, so that no answer can cost the others their marks. */
export class GuardedGrader {
  private thread?: Worker;
  /** Many students give the same answer, and so get the same mark however busy the machine is. */
  private readonly judged = new Map<string, Judgement>();

  constructor(
    private readonly limits: Limits,
    private readonly guard = THREAD,
  ) {}

  async judge(exercise: Exercise, answer: Answer | undefined): Promise<Judgement> {
    if (answer === undefined) return { mark: 'missing' };
    const key = JSON.stringify([exercise.name, answer]);
    const judgement = this.judged.get(key) ?? (await this.put({ exercise, answer }, 1));
    this.judged.set(key, judgement);
    return judgement;
  }

  /** An audit finds a solution, judges it, and may judge the model to be mended, each under the limit. */
  audit(exercise: Exercise): Promise<Audit> {
    return this.put({ exercise }, 3);
  }

  close(): void {
    void this.thread?.terminate();
    this.thread = undefined;
  }

  private put(request: Case, deadlines: number): Promise<Audit> {
    const { program, heapMegabytes, graceSeconds } = this.guard;
    const thread = (this.thread ??= new Worker(program, {
      workerData: this.limits,
      resourceLimits: { maxOldGenerationSizeMb: heapMegabytes },
    }).on('error', () => undefined));
    return new Promise((resolve) => {
      const end = (audit: Audit): void => {
        clearTimeout(timer);
        thread.off('message', end).off('error', fail);
        resolve(audit);
      };
      const giveUp = (reason: string): void => {
        this.close();
        end({ mark: 'unknown', reason });
      };
      const fail = ({ code, message }: NodeJS.ErrnoException): void =>
        giveUp(
          code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'The memory ran out.' : `Pincer itself failed: ${message}`,
        );
      const { seconds } = this.limits;
      const timer = setTimeout(
        () => giveUp(`The limit of ${seconds} s ran out.`),
        Math.min(1000 * (deadlines * seconds + graceSeconds), LONGEST_TIMER),
      );
      thread.on('message', end).on('error', fail).postMessage(request);
    });
  }
}
