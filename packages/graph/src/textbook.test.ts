// Graphs that are large enough for several blocks, and slow enough for sweeps to give up, against plain fixpoints.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chancesOf, endComponentsOf, graphOf, maskOf } from './graph.fixture.ts';
import {
  canEarn,
  canReach,
  Chance,
  Components,
  evidentChances,
  finish,
  greatestChances,
  sweepOrder,
} from './index.ts';

/** Branches stay within a band, so that paths are long. Shuffling the numbers defeats sweeps. */
const cases = fc
  .record({
    seed: fc.integer({ min: 1, max: 2 ** 31 - 2 }),
    size: fc.constantFrom(12, 40, 40, 100, 100, 300, 600),
    back: fc.constantFrom(0, 1, 2, 3, 5, 30),
    ahead: fc.constantFrom(1, 2, 3, 5),
    width: fc.integer({ min: 1, max: 3 }),
    branching: fc.integer({ min: 1, max: 4 }),
    rarity: fc.constantFrom(0.003, 0.02, 0.1),
    isShuffled: fc.boolean(),
    ring: fc.constantFrom(1, 1, 2, 3, 20),
  })
  .map(({ seed, size, back, ahead, width, branching, rarity, isShuffled, ring }) => {
    const random = () => (seed = (seed * 48271) % (2 ** 31 - 1)) / (2 ** 31 - 1);
    const below = (count) => Math.floor(random() * count);
    const list = (length, item): any[] => Array.from({ length }, (_, index) => item(index));
    const keys = list(size, (at) => (isShuffled ? random() : at));
    const name = list(size, (at) => at).sort((first, second) => keys[first] - keys[second]);
    const near = (at) => name[Math.max(0, Math.min(size - 1, at - back + below(back + ahead + 1)))];
    const states = [];
    name.forEach((state, at) => {
      states[state] = list(1 + below(width), () => list(1 + below(branching), () => near(at)));
    });
    if (ring > 1) {
      // A chain of end components, which must be left by chance: each round of splitting finds only the outermost.
      name.forEach((state, at) => {
        const first = at - (at % ring);
        const around = name[at + 1 < Math.min(first + ring, size) ? at + 1 : first];
        const sides = [name[Math.max(at - ring, 0)], name[Math.min(at + ring, size - 1)]];
        states[state] = [
          [around],
          ...(at === first || random() < 0.3 ? [sides] : []),
          ...(random() < rarity ? states[state] : []),
        ];
      });
    }
    const usable = states.map((choices) => choices.map(() => random() > rarity));
    return {
      states,
      goal: list(size, (state) => random() < rarity || state === name[size - 1]),
      stay: seed % 2 ? list(size, () => random() > rarity) : list(size, () => true),
      usable: usable.flat(),
      restricted: states.map((choices, state) => choices.filter((_, index) => usable[state][index])),
    };
  })
  .map((all) => ({ ...all, graph: graphOf(all.states) }));

const forAll = (test) =>
  fc.assert(fc.property(cases, test), {
    numRuns: 100 * Number(process.env.PINCER_EFFORT ?? 1),
    endOnFailure: true,
  });
const expectSame = (found, expected) =>
  expect(Array.from(found, Number).join()).toBe(expected.map(Number).join());

function leastFixpoint(start, joins) {
  const set = [...start];
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (let state = set.length - 1; state >= 0; state--) {
      if (!set[state] && joins(state, (to) => set[to])) set[state] = isGrowing = true;
    }
  }
  return set;
}

const possibly = (states, goal, stay) =>
  leastFixpoint(goal, (state, has) => stay[state] && states[state].some((choice) => choice.some(has)));

function surely(states, goal, stay) {
  for (let safe = stay.map(() => true); ;) {
    const within = states.map((choices) => choices.filter((choice) => choice.every((to) => safe[to])));
    const next = possibly(within, goal, stay);
    if (next.every((isSafe, state) => isSafe === safe[state])) return safe;
    safe = next;
  }
}

/** For each state, the least state of its strongly connected component, by Kosaraju's two searches. */
function componentsOf(states) {
  const predecessors = states.map(() => []);
  const finished = [];
  const seen = new Set();
  const descend = (state) => {
    if (seen.has(state)) return;
    seen.add(state);
    for (const to of states[state].flat()) {
      predecessors[to].push(state);
      descend(to);
    }
    finished.push(state);
  };
  states.forEach((_, state) => descend(state));
  const root = [];
  const ascend = (state, own) => {
    if (root[state] !== undefined) return;
    root[state] = own;
    for (const from of predecessors[state]) ascend(from, own);
  };
  for (const state of finished.reverse()) ascend(state, state);
  return root.map((own) => root.indexOf(own));
}

