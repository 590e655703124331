import { InputError } from '@pincer/language';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tabulate } from './tabulate.ts';
import { Layout } from '../layout.ts';
import { NumberTable } from '../number-table.ts';
import { operation } from '../walk.ts';
import { explored, instanceOf, spaceOf } from '../explore.fixture.ts';

const DECLARATIONS = 'x:[-3..3]; y:[0..2]; big:[2000000000..2000000001]; b:bool;';
const instance = instanceOf(`mdp module m ${DECLARATIONS} [] true -> true; endmodule init true endinit`);
const space = spaceOf(instance.model);

const { condition, real }: any = fc.letrec((tie) => {
  const node = (template, ...kinds) =>
    fc
      .tuple(...kinds.map((kind) => (Array.isArray(kind) ? fc.constantFrom(...kind) : tie(kind))))
      .map((parts) => template(...parts));
  const infix = (a, operator, c) => `(${a} ${operator} ${c})`;
  const call = (name, ...operands) => `${name}(${operands.join()})`;
  const choose = (test, a, c) => `(${test} ? ${a} : ${c})`;
  const depth = { maxDepth: 4, depthIdentifier: 'expression', depthSize: 'xlarge' as const };
  return {
    integer: fc.oneof(
      depth,
      fc.constantFrom('x', 'y', 'big', '0', '1', '2', '(-3)', '9007199254740991'),
      node(infix, 'integer', ['+', '-', '*'], 'integer'),
      node(call, ['min', 'max', 'mod'], 'integer', 'integer'),
      node(call, ['pow'], 'integer', ['x', 'y']),
      node(call, ['floor', 'ceil', 'round'], 'real'),
      node(call, ['-'], 'integer'),
      node(choose, 'condition', 'integer', 'integer'),
    ),
    real: fc.oneof(
      depth,
      fc.constantFrom('x', '0.1', '2.0', '0.5', '(x/y)', '(1/x)'),
      tie('integer'),
      node(infix, 'real', ['+', '-', '*', '/'], 'real'),
      node(call, ['min', 'max'], 'real', 'real', 'real'),
      node(choose, 'condition', 'real', 'integer'),
    ),
    condition: fc.oneof(
      depth,
      fc.constantFrom('b', '(x=1)', '(y=0)', '(!b)'),
      node(infix, 'real', ['<', '<=', '=', '!=', '>=', '>'], 'real'),
      node(infix, 'integer', ['<', '='], 'integer'),
      node(infix, 'condition', ['&', '|', '=>', '<=>'], 'condition'),
      node((operand) => `(!${operand})`, 'condition'),
    ),
  };
});

function interpreted(text) {
  try {
    const expression = instance.condition({ name: 'condition', text });
    return Array.from({ length: space.states }, (_, state) => Number(space.evaluate(expression, state)));
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
}

it('generated code gives what the exact interpreter gives, refusals included', () => {
  fc.assert(
    fc.property(condition, (text: string) => {
      const compiled = () => [...space.satisfying(instance.condition({ name: 'condition', text }))];
      const expected = interpreted(text);
      if (expected === 'refused') expect(compiled).toThrow(InputError);
      else expect(compiled()).toEqual(expected);
    }),
    { numRuns: 1500 },
  );
});

function attempt(value) {
  try {
    return `${value()}`;
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
}

function compiledValue(layout, number, state) {
  const [words, result] = [Int32Array.from(space.packed(state)), new Uint32Array(1)];
  return attempt(() => {
    tabulate(
      layout,
      words,
      (compiler) => compiler.index(number),
      result,
      undefined,
      (error: any) => error,
    );
    return layout.table.values[result[0]];
  });
}

it('generated code gives the number that the interpreter gives, and never an infinite one', () => {
  fc.assert(
    fc.property(real, fc.nat(20), (text: string, first) => {
      const [number] = (instance.condition({ name: 'condition', text: `${text} < x` }) as any).operands;
      const layout = new Layout(instance.model.variables, new NumberTable());
      for (let state = first; state < space.states; state += 21) {
        const compiled = compiledValue(layout, number, state);
        expect(compiled).toBe(attempt(() => space.evaluate(number, state)));
        expect(compiled).not.toContain('infinity');
      }
    }),
    { numRuns: 400 },
  );
});

it('generated code picks from arrays of any length, and takes signs, as the interpreter does', () => {
  const read = (text) => (instance.condition({ name: 'number', text: `${text} < x` }) as any).operands[0];
  const { at } = instance.model;
  const integer = fc.constantFrom('x', 'x*y', 'x*big', 'big-2000000000+y', 'x*20+60', '33*y').map(read);
  const layout = new Layout(instance.model.variables, new NumberTable());
  fc.assert(
    fc.property(
      integer,
      fc.array(integer, { minLength: 1, maxLength: 130, size: 'max' }),
      fc.constantFrom('abs' as const, 'sign' as const, 'negate' as const),
      fc.array(fc.nat(space.states - 1), { minLength: 4, maxLength: 4 }),
      (position, elements, operator, states) => {
        const number = operation(
          operator,
          'int',
          [operation('select', 'int', [position, ...elements], at)],
          at,
        );
        for (const state of states)
          expect(compiledValue(layout, number, state)).toBe(attempt(() => space.evaluate(number, state)));
      },
    ),
    { numRuns: 40 },
  );
});

it('guard dispatch enables, and the initial condition selects, exactly the states that satisfy a condition', () => {
  const guards = fc.array(
    fc.array(condition, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('&')),
    { minLength: 1, maxLength: 8 },
  );
  fc.assert(
    fc.property(guards, (texts) => {
      const valid = texts
        .map((text) => ({ text, truths: interpreted(text) }))
        .filter(({ truths }) => truths !== 'refused');
      fc.pre(valid.length > 0 && valid[0].truths.includes(1 as never));
      const commands = valid.map(({ text }, index) => `[a${index}] ${text} -> true;`).join('\n');
      const built = explored(
        `mdp module m ${DECLARATIONS} ${commands} endmodule init ${valid[0].text} endinit`,
      );
      const enabled = Array.from({ length: built.states }, (_, state) => [
        built.packed(state),
        Array.from(
          { length: built.choiceStart[state + 1] - built.choiceStart[state] },
          (_, position) => built.originOf(built.choiceStart[state] + position).action,
        ),
      ]);
      const expected = Array.from({ length: space.states }, (_, state) => [
        space.packed(state),
        valid.flatMap(({ truths }, index) => (truths[state] ? [`a${index}`] : [])),
      ]);
      expect(enabled).toEqual(expected.filter((_, state) => valid[0].truths[state]));
    }),
    { numRuns: 200 },
  );
});
