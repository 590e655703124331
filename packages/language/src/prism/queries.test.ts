import { describe, expect, it } from 'vitest';
import { parse, refusalOf, showProperty } from '../project.fixture.ts';

const BODY = `const int T = 5; const int k = 2;
  module m s : [0..3]; a : bool; b : bool; [go] true -> true; endmodule
  label "end" = s=3;
  rewards "cost" s=1 : 2; [go] a : 3; b : 0; endrewards rewards "wait" true : 1; endrewards`;
const [DTMC, MDP, PTA] = ['dtmc', 'mdp', 'pta'].map((type) => `${type} ${BODY}`);
const COST = '{state s=1:2; action go a:3}';
const WAIT = '{state true:1}';

describe('forms', () => {
  it.each([
    ['Pmin=? [ a U "end" ]', 'Pmin[a U s=3]'],
    ['P max=? [ X a & b ]', 'Pmax[X a & b]'],
    ['Pmax=? [ !(X a) ]', 'Pmax[X !a]'],
    ['Pmin=? [ G a ]', 'Pmin![true U !a]'],
    ['Pmin=? [ !(F a) ]', 'Pmin![true U a]'],
    ['Pmin=? [ a W b ]', 'Pmin![a & !b U !a & !b]'],
    ['Pmin=? [ a R<=k b ]', 'Pmin![!a U steps<=2 !b]'],
    ['Pmax=? [ F<=T s=2 ]', 'Pmax[true U steps<=5 s=2]'],
    ['Pmax=? [ F<=T "end" ]', 'Pmax[true U steps<=5 s=3]'],
    ['Pmax=? [ F<=k(a|b) ]', 'Pmax[true U steps<=2 a | b]'],
    ['Pmax=? [ F<2*k+1 !a ]', 'Pmax[true U steps<5 !a]'],
    ['Pmax=? [ F>max(k,3) a ]', 'Pmax[true U steps>3 a]'],
    ['Pmax=? [ F=k a ]', 'Pmax[true U steps>=2<=2 a]'],
    ['Pmax=? [ a U[k,T] b ]', 'Pmax[a U steps>=2<=5 b]'],
    ['Pmax=? [ F^{rew{"cost"}<=T} a ]', `Pmax[true U ${COST}<=5 a]`],
    ['Pmax=? [ F^{rew{"cost"}>1, rew{1}<=7, rew{1}<7} a ]', `Pmax[true U ${COST}>1<7 a]`],
    ['Pmax=? [ F^{steps in [1,4]} a ]', 'Pmax[true U steps>=1<=4 a]'],
    ['P>=0.5 [ F a ]', '>=(Pmin[true U a], 0.5)'],
    ['P<1/k[F a]', '<(Pmax[true U a], 0.5)'],
    ['Pmax>0 [ F a ]', '>(Pmax[true U a], 0)'],
    ['Rmin=? [ F a ]', `Rmin${COST}[F a]`],
    ['R{"wait"}max=? [ C ]', `Rmax${WAIT}[C]`],
    ['R{k}<=4 [ C<=T ]', `<=(Rmax${WAIT}[cumulative 5 steps], 4)`],
    ['R{2}min=? [ I=k ]', `Rmin${WAIT}[instant 2 steps]`],
    ['Tmax=? [ F a ]', `Rmax${WAIT}[F a]`],
    ['T>=T [ F a ]', `>=(Rmin${WAIT}[F a], 5)`],
    ['Pmax=? [ F a & b & P>0 [ X a ] ]', 'Pmax[true U and(a & b, >(Pmin[X a], 0))]'],
    ['"p": Pmax=? [ F a ]; 1 - "p"', 'subtract(1, Pmax[true U a])'],
    ['"init" => !"deadlock"', 'or(not(initial), not(deadlock))'],
    ['filter(+, s)', 'filter(sum, s, true)'],
    ['filter(count, a, "init")', 'filter(count, a, initial)'],
    ['Pmax=? [ F a {s=1} ]', 'filter(state, Pmax[true U a], s=1)'],
    ['Pmax=? [ F a {b}{min}{max} ]', 'filter(range, Pmax[true U a], b)'],
    ['P>0 [ F a {b} ]', 'filter(forall, >(Pmin[true U a], 0), b)'],
    ['"low" & s<late\nlabel "low" = s<2; const int late = k+1;', 's<2 & s<3'],
  ])('%s', (text, expected) => {
    expect(showProperty(MDP, text)).toBe(expected);
  });

  it('maximises in a DTMC', () => {
    expect(showProperty(DTMC, 'P=? [ F a ] + Pmin=? [ F b ]')).toBe('add(Pmax[true U a], Pmax[true U b])');
  });

  it('measures time in a PTA', () => {
    expect(showProperty(PTA, 'Pmax=? [ F<=2.5 a ]')).toBe('Pmax[true U time<=5/2 a]');
    expect(showProperty(PTA, 'Rmin=? [ C<=3 ]')).toBe('Rmin{time s=1:2; action go a:3}[cumulative 3 time]');
    expect(showProperty(PTA, 'Tmin=? [ F a ]')).toBe('Rmin{time true:1}[F a]');
  });

  it('shares one object among equal rewards', () => {
    const project = parse(DTMC, 'R{"cost"}=? [C]; R=? [F a]; T=? [F a]; T=? [F b]');
    const instance = project.instantiate({}, project.properties);
    const rewards = project.properties.map((entry) => (instance.property(entry).formula as any).reward);
    expect(rewards.map((reward) => rewards.indexOf(reward))).toEqual([0, 0, 2, 2]);
  });
});

