import { Interval } from '@pincer/numeric';
import { describe, expect, it } from 'vitest';
import { evaluate } from './index.ts';
import { arrayType, call, edge, ite, jani, op, variable } from './jani/model.fixture.ts';
import { LIMITS } from './limits.ts';
import { instantiate, parse } from './project.fixture.ts';

const DEEP = 12_000;
const prismGuard = (guard: string, before = '') =>
  `${before} module m x : [0..3]; [] ${guard} -> true; endmodule`;
const janiGuard = (guard: string) => jani({}, { edges: [edge('GUARD')] }).replace('"GUARD"', guard);
const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

describe('deep expressions', () => {
  it.each([
    ['parentheses', prismGuard(`${'('.repeat(DEEP)}x=1${')'.repeat(DEEP)}`)],
    ['negations', prismGuard(`${'!'.repeat(DEEP)}x=1`)],
    ['differences', prismGuard(`x${'-x'.repeat(DEEP)}<0`)],
    ['implications', prismGuard(`${'x=1 => '.repeat(DEEP)}x=1`)],
    ['else-ifs', prismGuard(`${'x=0 ? false : '.repeat(DEEP)}true`)],
    ['calls', prismGuard(`${'min(1,max(0,'.repeat(DEEP / 2)}x${')'.repeat(DEEP)}=1`)],
    [
      'formulas',
      prismGuard(
        'f0>0',
        lines(DEEP, (n) => `formula f${n} = ${n + 1 < DEEP ? `f${n + 1}` : 'x'}+x;`),
      ),
    ],
    [
      'JANI conjunctions',
      janiGuard(
        `${'{"op":"∧","left":'.repeat(DEEP)}true${',"right":{"op":"=","left":"x","right":1}}'.repeat(DEEP)}`,
      ),
    ],
    [
      'JANI negations',
      janiGuard(`${'{"op":"¬","exp":'.repeat(DEEP)}{"op":"=","left":"x","right":1}${'}'.repeat(DEEP)}`),
    ],
  ])('reads and evaluates %s', (_, text) => {
    const { guard } = instantiate(text).model.automata[0].commands[0];
    expect(evaluate(guard, () => Interval.ONE)).toBe(true);
  });
});

describe('limits', () => {
  const over = (limit: keyof typeof LIMITS) => LIMITS[limit].most + 1;
  const doubling = (count: number) =>
    lines(count, (n) => `formula f${n} = ${n ? `f${n - 1}-f${n - 1}` : 'x'};`);
  const twice = op('∧', call('f', op('-', 'n', 1)), call('f', op('-', 'n', 1)));
  const branching = {
    name: 'f',
    type: 'bool',
    parameters: [{ name: 'n', type: 'int' }],
    body: ite(op('=', 'n', 0), true, twice),
  };
  const cells = (length: number, exp: unknown = 0) => ({ op: 'ac', var: 'i', length, exp });
  const modules = (count: number) => lines(count, (n) => `module m${n} [a] true -> true; endmodule`);

  it.each<[keyof typeof LIMITS, () => string, string?]>([
    ['prismCharacters', () => ' '.repeat(over('prismCharacters'))],
    ['janiCharacters', () => '{'.padEnd(over('janiCharacters'))],
    ['numberDigits', () => prismGuard('x<1e999999999')],
    ['nesting', () => prismGuard('('.repeat(over('nesting')))],
    ['nesting', () => `{"a":${'['.repeat(over('nesting'))}`],
    ['propertyNesting', () => prismGuard('true'), 'P>0 [ X '.repeat(over('propertyNesting'))],
    ['propertyNesting', () => prismGuard('true'), `${'!'.repeat(over('propertyNesting'))}"init"`],
    ['systemNesting', () => `${modules(1)} system ${'('.repeat(over('systemNesting'))}`],
    ['expressionSize', () => prismGuard('f99>0', doubling(100))],
    ['modelSize', () => prismGuard(`${'f18>0 -> true; [] '.repeat(30)}true`, doubling(19))],
    ['expansionSteps', () => jani({ functions: [branching] }, { edges: [edge(call('f', 99))] })],
    ['expansionSteps', () => prismGuard(`${'x<2^1000000 & '.repeat(20)}true`)],
    ['arrayLength', () => jani({ variables: [variable('a', arrayType('int'), cells(1e12))] })],
    [
      'variables',
      () => jani({ variables: [variable('a', arrayType(arrayType('int')), cells(400, cells(400)))] }),
    ],
    ['automata', () => modules(over('automata'))],
    [
      'synchronisations',
      () =>
        `${modules(60)} system ${lines(30, (n) => `(m${2 * n} ||| m${2 * n + 1})`).replaceAll('\n', '||')} endsystem`,
    ],
    ['properties', () => prismGuard('true'), 'x;'.repeat(over('properties'))],
  ])('refuses too much %s', (limit, model, properties) => {
    const project = parse(model(), properties);
    const diagnostics = [...project.diagnostics, ...project.properties.flatMap((entry) => entry.diagnostics)];
    expect(diagnostics).toMatchObject([
      { code: 'limit', message: expect.stringContaining(LIMITS[limit].of) },
    ]);
  });
});
