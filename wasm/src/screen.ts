import type { Screen } from '@pincer/solver';
import type { Arena } from './arena.ts';

/** Screens a problem in the memory where it is then solved. */
export function screenIn(arena: Arena): Screen {
  return ({ choiceStart, branchStart, target, weight, componentStart, cyclic, epochs }, weights, used) => {
    const { instance } = arena;
    const [choices, branches, from, by] = [choiceStart, branchStart, target, weight].map((array) =>
      arena.copy(array),
    );
    instance.setRows(choiceStart.length - 1, choices, branches, from, by, arena.copyPairs(weights));
    instance.setComponents(cyclic.length, arena.copy(componentStart), arena.copy(cyclic));
    const marks = arena.copy(used);
    if (!instance.screen(used.length, epochs ? arena.copy(epochs.cost) : 0, marks)) return false;
    used.set(arena.bytesAt(marks, used.length));
    return true;
  };
}
