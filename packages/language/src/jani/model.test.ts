import { Interval, Rational } from '@pincer/numeric';
import { describe, expect, it } from 'vitest';
import { describeExpression, evaluate } from '../index.ts';
import {
  diagnosticsOf,
  instantiate,
  refusalOf,
  showCommands,
  showProperty,
  showSynchronisations,
} from '../project.fixture.ts';
import {
  array,
  arrayType,
  automaton,
  call,
  edge,
  element,
  ite,
  jani,
  op,
  range,
  transient,
  variable,
} from './model.fixture.ts';

const X = variable('x', range(0, 3), 0);
const commandsOf = (text: string, constants = {}) => showCommands(instantiate(text, constants).model);
const reading =
  (...values: number[]) =>
  (index: number) =>
    Interval.exactly(Rational.of(values[index]));

describe('networks', () => {
  it('turns locations into a variable that leads each guard', () => {
    const locations = [{ name: 'l' }, { name: 'm' }, { name: 'n' }];
    const edges = [
      edge(op('∧', op('>', 'x', 0), op('<', 'x', 3)), [], {}, 'm'),
      edge(true, [], { location: 'n' }, 'n'),
    ];
    const fields = {
      locations,
      edges,
      'initial-locations': ['l', 'n'],
      'restrict-initial': { exp: op('<', 'x', 2) },
    };
    const { model } = instantiate(jani({ variables: [variable('x', range(0, 3))] }, fields));
    expect(showCommands(model)).toEqual([
      "[] A.location=0 & x>0 & x<3 -> 1:(A.location'=1)",
      '[] A.location=2 -> 1:true',
    ]);
    expect(model.variables[1].locations).toEqual(['l', 'm', 'n']);
    expect(model.variables.map(({ initial }) => initial)).toEqual([undefined, undefined]);
    expect(describeExpression(model.initial, model)).toBe('(A.location=0 | A.location=2) & x<2');
  });

  it('gives each instance its own variables, and takes actions only through vectors', () => {
    const edges = [
      edge('v', [{ ref: 'v', value: false }], { action: 'a' }),
      edge(true, [], { action: 'b' }),
      edge(true),
    ];
    const system = {
      elements: [{ automaton: 'A' }, { automaton: 'A' }],
      syncs: [{ synchronise: ['a', 'a'], result: 'b' }, { synchronise: [null, 'a'] }],
    };
    const text = jani(
      { actions: [{ name: 'a' }, { name: 'b' }], system },
      { variables: [variable('v', 'bool', true)], edges },
    );
    const { model } = instantiate(text);
    expect(showCommands(model, 1)[0]).toBe("[a] A_2.v -> 1:(A_2.v'=false)");
    expect(showSynchronisations(model)).toEqual([': A_1.', ': A_2.', ': A_2.a', 'b: A_1.a A_2.a']);
    expect(showProperty(text, 'A_1.v')).toBe('A_1.v');
    expect(refusalOf(() => showProperty(text, 'v'))).toMatch(/for example A_1.v/);
  });

  it('input-enables an action wherever no edge takes it', () => {
    const system = { elements: [{ automaton: 'A', 'input-enable': ['a'] }], syncs: [{ synchronise: ['a'] }] };
    const fields = {
      locations: [{ name: 'l' }, { name: 'm' }],
      edges: [edge(op('=', 'x', 0), [], { action: 'a' })],
    };
    expect(commandsOf(jani({ actions: [{ name: 'a' }], system }, fields)).slice(1)).toEqual([
      '[a] A.location=0 & !(x=0) -> 1:true',
      '[a] A.location=1 -> 1:true',
    ]);
  });

  it('reads clocks and time-progress conditions', () => {
    const locations = [{ name: 'l' }, { name: 'm', 'time-progress': { exp: op('≤', 'c', 2) } }];
    const { model } = instantiate(
      jani({ type: 'pta', variables: [variable('c', 'clock', 0)] }, { locations }),
    );
    expect(model.variables[0]).toMatchObject({ type: 'real', isClock: true });
    expect(describeExpression(model.automata[0].invariant!, model)).toBe('A.location!=1 | c<=2');
    expect(model.invariantsBind).toBe(false);
  });

  it('checks the bounds of a real variable where it is assigned', () => {
    const edges = [edge(true, [{ ref: 'r', value: op('/', 'x', 2) }])];
    const { model } = instantiate(
      jani({ variables: [X, variable('r', range(0, 1, 'real'), 0.1)] }, { edges }),
    );
    const { value } = model.automata[0].commands[0].destinations[0].assignments[0];
    expect([model.variables[1].initial, evaluate(value, reading(1))].map(String)).toEqual(['1/10', '1/2']);
    expect(refusalOf(() => evaluate(value, reading(3)))).toMatch(/'r' is out of its range/);
  });
});

