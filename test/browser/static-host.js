import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';

const DIST = new URL('../../apps/web/dist/', import.meta.url);
const BASE = '/course/week-3/';

/** @type {Record<string, string>} */
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/**
 * Serves the built page under a sub-path, with no header but the type: the plainest of static hosts. `beside` takes
 * further files by their paths, and `asked` lists what has been requested.
 */
export async function startStaticHost() {
  /** @type {Map<string, string | Buffer>} */
  const beside = new Map();
  /** @type {string[]} */
  const asked = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? '', 'http://127.0.0.1');
    asked.push(pathname);
    if (!pathname.startsWith(BASE)) return void response.writeHead(404).end();
    const file = pathname.slice(BASE.length) || 'index.html';
    Promise.resolve(beside.get(decodeURIComponent(file)) ?? readFile(new URL(`./${file}`, DIST))).then(
      (bytes) =>
        response
          .writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' })
          .end(bytes),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${port}${BASE}`,
    beside,
    asked,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
