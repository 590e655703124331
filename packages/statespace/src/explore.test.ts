import { describe, expect, it } from 'vitest';
import { choicesOf, explored, instanceOf, spaceOf } from './explore.fixture.ts';
import { createSimulator } from './index.ts';

const single = (body, type = 'dtmc') => `${type}\nmodule m\n${body}\nendmodule`;
const PAIR = `mdp
module a x:[0..2]; [go] x=0 -> 0.5:(x'=1) + 0.5:(x'=2); [go] x=0 -> (x'=2); endmodule
module b y:[0..1]; [go] y=0 -> 0.1:(y'=1) + 0.9:true; [] y=0 & x=1 -> (y'=1); endmodule`;

describe('exploration', () => {
  it('multiplies synchronised commands and gives deadlocks a loop', () => {
    const space = explored(PAIR);
    expect(choicesOf(space)).toEqual([
      '0,0 [go] 1/20:1,1 9/20:1,0 1/20:2,1 9/20:2,0',
      '0,0 [go] 1/10:2,1 9/10:2,0',
      '1,1 [deadlock] 1:1,1',
      '1,0 [] 1:1,1',
      '2,1 [deadlock] 1:2,1',
      '2,0 [deadlock] 1:2,0',
    ]);
    expect(space.warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('3 states, such as (x=1, y=1)'),
    ]);
  });

  it('picks uniformly among the commands of a DTMC, merges like branches and drops those of probability 0', () => {
    const model = single(
      `s:[0..3]; [] s=0 -> 0.1:(s'=1) + 0.9:(s'=2) + 0:(s'=7); [] s=0 -> (s'=1); [] s>0 -> true;`,
    );
    expect(choicesOf(explored(model))[0]).toBe('0 [] 11/20:1 9/20:2');
  });

  it('names the commands behind a choice', () => {
    const linesOf = (space) => space.originOf(0).commands.map(({ at }) => `${at.line}:${at.column}`);
    expect(linesOf(explored(PAIR))).toEqual(['2:20', '3:20']);
    const chain = explored(single(`s:bool;\n[a] true -> true;\n[b] true -> true;\n[a] true -> true;`));
    expect([chain.originOf(0).action, linesOf(chain)]).toEqual(['', ['4:1', '5:1', '6:1']]);
  });

  it('merges the branches of a long choice too', () => {
    const branches = Array.from({ length: 30 }, (_, index) => `1/30:(s'=${index % 3})`).join('+');
    expect(choicesOf(explored(single(`s:[0..2]; [] true -> ${branches};`)))).toEqual(
      [0, 1, 2].map((s) => `${s} [] 1/3:0 1/3:1 1/3:2`),
    );
  });

  it('packs negative, wide and unbounded variables', () => {
    const model = single(`a:[-5..-3] init -4; b:[0..4000000000] init 3999999999; c:int init -7; d:bool;
      [] !d -> (a'=a+1)&(b'=b+1)&(c'=c*300000000)&(d'=true); [] d -> true;`);
    expect(choicesOf(explored(model))[0]).toBe('-4,3999999999,-7,false [] 1:-3,4000000000,-2100000000,true');
  });

  it('finds the initial states among 10^18 candidates', () => {
    const model = `${single('x:[0..1000000000]; y:[0..1000000000]; [] true -> true;')} init (x=7 & y<2) | (x+y=1) endinit`;
    const space = explored(model);
    expect(
      Array.from({ length: space.initialStates }, (_, state) => Object.values(space.valuation(state)).join()),
    ).toEqual(['0,1', '1,0', '7,0', '7,1']);
  });

  it('walks a chain of a million states', () => {
    const space = explored(single(`s:[0..1000000]; [] s<1000000 -> (s'=s+1); [] s=1000000 -> true;`));
    expect([space.states, space.valuation(space.states - 1)]).toEqual([1_000_001, { s: '1000000' }]);
  });

  it('dispatches among thousands of commands', () => {
    const commands = Array.from(
      { length: 3000 },
      (_, k) =>
        `[] x=${k % 100} & y=${Math.floor(k / 100)} -> (x'=${(k + 1) % 100})&(y'=${Math.floor((k + 1) / 100)});`,
    );
    expect(explored(single(`x:[0..99]; y:[0..30]; ${commands.join('\n')}`)).states).toBe(3001);
  });

  it('compiles expressions nested thousands deep', () => {
    const deep = `${'(1+2*mod('.repeat(1500)}s${',2))'.repeat(1500)}`;
    expect(choicesOf(explored(single(`s:[0..3]; [] true -> (s'=${deep});`)))).toEqual([
      '0 [] 1:3',
      '3 [] 1:3',
    ]);
  });

  it('stops at final states, unless the model is small enough to look at whole', () => {
    const upTo = (last, guard) => {
      const instance = instanceOf(single(`s:[0..${last}]; [] ${guard} -> (s'=s+1);`));
      return spaceOf(instance.model, { final: instance.condition({ name: 'final', text: 's=1' }) });
    };
    expect(choicesOf(upTo(1_000_000, 'true'))).toEqual(['0 [] 1:1', '1 [unexplored] 1:1']);
    expect(upTo(9, 's<9').states).toBe(10);
    expect(() => upTo(9, 'true')).toThrow('s would become 10');
  });

  it('agrees with the simulator', () => {
    const { model } = instanceOf(PAIR);
    const [space, simulator] = [spaceOf(model), createSimulator(model)];
    expect(simulator.initialStates(5)).toEqual([space.packed(0)]);
    const name = (state) => Object.values(simulator.valuation(state)).join();
    const lines = Array.from({ length: space.states }, (_, state) => space.packed(state)).flatMap((state) =>
      simulator.steps(state).map(({ origin, branches }) => {
        const targets = branches.map(({ probability, target }) => `${probability}:${name(target)}`);
        return `${name(state)} [${origin.kind === 'commands' ? origin.action : origin.kind}] ${targets.join(' ')}`;
      }),
    );
    expect(lines).toEqual(choicesOf(space));
  });
});

