const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

const BUNDLE = join(__dirname, '../dist/main.cjs');

/** V8's bytecode for the bundle. Another version of Node ignores it, and compiles the text. */
const CODE_CACHE = `${BUNDLE}.cache`;

/** The command line's bundle, or undefined if it is not built. Compiling it would take longer than checking a small model. */
function compile() {
  if (!existsSync(BUNDLE)) return undefined;
  const script = new Script(`(function(require,__filename){${readFileSync(BUNDLE, 'utf8')}\n})`, {
    filename: BUNDLE,
    cachedData: existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined,
  });
  return { script, run: () => script.runInThisContext()(createRequire(BUNDLE), BUNDLE) };
}

module.exports = { CODE_CACHE, compile };
