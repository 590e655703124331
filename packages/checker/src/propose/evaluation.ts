import { forwards, type Steps } from '@pincer/graph';
import { REWARD } from '@pincer/solver';
import { COST, GivingUp, type Budget } from '../budget.ts';
import { Doubles } from '../direct/arithmetic.ts';
import { eliminateStates } from '../direct/state-elimination.ts';
import { branchesBetween } from '../reduce/stage.ts';
import { HELD, type Candidate } from './candidate.ts';
import { FinishingOrder } from './finishing-order.ts';
import { Krylov } from './krylov.ts';
import { LinearSystem } from './linear-system.ts';

/** Under a smaller nudge a strategy may be too slow for any method that subtracts. */
const STIFF = 2 ** -48;
/** Beyond this many rows, elimination is seldom quick. */
const MAX_ELIMINATED = 20_000;
/** Elimination leaves the noise of a double in a correction, which the next one takes out. */
const REFINEMENTS = 3;
/** What a Krylov solve is to leave of the residual. */
const ROUGHLY = 1e-3;
/** Where elimination can take over, Krylov gets about the time that that takes at its best. */
const KRYLOV_STEPS = { small: 300, large: 3000 };
const ROWS_BETWEEN_YIELDS = 1 << 14;

/**
 * Brings a candidate nearer to the values of its strategy. The correction solves a linear system whose constants are
 * the residuals, a strongly connected part of the strategy's chain at a time, so a state on no cycle takes one step.
 */
export class Evaluation {
  private readonly chain = new LinearSystem();
  private readonly part = new LinearSystem();
  private readonly finishing: FinishingOrder;
  /** For each row of the chain, its place in the finishing order. */
  private readonly position: Uint32Array;
  private readonly krylov: Krylov;
  private krylovHasFailed = false;

  constructor(
    private readonly candidate: Candidate,
    private readonly budget: Budget,
  ) {
    this.finishing = new FinishingOrder(this.chain, candidate.strategy.length);
    this.position = new Uint32Array(candidate.strategy.length);
    this.krylov = new Krylov(budget);
  }

  /** For a new component. */
  reset(): void {
    this.krylovHasFailed = false;
  }

  *run(): Steps<void> {
    const { candidate, chain, finishing, position } = this;
    const { from, to, problem } = candidate;
    const rows = to - from;
    for (let left = candidate.nudge < STIFF ? REFINEMENTS : 1; left > 0; left--) {
      chain.clear(rows, branchesBetween(problem, from, to));
      yield* forwards(rows, (first, end) => this.addToChain(from + first, from + end));
      this.budget.spend(chain.entries * 4 * COST.gain + rows * COST.visit);
      yield* finishing.find();
      yield* forwards(rows, (first, end) => {
        for (let place = first; place < end; place++) position[finishing.order[place]] = place;
      });
      // The constant of each row gives way to its correction.
      for (let place = 0; place < rows;) {
        place = this.solveSingles(place, Math.min(place + ROWS_BETWEEN_YIELDS, rows));
        if (place < rows && !finishing.endsPart[place]) place = yield* this.solvePart(place);
        yield;
      }
      yield* forwards(rows, (first, end) => {
        for (let row = first; row < end; row++) candidate.move(from + row, chain.constant[row]);
      });
    }
  }

  /** The nudge also leaks from each row, which keeps the system regular under any strategy. */
  private addToChain(first: number, end: number): void {
    const { candidate, chain } = this;
    const { strategy, weights, from, nudge } = candidate;
    const { branchStart, target, weight } = candidate.problem;
    const kept = 1 / (1 + nudge);
    for (let slot = first; slot < end; slot++) {
      const choice = strategy[slot];
      if (choice === HELD) {
        chain.endRow(1, 0);
        continue;
      }
      let exit = nudge;
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
        const next = target[branch];
        if (next >= from) chain.addEntry(next - from, weights[weight[branch]] * kept);
        else if (next !== REWARD) exit += weights[weight[branch]];
      }
      // Noise cancels round a cycle. Leaving out a part of it would upset a stiff chain by more than it mends.
      chain.endRow(exit, candidate.residual(slot, nudge < STIFF));
    }
  }

  /** Goes along the finishing order as long as each row is a part of its own, and says how far it got. */
  private solveSingles(first: number, end: number): number {
    const { rowStart, column, weight, constant, exit } = this.chain;
    const { order, endsPart } = this.finishing;
    let place = first;
    for (; place < end && endsPart[place]; place++) {
      const row = order[place];
      let sum = constant[row];
      let leaving = exit[row];
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        if (column[entry] === row) continue;
        sum += weight[entry] * constant[column[entry]];
        leaving += weight[entry];
      }
      constant[row] = sum / leaving;
    }
    return place;
  }

  /** Solves the part that starts at a place in the finishing order, and gives the place after it. */
  private *solvePart(start: number): Steps<number> {
    const { chain, part } = this;
    const { order, endsPart } = this.finishing;
    const rows = endsPart.indexOf(1, start) + 1 - start;
    part.clear(rows, chain.entries);
    yield* forwards(rows, (first, end) => this.addToPart(start, first, end));
    this.budget.spend(rows * COST.visit);
    const scale = normalise(part.constant, rows);
    const solution = scale > 0 && (yield* this.solutionOfPart());
    yield* forwards(rows, (first, end) => {
      for (let row = first; row < end; row++)
        chain.constant[order[start + row]] = solution ? solution[row] * scale : 0;
    });
    return start + rows;
  }

  private addToPart(start: number, first: number, end: number): void {
    const { part, position } = this;
    const { rowStart, column, weight, constant, exit } = this.chain;
    const { order } = this.finishing;
    for (let place = start + first; place < start + end; place++) {
      const row = order[place];
      let sum = constant[row];
      let leaving = exit[row];
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        const next = position[column[entry]];
        if (next >= start) {
          part.addEntry(next - start, weight[entry]);
        } else {
          sum += weight[entry] * constant[column[entry]];
          leaving += weight[entry];
        }
      }
      part.endRow(leaving, sum);
    }
  }

  private *solutionOfPart(): Steps<ArrayLike<number>> {
    const { part, krylov } = this;
    const isSmall = part.rows <= MAX_ELIMINATED;
    if (isSmall && (this.candidate.nudge < STIFF || this.krylovHasFailed)) return yield* this.eliminate();
    const solution = yield* krylov.solve(part, ROUGHLY, isSmall ? KRYLOV_STEPS.small : KRYLOV_STEPS.large);
    if (solution) return solution;
    if (!isSmall) throw new GivingUp('a Krylov solve does not converge');
    this.krylovHasFailed = true;
    return yield* this.eliminate();
  }

  private eliminate(): Steps<number[]> {
    const { rows, rowStart, column, weight, exit, constant } = this.part;
    const listed = Array.from({ length: rows }, (_, row) => ({
      targets: Array.from(column.subarray(rowStart[row], rowStart[row + 1])),
      weights: Array.from(weight.subarray(rowStart[row], rowStart[row + 1])),
      exit: exit[row],
      constant: constant[row],
    }));
    return eliminateStates(listed, new Doubles(this.budget));
  }
}

/** Divides the first entries by their greatest magnitude, so that no square underflows, and gives that. */
function normalise(vector: Float64Array, length: number): number {
  let scale = 0;
  for (let index = 0; index < length; index++) scale = Math.max(scale, Math.abs(vector[index]));
  for (let index = 0; index < length && scale > 0; index++) vector[index] /= scale;
  return scale;
}
