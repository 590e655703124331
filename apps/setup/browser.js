import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inPackage, say, succeeds } from './process.js';

/** @param {string[]} names */
export function findOnPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** PINCER_BROWSER, else a Chromium on the PATH; undefined leaves Playwright to use its own. */
export function findBrowser() {
  return process.env.PINCER_BROWSER || findOnPath('chromium', 'chromium-browser', 'google-chrome');
}

/** Installs a Chromium for the browser tests, unless there is one. */
export async function ensureBrowser() {
  if (findBrowser()) return;
  const { chromium } = await import('@playwright/test');
  if (existsSync(chromium.executablePath())) return;
  if (process.getuid?.() === 0 && findOnPath('apt-get')) {
    say('the tests need a browser: installing the system package chromium');
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    const install = ['install', '-y', '-qq', '--no-install-recommends', 'chromium', 'fonts-dejavu-core'];
    if (succeeds('apt-get', ['update', '-qq']) && succeeds('apt-get', install, { env })) return;
  }
  say("the tests need a browser: downloading Playwright's Chromium");
  if (succeeds(process.execPath, [inPackage('@playwright/test', 'cli.js'), 'install', 'chromium'])) return;
  say('no browser could be installed; install Chromium, or set PINCER_BROWSER to the path of one');
  process.exit(1);
}
