import { createSolver, isSound, SolverError, VARIANTS, type Solver } from '@pincer/solver';
import { Arena } from './arena.ts';
import { WasmKernel } from './kernel.ts';
import { instantiate, type Instance } from './module.ts';
import { screenIn } from './screen.ts';

/** Memory cannot shrink, so an instance that has grown beyond this is dropped after its run. */
const KEPT_BYTES = 2 ** 22;

/** The WebAssembly engine. It rejects with a `SolverError` where WebAssembly with SIMD cannot run. */
export async function loadWasmSolver(): Promise<Solver> {
  let idle: Instance | undefined = await instantiate().catch((error: unknown) => {
    throw new SolverError('unavailable', `the wasm engine needs WebAssembly with SIMD: ${String(error)}`);
  });
  const variants = VARIANTS.filter(({ isa, precision }) => isa === 'default' && precision === 'double').map(
    (variant) => ({ engine: 'wasm' as const, ...variant, sound: isSound(variant), available: true }),
  );
  return createSolver('wasm', variants, async () => {
    const reused = idle;
    idle = undefined;
    const instance = reused ?? (await instantiate());
    const arena = new Arena(instance);
    const dispose = (): void => {
      if (instance.memory.buffer.byteLength <= KEPT_BYTES) idle = instance;
    };
    return { screen: screenIn(arena), open: (setup) => new WasmKernel(arena, setup, dispose) };
  });
}
