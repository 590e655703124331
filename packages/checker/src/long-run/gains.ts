import { endComponents, type EndComponents, type Steps } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import { ceilingOf } from '../answer/discrete.ts';
import type { LongRunQuery, Mdp } from '../reduce/query.ts';
import { accountsOf, Cutter, type Accounts } from './component.ts';
import { extremesOf, type Extremes } from './extremes.ts';
import { roundComponent, roundTable, type Rounded, type RoundedTable } from './rounded.ts';

/** A larger component is kept, as several ways may be at work on it. */
const SHARED_STATES = 1000;

/** The maximal end components of an MDP, and what is known of the gain of each. That only ever tightens. */
export class Gains {
  readonly known: Interval[] = [];
  private readonly rounded = new Map<number, Rounded>();
  private table?: RoundedTable;

  private constructor(
    readonly mdp: Mdp,
    readonly query: LongRunQuery,
    readonly ends: EndComponents,
    readonly extremes: Extremes,
    readonly cutter: Cutter,
  ) {}

  static *of(mdp: Mdp, query: LongRunQuery): Steps<Gains> {
    const ends = yield* endComponents(mdp.graph, mdp.everyState());
    if (!ends) throw new Error('a finite MDP has an end component');
    const accounts = yield* accountsOf(mdp, query);
    const extremes = yield* extremesOf(mdp, query, accounts, ends);
    const gains = new Gains(mdp, query, ends, extremes, yield* Cutter.of(mdp, query.optimum, accounts, ends));
    const any = Interval.between(Rational.ZERO, ceilingOf(query));
    for (let index = 0; index < ends.count; index++) {
      const extreme = extremes.isZero[index]
        ? Interval.ZERO
        : extremes.isOne[index]
          ? Interval.ONE
          : undefined;
      gains.known.push(extreme ?? gains.ofSingle(index, accounts) ?? any);
      if (index % 1024 === 1023) yield;
    }
    return gains;
  }

  /** Every run ends up in some end component, so this holds the value of every state. */
  get hull(): Interval {
    return this.known.reduce((hull, gain, index, all) => (gain === all[index - 1] ? hull : hull.hull(gain)));
  }

  tighten(index: number, bounds: Interval): void {
    this.known[index] = this.known[index].intersect(bounds);
  }

  *component(index: number): Steps<Rounded> {
    this.table ??= yield* roundTable(this.mdp.table.values);
    const component =
      this.rounded.get(index) ?? (yield* roundComponent(yield* this.cutter.cut(index), this.table));
    if (component.graph.states > SHARED_STATES) this.rounded.set(index, component);
    return component;
  }

  /** A component of one state earns by its best loop. */
  private ofSingle(index: number, { rate, earnings }: Accounts): Interval | undefined {
    const states = this.cutter.statesOf(index);
    if (states.length > 1) return undefined;
    const [state] = states;
    const { graph, table } = this.mdp;
    const loops: Interval[] = [];
    for (let choice = graph.choiceStart[state]; choice < graph.choiceStart[state + 1]; choice++) {
      if (!this.ends.inner[choice]) continue;
      let reward = 0;
      for (let branch = graph.branchStart[choice]; branch < graph.branchStart[choice + 1]; branch++)
        reward = table.sum(reward, table.product(rate[branch], earnings[branch]));
      loops.push(table.values[reward]);
    }
    return loops.reduce((first, second) => first[this.query.optimum](second));
  }
}
