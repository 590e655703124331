import { describe, expect, it } from 'vitest';
import { describeExpression } from '../index.ts';
import { diagnosticsOf, instantiate, showCommands, showSynchronisations } from '../project.fixture.ts';

describe('declarations', () => {
  it('reads variables of every kind', () => {
    const { model } = instantiate(`pta const N = M+1; const int M = 2; global g : bool;
      module m ma : [1..N]; u : int init -4; c : clock; invariant ma=1 => c<=N endinvariant endmodule`);
    const rows = model.variables.map((v) => [
      v.name,
      v.type,
      v.lowest,
      v.highest,
      String(v.initial),
      v.isClock,
    ]);
    expect(rows).toEqual([
      ['g', 'bool', 0, 1, 'false', false],
      ['ma', 'int', 1, 3, '1', false],
      ['u', 'int', -Infinity, Infinity, '-4', false],
      ['c', 'real', 0, Infinity, '0', true],
    ]);
    expect(describeExpression(model.automata[0].invariant!, model)).toBe('!(ma=1) | c<=3');
    expect(model.invariantsBind).toBe(true);
  });

  it.each([
    ['', 'mdp'],
    ['probabilistic', 'dtmc'],
    ['nondeterministic', 'mdp'],
  ])('takes the keyword "%s" for %s', (keyword, type) => {
    const { model } = instantiate(
      `${keyword} prob p = 1/4; rate r = 3; module m [] true -> p : true + r*p : true; endmodule`,
    );
    expect([model.type, ...showCommands(model)]).toEqual([type, '[] true -> 0.25:true + 0.75:true']);
  });

  it('leaves the initial values to an init block', () => {
    const { model } = instantiate('module m x : [0..3]; u : int; endmodule init x<2 & u=7 endinit');
    expect(model.variables.map(({ initial }) => initial?.toString())).toEqual([undefined, '7']);
    expect(describeExpression(model.initial, model)).toBe('x<2 & u=7');
  });

  it('flattens chains', () => {
    const { model } = instantiate(`formula f = x=2 | x=3;
      module m x : [0..3]; [] x=0 | (x=1 | f) -> (x'=x=0 ? 1 : x=1 ? 2 : 3); endmodule`);
    const [{ guard, destinations }] = model.automata[0].commands;
    expect(guard).toMatchObject({ operator: 'or', operands: { length: 4 } });
    expect(destinations[0].assignments[0].value).toMatchObject({ operator: 'if', operands: { length: 5 } });
  });

  it('takes names that objects inherit as ordinary', () => {
    const text =
      'const int constructor; module toString __proto__ : [0..constructor]; [valueOf] __proto__=0 -> true; endmodule';
    expect(instantiate(text, { constructor: '2' }).model.variables).toMatchObject([
      { name: '__proto__', highest: 2 },
    ]);
  });
});

describe('renaming', () => {
  it('expands formulas first, and renames variables, constants, actions and functions at once', () => {
    const { model } = instantiate(`const A = 1; const B = 2; formula ahead = x>y;
      module first x : [0..A]; [a] ahead -> (x'=min(y,A)); endmodule
      module second = first [x=y, y=x, A=B, a=b, min=max] endmodule
      module third = second [y=z, b=c] endmodule`);
    expect([0, 1, 2].flatMap((index) => showCommands(model, index))).toEqual([
      "[a] x>y -> 1:(x'=min(y, 1))",
      "[b] y>x -> 1:(y'=max(x, 2))",
      "[c] z>x -> 1:(z'=max(x, 2))",
    ]);
    expect(model.variables.map(({ highest }) => highest)).toEqual([1, 2, 2]);
  });
});

