import { Place } from './component-search.ts';
import type { Components, Visitor } from './components.ts';
import { setBits, type Graph, type Mask } from './graph.ts';
import { forwards, type Steps } from './steps.ts';

/** What the graph says of an optimal probability: Prob0, Prob1 or neither. It is made of the two bits below. */
export const Chance = { unknown: 0, zero: 1, one: 2, between: 3 } as const;
export const BELOW_ONE = 1;
export const ABOVE_ZERO = 2;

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

/** Fills in the unknown chances, component by component. */
export abstract class ChanceSearch implements Visitor {
  /** Whether the goal is certain in all states so far. So it is in the next, unless that is on a cycle. */
  protected isAllSure: boolean;

  constructor(
    protected readonly chance: Uint8Array,
    /** The bit that a state has if one of its choices has it. For the other bit, all must. */
    private readonly bySome: number,
  ) {
    this.isAllSure = !chance.includes(Chance.zero);
  }

  abstract several(components: Components, from: number, to: number): Steps<boolean>;

  singles(components: Components, from: number, to: number): void {
    this.settleSingles(components, from, to, undefined);
  }

  protected settleSingles(
    { workspace, order, place }: Components,
    from: number,
    to: number,
    usable: Mask | undefined,
  ): void {
    const { choiceStart, branchStart, target } = workspace.graph;
    const { chance, bySome } = this;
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

  /** The bits of all states that a component leads out to. */
  protected *chancesAhead({ order, workspace }: Components, from: number, to: number): Steps<number> {
    const most = this.isAllSure ? Chance.one : Chance.between;
    let ahead = 0;
    yield* workspace.cover(from, to, (start, end) => {
      if (ahead !== most) ahead |= chancesOfTargets(workspace.graph, this.chance, order, start, end);
    });
    return ahead;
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

function chancesOfTargets(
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
