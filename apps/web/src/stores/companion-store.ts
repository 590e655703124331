import { sameVariant, SolverError, type VariantStatus } from '@pincer/solver';
import { connectCompanion, DEFAULT_PORT, PRESENCE_PATH, SOLVE_PATH } from '@pincer/solver/wire';
import { create } from 'zustand';
import { formatName, hasFormats, type Way } from '../text/naming.ts';
import { hindranceIn, type Hindrance, type Presence } from '../text/pairing.ts';
import { browserStore, remember } from '../work/browser-storage.ts';

const PORT_KEY = 'pincer.companion-port';
const RETRY_MILLISECONDS = { first: 500, longest: 4000 };
const PRESENCE_MILLISECONDS = 3000;
/** Firefox holds a WebSocket back for up to a minute after failures, and forgets them a minute after that. */
const UNINVITED_MILLISECONDS = 130_000;
/** Chrome has had both names. */
const PERMISSIONS = ['loopback-network', 'local-network-access'];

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
  /** Why none has answered, or will. */
  readonly hindrance?: Hindrance;
}

function hindranceOf(presence?: Presence, permission?: string): Hindrance | undefined {
  const isHttps = location.protocol === 'https:';
  return hindranceIn({ vendor: navigator.vendor, isHttps, isSecure: isSecureContext, permission, presence });
}

export function isPort(port: number): boolean {
  return Number.isInteger(port) && port > 0 && port < 65536;
}

const rememberedPort = Number(browserStore.getItem(PORT_KEY));

export const useCompanion = create<CompanionState>(() => ({
  status: 'unpaired',
  port: isPort(rememberedPort) ? rememberedPort : DEFAULT_PORT,
  variants: [],
  hindrance: hindranceOf(),
}));

let watching = new AbortController();

function stopWatching(status: CompanionState['status']): void {
  watching.abort();
  watching = new AbortController();
  useCompanion.setState({
    status,
    url: undefined,
    variants: [],
    refusal: undefined,
    hindrance: hindranceOf(),
  });
}

async function presenceAt(host: string): Promise<Presence> {
  const signal = AbortSignal.timeout(PRESENCE_MILLISECONDS);
  const request = fetch(`http://${host}${PRESENCE_PATH}`, { method: 'HEAD', cache: 'no-store', signal });
  const status = (await request.catch(() => undefined))?.status;
  return status === 204 ? 'welcome' : status === 403 ? 'refused' : 'silent';
}

async function localPermission(): Promise<string | undefined> {
  if (isServedByCompanion) return undefined;
  const states = PERMISSIONS.map(async (name) =>
    navigator.permissions.query({ name: name as PermissionName }),
  );
  return (await Promise.any(states).catch(() => undefined))?.state;
}

/**
 * Keeps a connection open only to know whether the companion is there. While it is not, the page asks over HTTP, where
 * failing costs nothing. An older companion does not answer that, so a WebSocket is tried first, and again now and then.
 */
async function watch(host: string): Promise<void> {
  stopWatching('connecting');
  const { signal } = watching;
  const url = `ws://${host}${SOLVE_PATH}`;
  let presence: Presence | undefined;
  for (let delay = RETRY_MILLISECONDS.first, tried = -Infinity; !signal.aborted;) {
    if (presence === 'welcome' || performance.now() > tried + UNINVITED_MILLISECONDS) {
      let refusal: string | undefined;
      try {
        await stayConnected(url, signal);
        [delay, tried] = [RETRY_MILLISECONDS.first, -Infinity];
      } catch (error) {
        if (error instanceof SolverError && error.code !== 'disconnected') refusal = error.message;
        tried = performance.now();
      }
      if (signal.aborted) return;
      useCompanion.setState({ status: 'absent', url: undefined, variants: [], refusal });
    }
    await new Promise((resume) => setTimeout(resume, delay));
    delay = Math.min(2 * delay, RETRY_MILLISECONDS.longest);
    if (signal.aborted) return;
    presence = await presenceAt(host);
    const hindrance = hindranceOf(presence, await localPermission());
    if (!signal.aborted) useCompanion.setState({ hindrance });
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
