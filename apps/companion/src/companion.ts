import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Solver } from '@pincer/solver';
import { FRAME_BYTES, PRESENCE_PATH, SOLVE_PATH, WIRE_VERSION } from '@pincer/solver/wire';
import { WebSocketServer, type WebSocket } from 'ws';
import { Connection } from './connection.ts';
import { hasAllowedOrigin, hasOwnHost, originOf } from './gate.ts';
import { LIMITS, type Limits } from './limits.ts';
import { listenOnLoopback, SERVER_NAME } from './listen.ts';
import { answerPlainly, isBuilt, NOT_BUILT, servePage } from './page.ts';
import { Scheduler, type Load } from './scheduler.ts';
import { Sender } from './sender.ts';

export interface CompanionOptions {
  /** 0 picks a free one. */
  readonly port: number;
  /** The folder of the built page. */
  readonly page: string;
  /** Undefined if the native core is missing. */
  readonly solver: Solver | undefined;
  /** Addresses of hosted pages that may connect. Only their origins count. */
  readonly allowOrigins?: readonly string[];
  readonly limits?: Partial<Limits>;
  /** Hears what the user can put right. */
  readonly onNotice?: (notice: string) => void;
}

export interface Companion {
  readonly port: number;
  readonly url: string;
  readonly allowedOrigins: readonly string[];
  load(): Load;
  /** Drops every connection, which cancels its jobs. */
  close(): Promise<void>;
}

const NO_ENGINE = 'the companion has no engine, as its native core is not built (that needs a C++ compiler)';
/** For each loopback address, beside the WebSockets. */
const HTTP_CONNECTIONS = 192;
const HTTP_IDLE_MILLISECONDS = 60_000;
/** Browsers cut a message into a few. Each may keep a whole read buffer alive. */
const FRAGMENTS = 256;
const TOLD_ORIGINS = 16;

/** A worker takes its policy from the headers of its script, so this one says nothing about scripts. */
const HEADERS = new Map([
  ['Server', SERVER_NAME],
  ['X-Content-Type-Options', 'nosniff'],
  ['Content-Security-Policy', "frame-ancestors 'none'"],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Referrer-Policy', 'no-referrer'],
]);

function turnAway(socket: Duplex, status: number): void {
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`;
  socket.on('error', () => socket.destroy()).end(head, () => socket.destroy());
}

/** Serves the page, and the solver to that page. Rejects with a `StartError` if the port or an origin is bad. */
export async function startCompanion(options: CompanionOptions): Promise<Companion> {
  const { page, solver, onNotice } = options;
  const limits = { ...LIMITS, ...options.limits };
  const allowedOrigins = [...new Set(options.allowOrigins?.map(originOf))];
  const scheduler = solver && new Scheduler(solver, limits);
  // The sender answers pings, so that unread pongs count like other frames.
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: FRAME_BYTES,
    maxFragments: FRAGMENTS,
    perMessageDeflate: false,
    autoPong: false,
  });

  const told = new Set<string>();
  const admits = (request: IncomingMessage): boolean => {
    if (hasAllowedOrigin(request, allowedOrigins)) return true;
    const { origin = '' } = request.headers;
    if (/^https?:\/\/[\w.:[\]-]{1,100}$/.test(origin) && told.size < TOLD_ORIGINS && !told.has(origin)) {
      told.add(origin);
      onNotice?.(`refused a page from ${origin}; if you trust it, restart with --allow-origin ${origin}`);
    }
    return false;
  };

  const refusalOf = (request: IncomingMessage): number | undefined => {
    if (!hasOwnHost(request)) return 403;
    if (request.url !== SOLVE_PATH) return 404;
    if (!admits(request)) return 403;
    return sockets.clients.size < limits.connections ? undefined : 503;
  };

  const answer = (request: IncomingMessage, response: ServerResponse): void => {
    response.setHeaders(HEADERS);
    if (!hasOwnHost(request)) return answerPlainly(response, 403, 'Pincer answers only as localhost.');
    if (request.url !== PRESENCE_PATH)
      return void servePage(page, request, response).catch(() => response.destroy());
    // A WebSocket does not tell a page why it failed. The companion's own page sends no origin with this.
    const status = request.headers.origin === undefined || admits(request) ? 204 : 403;
    response.writeHead(status, { 'Access-Control-Allow-Origin': '*', 'Cache-Control': 'no-store' }).end();
  };

  const welcome = (socket: WebSocket): void => {
    const sender = new Sender(socket, limits.stallMilliseconds);
    sender.tell({
      type: 'hello',
      version: WIRE_VERSION,
      solver: solver
        ? { engine: solver.engine, variants: [...solver.variants], hasSeries: true }
        : { missing: NO_ENGINE },
    });
    if (scheduler) new Connection(socket, sender, scheduler, limits.stallMilliseconds);
    else socket.on('error', () => socket.terminate()).close();
  };

  const servers = Array.from({ length: 2 }, () => {
    const server = createServer(answer);
    server.timeout = HTTP_IDLE_MILLISECONDS;
    server.maxConnections = limits.connections + HTTP_CONNECTIONS;
    return server.on('upgrade', (request, socket, head) => {
      const refusal = refusalOf(request);
      if (refusal) turnAway(socket, refusal);
      else sockets.handleUpgrade(request, socket, head, welcome);
    });
  });
  const port = await listenOnLoopback(servers, options.port);
  for (const server of servers) server.on('error', (error) => onNotice?.(error.message));
  if (!isBuilt(page)) onNotice?.(NOT_BUILT);

  return {
    port,
    url: `http://localhost:${port}/`,
    allowedOrigins,
    load: () => scheduler?.load ?? { heldJobs: 0, runningJobs: 0, bytes: 0 },
    async close() {
      const closed = servers.map((server) => new Promise((resolve) => server.close(resolve)));
      for (const server of servers) server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await Promise.all(closed);
    },
  };
}
