import { InputError, type StateTable } from '@pincer/language';
import { Rational, toDecimal, toFloat } from '@pincer/numeric';
import { NumberTable } from '@pincer/statespace';

/** A decimal is written if it ends within so many digits, and else a fraction. */
const LONGEST_DECIMAL = 60;

/** The numbers of a table as a format wants them. Its methods take and give indices into `pool`. */
export class Weights {
  /** It starts with the table's numbers, in their order. */
  readonly pool = new NumberTable();
  /** Set once `mean` has been given amounts that differ. */
  hasAveraged = false;
  private readonly texts: string[] = [];
  private readonly doubles: number[] = [];

  /** Numbers are written exactly, unless `inDoubles`. */
  constructor(
    readonly table: StateTable,
    readonly inDoubles = false,
  ) {
    for (const number of table.numbers) this.pool.intern(number);
  }

  /** The rates of a race, and the probabilities of any other choice. */
  ratesOf(choice: number): Uint32Array {
    const { races, exitRate } = this.table;
    const weights = this.given(choice);
    if (!races[choice] || !exitRate) return weights;
    return this.shares(weights).map((share) => this.pool.product(share, exitRate[choice]));
  }

  probabilitiesOf(choice: number): Uint32Array {
    const { races, exitRate } = this.table;
    return races[choice] && !exitRate ? this.shares(this.given(choice)) : this.given(choice);
  }

  exitRateOf(choice: number): number {
    const { races, exitRate } = this.table;
    return !races[choice] ? 0 : (exitRate?.[choice] ?? this.sum(this.given(choice)));
  }

  /** The mean of some amounts under some weights. */
  mean(amounts: Uint32Array, weights: Uint32Array): number {
    if (amounts.every((amount) => amount === amounts[0])) return amounts[0] ?? 0;
    this.hasAveraged = true;
    return this.sum(this.shares(weights).map((share, index) => this.pool.product(share, amounts[index])));
  }

  sum(terms: Uint32Array): number {
    return terms.reduce((sum, term) => this.pool.sum(sum, term), 0);
  }

  /** What belongs to the branches of a choice. */
  slice(byBranch: Uint32Array, choice: number): Uint32Array {
    return byBranch.subarray(this.table.branchStart[choice], this.table.branchStart[choice + 1]);
  }

  exact(index: number): Rational {
    const { isExact, lower } = this.pool.values[index];
    if (isExact) return lower;
    throw InputError.of(
      'unsupported',
      'the model has irrational numbers, which can be exported only as doubles',
      this.table.at,
    );
  }

  /** The nearest double. A number that would become 0 or ∞ is refused, as that changes more than its digits. */
  double(index: number): number {
    const { lower } = this.pool.values[index];
    const double = (this.doubles[index] ??= toFloat(lower, 'nearest'));
    if (Number.isFinite(double) && (double !== 0 || lower.sign === 0)) return double;
    throw InputError.of(
      'unsupported',
      `no double is near ${toDecimal(lower, 'nearest', 3)}; export the numbers exactly`,
      this.table.at,
    );
  }

  text(index: number): string {
    return (this.texts[index] ??= this.inDoubles ? `${this.double(index)}` : spell(this.exact(index)));
  }

  /** Throws as `text` would for some number of the table. */
  checkAll(): void {
    const { weight, rewards, variables } = this.table;
    const reals = variables.flatMap(({ type, values }) => (type === 'real' ? [values] : []));
    for (const list of [
      weight,
      ...reals,
      ...rewards.flatMap(({ ofStates, ofBranches }) => [ofStates, ofBranches]),
    ])
      list?.forEach((index) => this.text(index));
  }

  private given(choice: number): Uint32Array {
    return this.slice(this.table.weight, choice);
  }

  private shares(weights: Uint32Array): Uint32Array {
    const sum = this.sum(weights);
    return sum <= 1
      ? weights
      : weights.map((weight) => (weight === sum ? 1 : this.pool.quotient(weight, sum)));
  }
}

function spell(value: Rational): string {
  const decimal = toDecimal(value, 'nearest', LONGEST_DECIMAL);
  return Rational.parse(decimal)?.equals(value) ? decimal : value.toString();
}
