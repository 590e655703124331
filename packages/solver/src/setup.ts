import { EXTENDED_BYTES, Interval, Rational, toFloat, writeExtended, type Precision } from '@pincer/numeric';
import { allocateBounds } from './bounds.ts';
import type { KernelGoal, KernelSetup } from './kernel.ts';
import type { Pacer } from './pacer.ts';
import { FIRST_STATE, type Bounds, type Problem } from './problem.ts';
import { setEnclosing } from './quotient.ts';
import { ringOf, sourcesOf } from './ring.ts';
import type { SolveOptions, Variant } from './solver.ts';
import { AUTO, isPaperVariant, isSound } from './variants.ts';

/** No block has work for more. */
const MOST_THREADS = 64;

/** Each end is rounded once, from the exact number: outwards, or to nearest for the unsafe variants. */
function setRounded(
  bounds: Bounds,
  index: number,
  value: Interval,
  precision: Precision,
  safe: boolean,
): void {
  if (bounds.extended) {
    writeExtended(bounds.extended.lower, index, value.lower, safe ? 'down' : 'nearest');
    writeExtended(bounds.extended.upper, index, value.upper, safe ? 'up' : 'nearest');
  }
  // The doubles beside extended numbers must enclose them.
  const outwards = safe || precision === 'extended';
  const format = precision === 'single' ? 'single' : 'double';
  bounds.lower[index] = toFloat(value.lower, outwards ? 'down' : 'nearest', format);
  bounds.upper[index] = toFloat(value.upper, outwards ? 'up' : 'nearest', format);
}

/** The numbers that some branch uses, followed by 1. Undefined if cancelled. */
async function roundTable(
  { numbers }: Problem,
  used: Uint8Array,
  variant: Variant,
  pacer: Pacer,
): Promise<Bounds | undefined> {
  const table = allocateBounds(numbers.length + 1, variant.precision);
  const isOutwardDouble = variant.precision === 'double' && isSound(variant);
  let rounded = 0;
  for (let index = 0; index < numbers.length; index++) {
    if (!used[index]) continue;
    if (isOutwardDouble) setEnclosing(table, index, numbers[index]);
    else setRounded(table, index, numbers[index], variant.precision, isSound(variant));
    if (++rounded % 64 > 0) continue;
    await pacer.giveWay();
    if (pacer.cancelled) return undefined;
  }
  setRounded(table, numbers.length, Interval.ONE, variant.precision, true);
  return table;
}

function goalOf({ goal, watched, variant }: SolveOptions): KernelGoal {
  const precision = variant.precision === 'extended' ? 'extended' : 'double';
  const threshold = allocateBounds(1, precision);
  if (goal.kind === 'width') {
    const { epsilon, absolute } = goal;
    return {
      watched,
      isThreshold: false,
      epsilon,
      absolute,
      threshold,
      strictBelow: true,
      strictAbove: true,
    };
  }
  setRounded(threshold, 0, Interval.exactly(goal.value), precision, true);
  // An interval that ends at the threshold decides only if the relation treats that point like the rest.
  const strictBelow = goal.relation !== '<=' && goal.relation !== '>';
  const strictAbove = goal.relation !== '>=' && goal.relation !== '<';
  return { watched, isThreshold: true, epsilon: 0, absolute: false, threshold, strictBelow, strictAbove };
}

/** All states as one component. Without epochs, it is swept until a sweep changes nothing, as in the paper. */
function oneComponent({ choiceStart, cyclic, epochs }: Problem): Pick<Problem, 'componentStart' | 'cyclic'> {
  return {
    componentStart: Uint32Array.of(FIRST_STATE, choiceStart.length - 1),
    cyclic: Uint8Array.of(!epochs || cyclic.includes(1) ? 1 : 0),
  };
}

/** What a kernel needs of a valid problem, given the numbers that it uses. Undefined if cancelled. */
export async function setUp(
  problem: Problem,
  used: Uint8Array,
  options: SolveOptions,
  pacer: Pacer,
): Promise<KernelSetup | undefined> {
  const asked = problem.epochs && !isPaperVariant(options.variant) ? AUTO : options.variant;
  const weights = await roundTable(problem, used, asked, pacer);
  if (!weights) return undefined;
  const ring = ringOf(problem, options.history);
  const keepsComponents = asked.method === 'auto' || problem.cyclic.length === 0;
  const { componentStart, cyclic } = keepsComponents ? problem : oneComponent(problem);
  return {
    ...ring,
    layers: asked.method === 'svi' ? 2 : ring.layers,
    variant: asked.method === 'ovi' ? AUTO : asked,
    maximise: problem.optimum === 'max',
    choiceStart: problem.choiceStart,
    branchStart: problem.branchStart,
    source: sourcesOf(problem, ring),
    weight: problem.weight,
    weights,
    componentStart,
    cyclic,
    ceiling: problem.ceiling,
    series: problem.epochs?.series,
    trail: options.trail,
    goal: goalOf(options),
    threads: Math.min(options.threads ?? 1, MOST_THREADS),
  };
}

/** The lesser of each bound and the ceiling. It is the same array if that is tight enough. */
function capped(upper: Float64Array, ceiling: number): Float64Array {
  let slot = FIRST_STATE;
  while (slot < upper.length && upper[slot] <= ceiling) slot++;
  return slot === upper.length ? upper : upper.map((bound) => Math.min(bound, ceiling));
}

/** All that is known of every state before the first sweep. It may share arrays with the arguments. */
export function startBounds({ choiceStart, ceiling, startUpper }: Problem, resume?: Bounds): Bounds {
  const slots = choiceStart.length - 1;
  const proven =
    resume && startUpper
      ? resume.upper.map((bound, slot) => Math.min(bound, startUpper[slot]))
      : (resume?.upper ?? startUpper);
  const upper = proven ? capped(proven, ceiling) : new Float64Array(slots).fill(ceiling);
  return { lower: resume?.lower ?? new Float64Array(slots), upper, extended: resume?.extended };
}

/** [0, ceiling] for the given slots or all, in the form that a kernel of this precision returns. */
export function trivialBounds(problem: Problem, precision: Precision, slots?: Uint32Array): Bounds {
  const size = slots?.length ?? problem.choiceStart.length - 1;
  const bounds = allocateBounds(size, precision);
  // Entry i is that of slot i, and the last one that of every state.
  const kinds = allocateBounds(FIRST_STATE + 1, precision);
  const any = Interval.between(Rational.ZERO, Rational.fromNumber(problem.ceiling));
  [Interval.ZERO, Interval.ONE, Interval.ONE, any].forEach((value, kind) => {
    setRounded(kinds, kind, value, precision, true);
  });
  for (let index = 0; index < size; index++) {
    const kind = Math.min(slots ? slots[index] : index, FIRST_STATE);
    bounds.lower[index] = kinds.lower[kind];
    bounds.upper[index] = kinds.upper[kind];
    if (!bounds.extended || !kinds.extended) continue;
    for (const side of ['lower', 'upper'] as const) {
      const bytes = kinds.extended[side].subarray(kind * EXTENDED_BYTES, (kind + 1) * EXTENDED_BYTES);
      bounds.extended[side].set(bytes, index * EXTENDED_BYTES);
    }
  }
  return bounds;
}
