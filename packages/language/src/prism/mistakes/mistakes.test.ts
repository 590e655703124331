import { describe, expect, it } from 'vitest';
import type { Diagnostic, Fix } from '../../index.ts';
import { jani } from '../../jani/model.fixture.ts';
import { instantiate, parse, refusalOf, showCommands, showProperty } from '../../project.fixture.ts';

interface Texts {
  model: string;
  properties?: string;
}

function faultsOf({ model, properties }: Texts): Diagnostic[] {
  const project = parse(model, properties);
  return [...new Set([project, ...project.properties].flatMap(({ diagnostics }) => diagnostics))];
}

function applied(texts: Texts, { edits }: Fix): Texts {
  const result = { ...texts };
  for (const { at, text } of edits.toReversed()) {
    const lines = texts[at.file].split('\n');
    const offset = (line: number, column: number) =>
      lines.slice(0, line - 1).join('\n').length + Number(line > 1) + column - 1;
    result[at.file] =
      result[at.file].slice(0, offset(at.line, at.column)) +
      text +
      result[at.file].slice(offset(at.endLine, at.endColumn));
  }
  return result;
}

/** All that a model and its last property mean, without their places. */
function meaningOf({ model, properties = 'true' }: Texts) {
  expect(faultsOf({ model, properties })).toEqual([]);
  const built = instantiate(model).model;
  return [
    built.type,
    built.variables.map(
      ({ name, type, lowest, highest, initial }) => `${name} ${type} ${lowest} ${highest} ${initial}`,
    ),
    showCommands(built),
    showProperty(model, properties),
  ];
}

/** The text has one fault, whose message shows the right form, and whose first fix gives the meaning of `right`. */
function expectMended(wrong: Texts, message: string, right?: Texts): void {
  const faults = faultsOf(wrong);
  expect(faults.map((fault) => fault.message)).toEqual([expect.stringContaining(message)]);
  const { fixes } = faults[0];
  if (right) expect(meaningOf(applied(wrong, fixes[0]))).toEqual(meaningOf(right));
  else expect(fixes).toBeUndefined();
}

const modelWith = ({ head = 'dtmc', item = '', end = 'endmodule', tail = '' }) =>
  `${head}\nconst N = 3;\nmodule m\n  x : [0..N];\n  y : [0..N];\n  done : bool;\n  ${item}\n${end}\n${tail}`;

type Case = [wrong: string, message: string, right?: string];

function mendsIn(texts: (text: string) => Texts, cases: Case[]): void {
  it.each(cases)('%s', (wrong, message, right?: unknown) =>
    expectMended(texts(wrong), message, typeof right === 'string' ? texts(right) : undefined),
  );
}

describe('a constant', () => {
  mendsIn(
    (head) => ({ model: modelWith({ head: `dtmc\n${head}` }), properties: 'p' }),
    [
      [
        'const p = 0.5;',
        "without a type 'p' is an integer, but its value is a real number; write const double p",
        'const double p = 0.5;',
      ],
      ['const int p = 0.5;', 'write const double p', 'const double p = 0.5;'],
      ['const int p = 1/3;', 'write const double p', 'const double p = 1/3;'],
      ['const int p = 1e3;', 'or write the value as 1000', 'const p = 1000;'],
      ['const int p = N/2;', 'write const double p, or floor(…)'],
      ['const p = true;', 'write const bool p', 'const bool p = true;'],
      ['const float p = 0.5;', 'write const double p', 'const double p = 0.5;'],
      ['const real p = 0.5;', 'write const double p', 'const double p = 0.5;'],
      ['const integer p = 2;', 'write const int p', 'const int p = 2;'],
      ['const Boolean p = true;', 'write const bool p', 'const bool p = true;'],
      ['const string p = 2;', 'int, double or bool'],
      ['double p = 0.5;', 'const double p', 'const double p = 0.5;'],
      ['float p = 0.5;', 'const double p', 'const double p = 0.5;'],
      ['p = 0.5;', 'const double p = …'],
      ['const double p = 0.5, q = 0.2;', 'by itself'],
      ['const p := 2;', "with '='", 'const p = 2;'],
      ['const double p = 0,5;', 'with a point', 'const double p = 0.5;'],
      ['const double p = 50%;', 'write 0.5 for 50%', 'const double p = 0.5;'],
      ['const p = 2', "expected ';'", 'const p = 2;'],
      ['Const p = 2;', 'lower case: const', 'const p = 2;'],
      ['const bool p = True;', "did you mean 'true'", 'const bool p = true;'],
      ['# why\nconst p = 2;', "starts with '//'", 'const p = 2;'],
      ['p : [0..2];', 'global p'],
    ],
  );

  it('that is given a fraction says how to declare it', () => {
    expect(refusalOf(() => instantiate(modelWith({ head: 'const p;' }), { p: '0.5' }))).toContain(
      'const double p',
    );
  });
});

