// Small Markov automata as the checker's own MDPs, and their long-run values by trying every strategy.
import { DEFAULT_SETTINGS } from '@pincer/checker';
import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { expect } from 'vitest';
import { Mdp } from '../../packages/checker/src/reduce/query.ts';
import { Run } from '../../packages/checker/src/run.ts';
import { NumberTable } from '../../packages/statespace/src/number-table.ts';
import { number, solvers } from './check.fixture.ts';
import { mdps } from './oracle.fixture.ts';

const { ZERO, ONE } = Rational;

export const runs = (count) => ({ numRuns: count * Number(process.env.PINCER_EFFORT ?? 1) });

/** The states of `mdps`, each with the `time` of a visit. An immediate state can always get to an earlier state. */
export function automata({ times = ['0', '1', '1', '1/3', '7'], ...options }: any = {}) {
  return fc
    .record({
      states: mdps(options),
      times: fc.array(fc.constantFrom(...times), { minLength: 16, maxLength: 16 }),
      optimum: fc.constantFrom('min', 'max'),
      isShare: fc.boolean(),
    })
    .map(({ states, times, optimum, isShare }) => ({
      optimum,
      isShare,
      states: states.map(({ choices, goal }, s) => {
        const mayHurry = choices.every(({ branches }) => branches.some(({ to }) => to < s));
        const time = times[s] === '0' && !mayHurry ? ONE : number(times[s]);
        const rewardOf = ({ reward }) => (isShare ? (goal ? time : ZERO) : Rational.of(reward, 3));
        return {
          time,
          holds: goal,
          choices: choices.map((choice) => ({ ...choice, reward: rewardOf(choice) })),
        };
      }),
    }));
}

export function problemOf({ states, optimum, isShare }) {
  const table = new NumberTable();
  const index = (value) => table.intern(Interval.exactly(value));
  const choices = states.flatMap((state) => state.choices);
  const branches = choices.flatMap(({ branches, reward }) =>
    branches.map((branch) => ({ ...branch, reward })),
  );
  const starts = (lengths) => {
    let sum = 0;
    return Uint32Array.from([0, ...lengths], (length) => (sum += length));
  };
  const shape = {
    choiceStart: starts(states.map((state) => state.choices.length)),
    branchStart: starts(choices.map((choice) => choice.branches.length)),
    target: Uint32Array.from(branches, ({ to }) => to),
  };
  const exit = Uint32Array.from(states, ({ time }) => (time.sign ? index(ONE.divide(time)) : 0));
  const probability = Uint32Array.from(branches, ({ p }) => index(p));
  const branch = Uint32Array.from(
    states.flatMap(({ choices, time }) =>
      choices.flatMap(({ branches }) => branches.map(({ p }) => index(time.sign ? p.divide(time) : p))),
    ),
  );
  const operand = isShare
    ? { holds: Uint8Array.from(states, ({ holds }) => Number(holds)) }
    : { earnings: Uint32Array.from(branches, ({ reward }) => index(reward)) };
  return {
    mdp: new Mdp(shape, probability, table, undefined, { exit, branch }),
    query: { kind: 'long-run', optimum, ...operand } as const,
  };
}

export function runOf(settings = {}, engine = 'native') {
  return new Run({ name: 'test' } as any, { ...DEFAULT_SETTINGS, ...settings }, { solver: solvers[engine] });
}

/** Solves x = constant + P·x, where the states that are `settled` have their constant alone. */
function solve(rows, constant, settled) {
  const size = rows.length;
  const matrix = rows.map(({ branches }, s) => {
    const row = [...rows.map((_, t) => (s === t ? ONE : ZERO)), constant(s)];
    if (!settled(s)) for (const { to, p } of branches) row[to] = row[to].subtract(p);
    return row;
  });
  for (let pivot = 0; pivot < size; pivot++) {
    const own = (matrix[pivot] = matrix[pivot].map((entry) => entry.divide(matrix[pivot][pivot])));
    for (let s = 0; s < size; s++)
      if (s !== pivot)
        matrix[s] = matrix[s].map((entry, t) => entry.subtract(matrix[s][pivot].multiply(own[t])));
  }
  return matrix.map((row) => row[size]);
}

function valuesOfChain(states, rows) {
  const reach = rows.map((_, s) => {
    const found = new Set<number>([s]);
    for (const t of found) for (const { to } of rows[t].branches) found.add(to);
    return found;
  });
  const isBottom = (s) => [...reach[s]].every((t) => reach[t].has(s));
  const overReturn = (s, amount) => {
    const later = solve(
      rows,
      (t) => (t === s ? ZERO : amount(t)),
      (t) => t === s || !reach[s].has(t),
    );
    return rows[s].branches.reduce((sum, { to, p }) => sum.add(p.multiply(later[to])), amount(s));
  };
  const gain = (s) => overReturn(s, (t) => rows[t].reward).divide(overReturn(s, (t) => states[t].time));
  const gains = [];
  return solve(rows, (s) => (isBottom(s) ? (gains[Math.min(...reach[s])] ??= gain(s)) : ZERO), isBottom);
}

export function exactValues({ states, optimum }) {
  return states
    .reduce((all, { choices }) => all.flatMap((rows) => choices.map((choice) => [...rows, choice])), [[]])
    .map((rows) => valuesOfChain(states, rows))
    .reduce((best, values) => best.map((value, s) => value[optimum](values[s])));
}

export function expectHeld(bounds, exact, width?) {
  expect(bounds.contains(exact), `${bounds} must hold ${exact}`).toBe(true);
  if (width === undefined) return;
  const isNarrow =
    bounds.upper.subtract(bounds.lower).compare(bounds.lower.multiply(Rational.fromNumber(width))) <= 0;
  expect(isNarrow, `${bounds} must be narrow`).toBe(true);
}
