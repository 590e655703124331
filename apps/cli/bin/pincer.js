#!/usr/bin/env node
// eslint-disable-next-line @typescript-eslint/no-require-imports -- a script starts sooner than a module
const { compile } = require('./bundle.js');

const bundle = compile();
if (bundle) {
  bundle.run();
} else {
  console.error('pincer is not built yet: run "npm run build" in its folder');
  process.exitCode = 1;
}
