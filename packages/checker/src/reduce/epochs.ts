import type { Horizon } from './stage.ts';

/**
 * Works through the epochs of a horizon in any representation of values, keeping only as many as a branch can
 * reach back. `solve` gets the earlier epochs, latest first, the last standing for all before it. The result
 * is the last `keep` epochs in the same form.
 */
export function* walkEpochs<L>(
  { count, reach }: Horizon,
  before: readonly L[],
  keep: number,
  solve: (earlier: readonly L[]) => Generator<void, L>,
  equal: (first: L, second: L) => boolean,
): Generator<void, readonly L[]> {
  const depth = Math.max(reach, keep, 1);
  const layers = before.slice(0, depth);
  // Once an epoch equals all that it read, so does every later one.
  for (let epoch = 0, unchanged = 0; epoch < count && unchanged < depth; epoch++) {
    const layer = yield* solve(layers);
    unchanged = equal(layer, layers[0]) ? unchanged + 1 : 0;
    layers.unshift(layer);
    if (layers.length > depth) layers.pop();
    yield;
  }
  return layers;
}

/** The epoch that a branch of positive cost reads. */
export function layerAt<L>(earlier: readonly L[], cost: number): L {
  return earlier[Math.min(cost, earlier.length) - 1];
}