describe('a command', () => {
  const BOTH = "[] x=0 -> (x'=1) & (y'=0);";
  const COIN = "[] x=0 -> 0.5 : (x'=1) + 0.5 : (x'=2);";
  mendsIn(
    (item) => ({ model: modelWith({ item }) }),
    [
      ["[] x=0 => (x'=1);", "'->' between its guard and its update, not '=>'", "[] x=0 -> (x'=1);"],
      ["[] x=0 => 0.5 : (x'=1) + 0.5 : (x'=2);", "'->'", COIN],
      ['[go] done => x=0 => true;', "'->'", '[go] (done => x=0) -> true;'],
      ["[] x=0 --> (x'=1);", "'->'", "[] x=0 -> (x'=1);"],
      ["[] x=0 - > (x'=1);", "'->'", "[] x=0 -> (x'=1);"],
      ["[] x=0 : (x'=1);", "as in [] x=0 -> (x'=1);"],
      ["[] x=0 -> (x'=1 & y'=0);", "parentheses of its own: write (x'=1) & (y'=0)", BOTH],
      ["[] x=0 -> (x'=1, y'=0);", "write (x'=1) & (y'=0)", BOTH],
      [
        "[] x=0 -> (done'=x>0 & y>0 & x'=min(1,2) & y'=0);",
        'parentheses',
        "[] x=0 -> (done'=x>0 & y>0) & (x'=1) & (y'=0);",
      ],
      ["[] x=0 -> x'=1 & y'=0;", "write (x'=1) & (y'=0)", BOTH],
      ["[] x=0 -> (x'=1), (y'=0);", "joined by '&': write (x'=1) & (y'=0)", BOTH],
      ["[] x=0 -> (x'=1)(y'=0);", "write (x'=1) & (y'=0)", BOTH],
      ["[] x=0 -> (x'=1) and (y'=0);", "write '&'", BOTH],
      ['[] x=0 -> (x=1 & y=0);', "write (x'=1) & (y'=0)", BOTH],
      ['[] x=0 -> (done=true);', "a prime after the variable: write (done'=true)", "[] x=0 -> (done'=true);"],
      ['[] x=0 -> done=true;', "write (done'=true)", "[] x=0 -> (done'=true);"],
      ['[] x=0 -> 0.5 : (x=1) + 0.5 : (x=2);', 'a prime', COIN],
      ['[] x=0 -> (x:=1);', "write (x'=1)", "[] x=0 -> (x'=1);"],
      ['[] x=0 -> (x++);', "write (x'=x+1)", "[] x=0 -> (x'=x+1);"],
      ["[] x=0 -> 0.5 : x'=1 + 0.5 : x'=2;", 'parentheses', COIN],
      ["[] x=0 -> 0.5 : x'=x+1 + 0.5 : true;", "such as (x'=1)"],
      ["[] x=0 -> 0.5 : (x'=1) 0.5 : (x'=2);", "joined by '+': write 0.5 : (x'=1) + 0.5 : (x'=2)", COIN],
      ["[] x=0 -> 0.5 : (x'=1)\n 0.5 : (x'=2);", "joined by '+'", COIN],
      ["[] x=0 -> 0.5 : (x'=1) (1-0.5) : (x'=2);", "joined by '+'", COIN],
      ["[] x=0 -> 0.5 : (x'=1), 0.5 : (x'=2);", "joined by '+'", COIN],
      ["[] x=0 -> 0.5 : (x'=1) & 0.5 : (x'=2);", "joined by '+'", COIN],
      ["[] x=0 -> 0.5 (x'=1) + 0.5*(x'=2);", "followed by ':'", COIN],
      ["x=0 -> (x'=1);", 'starts with [] or [action]', "[] x=0 -> (x'=1);"],
      ["!done -> (x'=1);", 'starts with []', "[] !done -> (x'=1);"],
      ["(x=0) -> (x'=1);", 'starts with []', "[] x=0 -> (x'=1);"],
      ["[] -> (x'=1);", 'write true', "[] true -> (x'=1);"],
      ['[] x=0 -> ;', 'write true', '[] x=0 -> true;'],
      ['["go"] x=0 -> true;', 'no quotes', '[go] x=0 -> true;'],
      ["[] x=0 -> (x'=1)\n[] x=1 -> true;", "expected ';'", "[] x=0 -> (x'=1); [] x=1 -> true;"],
      ["go x=0 -> (x'=1);", 'as [go]', "[go] x=0 -> (x'=1);"],
      ["[] x=0 -> 0.5 : (x'=1);\n 0.5 : (x'=2);", "joined by '+'", COIN],
      ["[] x=0 -> (x'=1) : 0.5 + (x'=2) : 0.5;", 'stands before its update'],
      ['[] x=0, y=0 -> true;', "joined by '&'", '[] x=0 & y=0 -> true;'],
      ["[] x=0 -> (x'=1 & done=true);", "as in (x'=1) & (y'=0)"],
      ["[] x=0 -> (done'=1);", 'write true or false'],
    ],
  );
});

