import { describe, expect, it } from 'vitest';
import { automaton, edge, jani, op, range, transient, variable } from './jani/model.fixture.ts';
import {
  diagnosticsOf,
  instantiate,
  parse,
  refusalOf,
  showCommands,
  showProperty,
} from './project.fixture.ts';

const prism = (type: string, commands: string, rest = '') =>
  `${type}\nmodule m\nx : [0..3];\n${commands}\nendmodule\n${rest}`;
const REWARDS = 'rewards "r" x>0 : x; [go] true : 2; endrewards rewards "jumps" [go] true : 1; endrewards';
const [CTMC, MA, DTMC, MDP, PTA] = ['ctmc', 'ma', 'dtmc', 'mdp', 'pta'].map((type) =>
  prism(type, "[go] x<3 -> (x'=x+1);", REWARDS),
);

describe('PRISM models with rates', () => {
  it.each(['ctmc', 'stochastic'])('gives every command of a %s its rates', (type) => {
    const { model } = instantiate(prism(type, "[a] x=0 -> 3 : (x'=1) + x+2 : true; <> x=1 -> (x'=0);"));
    expect(model.type).toBe('ctmc');
    expect(model.automata[0].commands.map(({ rate }) => rate)).toEqual(['destinations', 'destinations']);
    expect(showCommands(model)[1]).toBe("<> x=1 -> 1:(x'=0)");
  });

  it.each([1, 3000])('tells the kinds of %i commands of an automaton apart, in a copy too', (count) => {
    const commands =
      "[a] x=0 -> (x'=1);\n" + `<b> x=1 -> 3 : (x'=2); // ${'a long text '.repeat(7)}\n`.repeat(count);
    const { model } = instantiate(prism('ma', commands, 'module n = m [x=y, b=c] endmodule'));
    expect(showCommands(model, 1).slice(0, 2)).toEqual(["[a] y=0 -> 1:(y'=1)", "<c> y=1 -> 3:(y'=2)"]);
  });

  it('keeps the new words as names', () => {
    const model = prism('dtmc const ma = 1; const ctmc = 2; const S = 3; const LRA = 1; const T = 2;', '');
    expect(showProperty(model, 'P=? [ x<S U<=T x>LRA+ma+ctmc ]')).toBe('Pmax[x<3 U steps<=2 x>4]');
    expect(showProperty(model, 'S>1/S [ S>x ]')).toBe('>(Smax[3>x], 1/3)');
  });

  it.each([
    [prism('mdp', '<> x=0 -> 2 : true;'), /^4:1: .*only a model of type ma or ctmc/],
    [prism('ctmc', 'c : clock;'), /^4:1: .*only a model of type pta has clocks/],
    [
      prism('ma', '<a> true -> 2 : true;', 'module n [a] true -> true; endmodule'),
      /^4:1: .*'a' with the one on line 6/,
    ],
    [prism('ctmc', '[] true -> x=0 : true;'), /a rate must be a number/],
    [prism('ctmc', "[] true -> 2 (x'=1);"), /a rate is followed by ':'/],
    [prism('ma', "<> true -> 2 * (x'=1);"), /a rate is followed by ':'/],
    [prism('ma', "[] true -> 1 (x'=1);"), /a probability is followed by ':'/],
    [prism('ma', "<> -> 2 : (x'=1);"), /needs a guard/],
    [prism('ma', "[] true -> (x'=1)\n<> true -> 2 : true;"), /^4:.*expected ';'/],
    [prism('CTMC', ''), /lower case: ctmc/],
    [prism('ctmc ma', ''), /given twice/],
  ])('objects to %s', (model, message) => {
    expect(diagnosticsOf(model)).toEqual([expect.stringMatching(message)]);
  });

  it('lets one module give an action to both kinds of command', () => {
    expect(diagnosticsOf(prism('ma', '<a> x=0 -> 2 : true; [a] x=1 -> true;'))).toEqual([]);
  });
});

