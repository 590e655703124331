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
} from './jani/model.fixture.ts';

/** Picks a whole number below a bound. */
export type Random = (bound: number) => number;

export function seededRandom(seed: number): Random {
  let state = seed >>> 0;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

const pick = <Item>(random: Random, items: readonly Item[]) => items[random(items.length)];

export const PRISM_MODEL = `pta
const int N; const double p = 1/4; const bool quick = N>1 => false;
global g : [0..N] init 1;
formula full = x=N | !b;
module first
  x : [0..N+1]; b : bool init true; c : clock;
  invariant x=0 => c<=2 endinvariant
  [go] !full & c>=1 -> p : (x'=min(x+1,N)) & (c'=0) + 1-p : (b'=quick ? b : y>0);
  [] full -> (g'=mod(g+floor(log(8,2)),2^N));
endmodule
module second = first [x=y, y=x, b=d, c=e, go=run] endmodule
system (first |[go]| second{run<-go}) / {go} endsystem
label "full" = full <=> true;
rewards "cost" x>0 : pow(p,0.5); [go] true : func(max,x,2); endrewards`;

export const PRISM_PROPERTIES = `const int k = 2; label "low" = x<k;
"reach": Pmax=? [ "low" U<=k x=2 ]; P>=0.5 [ G[1,3] !"deadlock" ]
R{"cost"}min=? [ F P>0 [ X x=1 ] {"init"}{max} ]
filter(avg, 1-"reach"*Tmin=? [ F x>1 ], x=0); Pmin=? [ F^{rew{1}<=4,rew{1}>1} x=1 ]; Rmax=? [ C<=k ]`;

export const MA_MODEL = `ma
const double T; const int S = 2;
module queue
  x : [0..S];
  <> x<S -> 1.5 : (x'=x+1) + T : true;
  <serve> x>0 -> 2*x : (x'=x-1);
  [drop] x=S -> 0.5 : (x'=0) + 0.5 : (x'=1);
endmodule
module other = queue [x=y, drop=shed] endmodule
rewards "cost" x>0 : x; [serve] true : 1; endrewards`;

export const MA_PROPERTIES = `Smin=? [ x=S ]; LRA<1/S [ P>0.5 [ x>0 U[0.5,T] y=0 ] ]
R[exp]{"cost"}max=? [ S ]; Rmin=? [ C<=T/3 ]; R>1 [ I=0.5 ]; Tmax=? [ F x=S ]`;

export const JANI_CTMC = jani(
  {
    type: 'ctmc',
    actions: [{ name: 'go' }],
    variables: [variable('x', range(0, 3), 0), transient('cost', 'real', 0)],
    system: {
      elements: [{ automaton: 'A' }, { automaton: 'A', 'input-enable': ['go'] }],
      syncs: [{ synchronise: ['go', 'go'], result: 'go' }],
    },
    properties: [
      { name: 'share', expression: { op: 'Smin', exp: op('=', 'x', 0) } },
      { name: 'mean', expression: { op: 'Smax', exp: 'cost', accumulate: ['steps', 'time'] } },
      { name: 'then', expression: { op: 'Emin', exp: 'x', 'time-instant': 0.5 } },
    ],
  },
  {
    edges: [
      edge(op('<', 'x', 3), [{ ref: 'x', value: op('+', 'x', 1) }], { rate: { exp: 2.5 } }),
      edge(op('>', 'x', 0), [{ ref: 'cost', value: 1 }], { action: 'go', rate: { exp: op('*', 2, 'x') } }),
    ],
  },
);

const fall = {
  name: 'fall',
  type: 'int',
  parameters: [{ name: 'n', type: 'int' }],
  body: ite(op('≤', 'n', 0), 'x', call('fall', op('-', 'n', 1))),
};
const selection = { op: 'nondet', var: 'v', exp: op('∧', op('≤', 0, 'v'), op('<', op('*', 2, 'v'), 'N')) };
const bounded = {
  ...op('U', true, 'done'),
  'reward-bounds': [{ exp: 'cost', accumulate: ['steps'], bounds: { upper: 'N' } }],
};

export const JANI_MODEL = jani({
  type: 'pta',
  actions: [{ name: 'go' }],
  constants: [
    { name: 'N', type: 'int' },
    { name: 'p', type: 'real', value: op('pow', 0.5, 2) },
  ],
  functions: [fall],
  variables: [
    variable('x', range(0, 'N'), 0),
    variable('grid', arrayType(arrayType('int')), { op: 'ac', var: 'i', length: 'N', exp: array('i', 1) }),
    transient('cost', 'real', 0),
    transient('done', 'bool', false),
  ],
  'restrict-initial': { exp: op('<', 'x', 2) },
  automata: [
    automaton({
      variables: [variable('c', 'clock', 0)],
      locations: [
        { name: 'l', 'time-progress': { exp: op('≤', 'c', 2) } },
        { name: 'm', 'transient-values': [{ ref: 'done', value: op('=', 'x', 1) }] },
      ],
      edges: [
        edge(
          op('∧', { op: '¬', exp: 'done' }, op('>', call('fall', 'N'), 0)),
          [{ ref: 'cost', value: 'p' }],
          { action: 'go' },
          'm',
        ),
        edge(true, [
          {
            ref: 'x',
            value: ite('done', { distribution: 'Binomial', args: ['p', 'N'] }, { op: 'trc', exp: selection }),
          },
        ]),
        edge(op('≠', element('grid', 0), array(1, 1)), [
          { ref: element(element('grid', 'x'), 1), value: op('%', 'x', 2), index: 1 },
        ]),
      ],
    }),
  ],
  system: {
    elements: [{ automaton: 'A' }, { automaton: 'A', 'input-enable': ['go'] }],
    syncs: [{ synchronise: ['go', 'go'], result: 'go' }],
  },
  properties: [
    {
      name: 'reach',
      expression: {
        op: 'filter',
        fun: 'max',
        values: { op: 'Pmin', exp: bounded },
        states: { op: 'initial' },
      },
    },
    { name: 'arrival', expression: { op: 'Emin', exp: op('-', 'x', 1), reach: 'done' } },
    { name: 'time', expression: { op: 'Emax', exp: 'cost', accumulate: ['time', 'exit'], reach: 'done' } },
  ],
});

const ODDITIES = [
  '0',
  '-1',
  '1e400',
  '0.5',
  '9007199254740993',
  '__proto__',
  '"',
  '/*',
  '\r',
  '\0',
  '\ud800',
  '→',
  ',',
  '\\',
  'init',
  'ctmc',
  'ma',
  '<>',
  'not',
  'end',
  'abs',
  '%',
  ':=',
  '=>',
  'A',
  'S',
  '.',
];
const KINDS = ['0123456789', 'abcdefghijklmnopqrstuvwxyz_', '"', '-+*/^<>=&|'];
const piecesOf = (text: string) => text.match(/"\w*"|[\w.]+|\s+|[^]/g) ?? [];

/** Changes a text a few tokens at a time, often into another token of the same kind, which still parses. */
export function mutateText(text: string, random: Random): string {
  const pieces: string[] = piecesOf(text);
  const pool = [...pieces, ...ODDITIES];
  const kindOf = (piece = ' ') => KINDS.find((characters) => characters.includes(piece[0].toLowerCase()));
  for (let count = 1 + random(3); count > 0; count--) {
    const at = random(pieces.length);
    const way = random(12);
    if (way === 0) pieces.splice(at, 1 + random(8));
    else if (way === 1) pieces.splice(at, 0, pick(random, pool));
    else if (way === 2) pieces.splice(random(pieces.length), 0, ...pieces.slice(at, at + random(20)));
    else if (way === 3 && random(4) === 0) pieces.length = at;
    else if (kindOf(pieces[at]))
      pieces[at] = pick(
        random,
        pool.filter((piece) => kindOf(piece) === kindOf(pieces[at])),
      );
  }
  return pieces.join('');
}

/** Changes the values of a JSON text, which keeps it JSON. */
export function mutateJson(text: string, random: Random): string {
  const root = JSON.parse(text);
  const slots: [any, string][] = [];
  for (const pending = [root]; pending.length > 0;) {
    const parent = pending.pop();
    for (const key of Object.keys(parent)) {
      slots.push([parent, key]);
      if (typeof parent[key] === 'object') pending.push(parent[key]);
    }
  }
  const isTerm = ([, key]: [any, string]) =>
    /^(exp|left|right|value|index|length|then|else|if|upper|ref|reach|initial-value)$/.test(key);
  for (let count = 1 + random(2); count > 0; count--) {
    const slot = pick(random, slots);
    const [parent, key] = slot;
    const way = random(8);
    const alike = slots.filter((other) => other[1] === key || (isTerm(slot) && isTerm(other)));
    const [source, sourceKey] = pick(random, way === 0 ? slots : alike);
    if (way === 1) delete parent[key];
    else if (way === 2)
      parent[key] = pick(random, [null, -1, 0, 0.5, 1e30, '', '__proto__', [], {}, true, 'F', 'min', 'aa']);
    else parent[key] = structuredClone(source[sourceKey]);
  }
  return JSON.stringify(root);
}
