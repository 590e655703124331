import { formatDiagnostic, parseProject } from '@pincer/language';
import { describe, expect, it } from 'vitest';
import { explored } from '../../packages/statespace/src/explore.fixture.ts';
import { check, expectValue, refusal } from '../checker/check.fixture.ts';

const COIN = `dtmc
const int log = 1; const int min = 0;
module coin
  s : [0..2];
  [toss] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2);
  [] s>0 -> true;
endmodule
rewards "flat" s=0 : 3; endrewards
rewards "net" true : 5; s=0 : -2; endrewards
rewards "across" s=0 : -1; [toss] true : 4; [toss] true : -1; endrewards
rewards "debt" true : 1; [toss] true : -2; endrewards`;

const warningsOf = (model: string) =>
  explored(model)
    .warnings.filter(({ code }) => code !== 'deadlock')
    .map(formatDiagnostic);

describe('properties', () => {
  it.each([
    ['P=? [ s<1 ]', '1'],
    ['P=? [ !(s<1) ]', '0'],
    ['P=? [ P>0.4 [ X s=1 ] ]', '1'],
    ['R=? [ true U s>0 ]', '3'],
    ['P=? [ F<=log (s=1) ]', '1/2'],
    ['P=? [ F<=log(s=1) | s=2 ]', '1'],
    ['P=? [ G<=min+log (s+1)<3 ]', '1/2'],
    ['P=? [ s=0 U<=min (s=1) ]', '0'],
    ['P=? [ F<=floor (1.5) (s=1) ]', '1/2'],
    ['P=? [ F<=max(floor(0.5), 1) s=1 ]', '1/2'],
    ['R=? [ C<=floor(1.5) ]', '3'],
    ['R{"net"}=? [ F s>0 ]', '3'],
    ['R{"net"}=? [ I=0 ]', '3'],
    ['R{"across"}=? [ F s>0 ]', '2'],
    ['P=? [ F (s-1)/s>=0.5 & s=2 ]', '1/2'],
    ['P=? [ X 1/(s-1)>5 ]', '1/2'],
  ])('%s is %s', async (property, value) => expectValue(await check(COIN, property), value));

  it.each([
    ['R{"debt"}=? [ F s>0 ]', /model:11:26: negative .* "debt" comes to -1, in state \(s=0\)/],
    ['R{"across"}=? [ I=0 ]', /model:10:18: negative .* comes to -1/],
    ['R=? [ F<=2 s=1 ]', /rewards along bounded paths/],
    ['P=? [ F s/s=1 | s=2 ]', /division by zero, in state \(s=0\)/],
  ])('%s is refused', async (property, message) => expect(await refusal(COIN, property)).toMatch(message));

  it('warns of a path without an operator', () => {
    const project = parseProject({
      model: { name: 'm', text: COIN },
      properties: [{ name: 'p', text: 'P=? [ s=1 ]' }],
    });
    expect(project.diagnostics.map(formatDiagnostic)).toEqual([
      expect.stringMatching(/^p:1:7: warning: .*write F/),
    ]);
  });
});

describe('a division by zero', () => {
  const model = (command: string) => `mdp module m n : [0..3]; [] n<3 -> (n'=n+1);\n${command} endmodule`;

  it('gets one warning where it counts as infinite', () => {
    expect(
      warningsOf(model('[] 4/n>2 -> true; [] true -> min(1, 1/(2-n)*(2-n>=0 ? 9 : -9)) : true;')),
    ).toEqual([
      'model:2:4: warning: 4/n divides by zero in state (n=0); this counts as plus or minus infinity',
    ]);
    expect(warningsOf(model('[] n/n>2 & n>1 -> true;'))).toEqual([]);
  });

  it.each([
    '[] n/n>2 & n<1 -> true;',
    '[] 1/n>0 -> 1/n : true;',
    "[] 1/n>0 -> (n'=floor(1/n));",
    '[] 1/n>0 -> max(1, 1/n) : true;',
  ])('stays an error in %s', (command) => {
    expect(() => explored(model(command))).toThrow(/model:2:\d+: division by zero, in state \(n=0\)/);
  });

  const timer = (bound: string, reset = '0') =>
    `pta module t k : [0..1]; x : clock; invariant k=0 => x<=${bound} endinvariant [] k=0 -> (k'=1) & (x'=${reset}); endmodule`;

  it('may bound a clock, but not reset one', async () => {
    expectValue(await check(timer('min(4/k, 5)'), 'Tmax=? [ F k=1 ]'), '5');
    expectValue(await check(timer('7-1/(1/k)*6'), 'Tmax=? [ F k=1 ]'), '7');
    expectValue(await check(timer('4/k'), 'Tmax=? [ F k=1 ]'), 'infinity');
    expect(await refusal(timer('4', '4/k'), 'Tmax=? [ F k=1 ]')).toMatch(/division by zero/);
  });

  it('stays an error in a reward', async () => {
    const text = `${model('[] 1/n>0 -> true;')} rewards true : 1/n; endrewards`;
    expect(await refusal(text, 'Rmin=? [ F n=3 ]')).toMatch(/division by zero, in state \(n=0\)/);
  });
});

