import { AUTO, createSolver, isPaperVariant, isSound, SolverError, VARIANTS } from '@pincer/solver';
import type { Kernel, KernelSetup, Solver, Variant } from '@pincer/solver';
import { loadAddon, type Addon, type Tuning } from './addon.ts';

/** Up to this size, the first instant of a slice runs in place, as that is quicker than starting a thread. */
const SMALL_BRANCHES = 10_000;
/** So does a slice that visits no more branches than these, as between two early samples, for at most this long. */
const BRIEF = { branches: 2 ** 20, milliseconds: 3 };

function rethrow(error: unknown): never {
  const { code, message } = error as NodeJS.ErrnoException;
  throw code === 'invalid' || code === 'limit' ? new SolverError(code, message) : error;
}

function translated<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    rethrow(error);
  }
}

function openKernel(addon: Addon, setup: KernelSetup, tuning: Tuning): Kernel {
  const kernel = translated(() => new addon.Kernel(setup, { ...tuning, threads: setup.threads }));
  const isSmall = setup.source.length <= SMALL_BRANCHES;
  const briefUpdates = (BRIEF.branches * setup.choiceStart.length) / setup.source.length;
  let updates = 0;
  return {
    begin: (pass) => translated(() => kernel.begin(pass)),
    async advance(limit, milliseconds) {
      const isBrief = limit - updates <= briefUpdates;
      try {
        let position =
          isBrief || isSmall ? kernel.advance(limit, isBrief ? BRIEF.milliseconds : 0) : undefined;
        if (!position || position.stop === 'time')
          position = await kernel.advanceInBackground(limit, milliseconds);
        updates = position.updates;
        return position;
      } catch (error) {
        rethrow(error);
      }
    },
    write: (from, to, bounds) => translated(() => kernel.write(from, to, bounds)),
    read: (layer, into, slots) => translated(() => kernel.read(layer, into, slots)),
    readTrail: (into) => translated(() => kernel.readTrail(into)),
    dispose: () => kernel.dispose(),
  };
}

/** A solver on the addon, which behaves as if the CPU lacked the `masked` features: `avx512`, `avx2` or `fma`. */
export function createNativeSolver(
  addon: Addon,
  masked: readonly string[],
  thresholds: Pick<Tuning, 'planAfter' | 'pieceBranches'> = {},
): Solver {
  const tuning = { ...thresholds, fuse: !masked.includes('fma'), wide: !masked.includes('avx2') };
  const obstacle = (variant: Variant): string | undefined => {
    if (variant.isa !== 'default' && process.arch !== 'x64') return 'it needs an x86-64 CPU';
    if (variant.isa === 'avx512' && (!addon.hasAvx512 || masked.includes('avx512'))) {
      return 'this CPU has no AVX-512';
    }
    if (!isSound(variant)) return undefined;
    // SVI uses the arithmetic of `auto` without FMA, and OVI its very sweep.
    const fuse = tuning.fuse && variant.method !== 'svi';
    const fault = addon.selfTest(isPaperVariant(variant) ? variant : AUTO, { ...tuning, fuse });
    return fault && `it rounded ${fault} wrongly in the self-test`;
  };
  const variants = VARIANTS.map((variant) => {
    const reason = obstacle(variant);
    const status = { engine: 'native' as const, ...variant, sound: isSound(variant), available: !reason };
    return reason ? { ...status, reason } : status;
  });
  return createSolver('native', variants, () => ({
    screen: addon.screen,
    open: (setup) => openKernel(addon, setup, tuning),
  }));
}

/** The native engine, self-tested; undefined when the addon is missing or cannot be loaded. */
export function loadNativeSolver(): Solver | undefined {
  const addon = loadAddon();
  const masked = (process.env.PINCER_MASK_CPU ?? '').toLowerCase().split(/[\s,]+/);
  return addon && createNativeSolver(addon, masked);
}
