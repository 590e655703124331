import { forwards, sweepOrder, type Steps } from '@pincer/graph';
import type { Interval } from '@pincer/numeric';
import { FIRST_STATE, type Problem } from '@pincer/solver';
import type { Equations } from './equations.ts';

export type Arranged = Omit<Problem, 'optimum' | 'ceiling'> & Pick<Equations, 'cost' | 'slot' | 'choiceOf'>;

/** Renumbers the slots component by component, and keeps only the numbers that are used. */
export function* arrange(equations: Equations, table: readonly Interval[]): Steps<Arranged> {
  const { slot } = equations;
  const free = equations.cost && new Uint8Array(equations.cost.length);
  yield* forwards(free?.length ?? 0, (from, to) => {
    for (let branch = from; free && branch < to; branch++) free[branch] = equations.cost?.[branch] ? 0 : 1;
  });
  const { order, runStart, cyclic } = yield* sweepOrder(equations, FIRST_STATE, free);
  const inOrder = order ? yield* permuted(equations, order) : equations;

  const { choiceStart, branchStart, target, weight, cost, choiceOf } = inOrder;
  const numbers: Interval[] = [];
  const renumbered = new Uint32Array(table.length);
  yield* forwards(weight.length, (from, to) => {
    for (let branch = from; branch < to; branch++) {
      weight[branch] = (renumbered[weight[branch]] ||= numbers.push(table[weight[branch]])) - 1;
    }
  });
  return {
    choiceStart,
    branchStart,
    target,
    weight,
    numbers,
    componentStart: runStart,
    cyclic,
    cost,
    slot,
    choiceOf,
  };
}

/** Copies the equations in the given order of slots, and rewrites their `slot` in place. */
function* permuted(old: Equations, order: Uint32Array): Steps<Equations> {
  const position = new Uint32Array(order.length);
  yield* forwards(order.length, (from, to) => {
    for (let index = from; index < to; index++) position[order[index]] = index;
  });
  const { slot } = old;
  yield* forwards(slot.length, (from, to) => {
    for (let state = from; state < to; state++) if (slot[state] >= 0) slot[state] = position[slot[state]];
  });

  const choiceStart = new Uint32Array(old.choiceStart.length);
  const branchStart = new Uint32Array(old.branchStart.length);
  const choiceOf = new Uint32Array(old.choiceOf.length);
  const target = new Uint32Array(old.target.length);
  const weight = new Uint32Array(old.weight.length);
  const cost = old.cost && new Uint32Array(old.cost.length);
  yield* forwards(order.length, (from, to) => {
    for (
      let index = from, choices = choiceStart[from], branches = branchStart[choices];
      index < to;
      index++
    ) {
      for (let choice = old.choiceStart[order[index]]; choice < old.choiceStart[order[index] + 1]; choice++) {
        for (let branch = old.branchStart[choice]; branch < old.branchStart[choice + 1]; branch++) {
          if (cost && old.cost) cost[branches] = old.cost[branch];
          target[branches] = position[old.target[branch]];
          weight[branches++] = old.weight[branch];
        }
        choiceOf[choices] = old.choiceOf[choice];
        branchStart[++choices] = branches;
      }
      choiceStart[index + 1] = choices;
    }
  });
  return { choiceStart, branchStart, target, weight, cost, slot, choiceOf };
}
