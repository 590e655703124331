import { forwards, type Steps } from '@pincer/graph';
import { Interval, Rational, toFloat } from '@pincer/numeric';
import { FIRST_STATE, type Bounds, type Problem } from '@pincer/solver';
import { trivialBounds } from '../doubles/outward.ts';
import { INFINITE } from '../reduce/equations.ts';
import { slotCount } from '../reduce/stage.ts';
import type { Side } from '../result.ts';

const MAX_BITS = 2 ** 19;
const MOST_PARSED = 2 ** 16;

/**
 * A lower and an upper value for each slot, as a certificate will state them. A value is a fraction, or else the
 * shortest decimal that reads as its double. Either is within a unit of the double's last place.
 */
export class Vectors {
  private readonly fractions = new Map<number, Interval>();
  /** The decimals of some doubles. Many states have the same. */
  private readonly parsed = new Map<number, Rational>();

  constructor(
    private readonly problem: Problem,
    readonly doubles: Bounds = trivialBounds(problem),
  ) {}

  /** What a direct method has found, with trivial values for the slots that it did not need. Undefined if they are too long. */
  static *of(problem: Problem, precise: (slot: number) => Interval | undefined): Steps<Vectors | undefined> {
    const vectors = new Vectors(problem);
    let fits = true;
    yield* forwards(slotCount(problem), (from, to) => {
      for (let slot = Math.max(from, FIRST_STATE); slot < to && fits; slot++) {
        const value = precise(slot);
        if (value) fits = vectors.set(slot, value);
      }
    });
    return fits ? vectors : undefined;
  }

  /** Says whether the fractions are short enough to be written. No step of the equations exceeds the ceiling, so values may stop there. */
  set(slot: number, value: Interval): boolean {
    if (Math.max(value.lower.bits, value.upper.bits) > MAX_BITS) return false;
    const capped = value.min(Interval.exactly(Rational.fromNumber(this.problem.ceiling)));
    this.fractions.set(slot, capped);
    this.doubles.lower[slot] = toFloat(capped.lower, 'down');
    this.doubles.upper[slot] = toFloat(capped.upper, 'up');
    return true;
  }

  /** Back to 0 and the ceiling. */
  forget(from: number, to: number): void {
    for (let slot = from; slot < to; slot++) this.fractions.delete(slot);
    this.doubles.lower.fill(0, from, to);
    this.doubles.upper.fill(this.problem.ceiling, from, to);
  }

  hasFractions(slot: number): boolean {
    return this.fractions.size > 0 && this.fractions.has(slot);
  }

  /** No double is negative, so each slot with fractions has a key of its own. */
  key(side: Side, slot: number): number {
    return this.hasFractions(slot) ? -1 - slot : this.double(side, slot);
  }

  text(side: Side, slot: number): string {
    if (this.hasFractions(slot)) return this.value(side, slot).toString();
    const double = this.double(side, slot);
    return double === Infinity ? 'infinity' : `${double}`;
  }

  value(side: Side, slot: number): Rational {
    if (this.hasFractions(slot)) return (this.fractions.get(slot) as Interval)[side];
    const double = this.double(side, slot);
    const known = this.parsed.get(double);
    if (known) return known;
    if (this.parsed.size >= MOST_PARSED) this.parsed.clear();
    const value = Rational.parse(this.text(side, slot)) as Rational;
    this.parsed.set(double, value);
    return value;
  }

  interval(slot: number): Interval {
    return Interval.between(this.value('lower', slot), this.value('upper', slot));
  }

  private double(side: Side, slot: number): number {
    if (slot === INFINITE) return Infinity;
    return side === 'lower' ? this.doubles.lower[slot] : this.doubles.upper[slot];
  }
}
