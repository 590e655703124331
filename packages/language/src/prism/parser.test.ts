import { describe, expect, it } from 'vitest';
import { diagnosticsOf, instantiate, parse, showCommands, showProperty } from '../project.fixture.ts';
import { PrismParser } from './parser.ts';

const CLEAN = `dtmc
// a coin
module coin
  s : [-1..2] init 0;
  [toss] s<=0 & s>=-1 & s!=2 -> 0.5 : (s'=s-1) + 0.5 : (s'=2);
endmodule
label "done" = s=2;
`;

const inModule = (text: string) => `dtmc\nmodule m\n  x : [0..3];\n  ${text}\nendmodule`;

it('has a grammar that passes validation', () => {
  expect(() => new PrismParser(true)).not.toThrow();
});

describe('files as people save them', () => {
  const slides = [
    ['->', '→'],
    ['<=', '≤'],
    ['>=', '≥'],
    ['!=', '≠'],
    ['-', '−'],
    ["'", '’'],
    ['"done"', '“done”'],
    ['&', '∧'],
  ];

  it.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['tabs', CLEAN.replaceAll(' ', '\t')],
    ['non-breaking spaces', CLEAN.replaceAll(' ', '\u00a0')],
    ['accents in comments', CLEAN.replace('a coin', 'une pièce truquée 🎲')],
    ['a block comment', CLEAN.replace('// a coin', '/* a * coin */')],
    ['no final newline', `${CLEAN}// end`],
    ['signs from slides', slides.reduce((text, [plain, typeset]) => text.replaceAll(plain, typeset), CLEAN)],
  ])('reads %s like a clean file', (_, text) => {
    const [{ model }, clean] = [instantiate(text), instantiate(CLEAN).model];
    expect(showCommands(model)).toEqual(showCommands(clean));
    expect(model.automata[0].commands[0].at).toMatchObject({ line: 5, column: 3 });
    expect(showProperty(text, 'P≥0.5 [ F≤3 “done” ]')).toBe('>=(Pmax[true U steps<=3 s=2], 0.5)');
  });

  it('notices a model and properties in the wrong order', () => {
    expect(diagnosticsOf('P=? [ F "done" ] // of the module', CLEAN)).toEqual([
      '1:1: this holds properties, not a model; give the model first and the properties second',
      '1:1: this holds a model, not properties; give the model first and the properties second',
    ]);
  });
});

describe('syntax errors', () => {
  it.each([
    [
      "[] x=0 -> 0,5 : (x'=1) + 0,5 : true;",
      '4:14: write decimals with a point, as in 0.5, not with a comma',
    ],
    ["[] x=0 -> (x'=1)", "4:19: expected ';' at the end of this line"],
    ['[] x==0 -> true;', "4:7: write '=' once, not twice"],
    ['[] x=0 || x=1 -> true;', "4:10: write '|' once, not twice"],
    ["[] x=0 -> x'=1;", "4:13: each assignment needs parentheses of its own: write (x'=1)"],
    ['[] x=0 -> 1 : (x=1);', "4:18: an assignment needs a prime after the variable: write 1 : (x'=1)"],
    ['[] x=1..2 -> true;', '4:9: a comparison takes no range; write x>=1 & x<=3 for x=1..3'],
    ['[] x=2^2^2 -> true;', '4:11: a chain of powers needs parentheses: write (a^b)^c or a^(b^c)'],
    ['[] (x=0 -> true;', "4:11: expected ')', but found '->'"],
    ['[] "a" -> true;', '4:6: a label can be used only in properties; use a formula here'],
    ['größe : bool;', "4:5: a name may hold only the letters A to Z, digits and '_', not 'ö'"],
    ['y : (0..2);', "4:7: expected a range such as [0..5], or bool, int or clock, but found '('"],
    ["[] x=0 -> [0.4,0.6] : (x'=1);", '4:13: intervals of probabilities are not supported'],
  ])('explains %s', (text, expected) => {
    expect(diagnosticsOf(inModule(text))).toEqual([expected]);
  });

  it('suggests a keyword', () => {
    expect(diagnosticsOf('dtmc\nmodul m x : bool; endmodule').join()).toMatch(
      /^2:1: .*did you mean 'module'\?$/,
    );
  });

  it('reports several errors, and none that only follows from another', () => {
    const text = `mdp
const int N = ;
module m
  x : [0..4] init 0
  y : [0..;
  [] x<N & y=0 -> (x'=x+);
  [] z=0 -> (x'=true);
label "a" = x;`;
    expect(diagnosticsOf(text)).toEqual([
      "2:15: expected an expression, but found ';'",
      "4:20: expected ';' at the end of this line",
      "5:11: expected an expression, but found ';'",
      "6:25: expected an expression, but found ')'",
      "7:6: there is no variable, constant or formula 'z'",
      "7:17: the value for 'x' must be an integer, but this is a Boolean",
      "8:1: expected 'endmodule', but found the keyword 'label'",
      '8:13: a label must be a Boolean, but this is an integer; compare it, as in x>0',
    ]);
  });

  it.each([
    ['ctmdp', /continuous-time MDPs/],
    ['pomdp observables x endobservables', /partially observable/],
    ['smg player p m endplayer', /games/],
  ])('refuses %s by name, and says nothing else', (head, message) => {
    const { diagnostics } = parse(`${head}\nmodule m x : bool; <> x -> 3 : true; endmodule`);
    expect(diagnostics).toMatchObject([{ code: 'unsupported', message: expect.stringMatching(message) }]);
  });
});
