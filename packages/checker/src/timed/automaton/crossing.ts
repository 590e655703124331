import type { Steps } from '@pincer/graph';
import { Rational, roundTo, toFloat } from '@pincer/numeric';
import {
  FIRST_STATE,
  ONE,
  REWARD,
  type Bounds,
  type Problem,
  type Series,
  type Solution,
} from '@pincer/solver';
import { variantOf } from '../../answer/discrete.ts';
import { COST } from '../../budget.ts';
import { gather } from '../../solve/solved.ts';
import { prepare, type Automaton } from './automaton.ts';
import { pieceOf } from './piece.ts';
import type { Region } from './region.ts';
import type { Segment } from './schedule.ts';
import type { Uniformised } from './uniformised.ts';
import type { Span } from './values.ts';

/**
 * The mean ticks of a piece. The gap falls with the length of a piece and with that of a tick, and about the least
 * buys that most cheaply. Beyond the most, the tails cost next to nothing.
 */
const TICKS = { least: 16, most: 4096 };
/** The mean ticks of a segment. */
const MOST_TICKS = 2 ** 28;
/** The clock is this much faster than any state, so that each may idle. */
const HEADROOM = Rational.of(65, 64);

/** The engine's work on one region. All bounds here are those of its Markovian states, unless slots are named. */
export class Crossing {
  constructor(
    private readonly automaton: Automaton,
    private readonly span: Span,
    readonly region: Region,
    readonly equations: Uniformised,
  ) {}

  /** Goes from the end of a segment back to its start, and notes its loss. */
  async cross(segment: Segment, end: Bounds, tail: number, epsilon: number): Promise<Bounds | undefined> {
    const { automaton, equations, span } = this;
    const needed = roundTo(equations.fastest.multiply(segment.length).multiply(HEADROOM), 'single', 'up');
    const mean = needed.max(Rational.of(segment.pieces > 1 ? TICKS.least * segment.pieces : 1));
    const ticks = toFloat(mean, 'up');
    if (ticks > MOST_TICKS) {
      automaton.run.obstacle = `uniformisation would take more than ${MOST_TICKS} steps`;
      return undefined;
    }
    const pieces = Math.max(segment.pieces, Math.ceil(ticks / TICKS.most));
    const piece = pieceOf(mean.divide(Rational.of(pieces)), (tail * segment.pieces) / pieces, span.most);
    const count = pieces * piece.ticks;
    const problem = await prepare(automaton, this.problemAt(mean.divide(segment.length), count, end));
    const sum = async (series: Series) => {
      const solution =
        problem && (await this.solve({ ...problem, epochs: { ...problem.epochs, series } }, epsilon));
      const first = this.firstMarkovian;
      return (
        solution?.sum && {
          lower: solution.sum.lower.subarray(first),
          upper: solution.sum.upper.subarray(first),
        }
      );
    };

    const foreseen = await sum(piece.foreseeing);
    // Without choices the two are the same.
    const counted = foreseen && equations.hasChoices ? await sum(piece.counting) : foreseen;
    if (!foreseen || !counted) return undefined;
    const [below, above] = span.optimum === 'max' ? [counted, foreseen] : [foreseen, counted];
    segment.loss = 0;
    for (let state = 0; state < below.lower.length; state++)
      segment.loss += Math.abs(above.lower[state] - below.lower[state]);
    return { lower: below.lower, upper: above.upper };
  }

  /** The bounds of some slots at the same moment. An epoch finds those of immediate states, at any rate. */
  async boundsAt(slots: Uint32Array, known: Bounds, epsilon: number): Promise<Bounds | undefined> {
    const isImmediate = (slot: number) => slot >= FIRST_STATE && slot < this.firstMarkovian;
    const layer = this.layerOf(known);
    if (!slots.some(isImmediate)) return gather(layer, slots);
    const problem = await prepare(
      this.automaton,
      this.problemAt(this.equations.fastest.add(Rational.ONE), 1, known),
    );
    const solution = problem && (await this.solve(problem, epsilon));
    if (!solution) return undefined;
    layer.lower.set(solution.bounds.lower.subarray(0, this.firstMarkovian));
    layer.upper.set(solution.bounds.upper.subarray(0, this.firstMarkovian));
    return gather(layer, slots);
  }

  private get firstMarkovian(): number {
    return FIRST_STATE + this.region.immediate.length;
  }

  /** Bounds for all slots. No epoch reads those that the immediate states had before it. */
  private layerOf(known: Bounds): Bounds {
    const [lower, upper] = [known.lower, known.upper].map((side) => {
      const all = new Float64Array(this.firstMarkovian + side.length);
      all[ONE] = all[REWARD] = 1;
      all.set(side, this.firstMarkovian);
      return all;
    });
    return { lower, upper };
  }

  private *problemAt(
    rate: Rational,
    count: number,
    before: Bounds,
  ): Steps<Problem & Required<Pick<Problem, 'epochs'>>> {
    const { optimum, most, earning } = this.span;
    // The epochs of a sum reach beyond its piece of time, and each may earn for a tick.
    const ceiling = earning > 0 ? 2 * (most + (count * earning) / toFloat(rate, 'down')) : most;
    const epochs = { count, cost: this.equations.cost, before: [this.layerOf(before)] };
    return { ...(yield* this.equations.at(rate, optimum, ceiling)), epochs };
  }

  /** Undefined unless all epochs were done. */
  private async solve(problem: Problem, epsilon: number): Promise<Solution | undefined> {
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
