import type { Run } from '../run.ts';
import { Squaring } from './squaring.ts';
import { Stepping } from './stepping.ts';
import type { Transient } from './transient.ts';

/** Where squaring is cheaper, stepping first gets this share of its cost, as it may stop early. */
const TRIAL = { share: 1 / 8, from: 1e7 };
/** Squaring rounds less, so up to this cost it follows a stepping whose rounding was too much. */
const SECOND_ROUTE = 1e9;

/** Solves a phase by the cheaper route, until the run's work is at a limit. Says whether it got to its end. */
export async function solveTransient(run: Run, transient: Transient, limit: number): Promise<boolean> {
  const { part } = transient;
  if (part.members.length === 0) return true;
  const [stepping, squaring] = [new Stepping(run, transient), new Squaring(run, transient)];
  const left = (): number => Math.min(limit - run.work, run.workLeft);
  if (squaring.cost < stepping.cost) {
    const trial = Math.min(squaring.cost * TRIAL.share, left());
    if (trial > TRIAL.from && (await stepping.follow(trial)) && transient.isEnough) return true;
    return squaring.follow(left());
  }
  if (!(await stepping.follow(left()))) return false;
  const isRounding = !transient.isEnough && !transient.isNarrow && !part.isRead[part.outside];
  if (isRounding && squaring.cost < SECOND_ROUTE) await squaring.follow(left());
  return true;
}
