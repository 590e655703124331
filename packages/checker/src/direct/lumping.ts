import type { Rational } from '@pincer/numeric';
import { COST } from '../budget.ts';
import type { Fractions } from './arithmetic.ts';
import { eliminateStates, type Row } from './state-elimination.ts';

const MIN_STATES = 64;
const MAX_ROUNDS = 32;

/**
 * Solves a chain exactly, first merging the states that behave alike (its coarsest lumping). Symmetric
 * protocols have dense chains, which take cubic time to eliminate, but few kinds of state.
 */
export function* solveChainExactly(
  rows: readonly Row<Rational>[],
  numbers: Fractions,
): Generator<void, Rational[]> {
  let blockOf = rows.map(() => 0);
  for (let round = 0, blocks = 0; rows.length >= MIN_STATES && round < MAX_ROUNDS; round++) {
    const signatures = new Map<string, number>();
    const lumped: Row<Rational>[] = [];
    const refined: number[] = [];
    for (const [state, row] of rows.entries()) {
      const merged = rowOverBlocks(row, blockOf);
      const signature = [blockOf[state], row.exit, row.constant, ...merged.targets, ...merged.weights].join();
      if (!signatures.has(signature)) signatures.set(signature, lumped.push(merged) - 1);
      refined.push(signatures.get(signature) as number);
      numbers.budget.spend(2 * COST.entry * (2 + row.targets.length) + signature.length);
      numbers.budget.check(rows.length, row.constant.bits);
      yield;
    }
    // Blocks are numbered by their first states, so a partition that did not split has kept its numbers.
    if (lumped.length === blocks) {
      const values = yield* eliminateStates(lumped, numbers);
      return blockOf.map((block) => values[block]);
    }
    if (lumped.length > rows.length / 2) break;
    blocks = lumped.length;
    blockOf = refined;
  }
  return yield* eliminateStates(rows, numbers);
}

function rowOverBlocks(row: Row<Rational>, blockOf: readonly number[]): Row<Rational> {
  const sums = new Map<number, Rational>();
  row.targets.forEach((to, index) =>
    sums.set(blockOf[to], sums.get(blockOf[to])?.add(row.weights[index]) ?? row.weights[index]),
  );
  const targets = [...sums.keys()].sort((a, b) => a - b);
  return { ...row, targets, weights: targets.map((block) => sums.get(block) as Rational) };
}
