// Small random MDPs, and their exact values by trying every strategy. Nothing here is shared with the checker.
import { Rational } from '@pincer/numeric';
import fc from 'fast-check';

const { ZERO, ONE, INFINITY } = Rational;

/** States with choices of `{reward, branches: [{to, p}]}`. Single branches and zero rewards make end components. */
export function mdps({ weights = [1, 1, 1, 2, 3, 7], maxChoices = 2, maxStates = 6 }: any = {}) {
  return fc.integer({ min: 2, max: maxStates }).chain((size) => {
    const branch = fc.record({ to: fc.nat(size - 1), weight: fc.constantFrom(...weights) });
    const choice = fc.record({
      reward: fc.constantFrom(0, 0, 0, 1, 2, 3),
      branches: fc.array(branch, { minLength: 1, maxLength: 3 }),
    });
    const state = fc.record({
      reward: fc.constantFrom(0, 0, 0, 0, 1),
      choices: fc.array(choice, { minLength: 1, maxLength: maxChoices }),
      isTrap: fc.constantFrom(false, false, false, false, true),
      stay: fc.constantFrom(true, true, true, true, false),
      goal: fc.constantFrom(false, false, true),
    });
    return fc.array(state, { minLength: size, maxLength: size }).map((states) =>
      states.map(({ isTrap, choices, ...rest }, index) => ({
        ...rest,
        ...(index === 0 && { stay: true, goal: false }),
        choices: (isTrap && index > 0 ? [{ reward: 0, branches: [{ to: index, weight: 1 }] }] : choices).map(
          ({ reward, branches }) => {
            const total = branches.reduce((sum, { weight }) => sum + BigInt(weight), 0n);
            return {
              reward,
              branches: branches.map(({ to, weight }) => ({ to, p: Rational.of(weight, total) })),
            };
          },
        ),
      })),
    );
  });
}

/** Rewards are halved, so that they are fractions. */
export function prismOf(mdp) {
  const set = (key) => mdp.flatMap((state, index) => (state[key] ? [`s=${index}`] : [])).join('|') || 'false';
  const each = (line) =>
    mdp.flatMap((state, s) => state.choices.map((choice, c) => line(s, c, choice))).join('\n');
  return `mdp
module m
s : [0..${mdp.length - 1}];
${each((s, c, { branches }) => `[a${c}] s=${s} -> ${branches.map(({ to, p }) => `${p} : (s'=${to})`).join(' + ')};`)}
endmodule
rewards "r"
${mdp.map(({ reward }, s) => `s=${s} : ${reward}/2;`).join('\n')}
${each((s, c, { reward }) => `[a${c}] s=${s} : ${reward}/2;`)}
endrewards
label "stay" = ${set('stay')};
label "goal" = ${set('goal')};`;
}

const halves = (state, choice) => state.reward + choice.reward;
const sum = (values) => values.reduce((total, value) => total.add(value), ZERO);
const other = (optimum) => (optimum === 'max' ? 'min' : 'max');

/** The least non-negative solution of x = constant + Σ p·x[to], which may be infinite. */
function leastSolution(rows) {
  const size = rows.length;
  const matrix = rows.map(({ constant, branches }) => [
    ...rows.map((_, column) => sum(branches.filter(({ to }) => to === column).map(({ p }) => p))),
    constant,
  ]);
  for (let pivot = 0; pivot < size; pivot++) {
    const rest = ONE.subtract(matrix[pivot][pivot]);
    const scale = rest.sign === 0 ? INFINITY : ONE.divide(rest);
    matrix[pivot] = matrix[pivot].map((entry, column) => (column === pivot ? ZERO : entry.multiply(scale)));
    for (let row = 0; row < size; row++) {
      const factor = matrix[row][pivot];
      matrix[row] = matrix[row].map((entry, column) =>
        column === pivot ? ZERO : entry.add(factor.multiply(matrix[pivot][column])),
      );
    }
  }
  return matrix.map((row) => row[size]);
}

/** For each state the best, over all strategies, of what `valuesOf` makes of the chosen choices. */
function overStrategies(options, optimum, valuesOf) {
  const strategies = options.reduce(
    (all, choices) => all.flatMap((some) => choices.map((choice) => [...some, choice])),
    [[]],
  );
  return strategies
    .map(valuesOf)
    .reduce((best, values) => best.map((value, state) => value[optimum](values[state])));
}

const fixed = (constant) => ({ constant, branches: [] });

/**
 * `window` is `{from, to, byReward}`, in steps or in halves of the reward. `allowed(state, spent)` restricts the
 * strategy to one choice.
 */
export function until(mdp, optimum, { stay, goal, window = {}, allowed }: any) {
  const { from = 0, to = Infinity, byReward = false } = window;
  const last = to < Infinity ? to + 1 : from;
  const layers = [];
  for (let spent = last; spent >= 0; spent--) {
    const options = mdp.map((state, s) => {
      if (spent <= to && spent >= from && goal[s]) return [fixed(ONE)];
      if (spent > to || !stay[s]) return [fixed(ZERO)];
      return (allowed ? [state.choices[allowed(s, spent)]] : state.choices).map((choice) => {
        const next = Math.min(spent + (byReward ? halves(state, choice) : 1), last);
        if (next === spent) return { constant: ZERO, branches: choice.branches };
        return fixed(sum(choice.branches.map(({ to: target, p }) => p.multiply(layers[next][target]))));
      });
    });
    layers[spent] = overStrategies(options, optimum, leastSolution);
  }
  return layers[0];
}

