import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inPackage, root, say } from './process.js';
import { isStale } from './staleness.js';

const ADDON = 'native/build/Release/pincer.node';

function nodeGyp() {
  try {
    return inPackage('node-gyp', 'bin/node-gyp.js');
  } catch {
    return process.env.npm_config_node_gyp;
  }
}

/** Compiles the native core if it is out of date. Without a compiler Pincer still works, so this never fails. */
export function buildNative() {
  if (!isStale(ADDON, ['native/binding.gyp', 'native/binding', 'native/kernel'])) return true;
  say('compiling the native core');
  rmSync(join(root, ADDON), { force: true });
  // Headers that came with this Node spare a download.
  const prefix = dirname(dirname(process.execPath));
  const hasHeaders = !process.env.npm_config_nodedir && existsSync(join(prefix, 'include/node/node_api.h'));
  const args = [
    nodeGyp() ?? 'node-gyp',
    'rebuild',
    '--jobs=max',
    ...(hasHeaders ? [`--nodedir=${prefix}`] : []),
  ];
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd: join(root, 'native'),
    encoding: 'utf8',
  });
  if (status === 0) {
    // A compiler may only warn that it ignores a flag, as Clang 14 does of -frounding-math on ARM64.
    const warnings = new Set(stderr.split('\n').filter((line) => line.includes('warning:')));
    if (warnings.size > 0) say(`the compiler warned:\n${[...warnings].slice(0, 12).join('\n')}`);
    return true;
  }
  const cause = stderr.split('\n').filter((line) => !line.startsWith('gyp ') || line.includes('stack Error'));
  say(
    `the native core could not be compiled, so Pincer will run on WebAssembly. The build said:\n${cause.slice(0, 12).join('\n')}`,
  );
  return false;
}
