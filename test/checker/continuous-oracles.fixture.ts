// Values by textbook methods other than Pincer's. Nothing here imports the product.
import { chainsOf, Q } from './continuous-models.fixture.ts';

const [ZERO, ONE] = [Q.of(0), Q.of(1)];
const isZero = ([top]) => top === 0n;

/** Gauss and Jordan on rows that end with their right side. */
function solve(rows) {
  rows.forEach((_, column) => {
    const found = rows.findIndex((row, index) => index >= column && !isZero(row[column]));
    [rows[column], rows[found]] = [rows[found], rows[column]];
    const pivot = rows[column].map((entry) => Q.divide(entry, rows[column][column]));
    rows = rows.map((row, index) =>
      index === column
        ? pivot
        : row.map((entry, at) => Q.subtract(entry, Q.multiply(row[column], pivot[at]))),
    );
  });
  return rows.map((row) => row.at(-1));
}

function reached(chain, from, goesOn = () => true) {
  const seen = new Set([from]);
  for (const state of seen)
    if (goesOn(state)) chain[state].next.forEach((p, to) => isZero(p) || seen.add(to));
  return [...seen];
}

/** Solves x = gain + P·x, where `fixed` gives no value. */
function values(chain, fixed, gain = () => ZERO) {
  const unit = (s, t) => (s === t ? ONE : ZERO);
  return solve(
    chain.map(({ next }, s) =>
      fixed(s)
        ? [...next.map((_, t) => unit(s, t)), fixed(s)]
        : [...next.map((p, t) => Q.subtract(unit(s, t), p)), gain(s)],
    ),
  );
}

const bottomOf = (chain, s) =>
  reached(chain, s).every((t) => reached(chain, t).includes(s)) ? reached(chain, s) : undefined;
const best = (optimum, all) =>
  all.reduce((one, other) => (Q.isLess(one, other) === (optimum === 'min') ? one : other));

/** Whether a strategy can stop time, from any state or from the first. */
export function isZeno(model, from?) {
  return chainsOf(model).some((chain) =>
    (from === undefined ? [...chain.keys()] : reached(chain, from)).some((s) =>
      bottomOf(chain, s)?.every((t) => isZero(chain[t].time)),
    ),
  );
}

/** The best mean over all strategies, of the reward or of the time in "b". */
export function longRun(model, optimum, what) {
  const ofChain = (chain) => {
    const gain = (s) => (what === 'reward' ? chain[s].reward : model.states[s].b ? chain[s].time : ZERO);
    const means = chain.map((_, s) => {
      const bottom = bottomOf(chain, s);
      if (!bottom) return undefined;
      const balance = bottom.map((t) => [
        ...bottom.map((from) => Q.subtract(chain[from].next[t], from === t ? ONE : ZERO)),
        ZERO,
      ]);
      const visits = solve([[...bottom.map(() => ONE), ONE], ...balance.slice(1)]);
      const total = (amount) => Q.sum(bottom.map((t, index) => Q.multiply(visits[index], amount(t))));
      return Q.divide(
        total(gain),
        total((t) => chain[t].time),
      );
    });
    return values(chain, (s) => means[s])[0];
  };
  return best(optimum, chainsOf(model).map(ofChain));
}

function untilValues({ states }, chain) {
  const goesOn = (s) => states[s].a && !states[s].b;
  return values(chain, (s) =>
    states[s].b ? ONE : reached(chain, s, goesOn).some((t) => states[t].b) ? undefined : ZERO,
  );
}

export function until(model, optimum) {
  return best(
    optimum,
    chainsOf(model).map((chain) => untilValues(model, chain)[0]),
  );
}

/** The best expected `time` or `reward` until "b", or undefined if it is infinite. */
export function untilGoal(model, optimum, what) {
  const goesOn = (s) => !model.states[s].b;
  const all = chainsOf(model).map((chain) => {
    const seen = reached(chain, 0, goesOn);
    if (seen.some((s) => reached(chain, s).every(goesOn))) return undefined;
    return values(
      chain,
      (s) => (goesOn(s) && seen.includes(s) ? undefined : ZERO),
      (s) => chain[s][what],
    )[0];
  });
  const finite = all.filter(Boolean);
  return finite.length < (optimum === 'max' ? all.length : 1) ? undefined : best(optimum, finite);
}

const BITS = 640n;
/** The matrix exponential is off by less than this. */
export const ORACLE_ERROR = Q.of(1, 1n << 450n);
const fixedPoint = ([top, bottom]) => (top << BITS) / bottom;
const dot = (row, vector) => row.reduce((sum, entry, index) => sum + entry * vector[index], 0n) >> BITS;
const product = (left, right) =>
  left.map((row) =>
    row.map((_, column) =>
      dot(
        row,
        right.map((other) => other[column]),
      ),
    ),
  );

