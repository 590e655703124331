import { FIRST_STATE, SolverError } from '@pincer/solver';
import type { Bounds, Problem, Progress, Sample, SolveOptions, Solver } from '@pincer/solver';

/**
 * Tells the user that the companion has gone, and whether WebAssembly would go on from all the bounds reached or start
 * again. It resolves if they want that; to decline, they cancel.
 */
export type OfferWasm = (startsAgain: boolean) => Promise<void>;

/**
 * Solves on the companion until that goes away, and from then on, given an offer, in WebAssembly.
 * The state space and the problem
 * never left the worker. Of the companion's bounds only those that it reported are left: the traced ones.
 * WebAssembly also takes the problems that an older companion does not know.
 */
export function withFailover(companion: Solver, wasm: Solver, offer?: OfferWasm): Solver {
  let hasGone = false;
  let isBypassed = false;
  return {
    get engine() {
      return hasGone || isBypassed ? wasm.engine : companion.engine;
    },
    variants: companion.variants,
    async solve(problem, options, onProgress, signal) {
      let last: Sample | undefined;
      isBypassed = Boolean(companion.lacksSeries && (problem.epochs?.series ?? options.trail));
      if (!hasGone && !isBypassed) {
        const watch = (progress: Progress): void => {
          last = progress.samples.at(-1) ?? last;
          onProgress?.(progress);
        };
        try {
          return await companion.solve(problem, options, watch, signal);
        } catch (error) {
          if (!offer || !(error instanceof SolverError && error.code === 'disconnected')) throw error;
          await Promise.race([offer(!isAllReported(problem, options)), aborted(signal)]);
        }
        hasGone = !signal?.aborted;
      }

      // WebAssembly has each method in one format only.
      const variant = { method: options.variant.method, isa: 'default', precision: 'double' } as const;
      const resume = problem.epochs ? undefined : provenSoFar(problem, options, last);
      const done = last?.sweep ?? 0;
      const onLater = ({ samples, epoch }: Progress): void =>
        onProgress?.({
          epoch,
          samples: samples.map((sample) => ({ ...sample, sweep: sample.sweep + done })),
        });
      const solution = await wasm.solve(problem, { ...options, variant, resume }, onLater, signal);
      return { ...solution, sweeps: solution.sweeps + done };
    },
  };
}

/** A report bounds only the last epoch of a bounded problem, from which no run can go on. */
function isAllReported({ epochs, choiceStart }: Problem, { traced }: SolveOptions): boolean {
  const states = new Set(traced.filter((slot) => slot >= FIRST_STATE));
  return !epochs && states.size === choiceStart.length - 1 - FIRST_STATE;
}

function aborted(signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) resolve();
    signal?.addEventListener('abort', () => resolve(), { once: true });
  });
}

/** The bounds that the solving started from, with those of the last sample, whose doubles are rounded outwards. */
function provenSoFar(problem: Problem, { resume, traced }: SolveOptions, last?: Sample): Bounds | undefined {
  if (!last) return resume;
  const slots = problem.choiceStart.length - 1;
  const lower = resume?.lower.slice() ?? new Float64Array(slots);
  const upper = resume?.upper.slice() ?? new Float64Array(slots).fill(problem.ceiling);
  lower.set([0, 1, 1]);
  upper.set([0, 1, 1]);
  traced.forEach((slot, index) => {
    lower[slot] = last.bounds.lower[index];
    upper[slot] = last.bounds.upper[index];
  });
  return { lower, upper };
}
