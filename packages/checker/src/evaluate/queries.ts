import type { Mask } from '@pincer/graph';
import { InputError, type Formula } from '@pincer/language';
import type { Rational } from '@pincer/numeric';
import type { StateSpace } from '@pincer/statespace';
import type { AnyQuery, Mdp } from '../reduce/query.ts';
import type { Curve, Product } from '../result.ts';
import type { Quantity } from './shape.ts';
import type { Satisfying } from '../answer/truth.ts';
import { costWindow, MAX_EPOCHS } from './window.ts';

/**
 * Two queries between whose values an operator's value lies: the same one, unless a nested formula is unknown
 * somewhere. Every operator is monotone in its operands, so the extremes are with all such states in or all out.
 */
export interface Queries {
  readonly least: AnyQuery;
  readonly most: AnyQuery;
  /** What one unit of a window's cost stands for. */
  readonly unit?: Rational;
  /** What a window's cost measures. */
  readonly measure?: Curve['measure'];
  /** The states where `most` is no bound, so that the value may be as large as any of its kind. */
  readonly unbounded?: Mask;
  /** For an LTL formula, what each query is about in place of the model. */
  readonly lifted?: Readonly<Record<'least' | 'most', { readonly product: Product; readonly mdp: Mdp }>>;
}

/** A curve over units of a window's cost, as one over what they stand for. */
export function inMeasure(curve: Curve, { unit, measure }: Queries): Curve {
  if (!unit || !measure) return curve;
  return { measure, points: curve.points.map(({ at, value }) => ({ at: at.multiply(unit), value })) };
}

/** For an operator that needs no automaton. */
export async function queriesOf(
  space: StateSpace,
  mdp: Mdp,
  quantity: Quantity,
  statesOf: (operand: Formula) => Promise<Satisfying>,
): Promise<Queries> {
  const { optimum } = quantity;
  const between = (
    operands: Satisfying[],
    query: (side: keyof Satisfying) => AnyQuery,
    isFalling = false,
  ): Queries => {
    const few = query('surely');
    const many = operands.every(({ surely, possibly }) => surely === possibly) ? few : query('possibly');
    return isFalling ? { least: many, most: few } : { least: few, most: many };
  };

  if (quantity.kind === 'probability') {
    const { path } = quantity;
    if (path.kind === 'ltl') throw new Error('this path needs an automaton');
    const goal = await statesOf(path.goal);
    if (path.kind === 'next') {
      return between([goal], (side) => ({
        kind: 'next',
        optimum,
        steps: 1,
        observed: Uint32Array.from(goal[side]),
      }));
    }
    if (path.kind === 'long-run')
      return between([goal], (side) => ({ kind: 'long-run', optimum, holds: goal[side] }));
    const stay = await statesOf(path.stay);
    const { negated, bound } = path;
    const until = (side: keyof Satisfying) => ({ optimum, negated, stay: stay[side], goal: goal[side] });
    if (mdp.rates && bound?.measure === 'time') {
      const { lower, upper } = bound;
      return between(
        [stay, goal],
        (side) => ({ kind: 'timed-until', ...until(side), lower, upper }),
        negated,
      );
    }
    const window = bound && costWindow(space, mdp, bound);
    const query = (side: keyof Satisfying): AnyQuery => ({ kind: 'until', ...until(side), window });
    return {
      ...between([stay, goal], query, negated),
      unit: window?.unit,
      measure: typeof bound?.measure === 'object' ? 'reward' : bound?.measure,
    };
  }

  const { span, reward, at } = quantity;
  if (span.kind === 'ltl') throw new Error('this path needs an automaton');
  if (span.kind === 'reach') {
    const earnings = space.earnings(reward);
    const goal = await statesOf(span.goal);
    return between([goal], (side) => ({ kind: 'reach', optimum, earnings, goal: goal[side] }), true);
  }
  if (span.kind === 'total')
    return between([], () => ({ kind: 'total', optimum, earnings: space.earnings(reward) }));
  if (span.kind === 'long-run')
    return between([], () => ({ kind: 'long-run', optimum, earnings: space.earnings(reward) }));
  if (span.measure === 'time') {
    if (!mdp.rates) throw InputError.of('unsupported', 'a time bound needs a model with clocks or rates', at);
    const time = span.amount;
    return between([], () =>
      span.kind === 'instant'
        ? { kind: 'timed-instant', optimum, time, observed: space.stateRewards(reward) }
        : { kind: 'timed-cumulative', optimum, time, earnings: space.earnings(reward) },
    );
  }
  const steps = span.amount;
  if (steps > MAX_EPOCHS) throw InputError.of('limit', `this bound is more than ${MAX_EPOCHS} steps`, at);
  return between([], () =>
    span.kind === 'instant'
      ? { kind: 'instant', optimum, steps, observed: space.stateRewards(reward) }
      : { kind: 'cumulative', optimum, steps, earnings: space.earnings(reward) },
  );
}
