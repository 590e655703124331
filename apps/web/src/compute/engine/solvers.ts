import type { Solver } from '@pincer/solver';
import { connectCompanion } from '@pincer/solver/wire';
import { loadWasmSolver } from '@pincer/wasm';
import { withFailover, type OfferWasm } from './failover.ts';

let wasm: Promise<Solver> | undefined;
let connected: { url: string; solver: Solver } | undefined;

async function companionAt(url: string): Promise<Solver | undefined> {
  if (connected?.url === url) return connected.solver;
  try {
    const solver: Solver = await connectCompanion(url, {
      onClose: () => {
        if (connected?.solver === solver) connected = undefined;
      },
    });
    connected = { url, solver };
    return solver;
  } catch {
    // The page watches the companion over a connection of its own, and says what is wrong with it.
    return undefined;
  }
}

/** The companion's solver if it answers at that address, else WebAssembly. Each result names its engine. */
export async function solverFor(url: string | undefined, offer?: OfferWasm): Promise<Solver> {
  const companion = url === undefined ? undefined : await companionAt(url);
  if (companion && !offer && !companion.lacksSeries) return companion;
  const fallback = await (wasm ??= loadWasmSolver());
  return companion ? withFailover(companion, fallback, offer) : fallback;
}
