import { Rational } from '@pincer/numeric';
import { ONE, REWARD, ZERO, type Problem } from '@pincer/solver';
import { isStage, slotCount, type Stage } from '../reduce/stage.ts';
import { layerAt, walkEpochs } from '../reduce/epochs.ts';

export const ABOVE_ZERO = 1;
export const BELOW_ONE = 2;

/**
 * For each slot, whether its value is above 0 and, for a probability, whether it is below 1: the last `keep`
 * epochs, latest first. No arithmetic is needed, so thresholds 0 and 1 never end up unknown.
 */
export function* qualities({ problem, horizon }: Stage, keep = 1): Generator<void, readonly Uint8Array[]> {
  // Without epochs, the states whose value is 0 or 1 have been given the constant slots.
  if (!horizon) return [withConstants(new Uint8Array(slotCount(problem)).fill(ABOVE_ZERO | BELOW_ONE))];
  const { earlier, source, cost, reach } = horizon;
  const layers = isStage(earlier)
    ? yield* qualities(earlier, reach)
    : [
        earlier.map(
          ({ upper }) =>
            (upper.sign > 0 ? ABOVE_ZERO : 0) | (upper.compare(Rational.ONE) < 0 ? BELOW_ONE : 0),
        ),
      ];
  return yield* walkEpochs<Uint8Array>(
    horizon,
    layers.map((layer) => Uint8Array.from(source, (index) => layer[index])),
    keep,
    (previous) => solveEpoch(problem, cost, previous),
    (first, second) => first.every((quality, slot) => quality === second[slot]),
  );
}

function withConstants(layer: Uint8Array): Uint8Array {
  layer[ZERO] = BELOW_ONE;
  layer[ONE] = layer[REWARD] = ABOVE_ZERO;
  return layer;
}

/** No strategy stays in a component, so both facts are least fixed points. */
function* solveEpoch(
  problem: Problem,
  cost: Uint32Array,
  earlier: readonly Uint8Array[],
): Generator<void, Uint8Array> {
  const { choiceStart, branchStart, target, componentStart, cyclic, optimum } = problem;
  const bySome = optimum === 'max' ? ABOVE_ZERO : BELOW_ONE;
  const layer = withConstants(new Uint8Array(slotCount(problem)));
  for (let component = 0; component < cyclic.length; component++) {
    for (let changed = true; changed;) {
      changed = false;
      for (let slot = componentStart[component]; slot < componentStart[component + 1]; slot++) {
        let some = 0;
        let all = ABOVE_ZERO | BELOW_ONE;
        for (let choice = choiceStart[slot]; choice < choiceStart[slot + 1]; choice++) {
          let quality = 0;
          for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
            quality |= (cost[branch] === 0 ? layer : layerAt(earlier, cost[branch]))[target[branch]];
          }
          some |= quality;
          all &= quality;
        }
        const quality = (some & bySome) | all;
        changed ||= cyclic[component] === 1 && quality !== layer[slot];
        layer[slot] = quality;
      }
      if (changed) yield;
    }
  }
  return layer;
}
