import { sameVariant, SolverError, type VariantStatus } from '@pincer/solver';
import { connectCompanion, DEFAULT_PORT, SOLVE_PATH } from '@pincer/solver/wire';
import { create } from 'zustand';
import { formatName, hasFormats, type Way } from '../text/naming.ts';
import { browserStore, remember } from '../work/browser-storage.ts';

const PORT_KEY = 'pincer.companion-port';
const RETRY_MILLISECONDS = { first: 500, longest: 8000 };

/** The companion marks the page that it serves. */
export const isServedByCompanion = document.querySelector('meta[name="pincer-companion"]') !== null;

export interface CompanionState {
  /** `connecting` is the first attempt only; later ones are made while it is `absent`. */
  readonly status: 'unpaired' | 'connecting' | 'connected' | 'absent';
  /** The port that a hosted copy pairs with. */
  readonly port: number;
  /** Where workers find the companion, while it is connected. */
  readonly url?: string;
  readonly variants: readonly VariantStatus[];
  /** Why a companion that answered cannot be used. */
  readonly refusal?: string;
}

export function isPort(port: number): boolean {
  return Number.isInteger(port) && port > 0 && port < 65536;
}

const rememberedPort = Number(browserStore.getItem(PORT_KEY));

export const useCompanion = create<CompanionState>(() => ({
  status: 'unpaired',
  port: isPort(rememberedPort) ? rememberedPort : DEFAULT_PORT,
  variants: [],
}));

let watching = new AbortController();

function stopWatching(status: CompanionState['status']): void {
  watching.abort();
  watching = new AbortController();
  useCompanion.setState({ status, url: undefined, variants: [], refusal: undefined });
}

/** Keeps a connection open only to know whether the companion is there, and tries again ever more rarely. */
async function watch(host: string): Promise<void> {
  stopWatching('connecting');
  const { signal } = watching;
  const url = `ws://${host}${SOLVE_PATH}`;
  for (let delay = RETRY_MILLISECONDS.first; !signal.aborted;) {
    let refusal: string | undefined;
    try {
      await stayConnected(url, signal);
      delay = RETRY_MILLISECONDS.first;
    } catch (error) {
      if (error instanceof SolverError && error.code !== 'disconnected') refusal = error.message;
      delay = Math.min(2 * delay, RETRY_MILLISECONDS.longest);
    }
    if (signal.aborted) return;
    useCompanion.setState({ status: 'absent', url: undefined, variants: [], refusal });
    await new Promise((resume) => setTimeout(resume, delay));
  }
}

function stayConnected(url: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    connectCompanion(url, { signal, onClose: () => resolve() }).then((solver) => {
      if (signal.aborted) return solver.close();
      signal.addEventListener('abort', () => resolve(solver.close()), { once: true });
      useCompanion.setState({ status: 'connected', url, variants: solver.variants, refusal: undefined });
    }, reject);
  });
}

/** A hosted copy tries no connection until the user has asked for one. */
export function findCompanion(): void {
  if (isServedByCompanion) void watch(location.host);
  else if (isPort(rememberedPort)) pair(rememberedPort);
}

export function pair(port: number): void {
  remember(browserStore, PORT_KEY, String(port));
  useCompanion.setState({ port });
  void watch(`127.0.0.1:${port}`);
}

export function unpair(): void {
  remember(browserStore, PORT_KEY, undefined);
  stopWatching('unpaired');
}

/** Why a way of solving cannot be run at present. */
export function obstacleTo({ method, isa, precision }: Way, { url, variants }: CompanionState) {
  if (method === 'exact' || !hasFormats(method)) return undefined;
  if (!url) return formatName({ isa, precision }) === 'double' ? undefined : 'needs the companion';
  const status = variants.find((variant) => sameVariant(variant, { method, isa, precision }));
  return status?.available ? undefined : (status?.reason ?? 'not on this machine');
}