describe('a variable', () => {
  mendsIn(
    (item) => ({ model: modelWith({ item }) }),
    [
      ['z : [0..2] = 1;', 'write z : [0..2] init 1', 'z : [0..2] init 1;'],
      ['z : bool = true;', 'write z : bool init true', 'z : bool init true;'],
      ['z : [0,2];', 'write z : [0..2]', 'z : [0..2];'],
      ['z : [1-N];', 'write z : [1..N]', 'z : [1..3];'],
      ['z : 0..2 init 1;', 'write z : [0..2] init 1', 'z : [0..2] init 1;'],
      ['z : [0...2];', 'two points', 'z : [0..2];'],
      ['z : [0..2] initial 1;', 'write z : [0..2] init 1', 'z : [0..2] init 1;'],
      ['z [0..2];', 'write z : [0..2]', 'z : [0..2];'],
      ['z : boolean;', 'write z : bool', 'z : bool;'],
      ['z : float;', 'a range of integers'],
      ['int z;', 'z : [0..5] init 0;'],
    ],
  );
});

describe('an expression', () => {
  const cases: Case[] = [
    ['x=<2', "write '<=', not '=<'", 'x<=2'],
    ['x=>2 & done', "write '>='", 'x>=2 & done'],
    ['x=>N', "write '>='"],
    ['x<>2', "write '!=', not '<>'", 'x!=2'],
    ['x > = 2', "write '>=' without", 'x>=2'],
    ['x=!2', "write '!='", 'x!=2'],
    ['x==2', "write '=' once", 'x=2'],
    ['x=2 && done', "write '&' once", 'x=2 & done'],
    ['x=2 and done', "write '&' for 'and'", 'x=2 & done'],
    ['x=2 OR done', "write '|' for 'OR'", 'x=2 | done'],
    ['not done', "write '!' for 'not'", '!done'],
    ['not (x=1) & done', "write '!'", '!(x=1) & done'],
    ['not(x=1 | done)', 'write !(x=1 | done)', '!(x=1 | done)'],
    ['0<=x<N', 'write 0<=x & x<N', '0<=x & x<N'],
    ['done | 0 < x+1 <= y < N', 'write 0 < x+1 & x+1 <= y & y < N', 'done | (0<x+1 & x+1<=y & y<N)'],
    ['!0<x<N', 'write (0<x & x<N)', '!(0<x & x<N)'],
    ['x=y=2', 'x=y & y=z'],
    ['x=1|2', 'x=1 | x=2'],
    ['abs(x-y)>1', 'write max(x-y, -(x-y))', 'max(x-y, -(x-y))>1'],
    ['abs (x)>1', 'write max(x, -x)', 'max(x, -x)>1'],
    ['sqrt(x+1)>1', 'write pow(x+1, 0.5)', 'pow(x+1, 0.5)>1'],
    ['exp(x)>1', 'pow(2.718281828459045, x)'],
    ['log(x)>1', 'log(x, 2)'],
    ['Max(x,y)>1', 'write max', 'max(x,y)>1'],
    ['x**2>1', "write '^'", 'x^2>1'],
    ['2x>1', '2*x', '2*x>1'],
    ['x mod 2=0', 'mod(a, b)'],
    ['if done then x=0 else x=1', 'c ? a : b'],
  ];
  describe('in a guard', () =>
    mendsIn((guard) => ({ model: modelWith({ item: `[] ${guard} -> true;` }) }), cases));
  describe('in a property', () =>
    mendsIn((goal) => ({ model: modelWith({}), properties: `P=? [ F ${goal} ]` }), cases));
});

