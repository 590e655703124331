import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loadNativeSolver } from '../src/index.ts';

const run = promisify(execFile);
const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'pincer-kernels-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const FLAGS = ['-std=c++17', '-Wall', '-Wextra', '-Werror', '-ffp-contract=off', '-pthread'];
const TESTS = [
  'self-test',
  'enclosure',
  'sweeps',
  'slices',
  'plans',
  'team',
  'sharing',
  'modes',
  'threads',
  'damage',
];

const COMPILER = process.env.CXX ?? 'c++';
const isInstalled = (program: string) => spawnSync(program, ['--version']).status === 0;
const hasAvx512 = loadNativeSolver()?.variants.some(({ isa, available }) => isa === 'avx512' && available);

/** Compiles two files at a time, and returns the program. */
async function build(compiler: string, flags: string[], name: string): Promise<string> {
  const sources = ['kernel', 'test'].flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((file) => file.endsWith('.cpp'))
      .map((file) => join(root, folder, file)),
  );
  const objectOf = (source: string) => join(scratch, `${name}-${basename(source)}.o`);
  const waiting = [...sources];
  const compileRest = async () => {
    for (let source; (source = waiting.pop());) {
      await run(compiler, [...FLAGS, ...flags, '-c', source, '-o', objectOf(source)]);
    }
  };
  await Promise.all([compileRest(), compileRest()]);
  await run(compiler, [...FLAGS, ...flags, ...sources.map(objectOf), '-o', join(scratch, name)]);
  return join(scratch, name);
}

const BUILD_TIMEOUT = 600_000;

describe('under AddressSanitizer and UBSan', () => {
  let program: string;
  beforeAll(async () => {
    // The other tests judge the optimised code, which takes several times as long to instrument.
    const flags = ['-O0', '-frounding-math', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
    program = await build(COMPILER, flags, 'sanitized');
  }, BUILD_TIMEOUT);

  test.each(TESTS)('%s', async (name) => expect((await run(program, [name])).stdout).toBe('passed\n'));

  test.runIf(process.platform === 'linux')('no-helpers', async () => {
    expect((await run(program, ['no-helpers'])).stdout).toBe('passed\n');
  });

  test.runIf(hasAvx512)('the model of AVX-512 agrees with the hardware', async () => {
    expect((await run(program, ['hardware'])).stdout).toBe('passed\n');
  });
});

/** The library may be missing, and it refuses some kernels' layouts of memory. */
function canSanitizeThreads(): boolean {
  const [source, program] = [join(scratch, 'probe.cpp'), join(scratch, 'probe')];
  writeFileSync(source, 'int main() {}');
  return (
    spawnSync(COMPILER, ['-fsanitize=thread', source, '-o', program]).status === 0 &&
    spawnSync(program).status === 0
  );
}

describe.runIf(canSanitizeThreads())('under ThreadSanitizer', () => {
  let program: string;
  beforeAll(async () => {
    program = await build(COMPILER, ['-O0', '-frounding-math', '-fsanitize=thread'], 'threads');
  }, BUILD_TIMEOUT);

  // A race is reported on the standard error, and changes the exit code.
  test.each(['plans', 'team', 'threads'])('%s', async (name) => {
    expect(await run(program, [name])).toMatchObject({ stdout: 'passed\n', stderr: '' });
  });
});

const CLANG = ['clang++', 'clang++-14'].find(isInstalled);
const canEmulate = isInstalled('aarch64-linux-gnu-g++') && isInstalled('qemu-aarch64');

// Clang 14 ignores -frounding-math on ARM64, so the kernels have to be right without it.
describe.each([
  ['GCC', 'aarch64-linux-gnu-g++', '-frounding-math'],
  ['Clang without -frounding-math', CLANG, '--target=aarch64-linux-gnu'],
])('on ARM64 under qemu, by %s', (_, compiler, flag) => {
  describe.runIf(canEmulate && compiler)('the kernels', () => {
    let program: string;
    beforeAll(async () => {
      program = await build(compiler!, ['-O2', '-static', flag], `arm64-${compiler}`);
    }, BUILD_TIMEOUT);

    test.each(TESTS)('%s', async (name) =>
      expect((await run('qemu-aarch64', [program, name])).stdout).toBe('passed\n'),
    );
  });
});
