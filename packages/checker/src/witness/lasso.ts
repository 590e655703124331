import { endOf, shortestPath, type Graph, type Path, type Steps } from '@pincer/graph';
import { NO_SOURCE } from '../reduce/pairs.ts';
import type { Product } from '../result.ts';

/** A path of the model. With `loop`, its branches from that position on repeat for ever. */
export interface Lasso {
  readonly path: Path;
  readonly loop?: number;
}

/** A run that the product accepts from its first pair: a finite one if some path settles the formula, whatever follows. */
export function* acceptedRun(model: Graph, product: Product): Steps<Lasso | undefined> {
  const { graph, automaton, memory, goal, isAccepting, source } = product;
  const root = Uint32Array.of(0);
  const [start] = product.state;
  const followed = ({ branches }: Path): number[] =>
    branches.map((branch) => source[branch]).filter((branch) => branch !== NO_SOURCE);

  const finite = yield* shortestPath(graph, root, (pair) => automaton.verdict(memory[pair]) === true);
  if (finite) return { path: { start, branches: followed(finite) } };
  const stem = yield* shortestPath(graph, root, (pair) => goal[pair] === 1 && isAccepting[pair] === 1);
  const knot = stem && endOf(graph, stem);
  const cycle =
    knot !== undefined && (yield* shortestPath(graph, Uint32Array.of(knot), (pair) => pair === knot, 1));
  return stem && cycle ? shortened(model, start, followed(stem), followed(cycle)) : undefined;
}

/** The same infinite path, without the rounds that only the automaton needed. */
function shortened({ target }: Graph, start: number, stem: number[], cycle: number[]): Lasso {
  const repeatsAfter = (period: number): boolean =>
    cycle.length % period === 0 && cycle.every((branch, at) => target[branch] === target[cycle[at % period]]);
  let period = 1;
  while (!repeatsAfter(period)) period++;
  const branches = [...stem, ...cycle.slice(0, period)];
  const stateAt = (position: number): number => (position > 0 ? target[branches[position - 1]] : start);
  let loop = stem.length;
  while (loop > 0 && stateAt(loop - 1) === stateAt(loop - 1 + period)) loop--;
  return { path: { start, branches: branches.slice(0, loop + period) }, loop };
}
