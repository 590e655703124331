import {
  Components,
  endComponents,
  evidentChances,
  finish,
  greatestChances,
  leastChances,
  TwoWayGraph,
} from './index.ts';

/** A state is a list of choices, and a choice a list of targets. */
export function graphOf(states) {
  const starts = (lists) => {
    let total = 0;
    return Uint32Array.from([0, ...lists.map((list) => (total += list.length))]);
  };
  return new TwoWayGraph({
    choiceStart: starts(states),
    branchStart: starts(states.flat()),
    target: Uint32Array.from(states.flat(2)),
  });
}

export function reachable(successors, from) {
  const seen = new Set([from]);
  for (const state of seen) for (const next of successors(state)) seen.add(next);
  return seen;
}

export const maskOf = (flags) => flags && Uint8Array.from(flags, Number);

export function chancesOf(graph, optimum, goal, stay?, usable?) {
  const chance = finish(evidentChances(maskOf(goal), maskOf(stay)));
  const components = finish(Components.of(graph, { settled: chance }));
  finish(
    optimum === 'min'
      ? leastChances(components, chance)
      : greatestChances(components, chance, { usable: maskOf(usable) }),
  );
  return chance;
}

export function endComponentsOf(states, inside, usable?) {
  return (
    finish(endComponents(graphOf(states), maskOf(inside), maskOf(usable))) ?? {
      count: 0,
      component: new Int32Array(states.length).fill(-1),
      inner: new Uint8Array(states.flat().length),
    }
  );
}