/** Taylor's series for a matrix so scaled down that 40 terms leave nothing, and then squarings. */
function exponential(matrix) {
  const largest = matrix
    .flat()
    .reduce((most, entry) => (entry > most ? entry : -entry > most ? -entry : most), 0n);
  const halvings = BigInt((largest >> BITS).toString(2).length + 16);
  const small = matrix.map((row) => row.map((entry) => entry >> halvings));
  let term = matrix.map((row, s) => row.map((_, t) => (s === t ? 1n << BITS : 0n)));
  let sum = term;
  for (let k = 1n; k <= 40n; k++) {
    term = product(term, small).map((row) => row.map((entry) => entry / k));
    sum = sum.map((row, s) => row.map((entry, t) => entry + term[s][t]));
  }
  for (let squaring = 0n; squaring < halvings; squaring++) sum = product(sum, sum);
  return sum;
}

/** In a CTMC, the mean of `final` after some time in which only the `moving` states move, plus what `rate` earns. */
function evolve(chain, moving, time, final, rate = () => ZERO) {
  const generator = chain.map(({ next, time: holding }, s) =>
    [
      ...next.map((p, t) => (moving(s) ? Q.divide(Q.subtract(p, s === t ? ONE : ZERO), holding) : ZERO)),
      rate(s),
    ].map((entry) => fixedPoint(Q.multiply(entry, time))),
  );
  const flow = exponential([...generator, generator[0].map(() => 0n)]);
  return chain.map((_, s) => [dot(flow[s], [...final, ONE].map(fixedPoint)), 1n << BITS]);
}

/** For each state of a CTMC, "a" U[from, to] "b"; without `to` there is no upper bound. */
export function timedUntil(model, from, to?) {
  const { states } = model;
  const [chain] = chainsOf(model);
  const inWindow = to
    ? evolve(
        chain,
        (s) => states[s].a && !states[s].b,
        Q.subtract(to, from),
        states.map(({ b }) => (b ? ONE : ZERO)),
      )
    : untilValues(model, chain);
  return isZero(from)
    ? inWindow
    : evolve(
        chain,
        (s) => states[s].a,
        from,
        inWindow.map((value, s) => (states[s].a ? value : ZERO)),
      );
}

export function cumulative(model, time) {
  const [chain] = chainsOf(model);
  return evolve(
    chain,
    () => true,
    time,
    chain.map(() => ZERO),
    (s) => Q.divide(chain[s].reward, chain[s].time),
  );
}

export function instant(model, time) {
  return evolve(
    chainsOf(model)[0],
    () => true,
    time,
    model.states.map(({ earns }) => Q.parse(earns)),
  );
}

/** The best "a" U<=time "b" of a Markov automaton, to about 1e-8: its differential equation by Runge and Kutta. */
export function automatonUntil(model, optimum, time, steps = 4000) {
  const { states } = model;
  const double = ([top, bottom]) => Number(top) / Number(bottom);
  const isOpen = (s) => states[s].a && !states[s].b;
  const chains = chainsOf(model);
  const [first] = chains;
  const passes = (s) => isOpen(s) && isZero(first[s].time);
  // For each strategy and state, where the run first comes to rest.
  const rests = chains.map((chain) => {
    const columns = states.map((_, t) =>
      values(chain, (s) => (passes(s) ? undefined : s === t ? ONE : ZERO)),
    );
    return states.map((_, s) => columns.map((column) => double(column[s])));
  });
  const rates = first.map(({ next, time: holding }, s) =>
    next.map((p) => (isOpen(s) && !passes(s) ? double(p) / double(holding) : 0)),
  );
  const mean = (row, x) => row.reduce((sum, weight, t) => sum + weight * x[t], 0);
  const settled = (x) => x.map((_, s) => Math[optimum](...rests.map((rest) => mean(rest[s], x))));
  const slope = (x) => {
    const y = settled(x);
    return rates.map((row, s) => row.reduce((sum, rate, t) => sum + rate * (y[t] - y[s]), 0));
  };
  const h = time / steps;
  let x = states.map(({ b }) => Number(b));
  for (let step = 0; step < steps; step++) {
    const ahead = (k, share) => slope(x.map((value, s) => value + share * h * k[s]));
    const k1 = slope(x);
    const k2 = ahead(k1, 0.5);
    const k3 = ahead(k2, 0.5);
    const k4 = ahead(k3, 1);
    x = x.map((value, s) => value + (h / 6) * (k1[s] + 2 * k2[s] + 2 * k3[s] + k4[s]));
  }
  return settled(x)[0];
}
