import { componentsWith, endComponents, union, type Graph, type Mask, type Steps } from '@pincer/graph';
import { InputError, type LtlPath, type Span } from '@pincer/language';
import { Automaton, negation } from '@pincer/ltl';
import { PairMap } from '@pincer/statespace';
import type { Satisfying } from '../answer/truth.ts';
import { pairUp, type Memory, type Pairs } from '../reduce/pairs.ts';
import type { Product } from '../result.ts';
import type { Run } from '../run.ts';
import { readStates, type Reading } from './letters.ts';

const BYTES = { state: 60, branch: 16 };

/** What a product is made of. */
export interface Factors {
  readonly run: Run;
  readonly graph: Graph;
  readonly frontier?: Mask;
  readonly path: LtlPath;
  readonly atoms: readonly Satisfying[];
  readonly isNegated: boolean;
  readonly roots: Uint32Array;
  /** Leaves out all that lies further off than the nearest pair in which the formula is settled as true. */
  readonly stopsAtSuccess?: boolean;
  readonly at: Span;
}

/** The products that accept the runs which surely satisfy a formula, and those which may. With all atoms known they are one. */
export function* productsOf(factors: Factors): Steps<Record<keyof Satisfying, Product>> {
  const surely = yield* productOf(factors, false);
  const isKnown = factors.atoms.every((atom) => atom.surely === atom.possibly);
  return { surely, possibly: isKnown ? surely : yield* productOf(factors, true) };
}

/** The pairs from which the formula may be made sure, whatever lies beyond the frontier. */
export function possibleGoal({ goal, unexplored }: Product): Mask {
  return unexplored ? union(goal, unexplored) : goal;
}

export function* productOf(factors: Factors, isHopeful: boolean): Steps<Product> {
  const { graph, frontier, path, atoms, isNegated } = factors;
  const automaton = new Automaton(isNegated ? negation(path.formula) : path.formula);
  const reading = yield* readStates(graph.choiceStart.length - 1, atoms, isHopeful);
  let pairs = yield* explore(factors, automaton, reading);

  // A run ends up in an end component, and loses nothing by waiting until then with its jump.
  const waiting = maskOf(pairs, (memory) => automaton.mayJump(memory));
  const lasting = waiting.includes(1) ? yield* endComponents(pairs.graph, waiting) : undefined;
  if (lasting) {
    const { index } = pairs;
    const isLasting = (at: number): boolean => at >= 0 && lasting.component[at] >= 0;
    pairs = yield* explore(factors, automaton, reading, (state, memory) =>
      isLasting(index.get(state, memory)) ? automaton.jumps(memory) : [],
    );
  }

  const isOpen = (memory: number, state: number): boolean =>
    frontier?.[state] === 1 && automaton.verdict(memory) === undefined;
  const unexplored = frontier && maskOf(pairs, isOpen);
  const inside = maskOf(pairs, (memory, state) => automaton.mayLast(memory) && !isOpen(memory, state));
  const ends = yield* endComponents(pairs.graph, inside);
  const isAccepting = maskOf(pairs, (memory) => automaton.isAccepting(memory));
  const goal = componentsWith(
    pairs.graph,
    ends,
    Uint8Array.from(pairs.graph.owner, (owner) => isAccepting[owner]),
  );
  return {
    ...pairs,
    automaton,
    names: path.names,
    isNegated,
    isAccepting,
    ends,
    goal,
    unexplored: unexplored?.includes(1) ? unexplored : undefined,
  };
}

function maskOf({ state, memory }: Pairs, holds: (memory: number, state: number) => boolean): Mask {
  const mask = new Uint8Array(state.length);
  for (let at = 0; at < mask.length; at++) mask[at] = holds(memory[at], state[at]) ? 1 : 0;
  return mask;
}

/** In a pair, the automaton has read the state already. */
function* explore(
  { run, graph, frontier, roots, stopsAtSuccess, at }: Factors,
  automaton: Automaton,
  { letters, letterOf }: Reading,
  jumps?: Memory['jumps'],
): Steps<Pairs> {
  const steps = new PairMap();
  let hasSucceeded = false;
  const read = (memory: number, state: number): number => {
    const known = steps.get(memory, letterOf[state]);
    if (known >= 0) return known;
    const next = automaton.step(memory, letters[letterOf[state]]);
    hasSucceeded ||= stopsAtSuccess === true && automaton.verdict(next) === true;
    return steps.add(memory, letterOf[state], next);
  };
  const rules: Memory = {
    start: (state) => read(0, state),
    after: (memory, branch) => read(memory, graph.target[branch]),
    isOver: (state, memory) =>
      hasSucceeded || frontier?.[state] === 1 || automaton.verdict(memory) !== undefined,
    jumps,
  };
  const { maxStates } = run.settings;
  const { maxBytes = Infinity } = run.environment;
  let limit = '';
  const pairs = yield* pairUp(graph, roots, rules, (states, branches) => {
    if (states > maxStates) limit = `has more than ${maxStates} states`;
    else if (states * BYTES.state + branches * BYTES.branch > maxBytes) limit = 'does not fit in memory';
    return limit === '';
  });
  if (pairs) return pairs;
  const cause = `the product of the model and this formula's automaton ${limit}; try smaller constants or bounds`;
  throw InputError.of('limit', cause, at);
}
