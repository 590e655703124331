// The exact solution of a sketch by strategy iteration in rationals. It shares no code with the engines.
import { Rational } from '@pincer/numeric';
import { FIRST_STATE } from '@pincer/solver';
import type { Branch, Sketch } from '../../packages/solver/src/problem.fixture.ts';

const { ZERO, ONE } = Rational;
const CONSTANTS = [ZERO, ONE, ONE];

/** The value of a branch's target if it is no unknown of this epoch. */
type Known = (branch: Branch) => Rational | undefined;

/** Gauss–Jordan elimination. A strategy that leaves with probability 1 needs no pivoting. */
function evaluate(chosen: readonly (readonly Branch[])[], known: Known): Rational[] {
  const size = chosen.length;
  const rows = chosen.map((choice, state) => {
    const row = Array.from({ length: size + 1 }, (_, column) => (column === state ? ONE : ZERO));
    for (const branch of choice) {
      const value = known(branch);
      if (value) row[size] = row[size].add(branch.weight.multiply(value));
      else row[branch.to - FIRST_STATE] = row[branch.to - FIRST_STATE].subtract(branch.weight);
    }
    return row;
  });
  for (let pivot = 0; pivot < size; pivot++) {
    const scaled = rows[pivot].map((entry) => entry.divide(rows[pivot][pivot]));
    rows.forEach((row, state) => {
      rows[state] =
        state === pivot ? scaled : row.map((entry, at) => entry.subtract(row[pivot].multiply(scaled[at])));
    });
  }
  return [...CONSTANTS, ...rows.map((row) => row[size])];
}

/** The first choices must form a strategy that leaves with probability 1. */
function optimise({ states, optimum }: Sketch, known: Known): Rational[] {
  const better = optimum === 'min' ? -1 : 1;
  let chosen = states.map((state) => state[0]);
  for (;;) {
    const values = evaluate(chosen, known);
    const valueOf = (choice: readonly Branch[]) =>
      choice.reduce(
        (sum, branch) => sum.add(branch.weight.multiply(known(branch) ?? values[branch.to])),
        ZERO,
      );
    const improved = chosen.map((old, state) =>
      states[state].reduce(
        (best, choice) => (valueOf(choice).compare(valueOf(best)) === better ? choice : best),
        old,
      ),
    );
    if (improved.every((choice, state) => choice === chosen[state])) return values;
    chosen = improved;
  }
}

/** The values of all slots in each epoch, latest first, with those before the first; one entry if unbounded. */
export function solveExactly(sketch: Sketch, earlier?: Rational[][]): Rational[][] {
  const zeros = [...CONSTANTS, ...sketch.states.map(() => ZERO)];
  const before = sketch.epochs?.before?.map(({ lower }) =>
    [...lower].map((value) => Rational.fromNumber(value)),
  );
  const layers = earlier ?? before ?? [zeros];
  const known: Known = ({ to, cost }) =>
    cost ? layers[Math.min(cost, layers.length) - 1][to] : CONSTANTS[to];
  for (let epoch = 0; epoch < (sketch.epochs?.count ?? 1); epoch++) layers.unshift(optimise(sketch, known));
  return layers;
}
