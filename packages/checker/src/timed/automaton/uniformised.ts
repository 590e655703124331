import { forwards, type Steps } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { FIRST_STATE, REWARD, type Problem } from '@pincer/solver';
import type { Automaton } from './automaton.ts';
import type { Region } from './region.ts';

/** How a number of the model becomes a weight: as it is, over the uniform rate, or as what that leaves of 1. */
const Use = { plain: 0, rate: 1, idle: 2 } as const;
const USES = 3;

/**
 * One tick of a uniform clock, as an epoch. The immediate states choose by the values that the Markovian ones had in
 * the epoch before, and then each Markovian state takes one of its branches or idles. Only the numbers depend on the rate.
 */
export class Uniformised {
  readonly cost: Uint32Array;
  /** Whether any state has more than one choice. */
  readonly hasChoices: boolean;

  private constructor(
    private readonly rows: Omit<Problem, 'numbers' | 'ceiling' | 'optimum'>,
    cost: Uint32Array,
    private readonly uses: readonly { readonly use: number; readonly value: Interval }[],
  ) {
    this.cost = cost;
    this.hasChoices = rows.branchStart.length - 1 > rows.choiceStart.length - 1 - FIRST_STATE;
  }

  static *of(automaton: Automaton, region: Region, earnings?: Uint32Array): Steps<Uniformised> {
    const { immediate, markovian, componentStart, cyclic } = region;
    const writer = new Writer(automaton, region, earnings);
    yield* forwards(immediate.length, (from, to) => {
      for (let index = from; index < to; index++) writer.addImmediate(immediate[index]);
    });
    yield* forwards(markovian.length, (from, to) => {
      for (let index = from; index < to; index++) writer.addMarkovian(markovian[index]);
    });
    const { cost, ...rows } = writer.finish();
    return new Uniformised({ ...rows, componentStart, cyclic }, cost, writer.uses);
  }

  /** The greatest rate at which a state is left. */
  get fastest(): Rational {
    return this.uses.reduce(
      (most, { use, value }) => (use === Use.idle ? most.max(value.upper) : most),
      Rational.ZERO,
    );
  }

  /** The rate must be above `fastest`. */
  *at(rate: Rational, optimum: Optimum, ceiling: number): Steps<Problem> {
    const uniform = Interval.exactly(rate);
    const numbers: Interval[] = [];
    for (const { use, value } of this.uses) {
      const share = use === Use.plain ? value : value.divide(uniform);
      if (numbers.push(use === Use.idle ? Interval.ONE.subtract(share) : share) % 256 === 0) yield;
    }
    return { ...this.rows, numbers, optimum, ceiling };
  }
}

/** Its arrays are sized for the whole automaton, as pages that are never written take no memory. */
class Writer {
  readonly uses: { use: number; value: Interval }[] = [];
  /** By index in the table and use, the weight plus 1. */
  private weights = new Uint32Array(0);
  private readonly choiceStart: Uint32Array;
  private readonly branchStart: Uint32Array;
  private readonly target: Uint32Array;
  private readonly weight: Uint32Array;
  private readonly cost: Uint32Array;
  private readonly firstMarkovian: number;
  private slots = FIRST_STATE;
  private choices = 0;
  private branches = 0;

  constructor(
    private readonly automaton: Automaton,
    private readonly region: Region,
    private readonly earnings?: Uint32Array,
  ) {
    const { branchStart, target } = automaton.mdp.graph;
    const branches = target.length + 2 * branchStart.length;
    this.firstMarkovian = FIRST_STATE + region.immediate.length;
    this.choiceStart = new Uint32Array(this.firstMarkovian + region.markovian.length + 1);
    this.branchStart = new Uint32Array(branchStart.length);
    this.target = new Uint32Array(branches);
    this.weight = new Uint32Array(branches);
    this.cost = new Uint32Array(branches);
  }

  addImmediate(state: number): void {
    const { mdp, rates } = this.automaton;
    const { choiceStart, branchStart, target } = mdp.graph;
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++)
        this.addBranch(this.region.slot[target[branch]], rates.branch[branch], Use.plain);
      this.endChoice(choice, Use.plain);
    }
    this.choiceStart[++this.slots] = this.choices;
  }

  addMarkovian(state: number): void {
    const { mdp, rates } = this.automaton;
    const { choiceStart, branchStart, target } = mdp.graph;
    const choice = choiceStart[state];
    let hasLoop = false;

    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
      const to = this.region.slot[target[branch]];
      if (to === this.slots) hasLoop = true;
      else this.addBranch(to, rates.branch[branch], Use.rate);
    }
    const leaving = hasLoop ? this.rateOfLeaving(choice) : rates.exit[state];
    this.addBranch(this.slots, leaving, Use.idle);
    this.endChoice(choice, Use.rate);
    this.choiceStart[++this.slots] = this.choices;
  }

  finish(): Pick<Problem, 'choiceStart' | 'branchStart' | 'target' | 'weight'> & { cost: Uint32Array } {
    return {
      choiceStart: this.choiceStart,
      branchStart: this.branchStart.subarray(0, this.choices + 1),
      target: this.target.subarray(0, this.branches),
      weight: this.weight.subarray(0, this.branches),
      cost: this.cost.subarray(0, this.branches),
    };
  }

  /** A loop is no different from idling, and need not hurry the clock. */
  private rateOfLeaving(choice: number): number {
    const { mdp, rates } = this.automaton;
    const { branchStart, target } = mdp.graph;
    let sum = 0;
    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
      if (this.region.slot[target[branch]] !== this.slots) sum = mdp.table.sum(sum, rates.branch[branch]);
    }
    return sum;
  }

  /** Adds what the choice earns: at once if it is immediate, and else in a unit of time. */
  private endChoice(choice: number, use: number): void {
    const { earnings } = this;
    if (earnings) {
      const { mdp, rates } = this.automaton;
      const { table, graph } = mdp;
      let sum = 0;
      for (let branch = graph.branchStart[choice]; branch < graph.branchStart[choice + 1]; branch++) {
        if (earnings[branch] !== 0)
          sum = table.sum(sum, table.product(rates.branch[branch], earnings[branch]));
      }
      if (sum !== 0) this.addBranch(REWARD, sum, use);
    }
    this.branchStart[++this.choices] = this.branches;
  }

  private addBranch(to: number, number: number, use: number): void {
    const key = USES * number + use;
    if (key >= this.weights.length) {
      const grown = new Uint32Array(2 * key + USES);
      grown.set(this.weights);
      this.weights = grown;
    }
    this.weights[key] ||= this.uses.push({ use, value: this.automaton.mdp.table.values[number] });
    this.target[this.branches] = to;
    this.cost[this.branches] = to >= this.firstMarkovian ? 1 : 0;
    this.weight[this.branches++] = this.weights[key] - 1;
  }
}
