import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { get, start } from './companion.fixture.ts';

const folder = mkdtempSync(join(tmpdir(), 'pincer-page-'));
const page = join(folder, 'dist');
for (const [name, text] of Object.entries({
  'dist/index.html': '<!doctype html><html><head lang="en"><title>Pincer ε</title></head></html>',
  'dist/embed.html': '<!doctype html><html><head></head></html>',
  'dist/sw.js': 'worker',
  'dist/two words.svg': 'image',
  'dist/assets/index-Bx_9-aZ1.js': 'script',
  'dist/assets/index-Bx_9-aZ1.css': 'style',
  'dist/assets/kernel-0a1b2c3d.wasm': 'kernel',
  'dist/.hidden': 'secret',
  'dist-other/secret.txt': 'secret',
  'secret.txt': 'secret',
})) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}
symlinkSync(join(folder, 'secret.txt'), join(page, 'link.txt'));
symlinkSync(join(folder, 'dist-other'), join(page, 'linked'), 'junction');
symlinkSync(page, join(folder, 'alias'), 'junction');
afterAll(() => rmSync(folder, { recursive: true }));

test.each(['/', '/index.html', '/?lesson=1'])('%s is the page, marked in its head', async (path) => {
  const { status, body, headers } = await get((await start({ page })).port, path);
  expect(status).toBe(200);
  expect(body).toMatch(
    /<head lang="en"><meta name="pincer-companion" content="\d+"><title>Pincer ε.*<\/html>$/,
  );
  expect(headers).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'no-cache',
    'x-content-type-options': 'nosniff',
  });
});

test('only the embedded view may be framed, and it is not told of the companion', async () => {
  const { port } = await start({ page });
  const [index, embedded] = [await get(port, '/'), await get(port, '/embed.html')];
  expect(index.headers['content-security-policy']).toBe("frame-ancestors 'none'");
  expect([embedded.status, embedded.headers['content-security-policy']]).toEqual([200, undefined]);
  expect(embedded.body).not.toContain('pincer-companion');
});

test.each([
  ['/sw.js', 'worker', 'text/javascript', 'no-cache'],
  ['/two%20words.svg', 'image', 'image/svg+xml', 'no-cache'],
  ['/assets/index-Bx_9-aZ1.js', 'script', 'text/javascript', 'immutable'],
  ['/assets/index-Bx_9-aZ1.css', 'style', 'text/css', 'immutable'],
  ['/assets/kernel-0a1b2c3d.wasm', 'kernel', 'application/wasm', 'immutable'],
])('%s has its type and caching, and no policy on scripts', async (path, text, type, caching) => {
  const { body, headers } = await get((await start({ page: join(folder, 'alias') })).port, path);
  expect(body).toBe(text);
  expect(headers['content-type']).toContain(type);
  expect(headers['cache-control']).toContain(caching);
  expect(headers['content-security-policy']).toBe("frame-ancestors 'none'");
});

test.each([
  '/../secret.txt',
  '/assets/../../secret.txt',
  '/%2e%2e/secret.txt',
  '/assets%2f..%2f..%2fsecret.txt',
  '/%252e%252e/secret.txt',
  '/..\\secret.txt',
  '/assets%5c..%5c..%5csecret.txt',
  '/%c0%ae%c0%ae/secret.txt',
  '/sw.js%00.txt',
  '/sw.js::$DATA',
  `/${folder}/secret.txt`,
  '/link.txt',
  '/linked/secret.txt',
  '/.hidden',
  '/assets',
  '/assets/',
  '/%',
  `/${'a'.repeat(5000)}`,
])('path %# leads to no file', async (path) => {
  expect(await get((await start({ page })).port, path)).toMatchObject({ status: 404 });
});

test('HEAD has no body, and other methods are refused', async () => {
  const { port } = await start({ page });
  const head = await get(port, '/sw.js', { method: 'HEAD' });
  expect(head).toMatchObject({ status: 200, body: '', headers: { 'content-length': '6' } });
  expect(await get(port, '/', { method: 'POST' })).toMatchObject({ status: 405 });
});

test('a page that is not built is explained', async () => {
  const onNotice = vi.fn();
  const { status, body } = await get((await start({ onNotice })).port, '/');
  expect([status, body]).toEqual([503, expect.stringContaining('npm run build')]);
  expect(onNotice).toHaveBeenCalledWith(expect.stringContaining('not built'));
});

test('the page is served without an engine too', async () => {
  expect(await get((await start({ page, solver: undefined })).port, '/')).toMatchObject({ status: 200 });
});