describe('PRISM properties', () => {
  it.each([
    [CTMC, 'S=? [ x=1 ]', 'Smax[x=1]'],
    [DTMC, 'LRA=? [ x=1 ]', 'Smax[x=1]'],
    [MDP, 'LRAmin=? [ x=1 ]', 'Smin[x=1]'],
    [MA, 'S>=1-0.25 [ x=1 ]', '>=(Smin[x=1], 0.75)'],
    [MA, 'const double p = 0.5; S<p[x=1]', '<(Smax[x=1], 0.5)'],
    [CTMC, 'S=? [ x=1 {x=0}{min} ]', 'filter(min, Smax[x=1], x=0)'],
    [CTMC, 'R=? [ S ]', 'Rmax{time x>0:x; action go true:2}[S]'],
    [MDP, 'R[exp]{"r"}min=? [ LRA ]', 'Rmin{state x>0:x; action go true:2}[S]'],
    [CTMC, 'R=? [ C<=2.5 ]', 'Rmax{time x>0:x; action go true:2}[cumulative 5/2 time]'],
    [CTMC, 'R=? [ I=1e20 ]', `Rmax{time x>0:x; action go true:2}[instant ${10n ** 20n} time]`],
    [MA, 'Tmin=? [ F x=3 ]', 'Rmin{time true:1}[F x=3]'],
    [CTMC, 'P=? [ F=0.5 x=1 ]', 'Pmax[true U time>=1/2<=1/2 x=1]'],
    [CTMC, 'P=? [ x=0 U>1/3 x=1 ]', 'Pmax[x=0 U time>1/3 x=1]'],
    [CTMC, 'P=? [ F^{steps<=2} x=1 ]', 'Pmax[true U steps<=2 x=1]'],
    [CTMC, 'P=? [ F^{rew{"jumps"}<=2} x=1 ]', 'Pmax[true U {action go true:1}<=2 x=1]'],
  ])('reads case %#', (model, property, meaning) => {
    expect(showProperty(model, property)).toBe(meaning);
  });

  it.each([
    [MA, 'S=? [ x=1 ]', /in a Markov automaton .* Smin=\? or Smax=\?/],
    [CTMC, 'S>2 [ x=1 ]', /between 0 and 1/],
    [CTMC, 'S=? [ x ]', /operand of S must be a Boolean/],
    [CTMC, 'S=? [ F x=1 ]', /no path/],
    [CTMC, 's=? [ x=1 ]', /written S/],
    [CTMC, 'R[var]=? [ C ]', /variances/],
    [CTMC, 'P=? [ F^{rew{"r"}<=2} x=1 ]', /earned over continuous time/],
    [PTA, 'Smax=? [ x=1 ]', /long-run properties of PTAs/],
    [PTA, 'Rmax=? [ S ]', /long-run properties of PTAs/],
    [DTMC, 'R=? [ C<=2.5 ]', /must be whole/],
  ])('refuses case %#', (model, property, message) => {
    expect(refusalOf(() => showProperty(model, property))).toMatch(message);
  });
});

describe('JANI', () => {
  const rate = (exp: unknown) => ({ rate: { exp } });
  const asking = (type: string, expression: object) =>
    jani(
      {
        type,
        variables: [variable('x', range(0, 3), 0), transient('cost', 'real', 0)],
        properties: [{ name: 'p', expression }],
      },
      { edges: [edge(true, [{ ref: 'cost', value: 2 }], type === 'ctmc' ? rate(1) : {})] },
    );
  const joined = (type: string, first: object, second: object, enabled: string[] = []) =>
    jani({
      type,
      actions: [{ name: 'a' }],
      automata: [first, second].map((fields, index) =>
        automaton({ name: `A${index}`, edges: [edge(op('=', 'x', 0), [], { action: 'a', ...fields })] }),
      ),
      system: {
        elements: [{ automaton: 'A0' }, { automaton: 'A1', 'input-enable': enabled }],
        syncs: [{ synchronise: ['a', 'a'] }],
      },
    });

  it.each(['ctmc', 'ma'])(
    'gives the edges of a %s their rates, and an input-enabled loop the rate 1',
    (type) => {
      const { model } = instantiate(joined(type, rate(2), rate(3), ['a']));
      expect(showCommands(model, 1)).toEqual(['<a> 3 if x=0 -> 1:true', expect.stringMatching(/^<a> 1 if /)]);
    },
  );

  const selection = {
    op: 'trc',
    exp: { op: 'nondet', var: 'v', exp: op('∧', op('≤', 0, 'v'), op('≤', 'v', 1)) },
  };
  it.each([
    [joined('ctmc', rate(2), {}), /every edge of a CTMC needs a "rate"/],
    [joined('ma', {}, rate(2)), /this edge has a rate, but synchronises on 'a'/],
    [joined('ma', rate(true), rate(2)), /a rate must be a number/],
    [
      jani({ type: 'ma' }, { edges: [edge(true, [{ ref: 'x', value: selection }], rate(1))] }),
      /no strategy can/,
    ],
  ])('objects to case %#', (model, message) => {
    expect(diagnosticsOf(model)).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    ['ma', { op: 'Smin', exp: op('=', 'x', 1) }, 'Smin[x=1]'],
    ['ma', { op: 'Smax', exp: 'x' }, 'Rmax{time true:x}[S]'],
    ['mdp', { op: 'Smin', exp: 'x' }, 'Rmin{state true:x}[S]'],
    ['ctmc', { op: 'Smin', exp: 'cost' }, 'Rmax{step true:cost}[S]'],
    ['ma', { op: 'Smin', exp: 'x', accumulate: ['exit', 'time'] }, 'Rmin{state true:x; time true:x}[S]'],
    ['ctmc', { op: 'Emin', exp: 'x', 'time-instant': 0.5 }, 'Rmax{time true:x}[instant 1/2 time]'],
    [
      'ma',
      { op: 'Pmin', exp: { op: 'F', exp: true, 'time-bounds': { lower: 0.1 } } },
      'Pmin[true U time>=1/10 true]',
    ],
  ])('reads a property of a %s: %j', (type, expression, meaning) => {
    expect(showProperty(asking(type, expression))).toBe(meaning);
  });

  it('spells the long run', () => {
    expect(parse(asking('ma', { op: 'Smax', exp: 'x' })).properties[0].text).toBe('Smax=? [ x ]');
  });
});
