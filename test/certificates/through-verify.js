#!/usr/bin/env node
// Stands in for `pincer check … --json` under a conformance runner, and answers with what the certificate proves.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PINCER = fileURLToPath(new URL('../../apps/cli/bin/pincer.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'pincer-'));
const words = [...process.argv.slice(3), '--certificate', join(folder, 'certificate')];
const run = (command, output) =>
  spawnSync(process.execPath, [PINCER, command, ...words], { stdio: ['ignore', output, 'inherit'] }).status ??
  1;
process.exitCode = run('check', 'ignore') || run('verify', 'inherit');
rmSync(folder, { recursive: true });
