import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { findAddon } from '../src/addon.ts';

const run = promisify(execFile);
const hasObjdump = spawnSync('objdump', ['--version']).status === 0;

describe.runIf(process.arch === 'x64' && hasObjdump)('the disassembly of the addon', () => {
  let functions: string[];
  beforeAll(async () => {
    const { stdout } = await run('objdump', ['-d', '-C', '--no-show-raw-insn', findAddon()!], {
      maxBuffer: 2 ** 28,
    });
    functions = stdout.split('\n\n');
  });
  const named = (pattern: RegExp) => functions.filter((text) => pattern.test(text.split('\n', 1)[0]));

  test('has the rounding of AVX-512 in the instructions, and sets no mode there', () => {
    const safe = named(/Avx512Arithmetic, true, /).join('\n');
    expect(safe).toMatch(/vfmadd\d+sd\s+\{rd-sae\}/);
    expect(safe).toMatch(/vfmadd\d+sd\s+\{ru-sae\}/);
    expect(safe).not.toMatch(/vfmadd\d+sd\s+[^{\s]|rn-sae|v(mul|add)sd|ldmxcsr|fldcw|fesetround/);
    expect(named(/Avx512Arithmetic, false, /).join('\n')).toMatch(/vfmadd\d+sd\s+\{rn-sae\}/);
  });

  test.each([
    ['X87Mode', /fldcw/, /\sfmul/, /ldmxcsr|fesetround|muls[sd]/],
    ['SseMode', /ldmxcsr/, /muls[sd]/, /fldcw|fesetround|\sfmul/],
    ['LibraryMode', /fesetround/, /muls[sd]/, /fldcw|ldmxcsr|\sfmul/],
  ])('has the instructions of the paper for %s', (mode, switching, product, others) => {
    const safe = named(new RegExp(`${mode}>, true, `)).join('\n');
    expect(safe).toMatch(switching);
    expect(safe).toMatch(product);
    expect(safe).not.toMatch(others);
  });

  test('uses AVX and FMA only in functions that are chosen at run time', () => {
    const beyondBaseline = functions.filter((text) => /:\s+v[a-z]+\d*[sp][sd]\s/.test(text));
    expect(beyondBaseline.length).toBeGreaterThan(0);
    // objdump leaves some names mangled.
    for (const text of beyondBaseline)
      expect(text.split('\n', 1)[0]).toMatch(/Avx512Arithmetic::|(Fused|WideLanes)(::|8compiled)/);
  });
});
