import type { Mask, Steps } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import { Poisson, Rational, roundTo, toFloat } from '@pincer/numeric';
import {
  FIRST_STATE,
  ONE,
  REWARD,
  type Bounds,
  type Epochs,
  type Problem,
  type Solution,
} from '@pincer/solver';
import { variantOf } from '../../answer/discrete.ts';
import { COST } from '../../budget.ts';
import { widenUp } from '../../doubles/outward.ts';
import { gather } from '../../solve/solved.ts';
import { pieceOf } from './piece.ts';
import { regionOf, type Automaton, type Region, type Rules } from './region.ts';
import { Uniformised } from './uniformised.ts';
import type { Accuracy, Values } from './values.ts';

/**
 * The mean ticks of a piece. The gap falls with the length of a piece and with that of a tick, and about the least
 * buys that most cheaply. Beyond the most, the tails cost next to nothing.
 */
const TICKS = { least: 16, most: 4096 };
/** The mean ticks of a whole stretch. */
const MOST_TICKS = 2 ** 28;
/** Poisson probabilities keep their relative precision down to this. */
export const LEAST_TAIL = 1e-280;
/** The clock is this much faster than any state, so that each may idle. */
const HEADROOM = Rational.of(65, 64);

/** Time that passes under the same rules, and the values at its end. */
export interface Span extends Rules {
  readonly time: Rational;
  readonly optimum: Optimum;
  /** Only those of Markovian states count, as no moment is spent in any other. */
  readonly end: Values;
  /** No value exceeds it, however much time is left, even with what one more tick earns. */
  readonly most: number;
  /** No more is earned in a unit of time, on average, with all that immediate states add. */
  readonly earning: number;
  /** No open state has a greater exit rate. */
  readonly fastest: Rational;
}

interface Prepared {
  readonly roots: Uint32Array;
  readonly delays: number;
  readonly region: Region;
  readonly equations: Uniformised;
}

/** The values at the start of a span, by uniformisation in pieces. docs/soundness.md has the argument. */
export class Stretch implements Values {
  private prepared?: Prepared;

  constructor(
    private readonly automaton: Automaton,
    private readonly span: Span,
    readonly isZero: Mask,
  ) {}

  get hasChoices(): boolean {
    const isOwn = this.span.time.sign > 0 && this.prepared?.equations.hasChoices === true;
    return isOwn || this.span.end.hasChoices;
  }

  async boundsAt(roots: Uint32Array, accuracy: Accuracy): Promise<Bounds | undefined> {
    const { span } = this;
    const delays = new Poisson(span.fastest.multiply(span.time));
    const enough = span.time.sign > 0 ? delays.cutoff(this.tailFor(accuracy, 1)) : 0;
    const prepared = await this.prepare(this.regionFor(roots, enough));
    const end = prepared && (await span.end.boundsAt(prepared.region.markovian, accuracy));
    if (!end) return undefined;
    const { region, equations } = prepared;

    let layer: Bounds | undefined = layerOf(region, end);
    const isPassing = span.time.sign > 0 && region.markovian.length > 0;
    if (isPassing) layer = await this.cross(equations, layer, accuracy);
    const slots = roots.map((state) => region.slot[state]);
    if (layer && slots.some((slot) => slot >= FIRST_STATE && slot < FIRST_STATE + region.immediate.length))
      layer = await this.choose(prepared, layer, accuracy);
    if (!layer) return undefined;

    const bounds = gather(layer, slots);
    // A path leaves the region only by one more delay than that has room for.
    const beyond = region.isCut && isPassing ? delays.atLeast(prepared.delays + 1)[1] * span.most : 0;
    for (let index = 0; index < roots.length; index++) {
      if (slots[index] < FIRST_STATE) continue;
      const upper = beyond > 0 ? widenUp(bounds.upper[index] + beyond, 2) : bounds.upper[index];
      bounds.upper[index] = Math.min(upper, span.most);
    }
    return bounds;
  }

  private tailFor({ slack }: Accuracy, pieces: number): number {
    return Math.min(Math.max(slack / (4 * pieces * this.span.most), LEAST_TAIL), 1 / 16);
  }

  private prepare<T>(work: Steps<T>): Promise<T | undefined> {
    const { run } = this.automaton;
    return run.timed('preprocess', () => run.drive(work));
  }

  private *regionFor(roots: Uint32Array, delays: number): Steps<Prepared> {
    const { automaton, span, prepared } = this;
    if (prepared?.roots === roots && (prepared.delays >= delays || !prepared.region.isCut)) return prepared;
    const region = yield* regionOf(automaton, span, roots, delays);
    const equations = yield* Uniformised.of(automaton, region, span.earnings);
    return (this.prepared = { roots, delays, region, equations });
  }

