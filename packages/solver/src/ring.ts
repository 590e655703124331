import type { KernelSetup } from './kernel.ts';
import { FIRST_STATE, type Problem } from './problem.ts';

type Ring = Pick<KernelSetup, 'epochs' | 'layers' | 'reach' | 'lag' | 'wraps'>;

/** The layers that a problem needs, so as to keep `history` epochs too. */
export function ringOf({ epochs, target }: Problem, history = 0): Ring {
  if (!epochs) return { epochs: 0, layers: 1, reach: 0, lag: 0, wraps: false };
  let least = Infinity;
  let greatest = 0;
  for (let branch = 0; branch < target.length; branch++) {
    // The constants are the same in every layer.
    if (target[branch] < FIRST_STATE) continue;
    least = Math.min(least, epochs.cost[branch]);
    greatest = Math.max(greatest, epochs.cost[branch]);
  }
  // From this cost on, even the last epoch reads the last entry of `before`.
  const reach = Math.min(greatest, epochs.count - 1 + epochs.before.length);
  const lag = least >= 1 && reach === 1 ? 1 : 0;
  // A series reads epoch −1 even if no branch does.
  const layers = Math.max(reach + 1, history, epochs.series ? 2 : 1);
  return { epochs: epochs.count, layers, reach, lag, wraps: reach > lag };
}

/** Folds the costs into the targets. */
export function sourcesOf({ epochs, target, choiceStart }: Problem, ring: Ring): Uint32Array {
  if (!epochs || !ring.wraps) return target;
  const slots = choiceStart.length - 1;
  const source = target.slice();
  for (let branch = 0; branch < source.length; branch++) {
    const cost = Math.min(epochs.cost[branch], ring.reach);
    if (cost > 0) source[branch] += (ring.layers - cost) * slots;
  }
  return source;
}
