import { EXTENDED_BYTES, Rational } from '@pincer/numeric';
import { FIRST_STATE, type Bounds, type Epochs, type Problem, type Series } from './problem.ts';
import { ringOf } from './ring.ts';
import { SolverError, type Goal, type SolveOptions } from './solver.ts';
import { faultInRows, type Screen } from './validate-rows.ts';

/** The largest problem that an engine accepts. Cells are slots times the layers that epochs need. */
export const LIMITS = { cells: 2 ** 27, branches: 2 ** 29, history: 2 ** 20, trail: 2 ** 24 } as const;

const RELATIONS: readonly string[] = ['<', '<=', '>', '>=', '=', '!='];

function invalid(fault: string): never {
  throw new SolverError('invalid', `invalid problem: ${fault}`);
}

function checkArray(
  name: string,
  array: unknown,
  type: 'Uint8' | 'Uint32' | 'Float64',
  length?: number,
): void {
  const isTyped =
    ArrayBuffer.isView(array) && Object.prototype.toString.call(array) === `[object ${type}Array]`;
  if (!isTyped) invalid(`${name} is not a ${type}Array`);
  const actual = (array as Uint8Array).length;
  if (length !== undefined && actual !== length) invalid(`${name} has ${actual} entries, not ${length}`);
}

function checkCount(name: string, value: number, least: number): void {
  if (!Number.isSafeInteger(value) || value < least)
    invalid(`${name} is not an integer of at least ${least}`);
}

function checkLimit(name: keyof typeof LIMITS, size: number, what: string): void {
  if (size <= LIMITS[name]) return;
  throw new SolverError('limit', `solving this needs ${size} ${what}, and the limit is ${LIMITS[name]}`);
}

/** From entry `from` on, `starts` runs from `first` to `last`. */
function checkStarts(name: string, starts: Uint32Array, from: number, first: number, last: number): void {
  if (starts[from] !== first || starts.at(-1) !== last)
    invalid(`${name} does not run from ${first} to ${last}`);
}

function checkShape(problem: Problem): void {
  const { optimum, choiceStart, branchStart, target, weight, componentStart, cyclic, ceiling } = problem;
  if (optimum !== 'min' && optimum !== 'max') invalid('optimum is neither min nor max');
  for (const [name, array] of Object.entries({ choiceStart, branchStart, target, componentStart })) {
    checkArray(name, array, 'Uint32');
  }
  checkArray('weight', weight, 'Uint32', target.length);
  checkLimit('cells', choiceStart.length - 1, 'slots');
  checkLimit('branches', target.length, 'branches');
  checkStarts('branchStart', branchStart, 0, 0, target.length);
  checkStarts('choiceStart', choiceStart, FIRST_STATE, 0, branchStart.length - 1);
  if (choiceStart.subarray(0, FIRST_STATE).some((start) => start > 0))
    invalid('a constant slot has a choice');
  checkStarts('componentStart', componentStart, 0, FIRST_STATE, choiceStart.length - 1);
  checkArray('cyclic', cyclic, 'Uint8', componentStart.length - 1);
  if (cyclic.some((flag) => flag > 1)) invalid('cyclic holds more than 0 and 1');
  if (typeof ceiling !== 'number' || !(ceiling >= 0)) invalid('ceiling is negative or not a number');
  if (!Array.isArray(problem.numbers)) invalid('numbers is not an array');
}

function checkExtended(name: string, extended: NonNullable<Bounds['extended']>, slots: number): void {
  const [lower, upper] = [extended?.lower, extended?.upper].map((bytes) => {
    checkArray(`${name}.extended`, bytes, 'Uint8', slots * EXTENDED_BYTES);
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  });
  const infinity = 0x7fff;
  // Not negative, not NaN, and with the leading bit set exactly in the normal numbers.
  const isProper = (view: DataView, at: number) => {
    const exponent = view.getUint16(at + 8, true);
    if (exponent >= infinity) return exponent === infinity && view.getBigUint64(at, true) === 1n << 63n;
    return view.getUint8(at + 7) >= 0x80 === exponent > 0;
  };
  for (let at = 0; at < slots * EXTENDED_BYTES; at += EXTENDED_BYTES) {
    const order =
      lower.getUint16(at + 8, true) - upper.getUint16(at + 8, true) ||
      lower.getUint32(at + 4, true) - upper.getUint32(at + 4, true) ||
      lower.getUint32(at, true) - upper.getUint32(at, true);
    if (
      !isProper(lower, at) ||
      !isProper(upper, at) ||
      order > 0 ||
      lower.getUint16(at + 8, true) === infinity
    ) {
      invalid(`${name}.extended is no interval of values at slot ${at / EXTENDED_BYTES}`);
    }
  }
}