describe('overlapping guards', () => {
  const overlapping = `module a x : [0..2];\n[] x<2 -> (x'=x+1);\n[] x>0 -> (x'=0);\nendmodule`;

  it('get one warning in a DTMC, which names both commands and a state', () => {
    expect(warningsOf(`dtmc ${overlapping} module b = a [x=y] endmodule`)).toEqual([
      expect.stringMatching(
        /^model:3:1: warning: this command of 'a' and that on line 2 are both enabled in state \(x=1, y=0\)/,
      ),
    ]);
  });

  it.each([
    ['in an MDP', `mdp ${overlapping}`],
    ['in different modules', 'dtmc module a [] true -> true; endmodule module b [] true -> true; endmodule'],
    [
      'if a partner allows only one',
      `dtmc module a [u] true -> true; [v] true -> true; endmodule
       module b x : bool; [u] x -> (x'=false); [v] !x -> (x'=true); endmodule`,
    ],
  ])('get none %s', (_, text) => expect(warningsOf(text)).toEqual([]));
});

describe('models', () => {
  it('are PTAs if they have clocks and no keyword', async () => {
    const timer =
      "module t s : [0..1]; x : clock; invariant s=0 => x<=2 endinvariant [] s=0 & x>=1 -> (s'=1); endmodule";
    expectValue(await check(timer, 'Tmax=? [ F s=1 ]'), '2');
  });

  const modules =
    "dtmc module a x : [0..1]; [t] x=0 -> (x'=1); endmodule module b = a [x=y] endmodule module c = a [x=z] endmodule";

  it.each([
    ['system "top" "pair" ||| c endsystem system "pair" a || b endsystem', '1/2'],
    ['system "pair" a ||| b endsystem system "pair" ||| c endsystem', '1/3'],
    ['system "all" (a || b || c) endsystem system "unused" a ||| b ||| c endsystem', '1'],
    ['system "one" a endsystem system "one"/{t} || b || c endsystem', '1/2'],
  ])('are composed by %s', async (blocks, value) =>
    expectValue(await check(`${modules} ${blocks}`, 'P=? [ X x=1 ]'), value),
  );

  it.each([
    [
      'system "top" "piar" || c endsystem system "pair" a || b endsystem',
      /no system block "piar"; did you mean "pair"/,
    ],
    ['system "top" a || "top" endsystem', /within itself/],
    ['system "s" a endsystem system "s" b endsystem', /two system blocks "s"/],
    [Array.from({ length: 300 }, (_, n) => `system "s${n}" "s${n + 1}" endsystem`).join(' '), /limit of 200/],
  ])('are refused for faulty system blocks, %#', async (blocks, message) => {
    expect(await refusal(`${modules} ${blocks}`, 'true')).toMatch(message);
  });
});

it.each([
  ['0.5+1e-20', '1 + 1e-20'],
  ['0.5-1e-30/3', 'about 1 - 3.33e-31'],
  ['pow(0.25+1e-40, 0.5)', 'about 1 + 1e-40'],
  ['0.499999', '0.999999'],
])('shows a sum of 0.5 and %s as %s', (probability, sum) => {
  expect(warningsOf(`dtmc module m [] true -> 0.5 : true + ${probability} : true; endmodule`)).toEqual([
    expect.stringContaining(`sum to ${sum}, not 1`),
  ]);
});

it('tells what branches without probabilities lack', () => {
  expect(() => explored("dtmc module m x : [0..2]; [] x=0 -> (x'=1) + (x'=2); endmodule")).toThrow(
    /sum to 2, not 1; give each branch/,
  );
});
