// Playwright drives only its own patched builds of Firefox and WebKit, and Selenium needs a later Node.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { findOnPath } from '../../apps/setup/browser.js';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';
const PATIENCE = { timeout: 60_000, interval: 100 };

export const KEYS = { control: '\uE009', end: '\uE010', backspace: '\uE003' };

export const BROWSERS = {
  Firefox: {
    programs: [findOnPath('geckodriver'), findOnPath('firefox-esr', 'firefox')],
    command: ([driver], port) => [driver, `--port=${port}`, '--websocket-port=0'],
    capabilities: ([, binary]) => ({ 'moz:firefoxOptions': { binary, args: ['-headless'] } }),
  },
  WebKitGTK: {
    programs: [findOnPath('xvfb-run'), findOnPath('WebKitWebDriver')],
    command: ([xvfb, driver], port) => [xvfb, '-a', '-s', '-screen 0 1440x900x24', driver, `--port=${port}`],
    capabilities: () => ({}),
  },
};

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Starts a browser through its WebDriver, until the test ends. */
export async function drive({ programs, command, capabilities }) {
  const port = await freePort();
  const [program, ...words] = command(programs, port);
  const driver = spawn(program, words, { stdio: 'ignore', detached: true });
  let base = `http://127.0.0.1:${port}`;
  const send = async (path, body?, method = body ? 'POST' : 'GET') => {
    const response = await fetch(base + path, {
      method,
      headers: { 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
    const { value } = (await response.json()) as any;
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  };
  onTestFinished(async () => {
    await send('', undefined, 'DELETE').catch(() => undefined);
    process.kill(-driver.pid!);
  });
  await vi.waitFor(() => send('/status'), PATIENCE);
  const session = await send('/session', { capabilities: { alwaysMatch: capabilities(programs) } });
  base += `/session/${session.sessionId}`;
  await send('/window/rect', { width: 1366, height: 860 });

  /** An XPath starts with a slash, and anything else is CSS. */
  const find = (value) =>
    send('/element', { using: value.startsWith('/') ? 'xpath' : 'css selector', value });
  const onElement = (selector, path, body?) =>
    vi.waitFor(async () => send(`/element/${(await find(selector))[ELEMENT]}${path}`, body), PATIENCE);
  const press = (...keys) => [
    ...keys.map((value) => ({ type: 'keyDown', value })),
    ...keys.toReversed().map((value) => ({ type: 'keyUp', value })),
  ];
  return {
    send,
    open: (url) => send('/url', { url }),
    click: (selector) => onElement(selector, '/click', {}),
    /** WebKit's driver takes no part of an SVG for something to click. */
    async point(selector) {
      const { x, y, width, height } = await send('/execute/sync', {
        script: 'return document.querySelector(arguments[0]).getBoundingClientRect().toJSON()',
        args: [selector],
      });
      const move = { type: 'pointerMove', x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
      const actions = [move, { type: 'pointerDown', button: 0 }, { type: 'pointerUp', button: 0 }];
      await send('/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    },
    type: (selector, text) => onElement(selector, '/value', { text }),
    property: (selector, name) => onElement(selector, `/property/${name}`),
    /** Into whatever has the focus: first a chord, and then a text. */
    keys: (chord, text = '') =>
      send('/actions', {
        actions: [
          {
            type: 'key',
            id: 'keys',
            actions: [...press(...chord), ...[...text].flatMap((key) => press(key))],
          },
        ],
      }),
    shows: (selector, pattern) =>
      vi.waitFor(async () => {
        const text = await onElement(selector, '/property/textContent');
        if (!text.match(pattern)) throw new Error(`${selector} does not match ${pattern}: ${text}`);
      }, PATIENCE),
  };
}
