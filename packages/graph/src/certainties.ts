import { Attractor } from './attractor.ts';
import { Place } from './component-search.ts';
import type { Components, Visitor } from './components.ts';
import { setBits, type Graph, type Mask } from './graph.ts';
import { Pruning, SHUNNED } from './pruning.ts';
import { forwards, type Steps } from './steps.ts';

/** What the graph says of an optimal probability: Prob0, Prob1 or neither. It is made of the two bits below. */
export const Chance = { unknown: 0, zero: 1, one: 2, between: 3 } as const;
const BELOW_ONE = SHUNNED;
const ABOVE_ZERO = 2;

/** The chances that need no search, of reaching `goal` by way of `stay`, which by default is every state. */
export function* evidentChances(goal: Mask, stay?: Mask): Steps<Uint8Array> {
  const chance = new Uint8Array(goal.length);
  yield* forwards(goal.length, (from, to) => noteEvident(chance, goal, stay, from, to));
  return chance;
}

function noteEvident(chance: Uint8Array, goal: Mask, stay: Mask | undefined, from: number, to: number): void {
  for (let state = from; state < to; state++) {
    if (goal[state] !== 0) chance[state] = Chance.one;
    else if (stay !== undefined && stay[state] === 0) chance[state] = Chance.zero;
  }
}

/** Fills in the unknown chances of the least probability. The components have just the known states settled. */
export function leastChances(components: Components, chance: Uint8Array): Steps<void> {
  return components.visit(new Least(components, chance));
}

/** The same for the greatest probability. With `usable`, it only tells `one` from the rest. */
export function greatestChances(components: Components, chance: Uint8Array, usable?: Mask): Steps<void> {
  return components.visit(new Greatest(components, chance, usable));
}

abstract class ChanceSearch implements Visitor {
  /** Whether the goal is certain in all states so far. So it is in the next, unless that is on a cycle. */
  protected isAllSure: boolean;

  constructor(
    protected readonly whole: Components,
    protected readonly chance: Uint8Array,
    /** The bit that a state has if one of its choices has it. For the other bit, all must. */
    private readonly bySome: number,
    protected readonly usable: Mask | undefined,
  ) {
    this.isAllSure = usable === undefined && !chance.includes(Chance.zero);
  }

  abstract several(components: Components, from: number, to: number): Steps<boolean>;

  singles({ workspace, order, place }: Components, from: number, to: number): void {
    const { choiceStart, branchStart, target } = workspace.graph;
    const { chance, bySome, usable } = this;
    let { isAllSure } = this;
    for (let position = from; position < to; position++) {
      const state = order[position] | 0;
      if (isAllSure && place[position] === Place.acyclic) chance[state] = Chance.one;
      if (chance[state] !== Chance.unknown) continue;
      let some = 0;
      let all = BELOW_ONE | ABOVE_ZERO;
      for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
        let ahead = 0;
        if (usable === undefined || usable[choice] !== 0) {
          for (
            let branch = branchStart[choice] | 0, end = branchStart[choice + 1] | 0;
            branch < end;
            branch++
          ) {
            ahead |= chance[target[branch]];
          }
        }
        // A choice that only loops never arrives.
        if (ahead === 0) ahead = Chance.zero;
        some |= ahead;
        all &= ahead;
      }
      chance[state] = (some & bySome) | all;
      if (chance[state] !== Chance.one) isAllSure = false;
    }
    this.isAllSure = isAllSure;
  }

  protected addBits(
    { order, workspace }: Components,
    from: number,
    to: number,
    bits: number,
  ): Iterable<void> {
    if (bits !== Chance.one) this.isAllSure = false;
    return workspace.cover(from, to, (start, end) => setBits(this.chance, bits, order, start, end));
  }
}

class Least extends ChanceSearch {
  private readonly unavoidable: Attractor;

  constructor(whole: Components, chance: Uint8Array) {
    super(whole, chance, BELOW_ONE, undefined);
    this.unavoidable = new Attractor(whole.workspace, { flags: chance, bit: ABOVE_ZERO, needs: 'every' });
  }

  /** If one state of a component may miss the goal, each may: by going there first. */
  *several(components: Components, from: number, to: number): Steps<boolean> {
    const { workspace, order } = components;
    const { graph } = workspace;
    // In a Markov chain, every way out of a component is taken from each of its states.
    const isChain = graph.choiceStart.length === graph.branchStart.length;
    let ahead: number = Chance.one;
    if (isChain || !this.isAllSure) {
      ahead = 0;
      yield* workspace.cover(from, to, (start, end) => {
        if (ahead !== Chance.between) ahead |= chancesAhead(graph, this.chance, order, start, end);
      });
    }
    if (isChain || (ahead & ABOVE_ZERO) === 0) {
      yield* this.addBits(components, from, to, ahead || Chance.zero);
    } else {
      const avoiding = yield* this.unavoidable.grow(order, from, to);
      if (avoiding > 0 || (ahead & BELOW_ONE) !== 0) yield* this.addBits(components, from, to, BELOW_ONE);
    }
    return false;
  }
}

function chancesAhead(
  { choiceStart, branchStart, target }: Graph,
  chance: Uint8Array,
  order: Uint32Array,
  from: number,
  to: number,
): number {
  let ahead = 0;
  for (let position = from; position < to; position++) {
    const state = order[position] | 0;
    const end = branchStart[choiceStart[state + 1]] | 0;
    for (let branch = branchStart[choiceStart[state]] | 0; branch < end; branch++)
      ahead |= chance[target[branch]];
  }
  return ahead;
}

class Greatest extends ChanceSearch {
  private pruning?: Pruning;

  constructor(whole: Components, chance: Uint8Array, usable?: Mask) {
    super(whole, chance, ABOVE_ZERO, usable);
  }

  /**
   * The goal is certain in a part that is strongly connected by choices that risk nothing, if one of them leaves
   * it. And if one state of a whole component may reach the goal, each may.
   */
  *several(components: Components, from: number, to: number): Steps<boolean> {
    const { workspace, order } = components;
    if (this.isAllSure) {
      let ahead = 0;
      yield* workspace.cover(from, to, (start, end) => {
        ahead ||= chancesAhead(workspace.graph, this.chance, order, start, end);
      });
      yield* this.addBits(components, from, to, ahead || Chance.zero);
      return false;
    }
    const pruning = (this.pruning ??= new Pruning(workspace, this.chance, this.usable));
    yield* pruning.inspect(components, from, to);
    const { hasExit, isCut } = pruning;
    const hope = pruning.seen & ABOVE_ZERO;
    if (!hasExit || !isCut) {
      yield* this.addBits(components, from, to, hasExit ? Chance.one : BELOW_ONE | hope);
    } else if (components !== this.whole) {
      yield* pruning.split(components, from, to);
      return true;
    } else {
      const parts = components.copy(from, to);
      yield* pruning.split(parts, 0, to - from);
      yield* parts.visit(this, to - from);
      yield* this.addBits(components, from, to, hope);
    }
    return false;
  }
}
