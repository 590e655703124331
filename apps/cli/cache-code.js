// V8 compiles a function when it is first called, so the code cache is taken after a check in each language and on each engine.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { CODE_CACHE, compile } from './bin/bundle.js';

const CHECKS = [
  ['robot.prism', 'robot.props', '--const', 'slip=0.1'],
  ['tennis.jani', 'tennis.props', '--const', 'p=0.6', '--json'],
  ['die.prism', 'die.props', '--engine', 'wasm'],
];

const bundle = compile();
if (!bundle) throw new Error('the command line is not built');
process.chdir(fileURLToPath(new URL('../web/src/examples/models', import.meta.url)));
for (const words of CHECKS) {
  process.argv.splice(2, Infinity, 'check', ...words);
  bundle.run();
  await setImmediate();
  await once(process, 'beforeExit');
}
writeFileSync(CODE_CACHE, bundle.script.createCachedData());