describe('refusals', () => {
  it.each([
    ['P=? [ F a ]', /write Pmin=\? or Pmax=\?/],
    ['R=? [ F a ]', /write Rmin=\? or Rmax=\?/],
    ['P>1.5 [ F a ]', /between 0 and 1/],
    ['P>0,5 [ F a ]', /with a point/],
    ['Pmax=? [ F<=2,5 a ]', /with a point/],
    ['P>s [ F a ]', /must be constant/],
    ['Pmax=? [ F<=-1 a ]', /cannot be negative/],
    ['Pmax=? [ F<=1.5 a ]', /must be whole/],
    ['Pmax=? [ F[3,2] a ]', /no value lies within/],
    ['Pmax=? [ 1 ]', /a path must be a Boolean/],
    ['Pmax=? [ F s ]', /must be a Boolean/],
    ['F a', /between the brackets of P/],
    ['Pmax=? [ F "ned" ]', /did you mean "end"\?/],
    ['Pmax=? [ F end ]', /written in quotes/],
    ['R{"cots"}max=? [ C ]', /did you mean "cost"\?/],
    ['R{3}max=? [ C ]', /from 1 to 2/],
    ['filter(forall, s)', /must be a Boolean/],
    ['"p": !"p"', /in terms of itself/],
    ['"p": a; "p": b', /two properties "p"/],
    ['Pmax=? [ F a & F b ]', /parentheses must say/],
    ['Pmax=? [ a U b U a ]', /needs parentheses/],
    ['Rmax=? [ a W b ]', /not co-safe/],
    ['A [ G s ]', /must be a Boolean/],
    ['multi(Pmax=? [ F a ], P>0 [ F b ])', /multi-objective/],
    ['<<1>> Pmax=? [ F a ]', /games/],
    ['Pmax=? [ F a || F b ]', /conditional/],
    ['Pmax=? [ F^{rew{1}<=1, steps<=2} a ]', /several measures/],
    ['filter(store, s)', /'store' filters/],
  ])('%s', (text, message) => {
    const { diagnostics, properties } = parse(MDP, `${text};\nPmax=? [ F b ]`);
    expect([diagnostics, properties.at(-1)?.diagnostics]).toEqual([[], []]);
    expect(properties.at(-2)?.diagnostics).toMatchObject([{ message: expect.stringMatching(message) }]);
    expect(refusalOf(() => showProperty(MDP, text))).toMatch(message);
  });
});

describe('a file of properties', () => {
  it('keeps the place of faulty properties, with or without semicolons', () => {
    const lines = [
      'P=? [ F a ]',
      'P=? [ F a',
      'R=? [ F b ]',
      'P=? [ F s= ]',
      's',
      'A [ G s ]',
      'P=? [ F s=',
      'P>0 [ X a ]',
      'P=? [ F b ] ]',
      '"n": min(s)',
    ];
    for (const separator of ['\n', ';\n', '; ']) {
      const { properties } = parse(DTMC, lines.join(separator));
      expect(properties.map(({ name }) => name)).toEqual([...lines.slice(0, -1), 'n']);
      expect(properties.map(({ diagnostics }) => diagnostics.length)).toEqual([0, 1, 0, 1, 0, 1, 1, 0, 1, 0]);
    }
  });

  it('keeps a property of several lines together', () => {
    const { properties } = parse(DTMC, 'filter(max, // of all\n  P=? [ F a ],\n  b)\nP>0 [ F a ]\n-> b');
    expect(properties.map(({ text }) => text)).toEqual(['filter(max, P=? [ F a ], b)', 'P>0 [ F a ] -> b']);
  });
});

it.each([
  ['filter(print, x)', 'int'],
  ['filter(printall, P>0 [ F x=1 ], x=0)', 'bool'],
  ['filter(argmax, P=? [ F x=1 ])', 'bool'],
  ['filter(count, filter(argmin, x))', 'int'],
])('gives %s the type %s', (text, type) => {
  const project = parse('dtmc module m x : [0..1]; endmodule', text);
  expect(project.instantiate({}, []).property(project.properties[0]).formula.type).toBe(type);
});
