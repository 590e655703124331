import type { Matrix } from './matrix-builder.ts';
import { UNEXPLORED } from './origins.ts';
import type { Search } from './search.ts';

/** How much of a model is wanted. Without either limit, all of it. */
export interface Extent {
  /** The states at this distance from the start need not be expanded. */
  readonly depth?: number;
  /** At most this many states, or the initial ones if they are more. */
  readonly states?: number;
}

/** Some of the rows of a search, as a matrix in which every state has a choice. */
export interface Cut extends Matrix {
  /** By reward, what each branch earns. */
  readonly earned: readonly Uint32Array[];
  readonly frontier?: Uint8Array;
  readonly depth: number;
}

const ROWS_BETWEEN_YIELDS = 1 << 14;

/** The first rows of a search, as many as the extent allows. The states that they only lead to get a self-loop. */
export function* cutOut(search: Search, extent: Extent): Generator<void, Cut> {
  const { matrix, guide, isComplete, store } = search;
  const fits = isComplete && store.count <= (extent.states ?? Infinity);
  if (fits && !guide) return { ...matrix.finish(), depth: Infinity };
  const { rows, states, depth } = yield* measure(search, fits ? {} : extent);

  const rowOf = new Int32Array(states).fill(-1);
  for (let row = 0; row < rows; row++) rowOf[guide ? guide.order[row] : row] = row;
  const from = matrix.finish();
  const choices = from.choiceStart[rows] + states - rows;
  const branches = from.branchStart[from.choiceStart[rows]] + states - rows;
  const choiceStart = new Uint32Array(states + 1);
  const branchStart = new Uint32Array(choices + 1);
  const origin = new Uint32Array(choices);
  const target = new Uint32Array(branches);
  const probability = new Uint32Array(branches);
  const earned = from.earned.map(() => new Uint32Array(branches));
  const frontier = new Uint8Array(states);

  for (let state = 0, choice = 0, branch = 0; state < states; choiceStart[++state] = choice) {
    if (state % ROWS_BETWEEN_YIELDS === 0) yield;
    const row = rowOf[state];
    if (row < 0) {
      frontier[state] = 1;
      target[branch] = state;
      probability[branch++] = 1;
      origin[choice++] = UNEXPLORED;
      branchStart[choice] = branch;
      continue;
    }
    for (let source = from.choiceStart[row]; source < from.choiceStart[row + 1]; source++) {
      for (let at = from.branchStart[source]; at < from.branchStart[source + 1]; at++, branch++) {
        target[branch] = from.target[at];
        probability[branch] = from.probability[at];
        for (let reward = 0; reward < earned.length; reward++)
          earned[reward][branch] = from.earned[reward][at];
      }
      origin[choice++] = from.origin[source];
      branchStart[choice] = branch;
    }
  }
  const arrays = { choiceStart, branchStart, origin, target, probability, earned };
  return rows === states ? { ...arrays, depth: Infinity } : { ...arrays, frontier, depth };
}

/** States are numbered as they are found, so the first rows lead to the first states and to no others. */
function* measure(
  search: Search,
  { depth: maxDepth = Infinity, states: maxStates = Infinity }: Extent,
): Generator<void, { rows: number; states: number; depth: number }> {
  const { choiceStart, branchStart, target } = search.matrix;
  let [rows, states, depth] = [0, search.initialStates, 0];
  for (let levelEnd = states; rows < search.rows && depth < maxDepth;) {
    let found = states;
    for (let branch = branchStart[choiceStart[rows]]; branch < branchStart[choiceStart[rows + 1]]; branch++)
      found = Math.max(found, target[branch] + 1);
    if (found > Math.max(maxStates, search.initialStates)) break;
    states = found;
    if (++rows === levelEnd && !search.guide) [depth, levelEnd] = [depth + 1, states];
    if (rows % ROWS_BETWEEN_YIELDS === 0) yield;
  }
  return { rows, states, depth };
}
