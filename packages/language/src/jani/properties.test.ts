import { describe, expect, it } from 'vitest';
import { parse, showProperty } from '../project.fixture.ts';
import { edge, jani, op, range, transient, variable } from './model.fixture.ts';

function withProperties(expressions: unknown[], type = 'mdp'): string {
  const variables = [
    variable('x', range(0, 3), 0),
    transient('done', 'bool', false),
    ...['cost', 'load', 'both'].map((name) => transient(name, 'real', 0)),
  ];
  const values = [
    { ref: 'done', value: op('=', 'x', 3) },
    { ref: 'load', value: 'x' },
    { ref: 'both', value: 5 },
  ];
  const edges = [
    edge(true, [
      { ref: 'cost', value: 2 },
      { ref: 'both', value: 1 },
    ]),
  ];
  const properties = expressions.map((expression, index) => ({ name: `p${index}`, expression }));
  return jani(
    { type, variables, properties },
    { locations: [{ name: 'l', 'transient-values': values }], edges },
  );
}

const initial = { op: 'initial' };
const filter = (fun: string, values: unknown, states: unknown = initial) => ({
  op: 'filter',
  fun,
  values,
  states,
});
const eventually = (bounds = {}) => ({ op: 'Pmax', exp: { op: 'F', exp: 'done', ...bounds } });
const expected = (exp: unknown, accumulate: string[], fields = {}) => ({
  op: 'Emin',
  exp,
  accumulate,
  ...fields,
});
const costBound = (bounds: object) => ({ exp: 'cost', accumulate: ['steps'], bounds });

describe('JANI properties', () => {
  it.each([
    [filter('values', eventually()), 'Pmax[true U x=3]'],
    [filter('∀', op('≥', eventually(), 1)), 'filter(forall, >=(Pmax[true U x=3], 1), initial)'],
    [filter('values', 'x', { op: 'deadlock' }), 'filter(range, x, deadlock)'],
    [{ op: 'Pmin', exp: op('R', 'done', op('<', 'x', 2)) }, 'Pmin![!(x=3) U !(x<2)]'],
    [
      eventually({ 'step-bounds': { lower: 1, upper: 4, 'upper-exclusive': true } }),
      'Pmax[true U steps>=1<4 x=3]',
    ],
    [
      eventually({ 'reward-bounds': [costBound({ lower: 1 }), costBound({ upper: 2.5 })] }),
      'Pmax[true U {step true:cost}>=1<=5/2 x=3]',
    ],
    [expected('both', ['steps', 'exit'], { reach: 'done' }), 'Rmin{state true:5; step true:both}[F x=3]'],
    [expected('cost', ['steps', 'exit', 'time']), 'Rmin{step true:cost}[C]'],
    [expected('load', ['steps']), 'Rmin{}[C]'],
    [expected('load', ['exit'], { 'step-instant': 3 }), 'Rmin{state true:x}[cumulative 3 steps]'],
    [expected('load', [], { 'step-instant': 3 }), 'Rmin{state true:x}[instant 3 steps]'],
  ])('reads %j', (expression, text) => {
    expect(showProperty(withProperties([expression]))).toBe(text);
  });

  it('measures time in a PTA', () => {
    const inPta = (expression: unknown) => showProperty(withProperties([expression], 'pta'));
    expect(inPta(eventually({ 'time-bounds': { upper: 4 } }))).toBe('Pmax[true U time<=4 x=3]');
    expect(inPta(expected('load', ['time'], { 'time-instant': 4 }))).toBe(
      'Rmin{time true:x}[cumulative 4 time]',
    );
  });

  it.each([
    [{ op: 'G', exp: 'done' }, /G makes a path/],
    [eventually({ 'time-bounds': { upper: 4 } }), /or a PTA has time/],
    [
      eventually({ 'step-bounds': { upper: 4 }, 'reward-bounds': [costBound({ upper: 1 })] }),
      /several measures/,
    ],
    [expected('cost', [], {}), /needs "accumulate", "reach" or an instant/],
    [expected('cost', ['steps'], { reach: 'done', 'step-instant': 1 }), /more than one of/],
    [{ op: 'Pmax' }, /needs a field "exp"/],
  ])('refuses %j alone', (expression, message) => {
    const { diagnostics, properties } = parse(withProperties([expression, eventually()]));
    expect(diagnostics).toEqual([]);
    expect(properties.map((entry) => entry.diagnostics)).toMatchObject([
      [{ message: expect.stringMatching(message) }],
      [],
    ]);
  });

  it('spells a property as PRISM would', () => {
    const { properties } = parse(
      withProperties([filter('max', eventually({ 'step-bounds': { upper: 4 } }))]),
    );
    expect(properties).toMatchObject([{ name: 'p0', text: 'filter(max, Pmax=? [ F<=4 done ], "init")' }]);
  });
});

describe('PRISM properties of a JANI model', () => {
  it.each([
    ['Pmin=? [ x<2 U "done" ]', 'Pmin[x<2 U x=3]'],
    ['1 - "p0"', 'subtract(1, Pmax[true U x=3])'],
    ['Rmax=? [ C ]', 'Rmax{step true:cost}[C]'],
    ['R{"load"}max=? [ C ]', 'Rmax{state true:x}[C]'],
    ['R{"both"}max=? [ F done ]', 'Rmax{state true:5; step true:both}[F x=3]'],
    ['R{3}max=? [ I=1 ]', 'Rmax{state true:5}[instant 1 steps]'],
  ])('reads %s', (text, shown) => {
    expect(showProperty(withProperties([eventually()]), text)).toBe(shown);
  });
});