  private problemAt(equations: Uniformised, rate: Rational, epochs: number): Steps<Problem> {
    const { optimum, most, earning } = this.span;
    // The epochs of a sum reach beyond its piece of time, and each may earn for a tick.
    const ceiling = earning > 0 ? 2 * (most + (epochs * earning) / toFloat(rate, 'down')) : most;
    return equations.at(rate, optimum, ceiling);
  }

  /** Takes the Markovian states from the end of the span back to its start. */
  private async cross(equations: Uniformised, end: Bounds, accuracy: Accuracy): Promise<Bounds | undefined> {
    const { time, optimum, most } = this.span;
    const needed = roundTo(equations.fastest.multiply(time).multiply(HEADROOM), 'single', 'up');
    const isRefined = equations.hasChoices && accuracy.pieces > 1;
    const mean = needed.max(Rational.of(isRefined ? TICKS.least * accuracy.pieces : 1));
    const ticks = toFloat(mean, 'up');
    if (ticks > MOST_TICKS) {
      this.automaton.run.obstacle = `uniformisation would take more than ${MOST_TICKS} steps`;
      return undefined;
    }
    const pieces = Math.max(isRefined ? accuracy.pieces : 1, Math.ceil(ticks / TICKS.most));
    const piece = pieceOf(mean.divide(Rational.of(pieces)), this.tailFor(accuracy, pieces), most);
    const count = pieces * piece.ticks;
    const problem = await this.prepare(this.problemAt(equations, mean.divide(time), count));
    const epochs = { count, cost: equations.cost, before: [end] };
    const sum = async (series: Epochs['series']) =>
      problem && (await this.solve({ ...problem, epochs: { ...epochs, series } }, accuracy))?.sum;

    const foreseen = await sum(piece.foreseeing);
    // Without choices the two are the same.
    const counted = foreseen && equations.hasChoices ? await sum(piece.counting) : foreseen;
    if (!foreseen || !counted) return undefined;
    const [below, above] = optimum === 'max' ? [counted, foreseen] : [foreseen, counted];
    return { lower: below.lower, upper: above.upper };
  }

  /** Adds the values of the immediate states to those of the Markovian ones. An epoch finds them, at any rate. */
  private async choose(
    { region, equations }: Prepared,
    layer: Bounds,
    accuracy: Accuracy,
  ): Promise<Bounds | undefined> {
    const problem = await this.prepare(this.problemAt(equations, equations.fastest.add(Rational.ONE), 1));
    const epochs = { count: 1, cost: equations.cost, before: [layer] };
    const solution = problem && (await this.solve({ ...problem, epochs }, accuracy));
    for (const side of ['lower', 'upper'] as const)
      layer[side].set(solution?.bounds[side].subarray(0, FIRST_STATE + region.immediate.length) ?? []);
    return solution && layer;
  }

  /** Undefined unless all epochs were done. */
  private async solve(problem: Problem, { epsilon }: Accuracy): Promise<Solution | undefined> {
    const { run, onProgress } = this.automaton;
    const none = new Uint32Array(0);
    const sweepCost = (problem.target.length + 1) * COST.engineBranch;
    const allowed = Math.ceil(Math.max(run.workLeft, 0) / sweepCost);
    const options = {
      variant: variantOf(run),
      goal: { kind: 'width', epsilon, absolute: false } as const,
      watched: none,
      traced: none,
      maxSweeps: Number.isSafeInteger(allowed) ? allowed : undefined,
      threads: run.settings.threads,
    };
    const before = run.sweeps;
    run.note('iteration');
    const solution = await run.timed('solve', () =>
      run.environment.solver.solve(
        problem,
        options,
        ({ samples }) => {
          run.sweeps = before + (samples.at(-1)?.sweep ?? 0);
          onProgress();
        },
        run.signal,
      ),
    );
    run.sweeps = before + solution.sweeps;
    run.work += solution.sweeps * sweepCost;
    if (solution.status === 'paused') run.obstacle = 'uniformisation needs more operations than are allowed';
    return solution.status === 'paused' || solution.status === 'cancelled' ? undefined : solution;
  }
}

/** Bounds for all slots from those of the Markovian states. No epoch reads those of the immediate ones. */
function layerOf({ immediate, markovian }: Region, values: Bounds): Bounds {
  const [lower, upper] = [values.lower, values.upper].map((side) => {
    const all = new Float64Array(FIRST_STATE + immediate.length + markovian.length);
    all[ONE] = all[REWARD] = 1;
    all.set(side, FIRST_STATE + immediate.length);
    return all;
  });
  return { lower, upper };
}