describe('expressions', () => {
  it.each([
    [op('pow', 2, -1), '0.5'],
    [op('%', op('pow', 2, 3), 5), '3'],
    [op('%', -1, 3), '2'],
    [{ op: 'trc', exp: -2.5 }, '-2'],
    [op('*', { op: 'sgn', exp: -2.5 }, { op: 'abs', exp: -3 }), '-3'],
    [{ op: 'floor', exp: op('*', { constant: 'π' }, { constant: 'e' }) }, '8'],
    [op('⇒', op('≥', 'x', 1), op('≠', 'x', 2)), '!(x>=1) | x!=2'],
    [element({ op: 'ac', var: 'i', length: 3, exp: op('*', 'i', 'i') }, 'x'), 'select(x, 0, 1, 4)'],
    [element(ite(op('=', 'x', 0), array(1, 2), array(3, 4)), 1), 'x=0 ? 2 : 4'],
    [op('=', array('x', 1), array(2, 1)), 'x=2'],
    [op('=', array(1), array(1, 1)), 'false'],
  ])('reads %j', (expression, expected) => {
    expect(showProperty(jani({ properties: [{ name: 'p', expression }] }))).toBe(expected);
  });
});

describe('transient variables', () => {
  const located = (value: unknown) => [
    { name: 'l' },
    { name: 'm', 'transient-values': [{ ref: 't', value }] },
  ];
  const variables = [X, transient('t', 'int', 2)];

  it('have their location value in a state, and their assigned value in a step', () => {
    const assignments = [
      { ref: 'x', value: 't', index: 1 },
      { ref: 't', value: 1, index: -1 },
    ];
    expect(
      commandsOf(
        jani({ variables }, { locations: located('x'), edges: [edge(op('>', 't', 0), assignments)] }),
      ),
    ).toEqual(["[] A.location=0 & (A.location=1 ? x : 2)>0 -> 1:(t'=1)@-1&(x'=t)@1"]);
  });

  it('are an error in a state where two automata give a value', () => {
    const system = { elements: [{ automaton: 'A' }, { automaton: 'B' }] };
    const automata = ['A', 'B'].map((name, index) => automaton({ name, locations: located(index) }));
    const isOne = instantiate(jani({ variables, automata, system })).condition({
      name: 'condition',
      text: 't=1',
    });
    expect([reading(0, 0, 1, 0), reading(0, 0, 0, 1)].map((read) => evaluate(isOne, read))).toEqual([
      false,
      true,
    ]);
    expect(refusalOf(() => evaluate(isOne, reading(0, 0, 1, 1)))).toMatch(/two automata give 't' a value/);
  });

  it('may be arrays', () => {
    const locations = [{ name: 'l', 'transient-values': [{ ref: element('t', 'x'), value: 7 }] }];
    const text = jani({ variables: [X, transient('t', arrayType('int'), array(1, 2))] }, { locations });
    const holds = instantiate(text).condition({ name: 'condition', text: 't[0]=1 & t[1]=7' });
    expect([0, 1].map((x) => evaluate(holds, reading(x)))).toEqual([false, true]);
  });
});

describe('arrays', () => {
  const variables = [
    X,
    variable('y', 'int', 0),
    variable('a', arrayType(arrayType(range(0, 9))), array(array(1, 2), array(3, 4, 5))),
  ];
  const assigning = (ref: unknown, value: unknown) =>
    jani({ variables }, { edges: [edge(true, [{ ref, value }])] });

  it('have one variable an element', () => {
    const { model } = instantiate(jani({ variables }));
    expect(
      model.variables
        .slice(2)
        .map(({ name, initial }) => `${name}=${initial}`)
        .join(' '),
    ).toBe('a[0][0]=1 a[0][1]=2 a[1][0]=3 a[1][1]=4 a[1][2]=5');
    expect(commandsOf(assigning(element('a', 0), array('x', 0)))).toEqual([
      "[] true -> 1:(a[0][0]'=x)&(a[0][1]'=0)",
    ]);
    expect(commandsOf(assigning(element(element('a', 0), 'x'), 1))).toEqual([
      "[] true -> 1:({a[0][0],a[0][1]}[x]'=1)",
    ]);
  });

  it('check each index of a nested one', () => {
    const { model } = instantiate(assigning(element(element('a', 'x'), 'y'), 0));
    const [{ targets, selector }] = model.automata[0].commands[0].destinations[0].assignments;
    const written = (x: number, y: number) =>
      model.variables[targets[Number(evaluate(selector!, reading(x, y)))]].name;
    expect([written(0, 1), written(1, 0), written(1, 2)]).toEqual(['a[0][1]', 'a[1][0]', 'a[1][2]']);
    for (const [x, y] of [
      [0, 2],
      [2, 0],
      [1, -1],
    ])
      expect(refusalOf(() => written(x, y))).toMatch(/index .* is outside/);
  });

  it('may take their length from an open constant', () => {
    const cells = variable('a', arrayType('bool'), { op: 'ac', var: 'i', length: 'N', exp: op('=', 'i', 1) });
    const text = jani(
      { constants: [{ name: 'N', type: 'int' }], variables: [cells] },
      { edges: [edge(element('a', 2))] },
    );
    expect(instantiate(text, { N: '3' }).model.variables.map(({ initial }) => initial)).toEqual([
      false,
      true,
      false,
    ]);
  });

  it('keep their length', () => {
    expect(diagnosticsOf(assigning(element('a', 0), array(1))).join()).toMatch(/length/);
    expect(diagnosticsOf(assigning(element('a', 'x'), array(1, 2, 3))).join()).toMatch(
      /length depends on the state/,
    );
  });
});

