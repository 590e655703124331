import { Rational } from '@pincer/numeric';
import { FIRST_STATE, type Bounds, type Problem, type Series } from '@pincer/solver';
import fc from 'fast-check';
import { buildProblem, type Sketch } from '../../packages/solver/src/problem.fixture.ts';
import { solveExactly } from './exact.fixture.ts';
import { randomCases, type Flavour } from './random.fixture.ts';

export const points = (values: readonly number[]): Bounds => ({
  lower: Float64Array.from(values),
  upper: Float64Array.from(values),
});

export function withSeries(problem: Problem, series: Series, sums = 1): Problem {
  const count = sums * (series.weights.lower.length - 1);
  return { ...problem, epochs: { ...problem.epochs!, count, series } };
}

/** The sum by its definition, with all of `rest` or none of it. */
function sumExactly(sketch: Sketch, { weights, carries }: Series, rest: number, x: Rational[]): Rational[] {
  const step = (values: Rational[]) => solveExactly({ ...sketch, epochs: { count: 1 } }, [values])[0];
  const mix = (a: number, first: Rational[], b: number, second: Rational[]) =>
    first.map((value, slot) =>
      slot < FIRST_STATE
        ? value
        : value.multiply(Rational.fromNumber(a)).add(second[slot].multiply(Rational.fromNumber(b))),
    );
  const [weight, ...later] = weights.lower;
  const terms = (term: number, values: Rational[]): Rational[] => {
    const own = term === 0 ? weight : later[term - 1];
    if (term === later.length) return mix(own, values, 0, values);
    return carries
      ? mix(own, values, carries.lower[term], step(terms(term + 1, values)))
      : mix(own, values, 1, terms(term + 1, step(values)));
  };
  return mix(
    1,
    terms(0, x),
    rest,
    x.map(() => Rational.ONE),
  );
}

export interface SeriesCase {
  readonly sketch: Sketch;
  readonly series: Series;
  readonly sums: number;
  readonly problem: Problem;
  /** The last sum with none of the rest, and with all. */
  readonly least: Rational[];
  readonly most: Rational[];
}

/** Factors that sum to less than 1 keep the values below the ceiling. */
export function seriesCases(flavour: Flavour): fc.Arbitrary<SeriesCase> {
  const tiny = flavour.extreme ? [1e-170, 1e-310, 5e-324] : [];
  const factor = fc.constantFrom(0, 0.1, 0.2, 1 / 7, ...tiny);
  return fc
    .record({
      known: randomCases({ ...flavour, epochs: true }),
      terms: fc.array(fc.tuple(factor, factor), { minLength: 2, maxLength: flavour.extreme ? 2 : 4 }),
      isNested: fc.boolean(),
      rest: fc.constantFrom(0, 0, 0.01, ...tiny),
      sums: fc.integer({ min: 1, max: flavour.extreme ? 1 : 3 }),
    })
    .map(({ known, terms, isNested, rest, sums }) => {
      const states = known.sketch.states.map((state) =>
        state.map((choice) => choice.map((branch) => ({ ...branch, cost: branch.cost && 1 }))),
      );
      const sketch = { ...known.sketch, states, ceiling: flavour.rewards ? 1e12 : 1 };
      const carries = isNested ? points(terms.slice(1).map(([, carry]) => 3 * carry)) : undefined;
      const series = { weights: points(terms.map(([weight]) => weight)), carries, rest };
      const [least, most] = [0, rest].map((added) => {
        let values = [...sketch.epochs!.before![0].lower].map((value) => Rational.fromNumber(value));
        for (let sum = 0; sum < sums; sum++) values = sumExactly(sketch, series, added, values);
        return values;
      });
      return { sketch, series, sums, problem: withSeries(buildProblem(sketch), series, sums), least, most };
    });
}