describe('synchronisation', () => {
  const MODULES = `module A [a] true -> true; [b] true -> true; [] true -> true; endmodule
    module B [a] true -> true; endmodule module C [a] true -> true; [c] true -> true; endmodule`;

  it.each([
    ['', [': A.', 'a: A.a B.a C.a', 'b: A.b', 'c: C.c']],
    ['A || B || C', [': A.', 'a: A.a B.a C.a', 'b: A.b', 'c: C.c']],
    ['A ||| B ||| C', [': A.', 'a: A.a', 'a: B.a', 'a: C.a', 'b: A.b', 'c: C.c']],
    ['(A ||| B) |[a,c]| C', [': A.', 'a: A.a C.a', 'a: B.a C.a', 'b: A.b']],
    ['(A || B)/{a} || C', [': A.', ': A.a B.a', 'a: C.a', 'b: A.b', 'c: C.c']],
    ['A{a<-b,b<-a} || B || C{c<-b}', [': A.', 'a: A.b B.a C.a', 'b: A.a C.c']],
    ['(A |[b]| B) || C{c<-b}', [': A.', 'a: A.a C.a', 'a: B.a C.a']],
  ])('composes "%s"', (system, expected) => {
    const { model } = instantiate(`${MODULES} ${system && `system ${system} endsystem`}`);
    expect(showSynchronisations(model)).toEqual(expected);
  });

  it.each([
    ['A || B', /leaves out 'C'/],
    ['A || B || C || A', /names 'A' twice/],
    ['A || B || D', /no module 'D'/],
    ['A || B ||| C', /need parentheses/],
    ['A{a<-b,a<-c} || B || C', /renamed twice/],
    ['A/{z} || B || C', /warning: no module here has the action 'z'/],
  ])('objects to "%s"', (system, message) => {
    expect(diagnosticsOf(`${MODULES} system ${system} endsystem`)).toEqual([expect.stringMatching(message)]);
  });
});

describe('well-formedness', () => {
  it.each([
    ["module n y : bool; [] y -> (x'=0); endmodule", /'n' cannot write 'x', which belongs to 'm'/],
    ["global g : bool; module n [a] g -> (g'=false); endmodule", /cannot write the global variable 'g'/],
    ["module n y : bool; [] y -> (y'=true) & (y'=false); endmodule", /'y' is assigned twice/],
    ["const k = 1; module n [] true -> (k'=0); endmodule", /'k' is a constant/],
    ["module n y : [0..3]; [] true -> (y'=y/2); endmodule", /must be an integer, but this is a real number/],
    ['module n [] x -> true; endmodule', /a guard must be a Boolean/],
    ['const x = 1;', /the name 'x' is also that of the constant on line 2/],
    ['module m endmodule', /two modules 'm'/],
    ['label "init" = true;', /built in/],
    ['rewards "r" endrewards rewards "r" endrewards', /two reward structures/],
    ['rewards [stp] true : 1; endrewards', /no command has the action 'stp'; did you mean 'step'\?/],
    ['const a = b; const b = a;', /defined in terms of itself/],
    ['formula f = f+1;', /'f' is defined in terms of itself/],
    ['const k = x;', /must be constant, but 'x' is a variable/],
    ['const k = 0.5;', /write const double k/],
    ['global g : [0..5] init 7;', /'g' starts at 7, outside its range \[0..5\]/],
    ['global g : [3..2];', /range \[3..2\] of 'g' is empty/],
    ['global g : [0..2^60];', /between -2\^53 and 2\^53/],
    ['global g : bool init true; init g endinit', /cannot have an initial value/],
    ['global c : clock;', /only a model of type pta has clocks/],
    ['module n invariant true endinvariant endmodule', /only a model of type pta has invariants/],
    ['module n = m [step=go] endmodule', /must give a new name to 'x'/],
    ['module n = m [x=y, x=z] endmodule', /'x' is renamed twice/],
    ['module n = n [x=y] endmodule', /copy of itself/],
    ['const speed = 1; formula f = sped;', /did you mean 'speed'\?/],
    ['formula f = flor(x);', /no function 'flor'; did you mean 'floor'\?/],
    ['formula f = pow(x);', /pow takes 2 arguments, not 1/],
    ['dtmc', /type of the model is given twice/],
    ['const F = 1;', /warning: F is an operator in properties/],
  ])('objects to %s', (text, message) => {
    const model = `mdp module m x : [0..3]; [step] true -> true; endmodule\n${text}`;
    expect(diagnosticsOf(model)).toEqual([expect.stringMatching(message)]);
  });
});