function checkBounds(name: string, bounds: Bounds, slots: number): void {
  checkArray(`${name}.lower`, bounds?.lower, 'Float64', slots);
  checkArray(`${name}.upper`, bounds.upper, 'Float64', slots);
  const { lower, upper, extended } = bounds;
  for (let slot = 0; slot < slots; slot++) {
    if (!(lower[slot] >= 0 && lower[slot] <= upper[slot] && lower[slot] < Infinity)) {
      invalid(`${name} is no interval of values at slot ${slot}`);
    }
  }
  if (extended !== undefined) checkExtended(name, extended, slots);
}

function checkFactors(name: string, factors: Bounds, length: number): void {
  checkBounds(name, factors, length);
  if (factors.upper.includes(Infinity)) invalid(`${name} is not finite`);
}

function checkSeries(series: Series, { count, cost }: Epochs, history = 0): void {
  const length = series?.weights?.lower?.length - 1;
  if (!(length >= 1 && count % length === 0))
    invalid('epochs.count is no multiple of the length of the series');
  checkFactors('series.weights', series.weights, length + 1);
  if (series.carries !== undefined) checkFactors('series.carries', series.carries, length);
  if (typeof series.rest !== 'number' || !(series.rest >= 0))
    invalid('series.rest is negative or not a number');
  if (history > 1) invalid('a series keeps one epoch of history at most');
  for (let branch = 0; branch < cost.length; branch++) {
    if (cost[branch] > 1) invalid('a series goes with no cost above 1');
  }
}

function checkTrail(trail: NonNullable<SolveOptions['trail']>, slots: number, epochs?: Epochs): void {
  if (!epochs) invalid('a trail needs epochs');
  checkArray('trail.slots', trail?.slots, 'Uint32');
  checkCount('trail.every', trail.every, 1);
  if (trail.slots.some((slot) => slot >= slots)) invalid('a slot of the trail is out of range');
  checkLimit('trail', Math.floor(epochs.count / trail.every) * trail.slots.length, 'values in a trail');
}

function checkGoal(goal: Goal): void {
  if (goal?.kind === 'width') {
    if (!Number.isFinite(goal.epsilon) || goal.epsilon < 0) invalid('epsilon is negative or not finite');
    if (typeof goal.absolute !== 'boolean') invalid('absolute is not a Boolean');
  } else if (
    goal?.kind !== 'threshold' ||
    !RELATIONS.includes(goal.relation) ||
    !(goal.value instanceof Rational)
  ) {
    invalid('the goal is neither a width nor a threshold');
  }
}

function checkOptions(
  { goal, watched, traced, maxSweeps, resume, history, threads }: SolveOptions,
  slots: number,
): void {
  checkGoal(goal);
  for (const [name, array] of Object.entries({ watched, traced })) {
    checkArray(name, array, 'Uint32');
    checkLimit('cells', array.length, `${name} slots`);
    if (array.some((slot) => slot >= slots)) invalid(`a ${name} slot is out of range`);
  }
  if (maxSweeps !== undefined && maxSweeps !== Infinity) checkCount('maxSweeps', maxSweeps, 0);
  if (threads !== undefined) checkCount('threads', threads, 1);
  if (resume !== undefined) checkBounds('resume', resume, slots);
  if (history === undefined) return;
  checkCount('history', history, 0);
  checkLimit('history', history, 'epochs of history');
}

/**
 * Throws a `SolverError` unless the problem and the options are well formed and within the limits. What only
 * graph analysis could show, that the solution is unique and the given bounds hold it, is taken on trust.
 * Returns a 1 for each of the numbers that some branch uses.
 */
export function validateProblem(problem: Problem, options: SolveOptions, screen?: Screen): Uint8Array {
  checkShape(problem);
  const { epochs, startUpper } = problem;
  const slots = problem.choiceStart.length - 1;
  checkOptions(options, slots);
  if (startUpper !== undefined) {
    checkArray('startUpper', startUpper, 'Float64', slots);
    if (!startUpper.every((upper) => upper >= 0)) invalid('startUpper is negative or not a number');
  }
  if (epochs !== undefined) {
    if (startUpper || options.resume) invalid('epochs go with neither startUpper nor resume');
    checkCount('epochs.count', epochs?.count, 1);
    checkArray('epochs.cost', epochs.cost, 'Uint32', problem.target.length);
    if (!(epochs.before?.length > 0)) invalid('epochs.before is empty');
    checkLimit('cells', epochs.before.length * slots, 'values before the first epoch');
    for (const bounds of epochs.before) checkBounds('epochs.before', bounds, slots);
    if (epochs.series !== undefined) checkSeries(epochs.series, epochs, options.history);
    const layers = ringOf(problem, options.history).layers + (epochs.series ? 1 : 0);
    checkLimit('cells', layers * slots, 'values at once');
  }
  if (options.trail !== undefined) checkTrail(options.trail, slots, epochs);
  const used = new Uint8Array(problem.numbers.length);
  const fault = faultInRows(problem, used, screen);
  return fault ? invalid(fault) : used;
}
