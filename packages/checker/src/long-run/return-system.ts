import { forwards, type Steps } from '@pincer/graph';
import { COST, type Budget } from '../budget.ts';
import type { Sweeping } from '../propose/krylov.ts';
import { LinearSystem } from '../propose/linear-system.ts';
import { Factors } from './factors.ts';
import type { Rounded } from './rounded.ts';
import type { Wells } from './wells.ts';

/** A chain as one well or several. */
export type Parts = Pick<Wells, 'well' | 'anchors' | 'takesTime'>;

/**
 * The equations x = constant − γ · time + P·x of a strategy's chain, with x = 0 at its anchor. For a given γ the other
 * rows are those of a chain that ends at the anchor. The anchor's row then gives γ: the constants over one return, by
 * the time of that return. Of several wells each has its own anchor and γ, and a branch to another counts as a loop.
 */
export class ReturnSystem implements Sweeping {
  readonly rows: number;
  /** Like every row but an anchor's, divided by `leaving`: the sum of its rates but for loops. */
  readonly constant: Float64Array;
  readonly leaving: Float64Array;
  /** For each well, γ as of the last sweep. */
  readonly gains: Float64Array;
  private readonly chain = new LinearSystem();
  private readonly step: Float64Array;
  /** By the factors: the time from each state to its anchor, and that of a return to each anchor. */
  private readonly timeLeft: Float64Array;
  private readonly returnTime: Float64Array;
  private factors?: Factors;

  private constructor(
    private readonly component: Rounded,
    private readonly strategy: Uint32Array,
    private readonly parts: Parts,
    private readonly budget: Budget,
  ) {
    this.rows = component.graph.states;
    [this.constant, this.leaving, this.step, this.timeLeft] = [0, 0, 0, 0].map(
      () => new Float64Array(this.rows),
    );
    [this.gains, this.returnTime] = [0, 0].map(() => new Float64Array(parts.anchors.length));
  }

  static *of(component: Rounded, strategy: Uint32Array, parts: Parts, budget: Budget): Steps<ReturnSystem> {
    const system = new ReturnSystem(component, strategy, parts, budget);
    system.chain.clear(system.rows, component.graph.target.length);
    yield* forwards(system.rows, (from, to) => system.addRows(from, to));
    budget.spend(system.entries * COST.gain);
    return system;
  }

  get entries(): number {
    return this.chain.entries + (this.factors?.entries ?? 0) + 4 * this.rows;
  }

  /** Says whether it has found factors within the work allowed. Sweeps need them. */
  *factorise(drop: number, allowed = Infinity): Steps<boolean> {
    const { timeLeft, leaving } = this;
    const { time } = this.component;
    const { well, anchors, takesTime } = this.parts;
    this.factors = yield* Factors.of(this.chain, drop, allowed, this.budget);
    if (!this.factors) return false;
    yield* forwards(this.rows, (from, to) => {
      for (let row = from; row < to; row++)
        timeLeft[row] = (takesTime[well[row]] ? time[row] : 1) / leaving[row];
    });
    anchors.forEach((anchor, own) => {
      this.returnTime[own] = timeLeft[anchor];
      timeLeft[anchor] = 0;
    });
    yield* this.factors.solve(timeLeft);
    anchors.forEach((anchor, own) => (this.returnTime[own] += this.after(anchor, timeLeft)));
    return true;
  }

  /** One step towards the solution, which complete factors take all the way. */
  *sweep(x: Float64Array, constant?: Float64Array): Steps<void> {
    const { rows, step, gains, returnTime } = this;
    const { anchors } = this.parts;
    yield* forwards(rows, (from, to) => this.findDefects(from, to, x, constant));
    for (const anchor of anchors) step[anchor] = -x[anchor];
    yield* (this.factors as Factors).solve(step);
    anchors.forEach((anchor, own) => {
      gains[own] =
        ((constant?.[anchor] ?? 0) + this.after(anchor, x) + this.after(anchor, step)) / returnTime[own];
    });
    yield* forwards(rows, (from, to) => this.advance(from, to, x));
  }

  private findDefects(from: number, to: number, x: Float64Array, constant?: Float64Array): void {
    const { rowStart, column, weight } = this.chain;
    const { step } = this;
    for (let row = from, entry = rowStart[from] | 0; row < to; row++) {
      let sum = constant ? constant[row] : 0;
      for (const end = rowStart[row + 1] | 0; entry < end; entry++) sum += weight[entry] * x[column[entry]];
      step[row] = sum - x[row];
    }
  }

  private advance(from: number, to: number, x: Float64Array): void {
    const { step, gains, timeLeft } = this;
    const { well } = this.parts;
    for (let row = from; row < to; row++) x[row] += step[row] - gains[well[row]] * timeLeft[row];
  }

  private addRows(from: number, to: number): void {
    const { chain, strategy } = this;
    const { well, anchors } = this.parts;
    const { graph, rate, value } = this.component;
    const { branchStart, target } = graph;
    for (let row = from; row < to; row++) {
      const own = well[row];
      const anchor = anchors[own];
      const first = branchStart[strategy[row]];
      const end = row === anchor ? first : branchStart[strategy[row] + 1];
      let exit = row === anchor ? 1 : 0;
      let leaving = exit;
      for (let branch = first; branch < end; branch++)
        if (target[branch] !== row && well[target[branch]] === own) leaving += value[rate[branch]];
      for (let branch = first; branch < end; branch++) {
        const next = target[branch];
        if (next === anchor) exit += value[rate[branch]] / leaving;
        else if (next !== row && well[next] === own) chain.addEntry(next, value[rate[branch]] / leaving);
      }
      chain.endRow(exit, 0);
      this.leaving[row] = leaving;
    }
  }

  /** The mean of a vector one step after an anchor. */
  private after(anchor: number, vector: Float64Array): number {
    const { graph, rate, value } = this.component;
    const { well } = this.parts;
    const choice = this.strategy[anchor];
    let sum = 0;
    for (let branch = graph.branchStart[choice]; branch < graph.branchStart[choice + 1]; branch++) {
      const next = graph.target[branch];
      if (well[next] === well[anchor]) sum += value[rate[branch]] * vector[next];
    }
    return sum;
  }
}
