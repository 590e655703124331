// Untimed properties in continuous time, which are answered on the embedded MDP.
import { strategyJson } from '@pincer/checker';
import { finish } from '@pincer/graph';
import { describe, expect, it } from 'vitest';
import { mdpOf } from '../../packages/checker/src/mdp-of.ts';
import { refuseZeno } from '../../packages/checker/src/zeno.ts';
import { explored } from '../../packages/statespace/src/explore.fixture.ts';
import { answer, check, expectEnclosed, expectValue, number, refusal } from './check.fixture.ts';

const QUEUE = `ctmc
  module queue x : [0..2];
    [arrive] x<2 -> 2 : (x'=x+1);
    [] x=1 -> 3 : (x'=0) + 5 : true;
  endmodule
  rewards "time" true : 1; endrewards
  rewards "arrivals" [arrive] true : 1; endrewards
  rewards "idle" x=0 : 1; endrewards`;

const ROUTES = `ma
  module m s : [0..3];
    [direct] s=0 -> (s'=1);
    [gamble] s=0 -> 0.5 : (s'=2) + 0.5 : true;
    <> s=0 -> 100 : (s'=3);
    <> s=1 -> 2 : (s'=3);
    <> s=2 -> 4 : (s'=3) + 1 : (s'=1);
  endmodule`;

describe('a CTMC', () => {
  it.each([
    ['R{"time"}=? [ F x=2 ]', '7/4'],
    ['R{"arrivals"}=? [ F x=2 ]', '7/2'],
    ['R{"idle"}=? [ C ]', '5/4'],
    ['R{"time"}=? [ C ]', 'infinity'],
    ['R{"arrivals"}=? [ C ]', '7/2'],
    ['filter(max, P=? [ X x=1 ], x=1)', '1/2'],
  ])('has %s = %s', async (property, value) => {
    expectValue(await check(QUEUE, property), value);
    expectValue(await check(QUEUE, property, { method: 'exact' }), value);
  });

  it('is bounded from a part, however many states it has', async () => {
    const walk = `ctmc module m x : int init 1; [] x>0 -> x : (x'=x+1) + 3*x : (x'=x-1); endmodule`;
    const result = await check(walk, 'P=? [ F x=3 | x<0 ]', { partial: true, maxStates: 50 });
    expectValue(result, '1/13');
    expectEnclosed(await check(walk, 'P=? [ F x=0 ]', { partial: true, maxStates: 50 }), number('1'));
  });

  it('has no strategy', async () => {
    expect(await refusal(QUEUE, 'P=? [ F x=2 ]', { strategy: true })).toMatch('a CTMC has no choices');
  });
});

describe('a Markov automaton', () => {
  it.each([
    ['Tmin=? [ F s=3 ]', '3/10', 'gamble'],
    ['Tmax=? [ F s=3 ]', '1/2', 'direct'],
    ['Pmin=? [ F s=1 ]', '1/5', 'gamble'],
  ])('has %s = %s, by the action %s', async (property, value, action) => {
    const { result, space, strategy } = await answer(ROUTES, property, { strategy: true });
    expectValue(result, value);
    expectValue(result.strategy, value);
    const { version, choices } = JSON.parse([...strategyJson(result, space, strategy)].join(''));
    expect([version, choices[0].action]).toEqual([1, action]);
    expect(choices.find(({ state }) => state.s === '2')).toMatchObject({ action: '', choice: 0, lines: [7] });
  });

  const withCycle = (back) => `ma module m s : [0..3];
    <> s=0 -> 2 : (s'=1);
    [] s=1 -> (s'=2);
    [] s=2 -> ${back};
    [] s=2 -> (s'=3);
  endmodule`;
  const zenoCheck = (text) => {
    const space = explored(text);
    finish(refuseZeno(space, finish(mdpOf(space))));
  };

  it('has a Zeno cycle only where a strategy can stay among immediate states', () => {
    expect(() => zenoCheck(withCycle("(s'=1)"))).toThrow(/model:3:.*Zeno cycle: from state \(s=1\)/);
    expect(() => zenoCheck(withCycle("0.999 : (s'=1) + 0.001 : (s'=0)"))).not.toThrow();
  });

  it('misses the goal in a Zeno cycle', async () => {
    const zeno = withCycle("(s'=1)");
    expectValue(await check(zeno, 'Pmin=? [ F s=3 ]'), '0');
    expectValue(await check(zeno, 'Tmin=? [ F s=3 ]'), '1/2');
    expectValue(await check(zeno, 'Tmax=? [ F s=3 ]'), 'infinity');
  });
});
