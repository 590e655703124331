import { createReadStream, existsSync } from 'node:fs';
import { readFile, realpath, stat } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { WIRE_VERSION } from '@pincer/solver/wire';

const INDEX = 'index.html';
/** The one page that others may frame. It keeps nothing, and connects to nothing. */
const EMBEDDED = 'embed.html';
const MARK = `<meta name="pincer-companion" content="${WIRE_VERSION}">`;
/** The bundler names these after their contents. */
const HASHED = /^assets\/.+-[\w-]{8,}\.\w+(\.map)?$/;
const TEXT = 'text/plain; charset=utf-8';
/** With these a browser allows shared memory, and so the page explores on several threads. */
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const TYPES = new Map(
  Object.entries({
    '.html': 'text/html; charset=utf-8',
    '.js': 'text/javascript; charset=utf-8',
    '.mjs': 'text/javascript; charset=utf-8',
    '.css': 'text/css; charset=utf-8',
    '.txt': TEXT,
    '.md': TEXT,
    '.json': 'application/json',
    '.map': 'application/json',
    '.webmanifest': 'application/manifest+json',
    '.wasm': 'application/wasm',
    '.svg': 'image/svg+xml',
    '.png': 'image/png',
    '.jpg': 'image/jpeg',
    '.webp': 'image/webp',
    '.ico': 'image/x-icon',
    '.ttf': 'font/ttf',
    '.woff': 'font/woff',
    '.woff2': 'font/woff2',
  }),
);

export const NOT_BUILT = 'the page is not built: run "npm run build" in the folder of Pincer';

export function isBuilt(folder: string): boolean {
  return existsSync(join(folder, INDEX));
}

export function answerPlainly(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': TEXT, 'Cache-Control': 'no-store' }).end(`${text}\n`);
}

/** The name of a file below the page's folder; undefined if the path could mean anything else on any system. */
function nameOf(target: string): string | undefined {
  const [path] = target.split('?');
  if (path === '/') return INDEX;
  try {
    const [first, ...segments] = path.split('/').map(decodeURIComponent);
    const isPlain = (segment: string) => /^[^./\\:\p{Cc}][^/\\:\p{Cc}]*$/u.test(segment);
    return first === '' && segments.every(isPlain) ? segments.join('/') : undefined;
  } catch {
    // It is not percent-encoded UTF-8.
    return undefined;
  }
}

/** A regular file that lies in the folder even when links are followed. */
async function find(folder: string, name: string) {
  try {
    const [root, path] = await Promise.all([realpath(folder), realpath(join(folder, name))]);
    const stats = path.startsWith(root + sep) ? await stat(path) : undefined;
    return stats?.isFile() ? { path, size: stats.size } : undefined;
  } catch {
    return undefined;
  }
}

/** Tells the page that a companion serves it, which spares it a probe that would fail noisily elsewhere. */
function marked(html: string): string {
  const start = /<head(\s[^>]*)?>/i.exec(html) ?? /<!doctype[^>]*>/i.exec(html);
  const at = start ? start.index + start[0].length : 0;
  return html.slice(0, at) + MARK + html.slice(at);
}

export async function servePage(
  folder: string,
  { method, url = '' }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (method !== 'GET' && method !== 'HEAD')
    return answerPlainly(response.setHeader('Allow', 'GET, HEAD'), 405, 'Only GET and HEAD are served.');
  const name = nameOf(url);
  const file = name === undefined ? undefined : await find(folder, name);
  if (name === undefined || !file) {
    if (name === INDEX) return answerPlainly(response, 503, `The companion is running, but ${NOT_BUILT}.`);
    return answerPlainly(response, 404, 'There is no such file.');
  }

  const index = name === INDEX ? Buffer.from(marked(await readFile(file.path, 'utf8'))) : undefined;
  if (name === EMBEDDED) {
    response.removeHeader('Content-Security-Policy');
    response.setHeader('Cross-Origin-Resource-Policy', 'cross-origin');
  }
  response.writeHead(200, {
    ...ISOLATION,
    'Content-Type': TYPES.get(extname(name).toLowerCase()) ?? 'application/octet-stream',
    'Content-Length': index?.length ?? file.size,
    'Cache-Control': HASHED.test(name) ? 'public, max-age=31536000, immutable' : 'no-cache',
  });
  if (index || method === 'HEAD') response.end(index);
  else await pipeline(createReadStream(file.path), response);
}
