import { runNpm, say } from './process.js';
import { isStale } from './staleness.js';

const SHARED = ['package-lock.json', 'packages', 'wasm'];

/** In the order in which they depend on each other. */
const BUNDLES = [
  { name: 'the WebAssembly engine', folder: 'wasm', output: 'wasm/build/bytes.js', sources: ['wasm'] },
  {
    name: 'the command line',
    folder: 'apps/cli',
    output: 'apps/cli/dist/main.cjs',
    sources: [...SHARED, 'native/src', 'apps/cli', 'apps/companion'],
  },
  {
    name: 'the workbench',
    folder: 'apps/web',
    output: 'apps/web/dist/index.html',
    sources: [...SHARED, 'apps/web'],
  },
];

/** Builds whichever of the portable parts are out of date. */
export function buildBundles() {
  for (const { name, folder, output, sources } of BUNDLES) {
    if (!isStale(output, sources)) continue;
    say(`building ${name}`);
    runNpm(['run', 'build', '--workspace', folder]);
  }
}
