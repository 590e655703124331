import { ArithmeticError, Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  applyOperator,
  describeExpression,
  evaluate,
  type Expression,
  type Operator,
  startOf,
} from '../index.ts';
import { instantiate, parse, refusalOf } from '../project.fixture.ts';

const MODEL = 'dtmc module m x : [-9..9] init 0; endmodule';
const integer = (value: number) => Interval.exactly(Rational.of(value));

function expressionOf(text: string): Expression {
  const project = parse(MODEL, text);
  const { formula } = project.instantiate({}, []).property(project.properties[0]);
  if (formula.kind !== 'expression') throw new Error('not an expression');
  return formula.expression;
}

const valueOf = (text: string, x = 0) => evaluate(expressionOf(text), () => integer(x)).toString();

/** Numeric expressions in `x`, written with all parentheses. */
const { number: arithmetic } = fc.letrec<{ number: string; condition: string }>((tie) => ({
  number: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('x', 'x', '0', '1', '3', '0.5'),
    fc
      .tuple(tie('number'), fc.constantFrom('+', '-', '*', '/'), tie('number'))
      .map((parts) => `(${parts.join('')})`),
    fc
      .tuple(fc.constantFrom('min', 'max'), tie('number'), tie('number'))
      .map(([f, a, b]) => `${f}(${a},${b})`),
    fc.tuple(tie('number'), tie('number')).map(([a, b]) => `pow(${a},mod(floor(${b}),4)-1)`),
    fc.tuple(tie('condition'), tie('number'), tie('number')).map(([c, a, b]) => `(${c}?${a}:${b})`),
  ),
  condition: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('true', 'false', '(x>0)'),
    fc
      .tuple(tie('number'), fc.constantFrom('<', '=', '>='), tie('number'))
      .map((parts) => `(${parts.join('')})`),
    fc
      .tuple(tie('condition'), fc.constantFrom('&', '|', '=>', '<=>'), tie('condition'))
      .map((parts) => `(${parts.join('')})`),
  ),
}));

describe('evaluate', () => {
  it.each([
    ['0.1+0.2=0.3', 'true'],
    ['22/7', '22/7'],
    ['2*2^2+1', '9'],
    ['-2^2', '4'],
    ['2^-1.0', '1/2'],
    ['10-3-2', '5'],
    ['12/3/2', '2'],
    ['65536*65536*65536*65536', '18446744073709551616'],
    ['mod(-2,5)', '3'],
    ['round(-1.5)+round(2.5)', '2'],
    ['floor(-0.5)+ceil(0.5)', '0'],
    ['func(max,1,.5,3e0)+min(4)', '7'],
    ['floor(log(8,2))+floor(log(9,2))', '6'],
    ['pow(2,0.5)>1.414', 'true'],
    ['pow(true?2:0.5,-1)', '1/2'],
    ['!x=1', 'true'],
    ['false=>false=>false', 'true'],
    ['true|false&false', 'true'],
    ['false<=>false|true', 'false'],
    ['1<2=true', 'true'],
    ['x>0?1:x<0?2:3', '3'],
    ['x=0|1/x>0', 'true'],
    ['x!=0&1/0>0', 'false'],
    ['x!=0=>mod(1,0)=0', 'true'],
    ['x=0?1:pow(10,1e9)', '1'],
    ['4/x>2', 'true'],
    ['-4/x<-1e99', 'true'],
    ['1/x=2/0', 'true'],
    ['100*(1/x)-5>=7', 'true'],
    ['1/(1+1/x)<0.5', 'true'],
    ['min(1/x,3)+max(-1/x,1)', '4'],
    ['min(max(1/x,3),x=0?2/x:0,5)', '5'],
    ['log(1/x,2)>9 & pow(-1/x,3)<0', 'true'],
    ['x/x>0&x>0', 'false'],
    ['mod(1,x)=0|x=0', 'true'],
    ['x/x>0=>x=0', 'true'],
  ])('%s is %s', (text, expected) => {
    expect(valueOf(text)).toBe(expected);
  });

  it.each([
    ['1/x', /division by zero/],
    ['x/x>0&true', /division by zero/],
    ['x/x>0|x>0', /division by zero/],
    ['max(1/x,3)', /division by zero/],
    ['1/(1/x)', /division by zero/],
    ['x*(1/x)<1', /division by zero/],
    ['1/x-1/x<1', /division by zero/],
    ['floor(1/x)>1', /division by zero/],
    ['(x/x>0?true:true)', /division by zero/],
    ['mod(3,x)', /positive divisor/],
    ['pow(2,x-1)', /no negative integer power/],
    ['pow(10,1e9)', /more than 1048576 bits/],
    ['pow(2,0.5)*pow(2,0.5)=2', /too close/],
    ['floor(pow(2,0.5)*pow(2,0.5))', /too close/],
    ['log(x,2)', /positive number/],
  ])('%s has no value', (text, message) => {
    expect(refusalOf(() => valueOf(text))).toMatch(message);
  });

  it('blames the node that fails', () => {
    expect(() => valueOf('1 + 2 * (3 / x)')).toThrow('properties:1:10: division by zero');
  });

  it('agrees with constant folding, in faults too', () => {
    const outcome = (text: string, x: number) => {
      const expression = expressionOf(text);
      try {
        return evaluate(expression, () => integer(x)).toString();
      } catch (error) {
        return (error as Error).message.replace(/^\S+/, '');
      }
    };
    fc.assert(
      fc.property(arithmetic, fc.integer({ min: -2, max: 2 }), (text, x) => {
        expect(outcome(text.replace(/\bx\b/g, `(${x})`), 9)).toBe(outcome(text, x));
      }),
      { numRuns: 300 },
    );
  });

  it('evaluates a shared node once', () => {
    const at = startOf('test');
    let sum: Expression = { kind: 'variable', type: 'int', variable: 0, at };
    for (let level = 0; level < 200; level++)
      sum = { kind: 'operation', type: 'int', operator: 'add', operands: [sum, sum], at };
    expect(evaluate(sum, () => Interval.ONE).toString()).toBe(String(2n ** 200n));
  });
});