describe('functions', () => {
  const parameters = [{ name: 'n', type: 'int' }];
  const sum = {
    name: 'sum',
    type: 'int',
    parameters,
    body: ite(op('≤', 'n', 0), 'x', op('+', 'n', call('sum', op('-', 'n', 1)))),
  };
  const even = {
    name: 'even',
    type: 'bool',
    parameters,
    body: op('∨', op('=', 'n', 0), op('∧', op('>', 'n', 1), call('even', op('-', 'n', 2)))),
  };
  const guarded = (guard: unknown) =>
    jani({ constants: [{ name: 'N', type: 'int' }], functions: [sum, even] }, { edges: [edge(guard)] });

  it('unfolds a recursion that constants end', () => {
    expect(commandsOf(guarded(op('>', call('sum', 'N'), 0)), { N: '3' })).toEqual(['[] 3+2+1+x>0 -> 1:true']);
    expect(['4', '5'].flatMap((N) => commandsOf(guarded(call('even', 'N')), { N }))).toEqual([
      '[] true -> 1:true',
      '[] false -> 1:true',
    ]);
  });

  it('refuses a recursion on the state', () => {
    expect(diagnosticsOf(guarded(call('even', 'x')))).toEqual([
      expect.stringMatching(/recursive functions.*'even'/),
    ]);
  });
});

describe('faults', () => {
  it.each([
    [{ type: 'ctmdp' }, {}, /continuous-time MDPs/],
    [{ 'jani-version': 2 }, {}, /versions of JANI/],
    [{ constants: [{ name: 'k', type: range(0, 1), value: 2 }] }, {}, /'k' is out of its range/],
    [{ variables: [variable('u', 'real')] }, {}, /'u' has no bounds/],
    [{ variables: [transient('t', 'int', undefined)] }, {}, /needs an initial value/],
    [
      { variables: [transient('t', 'bool', true)], 'restrict-initial': { exp: 't' } },
      {},
      /cannot be read here/,
    ],
    [
      { functions: [{ name: 'f', type: 'bool', parameters: [], body: 1 }] },
      {},
      /result of 'f' must be a Boolean/,
    ],
    [{ system: { elements: [{ automaton: 'a' }] } }, {}, /did you mean 'A'\?/],
    [{ system: { elements: [{ automaton: 'A' }], syncs: [{ synchronise: [] }] } }, {}, /one entry for each/],
    [
      { actions: [{ name: 'a' }] },
      { edges: [edge(true, [], { action: 'a' })] },
      /warning: the system has no "syncs"/,
    ],
    [{}, { edges: [edge(true, [], { gaurd: {} })] }, /no field "gaurd" here; did you mean "guard"\?/],
    [{}, { edges: [edge(true, [], { action: 'a' })] }, /no action 'a'/],
    [{}, { edges: [edge(true, [], {}, 'z')] }, /no location 'z'/],
    [
      {},
      { edges: [edge(true, [], { rate: { exp: 1 } })] },
      /only an edge of a CTMC or a Markov automaton has a rate/,
    ],
    [{}, { edges: [edge(op('<=', 'x', 1))] }, /JANI writes it "≤"/],
    [{}, { edges: [edge({ op: 'sin', exp: 1 })] }, /trigonometric/],
    [{}, { edges: [edge({ op: 'initial' })] }, /no operator "initial" here/],
    [{}, { edges: {} }, /expected a list here, but found an object/],
    [
      {},
      { locations: [{ name: 'l', 'transient-values': [{ ref: 'x', value: 1 }] }] },
      /'x' is not transient/,
    ],
  ])('objects to %j %j', (fields, ofAutomaton, message) => {
    expect(diagnosticsOf(jani(fields, ofAutomaton))).toEqual([expect.stringMatching(message)]);
  });

  it('reports each faulty edge at its line', () => {
    const text = jani({}, { edges: [edge('first'), edge('second')] });
    const lineOf = (name: string) => text.split('\n').findIndex((line) => line.includes(name)) + 1;
    expect(diagnosticsOf(text).map((message) => parseInt(message))).toEqual([
      lineOf('first'),
      lineOf('second'),
    ]);
  });
});
