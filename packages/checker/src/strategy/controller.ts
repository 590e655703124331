import { canReach, intersection, type Steps } from '@pincer/graph';
import { NO_SOURCE } from '../reduce/pairs.ts';
import type { Controller, Product } from '../result.ts';

/** Turns choices that head for the goal of a product into a strategy for the model, whose memory is the automaton's state. */
export function* controllerOf(product: Product, choices: Uint32Array, initial: number): Steps<Controller> {
  const { graph, automaton, names, ends, goal, source } = product;
  const { choiceStart, branchStart, target } = graph;
  if (ends) {
    // Within an accepting end component, a run stays and heads for an accepting state again and again.
    const accepting = intersection(goal, product.isAccepting);
    ends.inner.forEach((isInner, choice) => {
      if (isInner && accepting[graph.owner[choice]]) choices[graph.owner[choice]] = choice;
    });
    yield* canReach(graph, accepting, goal, ends.inner, choices);
  }

  const takesNoStep = (pair: number): boolean => source[branchStart[choices[pair]]] === NO_SOURCE;
  const pairs: number[] = [];
  const position = new Int32Array(graph.states).fill(-1);
  /** A jump is taken on arrival. */
  const nodeOf = (entered: number): number => {
    const pair = takesNoStep(entered) ? target[branchStart[choices[entered]]] : entered;
    if (position[pair] < 0) position[pair] = pairs.push(pair) - 1;
    return position[pair];
  };
  const nextOf = (pair: number): number[] =>
    takesNoStep(pair)
      ? []
      : Array.from(target.subarray(branchStart[choices[pair]], branchStart[choices[pair] + 1]), nodeOf);
  for (let root = 0; root < initial; root++) nodeOf(root);
  for (let node = 0; node < pairs.length; node++) {
    nextOf(pairs[node]);
    if (node % 1024 === 0) yield;
  }
  return {
    size: pairs.length,
    memories: () => Array.from({ length: automaton.size }, (_, memory) => automaton.describe(memory, names)),
    isNegated: product.isNegated,
    node(node) {
      const pair = pairs[node];
      const [state, memory] = [product.state[pair], product.memory[pair]];
      return { state, memory, choice: choices[pair] - choiceStart[pair], next: nextOf(pair) };
    },
  };
}
