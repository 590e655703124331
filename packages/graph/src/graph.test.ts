import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chancesOf, endComponentsOf, graphOf, maskOf, reachable } from './graph.fixture.ts';
import {
  Chance,
  Components,
  endComponents,
  evidentChances,
  finish,
  greatestChances,
  sweepOrder,
} from './index.ts';

const graphs = fc.integer({ min: 1, max: 7 }).chain((size) => {
  const sized = (item) => fc.array(item, { minLength: size, maxLength: size });
  const choice = fc.array(fc.nat(size - 1), { minLength: 1, maxLength: 2 });
  return fc.tuple(
    sized(fc.array(choice, { minLength: 1, maxLength: 2 })),
    sized(fc.constantFrom(0, 0, 1)),
    sized(fc.constantFrom(1, 1, 1, 0)),
  );
});

const strategiesOf = (states) =>
  states.reduce((all, choices) => all.flatMap((some) => choices.map((choice) => [...some, choice])), [[]]);

describe('graph algorithms against their definitions', () => {
  it('Prob0 and Prob1 agree with trying every strategy', () => {
    fc.assert(
      fc.property(graphs, ([states, goal, stay]: any) => {
        const ranks = strategiesOf(states).map((chain) => {
          const from = (state) => [...reachable((at) => (stay[at] && !goal[at] ? chain[at] : []), state)];
          const isHopeful = (state) => from(state).some((at) => goal[at]);
          return states.map((_, state) => (!isHopeful(state) ? 0 : from(state).every(isHopeful) ? 2 : 1));
        });
        for (const optimum of ['min', 'max'] as const) {
          const chance = chancesOf(graphOf(states), optimum, goal, stay);
          expect(
            [...chance].map((own) => [Chance.zero, Chance.between, Chance.one].indexOf(own as any)),
          ).toEqual(states.map((_, state) => Math[optimum](...ranks.map((rank) => rank[state]))));
        }
      }),
      { numRuns: 1000 },
    );
  });

  it('end components are the largest sets that a strategy can roam for ever', () => {
    fc.assert(
      fc.property(graphs, ([states, , inside]: any) => {
        const largest = states.map(() => 0);
        for (let set = 1; set < 1 << states.length; set++) {
          const has = (state) => ((set >> state) & 1) === 1;
          const within = (state) => states[state].filter((choice) => choice.every(has)).flat();
          const all = [...states.keys()].filter(has);
          if (
            !all.every(
              (state) =>
                inside[state] && within(state).length > 0 && reachable(within, state).size === all.length,
            )
          )
            continue;
          for (const state of all) largest[state] |= set;
        }
        const { component, inner, count } = endComponentsOf(states, inside);
        const setOf = (number) =>
          number < 0 ? 0 : component.reduce((set, own, state) => set | (Number(own === number) << state), 0);
        expect([...component].map(setOf)).toEqual(largest);
        expect(count).toBe(new Set(largest.filter(Boolean)).size);
        expect([...inner]).toEqual(
          states.flatMap((choices, state) =>
            choices.map((choice) => Number(choice.every((to) => (largest[state] >> to) & 1))),
          ),
        );
      }),
      { numRuns: 1000 },
    );
  });

  it('the sweep order has each component in one run, after all that it leads to', () => {
    fc.assert(
      fc.property(graphs, ([states]: any) => {
        const { order, runStart, cyclic } = finish(sweepOrder(graphOf(states)));
        expect([...order].sort()).toEqual([...states.keys()]);
        const after = (state) =>
          new Set(states[state].flat().flatMap((next) => [...reachable((at) => states[at].flat(), next)]));
        cyclic.forEach((isCyclic, run) => {
          const members = [...order.subarray(runStart[run], runStart[run + 1])];
          for (const state of members) {
            const limit = isCyclic ? runStart[run + 1] : order.indexOf(state);
            expect([...after(state)].every((next: number) => order.indexOf(next) < limit)).toBe(true);
            expect(members.every((member) => after(state).has(member))).toBe(isCyclic === 1);
          }
        });
      }),
      { numRuns: 1000 },
    );
  });

  it('a walk of 300,000 states that may wait anywhere needs neither a deep stack nor a round a state', () => {
    const size = 300_000;
    const graph = graphOf(
      Array.from({ length: size }, (_, state) =>
        state % (size - 1) === 0 ? [[state]] : [[state], [state - 1, state + 1]],
      ),
    );
    const goal = new Uint8Array(size).fill(1, size - 1);
    const chance = chancesOf(graph, 'max', goal);
    const { count } = finish(
      endComponents(
        graph,
        chance.map((own) => Number(own === Chance.between)),
      ),
    );
    expect([chance.lastIndexOf(Chance.zero), chance.indexOf(Chance.one), count]).toEqual([
      0,
      size - 1,
      size - 2,
    ]);
    expect([...finish(sweepOrder(graph)).runStart]).toEqual([0, 1, 2, size]);
  });

  it('a choice that risks a peeled end component does not make the goal certain', () => {
    // Pairs of states form a chain of end components. Between them lie single states, which may also gamble.
    const [pairs, goal] = [60, 180];
    const states = Array.from({ length: pairs }, (_, pair) => {
      const [first, down, up] = [3 * pair, 3 * Math.max(pair - 1, 0), 3 * Math.min(pair + 1, pairs - 1)];
      const walk = pair === 0 ? [] : [[down + 2, up + 2]];
      return [[[first + 1], ...walk], [[first]], [[first], [down, goal]]];
    }).flat();
    for (const flip of [(state) => state, (state) => goal - state]) {
      const flipped = [];
      [...states, [[goal]]].forEach(
        (choices, state) => (flipped[flip(state)] = choices.map((choice) => choice.map(flip))),
      );
      const isGoal = flipped.map((_, state) => state === flip(goal));
      const chance = finish(evidentChances(maskOf(isGoal)));
      finish(
        greatestChances(finish(Components.of(graphOf(flipped), { settled: chance })), chance, {
          collect: 'between',
        }),
      );
      expect([...chance].map((own) => own === Chance.one)).toEqual(isGoal);
    }
  });

  it('a walk among 20,000 end components of two states does not need a round for each', () => {
    const size = 40_000;
    const graph = graphOf(
      Array.from({ length: size }, (_, state) =>
        state < 2 || state % 2 === 1
          ? [[state ^ 1]]
          : [[state ^ 1], [state - 2, Math.min(state + 2, size - 2)]],
      ),
    );
    const steps = endComponents(graph, new Uint8Array(size).fill(1));
    let [step, yields] = [steps.next(), 0];
    for (; !step.done && yields < 1000; yields++) step = steps.next();
    expect(step.value && step.value.count).toBe(size / 2);
  });
});