describe('a declaration', () => {
  const properties = 'R{"steps"}=? [ F "won" ]';
  const [REWARDS, LABEL] = ['rewards "steps" true : 1; endrewards', 'label "won" = x=1;'];
  mendsIn(
    (tail) => ({ model: modelWith({ tail }), properties }),
    [
      [`rewards steps true : 1; endrewards ${LABEL}`, 'as "steps"', `${REWARDS} ${LABEL}`],
      [
        `rewards steps\n[] true : 1;\nendrewards ${LABEL}`,
        'as "steps"',
        `rewards "steps" [] true : 1; endrewards ${LABEL}`,
      ],
      [`rewards 'steps' true : 1; endrewards ${LABEL}`, 'as "steps"', `${REWARDS} ${LABEL}`],
      [`rewards "steps" true : 1; end rewards\n${LABEL}`, 'write endrewards', `${REWARDS} ${LABEL}`],
      [`${REWARDS} label won = x=1;`, 'as "won"', `${REWARDS} ${LABEL}`],
      [`${REWARDS} label "won" : x=1;`, "with '='", `${REWARDS} ${LABEL}`],
      [`rewards "steps" true -> 1; endrewards ${LABEL}`, "':' between", `${REWARDS} ${LABEL}`],
      [`${REWARDS};\n${LABEL}`, "no ';'", `${REWARDS} ${LABEL}`],
      [`${REWARDS} ${LABEL}\n[] x=0 -> true;`, 'between module and endmodule'],
    ],
  );

  it.each([
    ['const K = 2;', 'K'],
    [LABEL, '"won"'],
    ['formula f = x+1;', 'f'],
    [REWARDS, 'R=? [ C ]'],
  ])('%s is moved out of a module', (declaration, use) => {
    const item = '[] true -> true;';
    const wrong = { model: modelWith({ item: `${declaration}\n  ${item}` }), properties: use };
    expectMended(wrong, 'cannot stand inside a module', {
      model: modelWith({ item, tail: declaration }),
      properties: use,
    });
  });

  describe('of a module that ends in', () =>
    mendsIn(
      (end) => ({ model: modelWith({ end, tail: 'module n z : bool; endmodule' }) }),
      ['end module', 'endModule', 'End Module', 'end_module', 'end'].map((end) => [
        end,
        `write endmodule, not '${end}'`,
        'endmodule',
      ]),
    ));

  it('may still be called end', () => {
    expect(
      faultsOf({ model: modelWith({ item: 'end : bool;', tail: 'rewards end : 1; endrewards' }) }),
    ).toEqual([]);
  });
});

