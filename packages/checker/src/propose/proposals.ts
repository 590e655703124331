import type { Steps } from '@pincer/graph';
import type { Problem } from '@pincer/solver';
import { GivingUp, type Budget } from '../budget.ts';
import { exitWidths, type Component, type Reached } from '../doubles/wide-components.ts';
import { slotCount } from '../reduce/stage.ts';
import type { Side } from '../result.ts';
import { Candidate } from './candidate.ts';
import { Evaluation } from './evaluation.ts';

/** The first nudge, as a part of the width that a component may add: it suits up to some thousands of steps. */
const FIRST_NUDGE = 2 ** -13;
/** Nudges start where a Krylov solve still works, and end where two doubles cannot hold them. */
const NUDGE = { leastFirst: 2 ** -42, least: 2 ** -100 };
const LEAST_WIDTH = 2 ** -44;
/** Sweeps in both directions come first, which settle a strategy that runs one way. */
const PLAIN_SWEEPS = 4;
const MAX_SWEEPS = 1000;
const REPAIRS = 3;
/** A reward without an upper bound is held this far above its lower bounds, and each further try goes as much further. */
const HEADROOM = 2 ** 20;

/**
 * Solves components by strategy iteration in doubles. Nothing here is trusted: a vector counts once
 * `Candidate.repair` finds no fault in it.
 *
 * The cautious side is the one that a single strategy proves, the lower for a maximum. It is found first, with the
 * equations nudged against the strategy. Turning the nudge round then gives the bold side. The two differ by the nudge
 * times the steps that a good strategy may take, so where they drift apart, the nudge is made smaller.
 */
export class Proposals {
  private readonly cautious: Side;
  private readonly bold: Side;
  private readonly evaluation: Evaluation;
  private readonly candidate: Candidate;

  constructor(
    private readonly problem: Problem,
    private readonly reached: Reached,
    budget: Budget,
  ) {
    [this.cautious, this.bold] = problem.optimum === 'max' ? ['lower', 'upper'] : ['upper', 'lower'];
    this.candidate = new Candidate(problem, budget);
    this.evaluation = new Evaluation(this.candidate, budget);
  }

  /** All components together may add the relative width `enough`, and each has a share by its size. */
  *solve(component: Component, enough: number): Steps<void> {
    const { candidate, reached, cautious, bold } = this;
    const { from, to, exits } = component;
    const own = Math.max((enough * (to - from)) / slotCount(this.problem), LEAST_WIDTH);
    this.evaluation.reset();
    let nudge = yield* this.start(component, Math.max(own * FIRST_NUDGE, NUDGE.leastFirst));
    for (;;) {
      const inherited = exitWidths(reached.bounds, exits).relative;
      const restore = candidate.save();
      candidate.aim(bold, nudge, reached.bounds, exits);
      if (this.problem.ceiling === Infinity) {
        // Where every step earns, a multiple of the values has slack everywhere.
        candidate.widen(inherited + own / 2);
        if (yield* this.prove(bold, 1)) return;
        restore();
      }
      const excess = (): number => (candidate.distanceFrom(reached.bounds[cautious]) - inherited) / own;
      if ((yield* this.settle(0, () => excess() > 1)) && (yield* this.prove(bold))) return;

      nudge /= 16 * Math.max(excess(), 1);
      if (!(nudge >= NUDGE.least)) throw new GivingUp('a strategy is too slow for doubles');
      restore();
      candidate.aim(cautious, nudge, reached.bounds, exits);
      yield* this.settle(0);
      yield* this.prove(cautious);
    }
  }

  /**
   * Proves the cautious side for the first time, and gives the nudge that it took. A reward that stays at its cap
   * lies above that, or takes so many steps that the nudge alone makes it endless.
   */
  private *start({ from, to, exits }: Component, firstNudge: number): Steps<number> {
    const { candidate, reached, cautious } = this;
    const greatest = (most: number, value: number): number => Math.max(most, value);
    let cap = reached.bounds.lower.subarray(from, to).reduce(greatest, 0) || 1;
    for (let nudge = firstNudge; nudge >= NUDGE.least; nudge /= HEADROOM) {
      cap *= HEADROOM;
      candidate.enter(from, to, reached.bounds[cautious], cap);
      candidate.aim(cautious, nudge, reached.bounds, exits);
      yield* this.settle(PLAIN_SWEEPS);
      if (candidate.holdsAt(cap)) continue;
      if (yield* this.prove(cautious)) return nudge;
    }
    throw new GivingUp('no proposal could be proved');
  }

  /** Goes on until no sweep changes the vector. Gives false if it has gone astray before. */
  private *settle(plainSweeps: number, isAstray?: () => boolean): Steps<boolean> {
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      const isBackwards = sweep % 2 === 1;
      if (sweep >= plainSweeps && !isBackwards) {
        yield* this.evaluation.run();
        if (isAstray?.()) return false;
      }
      if ((yield* this.candidate.sweep(isBackwards)) === 0) return true;
    }
    throw new GivingUp('strategy iteration does not settle');
  }

  private *prove(side: Side, tries = REPAIRS): Steps<boolean> {
    const { candidate, reached } = this;
    for (let left = tries; left > 0; left--) {
      if ((yield* candidate.repair(reached.bounds[side])) > 0) continue;
      candidate.writeTo(reached.bounds[side]);
      reached.tightened('iteration');
      return true;
    }
    return false;
  }
}
