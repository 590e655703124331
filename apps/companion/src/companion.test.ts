import { once } from 'node:events';
import { createServer, Server, type AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connect, connectRaw, get, start, until } from './companion.fixture.ts';
import { StartError } from './start-error.ts';

const hasIpv6 = Object.values(networkInterfaces()).some((list) =>
  list?.some(({ address }) => address === '::1'),
);

async function occupy(host: string): Promise<number> {
  const server = createServer((socket) => socket.destroy()).listen(0, host);
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return (server.address() as AddressInfo).port;
}

test('it listens on loopback alone, and answers under both names', async () => {
  const listen = vi.spyOn(Server.prototype, 'listen');
  const { port } = await start();
  expect(new Set(listen.mock.calls.map((call) => call[1]))).toEqual(new Set(['127.0.0.1', '::1']));
  listen.mockRestore();
  for (const host of ['localhost', '127.0.0.1', ...(hasIpv6 ? ['[::1]'] : [])]) {
    expect(await (await fetch(`http://${host}:${port}/`)).text()).toContain('The companion is running');
    expect((await connectRaw(port, { origin: `http://${host}:${port}` })).replies).toEqual([]);
  }
});

test.each([
  [{}, 204],
  [{ origin: 'https://class.example' }, 204],
  [{ origin: 'https://other.example' }, 403],
])('a page with the headers %j can read over HTTP whether it may connect', async (headers, status) => {
  const { port } = await start({ allowOrigins: ['https://class.example'] });
  expect(await get(port, '/presence', { headers })).toMatchObject({
    status,
    body: '',
    headers: { 'access-control-allow-origin': '*' },
  });
});

test.each([
  'other.example:PORT',
  'localhost.other.example:PORT',
  'localhost:1',
  'localhost',
  'a@localhost:PORT',
])('the Host header %s is refused', async (pattern) => {
  const { port } = await start();
  const headers = { host: pattern.replace('PORT', String(port)) };
  expect(await get(port, '/', { headers })).toMatchObject({ status: 403 });
  await expect(connectRaw(port, { headers })).rejects.toThrow('403');
});

test.each([
  undefined,
  'null',
  'http://localhost:1',
  'http://class.example',
  'https://class.example.other.example',
])('the origin %s is refused', async (origin) => {
  const { port } = await start({ allowOrigins: ['https://class.example'] });
  await expect(connectRaw(port, { origin })).rejects.toThrow('403');
});

test('an allowed address is reduced to its origin, which may connect to /solve', async () => {
  const { port, allowedOrigins } = await start({ allowOrigins: ['HTTPS://Class.example:443/pincer/#x'] });
  const origin = 'https://class.example';
  expect(allowedOrigins).toEqual([origin]);
  expect((await connectRaw(port, { origin })).socket.readyState).toBe(1);
  await expect(connectRaw(port, { origin }, '/other')).rejects.toThrow('404');
});

test.each(['class.example', 'localhost:5173', '*', 'https://*.example', 'file:///page.html', 'null', ''])(
  '"%s" cannot be allowed',
  (address) => expect(start({ allowOrigins: [address] })).rejects.toThrow(StartError),
);

test('the user hears once how to allow a refused page', async () => {
  const notices: string[] = [];
  const { port } = await start({ onNotice: (notice) => notices.push(notice) });
  for (const origin of ['https://class.example', 'https://class.example', 'https://a.example; more']) {
    await expect(connectRaw(port, { origin })).rejects.toThrow('403');
  }
  expect(notices.slice(1)).toEqual([expect.stringMatching(/--allow-origin https:\/\/class.example$/)]);
});

test('connections past the limit are refused until one closes', async () => {
  const { port } = await start({ limits: { connections: 2 } });
  const [first] = [await connect(port), await connect(port)];
  await expect(connect(port)).rejects.toMatchObject({ code: 'disconnected' });
  first.close();
  await until(() => connect(port).catch(() => false));
});

test('without an engine it says why', async () => {
  const refusal = { code: 'unavailable', message: expect.stringContaining('native core is not built') };
  await expect(connect((await start({ solver: undefined })).port)).rejects.toMatchObject(refusal);
});

test('a busy port is told from another companion', async () => {
  await expect(start({ port: (await start()).port })).rejects.toThrow('another Pincer');
  await expect(start({ port: await occupy('127.0.0.1') })).rejects.toThrow('another program');
});

test.runIf(hasIpv6)('a port that is busy for IPv6 alone is busy', async () => {
  await expect(start({ port: await occupy('::1') })).rejects.toThrow('another program');
});
