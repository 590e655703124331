import type { Product, ShownProduct } from '@pincer/checker';
import { isChain } from '@pincer/language';
import type { StateSpace } from '@pincer/statespace';
import { assignmentsText, counted } from '../../text/format.ts';
import { choiceNames } from '../states/choice-names.ts';
import type { Spelling } from '../states/spelling.ts';
import { range } from '../states/state-details.ts';
import { conditionText } from './conditions.ts';

/** Nobody follows a larger drawing. */
const MOST = { atoms: 8, states: 40, pairs: 80, branches: 240 };
const LONGEST_CHANCE = 9;

/** A graph with its words, before it has any geometry. */
export interface Chart {
  /** One without a line of text is the dot of a choice. */
  readonly nodes: readonly {
    readonly lines: readonly string[];
    readonly isStart?: boolean;
    readonly isAccepting?: boolean;
    readonly isWinning?: boolean;
  }[];
  readonly edges: readonly {
    readonly from: number;
    readonly to: number;
    readonly label: string;
    readonly isJump?: boolean;
    readonly isWinning?: boolean;
  }[];
}

/** Why a chart is not drawn. */
export type TooLarge = string;

export function memoryName(memory: number): string {
  return `q${memory}`;
}

/** Walks the whole automaton, over all letters. Its rejecting sink is left out, unless it starts there. */
export function automatonChart({ automaton, names }: Product): Chart | TooLarge {
  if (names.length > MOST.atoms) return `This formula has more than ${MOST.atoms} conditions.`;
  const letters = range(0, 2 ** names.length).map((bits) => {
    const isTrue = names.map((_, atom) => ((bits >> atom) & 1) === 1);
    return { isTrue, isFalse: isTrue.map((truth) => !truth) };
  });
  const drawn = [0];
  const nodeOf = (state: number): number =>
    drawn.includes(state) ? drawn.indexOf(state) : drawn.push(state) - 1;
  const edges: Chart['edges'][number][] = [];
  for (const [from, state] of drawn.entries()) {
    if (drawn.length > MOST.states) return `This automaton has more than ${MOST.states} states.`;
    const leading = new Map<number, Set<number>>();
    letters.forEach((letter, bits) => {
      const next = automaton.step(state, letter);
      if (automaton.verdict(next) !== false) leading.set(next, (leading.get(next) ?? new Set()).add(bits));
    });
    for (const [next, own] of leading)
      edges.push({ from, to: nodeOf(next), label: conditionText(own, names) });
    for (const next of automaton.jumps(state))
      edges.push({ from, to: nodeOf(next), label: 'ε', isJump: true });
  }
  const nodes = drawn.map((state) => ({
    lines: [memoryName(state)],
    isStart: state === 0,
    isAccepting: automaton.isAccepting(state),
  }));
  return { nodes, edges };
}

/** Under `E` and `A` each branch is a choice, and has no probability. */
export function productChart(product: ShownProduct, space: StateSpace, spell: Spelling): Chart | TooLarge {
  const { graph, state, memory, source, goal, ends, isAccepting, isOfPaths } = product;
  const { choiceStart, branchStart, target } = graph;
  if (graph.states > MOST.pairs || target.length > MOST.branches)
    return `This product has ${counted(graph.states, 'state')} and ${counted(target.length, 'branch', 'branches')}.`;
  const nodes: Chart['nodes'][number][] = range(0, graph.states).map((pair) => ({
    lines: [assignmentsText(space.valuation(state[pair])), memoryName(memory[pair])],
    isStart: pair < space.initialStates,
    isAccepting: isAccepting[pair] === 1,
    isWinning: goal[pair] === 1,
  }));
  const edges: Chart['edges'][number][] = [];
  for (let pair = 0; pair < graph.states; pair++) {
    const own = range(space.choiceStart[state[pair]], space.choiceStart[state[pair] + 1]);
    const names = isChain(space.model.type)
      ? []
      : choiceNames(
          space.model,
          own.map((choice) => space.originOf(choice)),
        );
    for (const [position, choice] of range(choiceStart[pair], choiceStart[pair + 1]).entries()) {
      const branches = range(branchStart[choice], branchStart[choice + 1]);
      const isWinning = goal[pair] === 1 && ends?.inner[choice] === 1;
      const to = target[branches[0]];
      if (source[branches[0]] < 0 || isOfPaths) {
        const isJump = source[branches[0]] < 0 && to !== pair;
        if (!edges.some((edge) => edge.from === pair && edge.to === to))
          edges.push({ from: pair, to, label: isJump ? 'ε' : '', isJump, isWinning });
        continue;
      }
      const name = names.at(position)?.brief ?? '';
      const hasDot = branches.length > 1 && (name !== '' || choiceStart[pair + 1] - choiceStart[pair] > 1);
      const from = hasDot ? nodes.push({ lines: [], isWinning }) - 1 : pair;
      if (hasDot) edges.push({ from: pair, to: from, label: name, isWinning });
      for (const branch of branches) {
        const chance = space.numbers[space.probability[source[branch]]];
        edges.push({
          from,
          to: target[branch],
          label: branches.length > 1 ? spell(chance, LONGEST_CHANCE) : name,
          isWinning,
        });
      }
    }
  }
  return { nodes, edges };
}