describe('faulty models', () => {
  it.each([
    [
      `s:[0..2]; [] true -> (s'=s+1);`,
      /^model:3:\d+: s would become 3, outside its range 0\.\.2, in state \(s=2\)$/,
    ],
    [
      `s:[0..2]; [] true -> s/2:(s'=1) + 0.75:(s'=2);`,
      /^model:3:11: the probabilities of this command sum to 0\.75, not 1, in state \(s=0\)$/,
    ],
    [
      `s:[0..2]; [] true -> s-0.5:(s'=1) + 1.5-s:(s'=2);`,
      /^model:3:22: this probability is negative: -0\.5, in state \(s=0\)$/,
    ],
    [`s:[0..2]; [] s/s>0 -> true;`, /^model:3:\d+: .*division by zero.*, in state \(s=0\)$/],
    [`s:[0..2]; [] mod(1,s)=0 -> true;`, /^model:3:\d+: .*mod.*, in state \(s=0\)$/],
    [`s:[2..3]; [] pow(s,0.5)*pow(s,0.5)=s -> true;`, /^model:3:\d+: .*pow\(s, ?0\.5\).*, in state \(s=2\)$/],
    [`s:int init 1; [] true -> (s'=s*2);`, /s would become 2147483648, but a variable holds 32 bits at most/],
  ])('%s is refused with its place and state', (body, message) => {
    expect(() => explored(single(body))).toThrow(message);
  });

  it('rescales a sum within 1e-5 of 1 exactly, with a warning, unless strict', () => {
    const model = single(`s:[0..2]; [] true -> 0.333333:(s'=0) + 0.333333:(s'=1) + 0.333333:(s'=2);`);
    const space = explored(model);
    expect(choicesOf(space)[0]).toBe('0 [] 1/3:0 1/3:1 1/3:2');
    expect(space.warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('sum to 0.999999'),
    ]);
    expect(() => explored(model, { strict: true })).toThrow('sum to 0.999999');
  });

  it('ends at the limit on states or memory', () => {
    const model = single(`s:[0..1000000000]; [] true -> (s'=s+1);`);
    expect(() => explored(model, { maxStates: 1000 })).toThrow('more than 1000 states');
    expect(() => explored(model, { maxBytes: 100_000 })).toThrow('does not fit in memory');
  });
});
