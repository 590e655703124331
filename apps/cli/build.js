import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));

/** @type {import('esbuild').BuildOptions} */
const common = {
  absWorkingDir: folder,
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  minifyWhitespace: true,
  minifySyntax: true,
  external: ['bufferutil', 'utf-8-validate'],
  logLevel: 'warning',
};

rmSync(new URL('dist', import.meta.url), { recursive: true, force: true });
await Promise.all([
  // Scripts start sooner than modules, and only they can have a code cache.
  build({
    ...common,
    entryPoints: ['src/main.ts', 'src/helper.ts', 'src/grade.ts', 'src/grading-thread.ts'],
    outExtension: { '.js': '.cjs' },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename).href;" },
  }),
  // The WebAssembly engine loads only when it is used.
  build({ ...common, entryPoints: ['src/api.ts'], format: 'esm', splitting: true }),
]);

// The cache holds only for the flags that it was made with, and Pincer works without it.
spawnSync(process.execPath, ['cache-code.js'], {
  cwd: folder,
  env: { ...process.env, NODE_OPTIONS: '' },
  stdio: ['ignore', 'ignore', 'pipe'],
});
