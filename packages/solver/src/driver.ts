import { solveEpochs, type Kept } from './epochs.ts';
import type { Kernel, KernelSetup } from './kernel.ts';
import { solveOvi } from './ovi.ts';
import { Pacer } from './pacer.ts';
import type { Problem } from './problem.ts';
import { solveInRounds } from './rounds.ts';
import { Run, type Ending } from './run.ts';
import { setUp, startBounds, trivialBounds } from './setup.ts';
import { SolverError, type Engine, type Solution, type SolveOptions, type Solver } from './solver.ts';
import type { Variant, VariantStatus } from './solver.ts';
import { solveSvi } from './svi.ts';
import { validateProblem } from './validate.ts';
import type { Screen } from './validate-rows.ts';
import { describeVariant, isPaperVariant, sameVariant } from './variants.ts';

function solveUnbounded(run: Run, problem: Problem, { variant, resume }: SolveOptions): Promise<Ending> {
  if (variant.method === 'svi') return solveSvi(run, startBounds(problem, resume));
  if (problem.startUpper ?? resume) run.kernel.write(0, 1, startBounds(problem, resume));
  if (variant.method === 'auto') return solveInRounds(run);
  if (variant.method === 'ovi') return solveOvi(run);
  run.begin();
  return run.finish();
}

async function drive(run: Run, problem: Problem, options: SolveOptions): Promise<Solution> {
  const { ending, ...kept }: { ending: Ending } & Kept = problem.epochs
    ? await solveEpochs(run, problem, problem.epochs, options.history)
    : { ending: await solveUnbounded(run, problem, options) };
  run.close(ending);
  const bounds = run.proven();
  const met = options.goal.kind === 'width' ? 'converged' : 'decided';
  const status = ending === 'goal' ? met : ending === 'end' ? 'stalled' : ending;
  return { status, bounds, sweeps: run.sweeps, ...kept };
}

function checkAvailable(engine: Engine, variants: readonly VariantStatus[], variant: Variant): void {
  const status = variants.find((other) => sameVariant(other, variant));
  if (status?.available) return;
  const name = describeVariant(variant);
  const fault = status ? `cannot run ${name}: ${status.reason}` : `has no variant ${name}`;
  throw new SolverError('unavailable', `the ${engine} engine ${fault}`);
}

/** JavaScript engines report a failed allocation of an array or of WebAssembly memory as a RangeError. */
function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && /alloc|memory|array length/i.test(error.message);
}

/** An engine's part in solving one problem. `open` sees only a valid problem and an available variant. */
export interface Session {
  readonly screen?: Screen;
  open(setup: KernelSetup): Kernel;
}

/** Makes a `Solver` of an engine's kernels. */
export function createSolver(
  engine: Engine,
  variants: readonly VariantStatus[],
  begin: () => Session | Promise<Session>,
): Solver {
  const solve: Solver['solve'] = async (problem, options, onProgress, signal) => {
    let kernel: Kernel | undefined;
    try {
      const pacer = new Pacer(signal);
      checkAvailable(engine, variants, options.variant);
      const session = await begin();
      const used = validateProblem(problem, options, session.screen);
      if (problem.epochs?.series && isPaperVariant(options.variant)) {
        const name = describeVariant(options.variant);
        throw new SolverError(
          'unavailable',
          `${name} cannot sum over epochs, as this bound in continuous time needs: use auto`,
        );
      }
      await pacer.giveWay();
      const setup = await setUp(problem, used, options, pacer);
      if (!setup) {
        const bounds = options.resume ?? trivialBounds(problem, options.variant.precision);
        return { status: 'cancelled', bounds, sweeps: 0 };
      }
      kernel = session.open(setup);
      return await drive(new Run(kernel, setup, options, pacer, onProgress), problem, options);
    } catch (error) {
      throw isOutOfMemory(error)
        ? new SolverError('limit', 'there is not enough memory to solve the problem')
        : error;
    } finally {
      kernel?.dispose();
    }
  };
  return { engine, variants, solve };
}
