import { InputError } from '@pincer/language';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { explored, instanceOf, spaceOf } from '../explore.fixture.ts';

const modelOf = (declarations, condition) =>
  `mdp module m ${declarations} [] true -> true; endmodule init ${condition} endinit`;
const valuesOf = (space, states: any = Array(space.initialStates).keys()) =>
  Array.from(states, (state) => Object.values(space.valuation(state)).join());
const initial = (declarations, condition) => valuesOf(explored(modelOf(declarations, condition)));

const { condition }: any = fc.letrec((tie) => {
  const node = (template, ...kinds) =>
    fc
      .tuple(...kinds.map((kind) => (Array.isArray(kind) ? fc.constantFrom(...kind) : tie(kind))))
      .map((parts) => template(...parts));
  const infix = (a, operator, b) => `(${a} ${operator} ${b})`;
  const call = (name, ...operands) => `${name}(${operands.join()})`;
  const depth = { maxDepth: 4, depthIdentifier: 'term', depthSize: 'xlarge' as const };
  return {
    whole: fc.oneof(
      depth,
      fc.constantFrom('x', 'x', 'y', 'y', 'z', '0', '1', '2', '(-3)', '7'),
      node(infix, 'whole', ['+', '-', '*'], 'whole'),
      node(call, ['min', 'max'], 'whole', 'whole'),
      node(call, ['mod', 'pow'], 'whole', ['2', '3', 'z']),
      node(call, ['floor', 'ceil', 'round'], 'number'),
      node((test, a, b) => `(${test} ? ${a} : ${b})`, 'condition', 'whole', 'whole'),
    ),
    number: fc.oneof(
      depth,
      fc.constantFrom('x', 'y', '0.1', '2.5', '(x/3)', '(y/z)'),
      tie('whole'),
      node(infix, 'number', ['+', '-', '*', '/'], 'number'),
      node(call, ['min', 'max'], 'number', 'number'),
    ),
    condition: fc.oneof(
      depth,
      node(infix, ['x', 'y'], ['<', '=', '!=', '>='], ['y', 'z', '2']),
      node(infix, 'whole', ['<', '<=', '=', '!=', '>'], 'whole'),
      node(infix, 'number', ['<', '=', '!=', '>='], 'number'),
      node(infix, 'condition', ['&', '&', '|', '=>', '<=>'], 'condition'),
      node((operand) => `(!${operand})`, 'condition'),
    ),
  };
});

describe('initial states', () => {
  it('are those in which the interpreter finds the condition true', () => {
    const declarations = 'x:[-4..5]; y:[-2..3]; z:[0..2];';
    const instance = instanceOf(modelOf(declarations, 'true'));
    const all = spaceOf(instance.model);
    fc.assert(
      fc.property(fc.array(condition, { minLength: 1, maxLength: 3 }), (parts) => {
        const text = parts.join(' & ');
        let expected;
        try {
          const expression = instance.condition({ name: 'condition', text });
          expected = [...Array(all.states).keys()].filter((state) => all.evaluate(expression, state));
        } catch (error) {
          fc.pre(!(error instanceof InputError));
          throw error;
        }
        if (expected.length === 0) expect(() => initial(declarations, text)).toThrow('no state satisfies');
        else expect(initial(declarations, text)).toEqual(valuesOf(all, expected));
      }),
      { numRuns: 300 * Number(process.env.PINCER_EFFORT ?? 1) },
    );
  });

  it.each([
    ['a=d & b=d & c=d & d=100', ['100,100,100,100']],
    ['a+b=c & c=2*d & b=a+1000000 & d=600000', ['100000,1100000,1200000,600000']],
    ['d<2 & a=(d=0 ? 5 : 700000000) & b=a & c=b/5', ['5,5,1,0', '700000000,700000000,140000000,1']],
    [
      '(a=b & b=c & c=d & d=7) | (a=d+1 & b=a & c=a & d=90000000)',
      ['7,7,7,7', '90000001,90000001,90000001,90000000'],
    ],
    ['a*a=d & b=a & c=0 & d=152399025', ['12345,12345,0,152399025']],
    ['!(a!=b | b!=c | c!=d | d!=3)', ['3,3,3,3']],
    [
      'a=b & b=c & mod(d,400000000)=0 & c=floor(d/3) & d>0',
      ['133333333,133333333,133333333,400000000', '266666666,266666666,266666666,800000000'],
    ],
  ])('follow from %s in any order of the variables', (text, expected) => {
    for (const order of ['abcd', 'dcba', 'bdac']) {
      const space = explored(modelOf([...order].map((name) => `${name}:[0..1000000000];`).join(' '), text));
      const found = Array.from({ length: space.initialStates }, (_, state) =>
        [...'abcd'].map((name) => space.valuation(state)[name]).join(),
      );
      expect(found.sort()).toEqual(expected.toSorted());
    }
  });

  it('may come from unbounded integers that the condition bounds', () => {
    expect(initial('m:int; n:int;', 'm=n+1 & (n=0 | n=-7)')).toEqual(['-6,-7', '1,0']);
    expect(initial('m:int; n:int;', '(n=0 & m=n) | (n=1 & m=n+1)')).toEqual(['0,0', '2,1']);
    for (const text of ['m=n', 'm>=0 & n=0', 'n=0'])
      expect(() => initial('m:int; n:int;', text)).toThrow('may start with any of too many values');
  });

  it('are all found when they are too many to sort', () => {
    const space = explored(modelOf('x:[0..399]; y:[0..399];', 'x<y'));
    expect(space.initialStates).toBe((400 * 399) / 2);
  });
});
