import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Kernel, KernelSetup, Position, Screen, Variant } from '@pincer/solver';

export interface AddonKernel extends Kernel {
  advance(limit: number, milliseconds: number): Position;
  advanceInBackground(limit: number, milliseconds: number): Promise<Position>;
}

/** How `auto` goes about its work. kernel/sweeper.hpp explains the fields and has their defaults. */
export interface Tuning {
  readonly fuse: boolean;
  readonly wide: boolean;
  readonly threads?: number;
  readonly planAfter?: number;
  readonly pieceBranches?: number;
}

/** What binding/addon.cpp exports. A kernel reads the arrays of its setup in place. */
export interface Addon {
  readonly Kernel: new (setup: KernelSetup, tuning: Tuning) => AddonKernel;
  /** The first kind of operation that the variant does not round outwards, if any. */
  selfTest(variant: Variant, tuning: Tuning): string | undefined;
  readonly screen: Screen;
  readonly hasAvx512: boolean;
}

/** Looks upwards from this module, which is in native/src in a checkout and in apps/cli/dist in a bundle. */
export function findAddon(): string | undefined {
  for (let folder = dirname(fileURLToPath(import.meta.url)); ; folder = dirname(folder)) {
    const path = join(folder, 'native', 'build', 'Release', 'pincer.node');
    if (existsSync(path)) return path;
    // The package ends here, and a file further up is somebody else's.
    if (existsSync(join(folder, 'native', 'binding.gyp')) || folder === dirname(folder)) return undefined;
  }
}

export function loadAddon(path = findAddon()): Addon | undefined {
  try {
    return path === undefined ? undefined : (createRequire(import.meta.url)(path) as Addon);
  } catch {
    // It was built for another system, or its build was cut short.
    return undefined;
  }
}