describe('applyOperator', () => {
  const around = (denominator: number) =>
    fc
      .tuple(fc.integer({ min: -12, max: 12 }), fc.nat(5), fc.oneof(fc.nat(5), fc.constant(Infinity)))
      .map(([point, below, above]) => {
        const at = (value: number) => Rational.fromNumber(value).divide(Rational.of(denominator));
        return {
          point: Interval.exactly(at(point)),
          range: Interval.between(at(point - below), at(point + above)),
        };
      });

  it.each<[Operator, 'int' | 'real', number]>([
    ...(['negate', 'abs', 'floor', 'ceil', 'round', 'truncate', 'sign'] as const).map(
      (operator): [Operator, 'real', 1] => [operator, 'real', 1],
    ),
    ...(['add', 'subtract', 'multiply', 'divide', 'min', 'max', 'pow', 'log'] as const).map(
      (operator): [Operator, 'real', 2] => [operator, 'real', 2],
    ),
    ['mod', 'int', 2],
    ['pow', 'int', 2],
  ])('%s of %s intervals holds the result for every point', (operator, type, arity) => {
    fc.assert(
      fc.property(
        fc.array(around(type === 'int' ? 1 : 4), { minLength: arity, maxLength: arity }),
        (operands) => {
          const apply = (side: 'range' | 'point') => {
            try {
              return applyOperator(
                operator,
                type,
                operands.map((operand) => operand[side]),
              ) as Interval;
            } catch (error) {
              fc.pre(!(error instanceof ArithmeticError));
              throw error;
            }
          };
          const [enclosure, { lower, upper }] = [apply('range'), apply('point')];
          expect(enclosure.contains(lower) && enclosure.contains(upper)).toBe(true);
        },
      ),
    );
  });

  it('throws for a comparison that the intervals leave open', () => {
    const unit = Interval.between(Rational.ZERO, Rational.ONE);
    expect(applyOperator('<=', 'bool', [unit, Interval.ONE])).toBe(true);
    expect(() => applyOperator('<', 'bool', [unit, Interval.ONE])).toThrow(ArithmeticError);
  });
});

describe('describeExpression', () => {
  const { model } = instantiate(MODEL);

  it.each(['x-(x-1)', '(x+1)*x/(1/3)', '!(x=1) & (x<2 | x>3)', 'x>0 ? min(x, 2) : -x', 'x*(-1)'])(
    'writes %s back',
    (text) => {
      expect(describeExpression(expressionOf(text), model)).toBe(text);
    },
  );

  it('cuts a long one short', () => {
    expect(describeExpression(expressionOf('x' + '-x'.repeat(5000)), model).length).toBeLessThanOrEqual(120);
  });
});