export function notUntil(mdp, optimum, query) {
  return until(mdp, other(optimum), query).map((value) => ONE.subtract(value));
}

function choicesOf(mdp, allowed, step = 0) {
  return mdp.map((state, s) =>
    (allowed ? [state.choices[allowed(s, step)]] : state.choices).map((choice) => ({
      constant: Rational.of(halves(state, choice), 2),
      branches: choice.branches,
    })),
  );
}

export function totalReward(mdp, optimum, allowed?) {
  return overStrategies(choicesOf(mdp, allowed), optimum, leastSolution);
}

export function reachReward(mdp, optimum, goal, allowed?) {
  const options = choicesOf(mdp, allowed).map((choices, s) => (goal[s] ? [fixed(ZERO)] : choices));
  return overStrategies(options, optimum, (rows) => {
    const arrival = leastSolution(rows.map((row, s) => ({ ...row, constant: goal[s] ? ONE : ZERO })));
    return leastSolution(rows).map((value, s) => (arrival[s].equals(ONE) ? value : INFINITY));
  });
}

/** The expectation of `final` after some steps, plus the rewards on the way if `earning`. */
export function afterSteps(mdp, optimum, steps, final, earning, allowed?) {
  let values = final;
  for (let step = steps - 1; step >= 0; step--) {
    const next = values;
    values = choicesOf(mdp, allowed, step).map((choices) =>
      choices
        .map(({ constant, branches }) =>
          sum(branches.map(({ to, p }) => p.multiply(next[to]))).add(earning ? constant : ZERO),
        )
        .reduce((best, value) => best[optimum](value)),
    );
  }
  return values;
}

const windows = fc
  .record({
    from: fc.nat(4),
    length: fc.nat(4),
    shape: fc.constantFrom('<=', '<', '>=', '>', '[]'),
    byReward: fc.boolean(),
  })
  .map(({ from, length, shape, byReward }) => {
    const to = from + length + (shape === '<' ? 1 : 0);
    const ends = {
      '<=': { to },
      '<': { to: to - 1 },
      '>=': { from },
      '>': { from: from + 1 },
      '[]': { from, to },
    }[shape];
    const scale = byReward ? 2 : 1;
    const text =
      shape === '[]'
        ? `[${from / scale},${to / scale}]`
        : `${shape}${(shape[0] === '<' ? to : from) / scale}`;
    return { text: byReward ? `^{rew{"r"}${text}}` : text, window: { ...ends, byReward } };
  });

const flags = (mdp, key, value = true) => mdp.map((state) => state[key] === value);

function pathOf(operator, { text, window }) {
  const everywhere = (mdp) => mdp.map(() => true);
  const [syntax, solve, operands] = {
    F: [`F${text} "goal"`, until, (mdp) => [everywhere(mdp), flags(mdp, 'goal')]],
    U: [`"stay" U${text} "goal"`, until, (mdp) => [flags(mdp, 'stay'), flags(mdp, 'goal')]],
    G: [`G${text} "stay"`, notUntil, (mdp) => [everywhere(mdp), flags(mdp, 'stay', false)]],
    R: [`"goal" R${text} "stay"`, notUntil, (mdp) => [flags(mdp, 'goal', false), flags(mdp, 'stay', false)]],
    W: [
      `"stay" W${text} "goal"`,
      notUntil,
      (mdp) => [mdp.map(({ stay, goal }) => stay && !goal), mdp.map(({ stay, goal }) => !stay && !goal)],
    ],
  }[operator];
  const values = (mdp, optimum, allowed) => {
    const [stay, goal] = operands(mdp);
    return solve(mdp, optimum, { stay, goal, window, allowed });
  };
  return { letter: 'P', path: syntax, values, unit: window?.byReward ? Rational.of(1, 2) : ONE };
}

const operators = fc.constantFrom('F', 'U', 'G', 'R', 'W');
const reward = (path, values) => ({ letter: 'R', path, values, unit: ONE });

/** Each has a `letter` and a `path` to write it with, and `values(mdp, optimum, allowed?)`. */
export const queries = {
  unbounded: operators.map((operator) => pathOf(operator, { text: '' } as any)),
  bounded: fc.tuple(operators, windows).map(([operator, window]) => pathOf(operator, window)),
  rewards: fc.constantFrom(
    reward('F "goal"', (mdp, optimum, allowed) => reachReward(mdp, optimum, flags(mdp, 'goal'), allowed)),
    reward('C', totalReward),
  ),
  steps: fc.nat(5).chain((k) =>
    fc.constantFrom(
      reward(`C<=${k}`, (mdp, optimum, allowed) =>
        afterSteps(
          mdp,
          optimum,
          k,
          mdp.map(() => ZERO),
          true,
          allowed,
        ),
      ),
      reward(`I=${k}`, (mdp, optimum, allowed) =>
        afterSteps(
          mdp,
          optimum,
          k,
          mdp.map((state) => Rational.of(state.reward, 2)),
          false,
          allowed,
        ),
      ),
      {
        ...reward('X "goal"', (mdp, optimum, allowed) =>
          afterSteps(
            mdp,
            optimum,
            1,
            mdp.map(({ goal }) => (goal ? ONE : ZERO)),
            false,
            allowed,
          ),
        ),
        letter: 'P',
      },
    ),
  ),
};

export const optima = fc.constantFrom('min', 'max');
