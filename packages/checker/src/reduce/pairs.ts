import { TwoWayGraph, type Graph, type Steps } from '@pincer/graph';
import { PairMap, withRoom } from '@pincer/statespace';
import { Mdp } from './query.ts';

/** The source of a branch that the graph does not have. */
export const NO_SOURCE = -1;
const BRANCHES_BETWEEN_YIELDS = 2048;

/** What is remembered of a path, as a number. */
export interface Memory {
  start(state: number): number;
  after(memory: number, branch: number): number;
  /** Whether nothing after this pair matters. It then only loops. */
  isOver(state: number, memory: number): boolean;
  /** The memories to which a strategy may change without a step. Each is a choice, after those of the state. */
  jumps?(state: number, memory: number): readonly number[];
}

/** The pairs of a state and a memory that can be reached from some roots, which come first. */
export interface Pairs {
  readonly graph: TwoWayGraph;
  readonly state: Uint32Array;
  readonly memory: Uint32Array;
  /** For each branch, the one that it follows, or `NO_SOURCE` for a loop or a jump. */
  readonly source: Int32Array;
  readonly index: PairMap;
}

/** Gives undefined as soon as they do not fit. */
export function* pairUp(
  shape: Graph,
  roots: Uint32Array,
  rules: Memory,
  fits: (states: number, branches: number) => boolean,
): Steps<Pairs | undefined> {
  const index = new PairMap();
  let [state, memory, choiceStart, branchStart, target] = Array.from(
    { length: 5 },
    () => new Uint32Array(roots.length + 1),
  );
  let source = new Int32Array(target.length);
  let [states, choices, branches] = [0, 0, 0];
  const numberOf = (original: number, remembered: number): number => {
    const known = index.get(original, remembered);
    if (known >= 0) return known;
    state = withRoom(state, states + 1);
    memory = withRoom(memory, states + 1);
    state[states] = original;
    memory[states] = remembered;
    return index.add(original, remembered, states++);
  };
  const addBranch = (to: number, followed: number): void => {
    target = withRoom(target, branches + 1);
    source = withRoom(source, branches + 1);
    target[branches] = to;
    source[branches++] = followed;
  };
  const endChoice = (): void => {
    branchStart = withRoom(branchStart, choices + 2);
    branchStart[++choices] = branches;
  };
  for (const root of roots) if (numberOf(root, rules.start(root)) % BRANCHES_BETWEEN_YIELDS === 0) yield;

  for (let at = 0, yielded = 0; at < states; at++) {
    if (!fits(states, branches)) return undefined;
    const own = state[at];
    const remembered = memory[at];
    if (rules.isOver(own, remembered)) {
      addBranch(at, NO_SOURCE);
      endChoice();
    } else {
      for (let choice = shape.choiceStart[own]; choice < shape.choiceStart[own + 1]; choice++) {
        for (let branch = shape.branchStart[choice]; branch < shape.branchStart[choice + 1]; branch++)
          addBranch(numberOf(shape.target[branch], rules.after(remembered, branch)), branch);
        endChoice();
      }
      for (const other of rules.jumps?.(own, remembered) ?? []) {
        addBranch(numberOf(own, other), NO_SOURCE);
        endChoice();
      }
    }
    choiceStart = withRoom(choiceStart, at + 2);
    choiceStart[at + 1] = choices;
    if (branches - yielded < BRANCHES_BETWEEN_YIELDS) continue;
    yielded = branches;
    yield;
  }

  return {
    graph: new TwoWayGraph({
      choiceStart: choiceStart.subarray(0, states + 1),
      branchStart: branchStart.subarray(0, choices + 1),
      target: target.subarray(0, branches),
    }),
    state: state.subarray(0, states),
    memory: memory.subarray(0, states),
    source: source.subarray(0, branches),
    index,
  };
}

/** What each branch has by the branch that it follows. */
export function carriedOver({ source }: Pairs, byBranch: Uint32Array, ofAdded: number): Uint32Array {
  const result = new Uint32Array(source.length);
  for (let branch = 0; branch < result.length; branch++)
    result[branch] = source[branch] === NO_SOURCE ? ofAdded : byBranch[source[branch]];
  return result;
}

/** In continuous time, that of the embedded MDP. */
export function pairedMdp(mdp: Mdp, pairs: Pairs): Mdp {
  function* probabilities(): Steps<Uint32Array> {
    return carriedOver(pairs, yield* mdp.probabilities(), 1);
  }
  return new Mdp(pairs.graph, probabilities, mdp.table);
}
