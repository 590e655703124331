import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { expect } from 'vitest';
import { number } from './check.fixture.ts';

/** The oracle works in fixed point, and is right to far more than half of these bits. */
const BITS = 512n;
const UNIT = 1n << BITS;
const SLACK = Rational.dyadic(1n, -300);
/** By this time every chain here has settled. */
const EVER = Rational.of(2n ** 70n);

const fixed = ({ numerator, denominator }: Rational): bigint => (numerator << BITS) / denominator;
const applied = (matrix, vector) =>
  matrix.map((row) => row.reduce((sum, x, k) => sum + x * vector[k], 0n) >> BITS);
const product = (first, second) => {
  const columns = second.map((_, column) => second.map((row) => row[column]));
  return first.map((row) => applied(columns, row));
};

/** exp(generator · time), by Taylor's series with its signs, and squaring. */
function exponential(generator: Rational[][], time: Rational): bigint[][] {
  const scaled = generator.map((row) => row.map((rate) => fixed(rate.multiply(time))));
  const halvings = Math.max(...scaled.flat().map((entry) => (entry >> BITS).toString(2).length)) + 24;
  const small = scaled.map((row) => row.map((entry) => entry >> BigInt(halvings)));
  let term = small.map((row, i) => row.map((_, j) => (i === j ? UNIT : 0n)));
  let sum = term;
  for (let k = 1n; k < 24n; k++) {
    term = product(term, small).map((row) => row.map((entry) => entry / k));
    sum = sum.map((row, i) => row.map((entry, j) => entry + term[i][j]));
  }
  for (let halving = 0; halving < halvings; halving++) sum = product(sum, sum);
  return sum;
}

export interface Chain {
  readonly states: {
    moves: { to: number; rate: string }[];
    stay: boolean;
    goal: boolean;
    reward: string;
    toll: string;
  }[];
}

export function chains(rates: string[]): fc.Arbitrary<Chain> {
  return fc.integer({ min: 2, max: 6 }).chain((size) => {
    const move = fc.record({ to: fc.nat(size - 1), rate: fc.constantFrom(...rates) });
    const state = fc.record({
      moves: fc.oneof(
        { arbitrary: fc.array(move, { minLength: 1, maxLength: 3 }), weight: 8 },
        fc.constant([]),
      ),
      stay: fc.constantFrom(true, true, true, true, false),
      goal: fc.constantFrom(false, false, false, true),
      reward: fc.constantFrom('0', '0', '1/3', '7'),
      toll: fc.constantFrom('0', '0', '0.1'),
    });
    return fc.record({ states: fc.array(state, { minLength: size, maxLength: size }) });
  });
}

export function textOf({ states }: Chain): string {
  const where = (key) => states.map((state, s) => (state[key] ? `s=${s}` : 'false')).join('|');
  const commands = states.flatMap(({ moves }, s) =>
    moves.map(({ to, rate }) => `[go] s=${s} -> ${rate} : (s'=${to});`),
  );
  const rewards = states.map(({ reward, toll }, s) => `s=${s} : ${reward}; [go] s=${s} : ${toll};`);
  return `ctmc module m s : [0..${states.length - 1}]; [go] false -> 1 : true; ${commands.join('\n')} endmodule
    label "stay" = ${where('stay')}; label "goal" = ${where('goal')}; rewards ${rewards.join('\n')} endrewards`;
}

function generatorOf({ states }: Chain, isMoving = () => true): Rational[][] {
  return states.map((state, s) => {
    const row = states.map(() => Rational.ZERO);
    for (const { to, rate } of isMoving(state) ? state.moves : []) {
      row[to] = row[to].add(number(rate));
      row[s] = row[s].subtract(number(rate));
    }
    return row;
  });
}

function until(chain: Chain, from: Rational, to: Rational | undefined, isStrict: boolean): bigint[] {
  const { states } = chain;
  const goals = states.map(({ goal }) => (goal ? UNIT : 0n));
  const open = generatorOf(chain, ({ stay, goal }) => stay && !goal);
  const late = applied(exponential(open, to?.subtract(from) ?? EVER), goals);
  if (from.sign === 0 && !isStrict) return late;
  const staying = late.map((value, s) => (states[s].stay ? value : 0n));
  return applied(
    exponential(
      generatorOf(chain, ({ stay }) => stay),
      from,
    ),
    staying,
  );
}

function cumulative(chain: Chain, time: Rational): bigint[] {
  const rows = generatorOf(chain).map((row, s) => {
    const { reward, toll, moves } = chain.states[s];
    return [
      ...row,
      moves.reduce((sum, { rate }) => sum.add(number(rate).multiply(number(toll))), number(reward)),
    ];
  });
  return exponential([...rows, rows[0].map(() => Rational.ZERO)], time).map((row) => row.at(-1));
}

const failing = (values: bigint[]) => values.map((value) => UNIT - value);
const later = (time: Rational) => time.multiply(Rational.of(3, 2));
const always = (chain: Chain): Chain => ({ states: chain.states.map((state) => ({ ...state, stay: true })) });

/** Each kind of operator: its text for a time, and its value in each state. */
export const OPERATORS: Record<string, [(t: Rational) => string, (chain: Chain, t: Rational) => bigint[]]> = {
  upTo: [(t) => `P=? ["stay" U<=(${t}) "goal"]`, (c, t) => until(c, Rational.ZERO, t, false)],
  from: [(t) => `P=? ["stay" U>=(${t}) "goal"]`, (c, t) => until(c, t, undefined, false)],
  after: [(t) => `P=? ["stay" U>(${t}) "goal"]`, (c, t) => until(c, t, undefined, true)],
  between: [(t) => `P=? ["stay" U[${t},${later(t)}] "goal"]`, (c, t) => until(c, t, later(t), false)],
  at: [(t) => `P=? [F[${t},${t}] "goal"]`, (c, t) => until(always(c), t, t, false)],
  never: [(t) => `P=? [G<=(${t}) !"goal"]`, (c, t) => failing(until(always(c), Rational.ZERO, t, false))],
  release: [
    (t) => `P=? [!"stay" R[${t},${later(t)}] !"goal"]`,
    (c, t) => failing(until(c, t, later(t), false)),
  ],
  neverAgain: [(t) => `P=? [G>=(${t}) !"goal"]`, (c, t) => failing(until(always(c), t, undefined, false))],
  cumulative: [(t) => `R=? [C<=(${t})]`, cumulative],
  instant: [
    (t) => `R=? [I=(${t})]`,
    (c, t) =>
      applied(
        exponential(generatorOf(c), t),
        c.states.map(({ reward }) => fixed(number(reward))),
      ),
  ],
};

/** The bounds hold the oracle's value, and unless that is too small for the oracle to tell, they are narrow. */
export function expectNear(lower: Rational, upper: Rational, value: bigint, epsilon?: string): void {
  const exact = Rational.dyadic(value, -Number(BITS));
  const text = `[${lower}, ${upper}] and ${Number(value >> 200n) / 2 ** 312}`;
  expect(lower.compare(exact.add(SLACK)) <= 0 && exact.subtract(SLACK).compare(upper) <= 0, text).toBe(true);
  if (epsilon)
    expect(upper.subtract(lower).compare(lower.multiply(number(epsilon)).add(SLACK)), text).toBe(-1);
}
