// Small Markov automata, and their values by integrating the Bellman equation. It shares no code with the product.
import fc from 'fast-check';

/** The last state is Markovian, and every immediate choice may lead to a later state, so that time never stops. */
export const automata = fc.integer({ min: 3, max: 6 }).chain((size) => {
  const branch = fc.record({ to: fc.nat(size - 1), weight: fc.constantFrom(1, 2, 3) });
  const choice = fc.record({
    branches: fc.array(branch, { minLength: 1, maxLength: 2 }),
    pays: fc.constantFrom(0, 0, 1),
  });
  const state = fc.record({
    isImmediate: fc.boolean(),
    choices: fc.array(choice, { minLength: 1, maxLength: 3 }),
    earns: fc.constantFrom(0, 0, 2),
    a: fc.nat(7).map((roll) => roll > 0),
    b: fc.nat(3).map((roll) => roll === 3),
  });
  return fc.array(state, { minLength: size, maxLength: size }).map((states) =>
    states.map((own, s) => {
      if (!own.isImmediate || s === size - 1)
        return { ...own, isImmediate: false, choices: own.choices.slice(0, 1) };
      const onwards = ({ to, weight }, index) => ({
        to: index > 0 ? to : s + 1 + (to % (size - 1 - s)),
        weight,
      });
      return {
        ...own,
        choices: own.choices.map((each) => ({ ...each, branches: each.branches.map(onwards) })),
      };
    }),
  );
});

const totalOf = (branches) => branches.reduce((sum, { weight }) => sum + weight, 0);

export function textOf(states) {
  const each = (line) =>
    states.flatMap((state, s) => state.choices.map((choice, c) => line(state, s, choice, c))).join('\n');
  const label = (name) =>
    `label "${name}" = false${states.map((state, s) => (state[name] ? `|s=${s}` : '')).join('')};`;
  const action = ({ isImmediate }, c) => (isImmediate ? `[c${c}]` : '<>');
  const updates = ({ isImmediate }, { branches }) =>
    branches
      .map(({ to, weight }) => `${weight}/${isImmediate ? totalOf(branches) : 1} : (s'=${to})`)
      .join(' + ');
  return `ma
module m
s : [0..${states.length - 1}];
${each((state, s, choice, c) => `${action(state, c)} s=${s} -> ${updates(state, choice)};`)}
endmodule
${label('a')} ${label('b')}
rewards
${states.map(({ earns }, s) => `s=${s} : ${earns};`).join(' ')}
${each(({ isImmediate }, s, { pays }, c) => `[${isImmediate ? `c${c}` : ''}] s=${s} : ${pays};`)}
endrewards`;
}

const STEPS_A_UNIT = 500;
/** Far above the error of such steps, even across a change of strategy. */
export const INTEGRATION_ERROR = 2e-6;

/** The values after `time` by Runge and Kutta, from those at its end. `fixed` gives the value where a path ends. */
export function integrate(
  states,
  optimum,
  time,
  end,
  { fixed = (): any => undefined, isEarning = false } = {},
) {
  const gain = ({ branches, pays }, x) =>
    branches.reduce((sum, { to, weight }) => sum + weight * (x[to] + (isEarning ? pays : 0)), 0);
  const settle = (given) => {
    const x = states.map((state, s) => fixed(state) ?? given[s]);
    for (let change = 1; change > 1e-13;) {
      change = 0;
      for (let s = states.length - 1; s >= 0; s--) {
        if (!states[s].isImmediate || fixed(states[s]) !== undefined) continue;
        const best = Math[optimum](
          ...states[s].choices.map((choice) => gain(choice, x) / totalOf(choice.branches)),
        );
        change = Math.max(change, Math.abs(best - x[s]));
        x[s] = best;
      }
    }
    return x;
  };
  const slope = (x) =>
    states.map(({ isImmediate, choices: [choice], earns }, s) =>
      isImmediate ? 0 : gain(choice, x) - totalOf(choice.branches) * x[s] + (isEarning ? earns : 0),
    );
  const steps = Math.ceil(time * STEPS_A_UNIT);
  let x = settle(end);
  for (let step = 0; step < steps; step++) {
    const ahead = (k, share) => settle(x.map((value, s) => value + (share * time * k[s]) / steps));
    const k1 = slope(x);
    const k2 = slope(ahead(k1, 0.5));
    const k3 = slope(ahead(k2, 0.5));
    const k4 = slope(ahead(k3, 1));
    x = ahead(
      k1.map((k, s) => k + 2 * k2[s] + 2 * k3[s] + k4[s]),
      1 / 6,
    );
  }
  return x;
}

export function until(states, optimum, from, to, stays = ({ a }) => a, isGoal = ({ b }) => b) {
  const ending = (state) => (isGoal(state) ? 1 : stays(state) ? undefined : 0);
  const inWindow = integrate(
    states,
    optimum,
    to - from,
    states.map(() => 0),
    { fixed: ending },
  );
  return from === 0
    ? inWindow
    : integrate(states, optimum, from, inWindow, { fixed: (state) => (stays(state) ? undefined : 0) });
}
