import { Budget, GivingUp } from '../budget.ts';
import type { Run } from '../run.ts';
import type { Phase } from './knowledge.ts';

/** What each way may take once iteration has stalled, unless its share was larger already. */
export const LAST_RESORT = 1.5e9;
const MAX_BYTES = 2 ** 30;

/** A way yields this when it has nothing to do until the bounds change. */
export const WAITING = 'waiting';

/** It may be put aside wherever it yields, and may throw `GivingUp`. */
export type Work = Generator<void | typeof WAITING, void>;

/** No way can do better until the model's irrational numbers are known to more bits. */
export class TooCoarse extends GivingUp {
  constructor() {
    super('the model has irrational numbers');
  }
}

export function isTooCoarse({ failure }: Attempt): boolean {
  return failure instanceof TooCoarse;
}

/** Three ways may hold their numbers at once. */
export function budgetOf({ environment }: Run): Budget {
  return new Budget(Math.min(MAX_BYTES, (environment.heap?.().limit ?? Infinity) / 4));
}

/** One way at work, in turns. */
export class Attempt {
  failure?: GivingUp;
  private readonly budget: Budget;
  private work?: Work;

  constructor(
    private readonly run: Run,
    private readonly phase: Phase,
    start: (budget: Budget) => Work,
    /** Is called between the slices of a long turn. */
    private readonly show?: () => void,
  ) {
    this.budget = budgetOf(run);
    this.work = start(this.budget);
  }

  get obstacle(): string {
    const { workLeft, settings } = this.run;
    const allowed = workLeft > 0 ? this.budget.spent : (settings.maxWork ?? 0);
    const cause =
      this.failure?.message ?? `it needs more than ${allowed.toExponential(1).replace('+', '')} operations`;
    return `exact arithmetic gave up because ${cause}`;
  }

  /** Goes on until it has done this many operations in all. Says whether it would use more. */
  async turn(total: number): Promise<boolean> {
    const { run, budget, phase } = this;
    const before = budget.spent;
    const steps = this.stepsUpTo(Math.min(total, before + run.workLeft));
    const report = (): void => {
      this.show?.();
      run.report({ phase, entry: run.entry });
    };
    const wantsMore = await run.timed('solve', () => run.drive(steps, report));
    run.work += budget.spent - before;
    return wantsMore ?? false;
  }

  private *stepsUpTo(total: number): Generator<void, boolean> {
    try {
      while (this.work) {
        if (this.budget.spent >= total) return true;
        const { done, value } = this.work.next();
        if (done) this.work = undefined;
        else if (value === WAITING) break;
        else yield;
      }
    } catch (error) {
      if (!(error instanceof GivingUp)) throw error;
      this.failure = error;
      this.work = undefined;
    }
    return false;
  }
}