describe('a property', () => {
  const model = modelWith({ head: 'mdp', tail: 'rewards "steps" true : 1; endrewards label "won" = x=1;' });
  mendsIn(
    (properties) => ({ model, properties }),
    [
      ['Rmax{steps}=? [ C ]', 'as in R{"steps"}', 'R{"steps"}max=? [ C ]'],
      ['R["steps"]max=? [ C ]', 'R{"steps"}', 'Rmax=? [ C ]'],
      ['R"steps"max=? [ C ]', 'R{"steps"}', 'Rmax=? [ C ]'],
      ['E=? [ F done ]', 'R{"name"}=?'],
      ['P(F done)', 'P=? [ F done ]'],
      ['R{time}max=? [ C ]', 'as in R{"time"}'],
      ['pmax=? [ F done ]', 'written Pmax', 'Pmax=? [ F done ]'],
      ['PMax=? [ F done ]', 'written Pmax', 'Pmax=? [ F done ]'],
      ['P_min=? [ F done ]', 'written Pmin', 'Pmin=? [ F done ]'],
      ['p>=0.5 [ F done ]', 'written P,', 'P>=0.5 [ F done ]'],
      ['r{"steps"}max=? [ C ]', 'written R,', 'Rmax=? [ C ]'],
      ['P=1 [ F done ]', 'write P>=1', 'P>=1 [ F done ]'],
      ['P==1.0 [ F done ]', 'write P>=1.0', 'P>=1 [ F done ]'],
      ['Pmin=0 [ F done ]', 'write Pmin<=0', 'Pmin<=0 [ F done ]'],
      ['P=0.5 [ F done ]', 'P>=0.5, or P=?'],
      ['P=>0.5 [ F done ]', "write '>='", 'P>=0.5 [ F done ]'],
      ['P=<0.5 [ F done ]', "write '<='", 'P<=0.5 [ F done ]'],
      ['P>=90% [ F done ]', 'write 0.9', 'P>=0.9 [ F done ]'],
      ['Pmax? [ F done ]', 'write Pmax=?', 'Pmax=? [ F done ]'],
      ['Pmax [ F done ]', 'write Pmax=?', 'Pmax=? [ F done ]'],
      ['Pmax=? (F (x=1))', 'square brackets', 'Pmax=? [ F x=1 ]'],
      ['Pmax=? F done', 'P=? [ F done ]'],
      ['Pmax=? [ eventually done ]', "write 'F'", 'Pmax=? [ F done ]'],
      ['Pmax=? [ <>done ]', "write 'F'", 'Pmax=? [ F done ]'],
      ['Pmax=? [ x=0 until done ]', "write 'U'", 'Pmax=? [ x=0 U done ]'],
      ['Pmax=? [ F won ]', 'as "won"', 'Pmax=? [ F "won" ]'],
      ["Pmax=? [ F 'won' ]", 'as "won"', 'Pmax=? [ F "won" ]'],
      ['Pmax=? [ F "done" ]', 'without quotes', 'Pmax=? [ F done ]'],
      ['win: Pmax=? [ F done ]', 'as "win"', 'Pmax=? [ F done ]'],
      ['R{"steps"}=? [ C ]', 'write Rmin=? or Rmax=?', 'Rmin=? [ C ]'],
    ],
  );

  it('p=? is spelt P=?', () => {
    const texts = (properties: string) => ({ model: modelWith({}), properties });
    expectMended(texts('p=? [ F done ]'), 'written P,', texts('P=? [ F done ]'));
  });

  it('P=? asks for the keyword dtmc where the model has none', () => {
    const texts = (head: string) => ({ model: modelWith({ head }), properties: 'P=? [ F done ]' });
    expectMended(texts('// A coin'), 'start the model with dtmc, or write Pmin=? or Pmax=?', texts('dtmc'));
  });
});

describe('a faulty definition among the properties', () => {
  it.each([
    ['const k = 0.5;', 'x=k'],
    ['const float k = 0.5;', 'x<k'],
    ['const k = ;', 'x=k'],
    ['label "a" = z=1;', '"a"'],
    ['label "a" = x=<1;', '"a": "a"'],
    ['formula f = x+true; label "a" = f=1;', '"a"'],
  ])('%s stops only %s', (definition, use) => {
    const project = parse(modelWith({}), `${definition}\n${use};\nx=1;`);
    expect(project.diagnostics).toEqual([]);
    expect(project.properties.map(({ diagnostics }) => diagnostics)).toMatchObject([
      [{ at: { line: 1 } }],
      [],
    ]);
    expect(project.instantiate({}, project.properties).property(project.properties[1]).name).toBe('x=1');
    expect(faultsOf({ model: modelWith({}), properties: `${definition} x=1` })).toMatchObject([
      { severity: 'warning' },
    ]);
  });
});

describe('a text in another form', () => {
  it.each(['// Exported\n', '/* a */ # b\r\n'])('is named as JANI after %j', (comment) => {
    expectMended({ model: comment + jani() }, 'this is JANI', { model: jani() });
    expect(parse(comment + jani()).language).toBe('jani');
  });

  it.each([
    ['action flip;\nint x;\nproperty P1 = Pmax(<> x == 1) >= 1;', 'this is Modest'],
    ['process Coin() { tau palt { :1: {= x = 1 =} :1: {==} } }\nCoin()', 'moconv'],
    ['<?xml version="1.0"?><nta></nta>', 'this is XML'],
    [`Model:\n${jani()}`, 'this is JANI'],
  ])('%#', (model, message) => expectMended({ model }, message));
});
