import { Interval } from '@pincer/numeric';
import { FIRST_STATE, traceUpdate, ZERO, type Problem, type Variant } from '@pincer/solver';

/**
 * The bounds at which a variant comes to rest on a probability problem, by the exact replay of its updates. It
 * stands in where no engine has the variant. Neither bound feeds the other, so their order does not matter.
 */
export function replayToRest(problem: Problem, variant: Variant): Interval[] {
  const unknown = Interval.ZERO.hull(Interval.ONE);
  const bounds = Array.from(problem.choiceStart.subarray(1), (_, slot) =>
    slot >= FIRST_STATE ? unknown : slot === ZERO ? Interval.ZERO : Interval.ONE,
  );
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (let slot = FIRST_STATE; slot < bounds.length; slot++) {
      const [lower, upper] = (['lower', 'upper'] as const).map(
        (side) => traceUpdate(problem, variant, slot, side, (target) => bounds[target]).result,
      );
      hasChanged ||= !lower.equals(bounds[slot].lower) || !upper.equals(bounds[slot].upper);
      bounds[slot] = Interval.between(lower, upper);
    }
    // The states of an acyclic problem read only earlier slots.
    if (!problem.cyclic.includes(1)) break;
  }
  return bounds;
}
