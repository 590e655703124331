import { parseProject } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { choicesOf, explored, instanceOf, spaceOf } from './explore.fixture.ts';
import { createSimulator, Explorer } from './index.ts';
import { NumberTable } from './number-table.ts';
import { RACE as RACE_ORIGIN } from './origins.ts';
import { Timing } from './timing.ts';

const shown = (space, indices) => Array.from(indices, (index: number) => `${space.numbers[index]}`).join(' ');

function withReward(text) {
  const properties = [{ name: 'properties', text: 'Rmax=? [ C ]' }];
  const project = parseProject({ model: { name: 'model', text }, properties });
  const instance = project.instantiate({}, project.properties);
  return { model: instance.model, reward: (instance.property(project.properties[0]).formula as any).reward };
}

function finished(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

const RACE = `ctmc
  module a x:[0..2];
    [go] x=0 -> 2:(x'=1);
    [] x=0 -> 0.1:(x'=1) + 0.4:true;
    [] x=1 -> 0:(x'=0) + 5:(x'=2);
  endmodule
  module b [go] true -> 3:true; [go] true -> 0.25:true; endmodule`;

describe('a race', () => {
  it('multiplies rates that synchronise, adds those that meet, and keeps its self-loops', () => {
    const space = explored(RACE);
    expect(choicesOf(space)).toEqual(['0 [] 33/35:1 2/35:0', '1 [] 1:2', '2 [deadlock] 1:2']);
    expect(shown(space, space.rates.exit)).toBe('7 5 1');
    expect(shown(space, space.rates.branch)).toBe('33/5 2/5 5 1');
    expect([0, 1].map((choice) => space.originOf(choice).commands.map(({ at }) => at.line))).toEqual([
      [3, 7, 7, 4],
      [5],
    ]);
  });

  it('is the same in the simulator', () => {
    const simulator = createSimulator(instanceOf(RACE).model);
    const [step, ...others] = simulator.steps(simulator.initialStates(1)[0]);
    const probabilities = step.branches.map(({ probability }) => `${probability}`);
    expect([`${step.rate}`, probabilities, step.origin.commands.length, others]).toEqual([
      '7',
      ['33/35', '2/35'],
      4,
      [],
    ]);
  });

  it('has no step of rate 0, whatever its partners would assign', () => {
    const space = explored(`ctmc module a x:[0..1]; [go] true -> (x'=x+1); endmodule
      module b [go] true -> 1-x:true; endmodule`);
    expect(choicesOf(space)).toEqual(['0 [go] 1:1', '1 [deadlock] 1:1']);
  });

  it.each([
    ['x-2', /this rate is negative: -1, in state \(x=1\)/],
    ['1/(x-1)', /(infinite|division by zero).*in state \(x=1\)/],
    ['(x-1)/(x-1)', /in state \(x=1\)/],
    ['pow(2*x,0.5)-pow(2*x,0.5)', /this rate cannot be told from zero, in state \(x=1\)/],
  ])('refuses the rate %s', (rate, message) => {
    expect(() =>
      explored(`ctmc module m x:[0..1]; [] x=0 -> (x'=1); [] x=1 -> ${rate}:true; endmodule`),
    ).toThrow(message);
  });

  it('encloses an irrational rate', () => {
    const space = explored(
      `ctmc module m x:[0..1]; [] x=0 -> pow(2,0.5):(x'=1) + 1:true; [] x=1 -> pow(3,0.5):(x'=0); endmodule`,
    );
    const { lower, upper } = space.numbers[space.rates.branch[0]];
    expect([lower, upper].map((bound) => bound.multiply(bound).compare(Rational.of(2)))).toEqual([-1, 1]);
    // √2 / (√2 + 1) is 2 − √2.
    const share = space.numbers[space.probability[0]];
    const roots = [share.lower, share.upper].map((bound) => Rational.of(2).subtract(bound));
    expect(roots.map((root) => root.multiply(root).compare(Rational.of(2)))).toEqual([1, -1]);
    expect(space.probability[2]).toBe(1);
  });
});

it('lets no time pass where a command without a rate is enabled', () => {
  const space = explored(`ma module m x:[0..2];
    [a] x=0 -> 0.5:(x'=1) + 0.5:true; [b] x=0 -> (x'=1); <> x<2 -> 3:(x'=2*x); <> x=0 -> 1:(x'=x-1); endmodule`);
  expect(choicesOf(space)).toEqual(['0 [a] 1/2:1 1/2:0', '0 [b] 1:1', '1 [] 1:2', '2 [deadlock] 1:2']);
  expect(shown(space, space.rates.exit)).toBe('0 3 1');
  expect(shown(space, space.rates.branch)).toBe('1/2 1/2 1 3 1');
});

it('adds and divides rates exactly, whether or not it remembers partial sums', () => {
  const rate = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(1, 3, 10, 2 ** 60));
  const rows = fc.array(fc.array(rate, { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(rows, fc.constantFrom(Infinity, -Infinity), (given, freeSums) => {
      const table = new NumberTable();
      const rates = given.map((row) => row.map(([top, bottom]) => Rational.of(top, bottom)));
      const choiceStart = Uint32Array.from({ length: rates.length + 1 }, (_, state) => state);
      const matrix: any = {
        choiceStart,
        branchStart: choiceStart.map((state) => rates.slice(0, state).flat().length),
        origin: new Uint32Array(rates.length).fill(RACE_ORIGIN),
        probability: Uint32Array.from(rates.flat(), (value) => table.intern(Interval.exactly(value))),
      };
      const known = table.values.length;
      const timing = finished(Timing.of(matrix, table, freeSums));
      if (freeSums < 0) expect(table.values.length - known).toBeLessThanOrEqual(rates.length);
      const exits = rates.map((row) => row.reduce((sum, value) => sum.add(value)));
      const shares = rates.flatMap((row, state) => row.map((value) => value.divide(exits[state])));
      expect(shown({ numbers: table.values }, timing.exit)).toBe(exits.join(' '));
      expect(shown({ numbers: table.values }, finished(timing.embed()))).toBe(shares.join(' '));
    }),
  );
});

describe('a reward', () => {
  const { model, reward } = withReward(`${RACE} rewards true : 14; [go] true : 3; [] x>0 : 1; endrewards`);

  it('is earned for the mean time of a visit and by the step that wins, and in a deadlock for the time alone', () => {
    const space = spaceOf(model, { rewards: [reward] });
    expect(shown(space, space.rates.branch)).toBe('13/2 1/10 2/5 5 1');
    expect(shown(space, space.earnings(reward))).toBe('5 2 2 19/5 14');
    expect(shown(space, space.stateRewards(reward))).toBe('14 14 14');
  });

  it('is not earned at the frontier, whose loops have the rate 1', () => {
    const explorer = new Explorer(model, { rewards: [reward], maxStates: 10 });
    finished(explorer.advance({}));
    const space = finished(explorer.space({ states: 2 }));
    expect(shown(space, space.rates.exit)).toBe('7 1');
    expect(shown(space, space.earnings(reward))).toBe('5 2 2 0');
  });

  it('is faulty by itself where time earns less than nothing', () => {
    const own = withReward(`${RACE} rewards true : 1-x; endrewards`);
    const space = spaceOf(own.model, { rewards: [own.reward] });
    expect(() => space.earnings(own.reward)).toThrow(/comes to -1, in state \(x=2\)/);
  });

  it('is not earned for the time in an immediate state', () => {
    const own = withReward(
      `ma module m x:[0..1]; [] x=0 -> (x'=1); <> x=1 -> 4:(x'=0); endmodule rewards true : 2*x-1; endrewards`,
    );
    const space = spaceOf(own.model, { rewards: [own.reward] });
    expect(shown(space, space.earnings(own.reward))).toBe('0 1/4');
  });
});