const chancesFrom = (positive, sure) =>
  positive.map((is, state) => (!is ? Chance.zero : sure[state] ? Chance.one : Chance.between));

describe('graph algorithms against the textbook', () => {
  it('Prob0 and Prob1 of the minimum', () =>
    forAll(({ states, graph, goal, stay }) => {
      const positive = leastFixpoint(
        goal,
        (state, has) => stay[state] && states[state].every((choice) => choice.some(has)),
      );
      const not = (set) => set.map((is) => !is);
      expectSame(
        chancesOf(graph, 'min', goal, stay),
        chancesFrom(positive, not(possibly(states, not(positive), not(goal)))),
      );
    }));

  it('Prob0 and Prob1 of the maximum, with all choices and with some', () =>
    forAll(({ states, graph, goal, stay, usable, restricted }) => {
      expectSame(
        chancesOf(graph, 'max', goal, stay),
        chancesFrom(possibly(states, goal, stay), surely(states, goal, stay)),
      );
      expectSame(
        chancesOf(graph, 'max', goal, stay, usable).map((own) => Number(own === Chance.one)),
        surely(restricted, goal, stay),
      );
    }));

  it('the end components that the maximum leaves to be collapsed', () =>
    forAll(({ states, graph, goal, stay }) => {
      const chance = finish(evidentChances(maskOf(goal), maskOf(stay)));
      const components = finish(Components.of(graph, { settled: chance }));
      const found = finish(greatestChances(components, chance, { collect: 'between' }));
      expectSame(chance, [...chancesOf(graph, 'max', goal, stay)]);
      const expected = endComponentsOf(
        states,
        chance.map((own) => Number(own === Chance.between)),
      );
      expect(found?.count ?? 0).toBe(expected.count);
      expectSame(found?.inner ?? expected.inner, [...expected.inner]);
    }));

  it('the states that can reach a goal, each by a choice that comes closer', () =>
    forAll(({ states, graph, goal, stay, usable, restricted }) => {
      const via = new Uint32Array(states.length);
      const reached = finish(canReach(graph, maskOf(goal), maskOf(stay), maskOf(usable), via));
      const choices = states.flat();
      const chosen = restricted.map((own, state) => own.filter((choice) => choice === choices[via[state]]));
      expectSame(reached, possibly(restricted, goal, stay));
      expectSame(reached, possibly(chosen, goal, stay));
    }));

  it('the states that can earn before the goal', () =>
    forAll(({ states, graph, goal, stay }) => {
      const amount = graph.target.map((to) => Number(!stay[to]));
      const components = finish(Components.of(graph, { settled: maskOf(goal) }));
      const expected = leastFixpoint(
        goal.map(() => false),
        (state, has) => !goal[state] && states[state].flat().some((to) => !stay[to] || has(to)),
      );
      expectSame(finish(canEarn(components, amount, maskOf(goal))), expected);
    }));

  it('end components', () =>
    forAll(({ states, stay, usable, restricted }) => {
      let inner = restricted.map((choices, state) => (stay[state] ? choices : []));
      let part;
      for (let before = -1; before !== (before = inner.flat().length);) {
        const current = (part = componentsOf(inner));
        inner = inner.map((choices, state) =>
          choices.filter((choice) => choice.every((to) => current[to] === current[state])),
        );
      }
      const found = endComponentsOf(states, stay, usable);
      const expected = part.map((first, state) => (inner[state].length > 0 ? first : -1));
      expectSame(
        found.component.map((own) => (own < 0 ? -1 : found.component.indexOf(own))),
        expected,
      );
      expectSame(
        found.inner,
        states.flatMap((choices, state) => choices.map((choice) => inner[state].includes(choice))),
      );
      expect(found.count).toBe(expected.filter((first, state) => first === state).length);
    }));

  it('the order of components, and of the states within them', () =>
    forAll(({ states, graph }) => {
      const { order, runStart, cyclic } = finish(sweepOrder(graph));
      const position = [];
      order.forEach((state, at) => (position[state] = at));
      const part = [];
      const isInOrder = cyclic.every((isCyclic, run) => {
        const members = [...order.subarray(runStart[run], runStart[run + 1])];
        return members.every((state, index) => {
          part[state] = isCyclic ? members.at(-1) : state;
          const limit = isCyclic ? runStart[run + 1] : position[state];
          const descends = !isCyclic || index === 0 || members[index - 1] > state;
          return descends && states[state].flat().every((to) => position[to] < limit);
        });
      });
      expect(isInOrder).toBe(true);
      expectSame(part, componentsOf(states));
    }));
});
