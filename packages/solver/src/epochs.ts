import { allocateBounds } from './bounds.ts';
import type { Bounds, Epochs, Problem } from './problem.ts';
import { toleranceFor } from './rounds.ts';
import type { Ending, Run } from './run.ts';
import { trivialBounds } from './setup.ts';
import type { Solution, SolveOptions } from './solver.ts';

/** What a solution has of the epochs, beside the last. */
export type Kept = Pick<Solution, 'history' | 'trail' | 'sum'>;

/** The rows of the epochs that are done. Those that the kernel did not have to compute are like its last. */
function trailOf(run: Run, { slots, every }: NonNullable<SolveOptions['trail']>): Bounds {
  const { epoch } = run.position;
  const entries = (epochs: number) => Math.floor(epochs / every) * slots.length;
  const { lower, upper } = allocateBounds(entries(Math.max(epoch, run.epochsDone)), 'double');
  const computed = entries(run.epochsDone > 0 ? epoch + 1 : epoch);
  run.kernel.readTrail({ lower: lower.subarray(0, computed), upper: upper.subarray(0, computed) });
  const last = run.read(epoch % run.setup.layers, slots);
  for (let entry = computed; entry < lower.length; entry++) {
    lower[entry] = last.lower[entry % slots.length];
    upper[entry] = last.upper[entry % slots.length];
  }
  return { lower, upper };
}

/** Solves a bounded problem, and returns its last `keep` epochs unless it is cut short. */
export async function solveEpochs(
  run: Run,
  problem: Problem,
  { count, before }: Epochs,
  keep?: number,
): Promise<{ ending: Ending } & Kept> {
  const { layers, variant, goal, series, trail } = run.setup;
  // Epoch −k lies k layers before the end of the ring, and the earliest given fills the rest.
  before.slice(0, layers - 1).forEach((bounds, index) => {
    const layer = layers - 1 - index;
    run.kernel.write(index === before.length - 1 ? 1 : layer, layer + 1, bounds);
  });
  // If the kernel has stopped at a fixed point, its last epoch stands for all later ones.
  const read = (epoch: number, slots?: Uint32Array) =>
    run.read(((Math.min(epoch, run.position.epoch) % layers) + layers) % layers, slots);
  run.proven = (slots) =>
    run.epochsDone === count || run.position.epoch === count - 1
      ? read(count - 1, slots)
      : trivialBounds(problem, variant.precision, slots);

  run.begin({ tolerance: toleranceFor(goal) });
  const ending = await run.finish();
  const isDone = ending === 'goal' || ending === 'end';
  if (isDone) run.epochsDone = count;
  return {
    ending,
    ...(trail && { trail: trailOf(run, trail) }),
    ...(isDone && series && { sum: run.read(layers) }),
    ...(isDone &&
      keep !== undefined && { history: Array.from({ length: keep }, (_, age) => read(count - 1 - age)) }),
  };
}
