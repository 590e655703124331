import type { Bounds, Goal, Problem, Solution } from '@pincer/solver';
import { Budget, COST } from '../budget.ts';
import { roundedNumbers } from '../doubles/outward.ts';
import { proveStartUpper, THOROUGH_PROOF_SWEEPS } from '../doubles/start-upper.ts';
import { everySlot, isStage, type Horizon } from '../reduce/stage.ts';
import type { Run } from '../run.ts';
import { Knowledge } from './knowledge.ts';
import { standingOf, sweepsToGo, type Stretch } from './outlook.ts';
import { gather, intersect, meetsGoal, type Request } from './solved.ts';

/** `auto` needs no start, but up to this size one costs nothing and gives a finite bound from the first sweep on. */
const QUICK_PROOF = { sweeps: 64, branches: 10_000 };
/** For a stage that another builds on, when the goal of that one has no width. */
const FINEST_EPSILON = 1e-14;
/** What sweeping a component costs beside its branches, in branches. */
const SWEEP_OVERHEAD = 20;
/** A bounded problem starts afresh in each turn, so it may overrun its share by this factor to finish. */
const OVERRUN = 64;
const USUAL_SWEEPS_AN_EPOCH = 20;

/** Sweeps on the engine, in turns: first over the stage that this one builds on, if any, and then over this one. */
export class Iteration {
  readonly known: Knowledge;
  /** The operations that one sweep takes. */
  readonly sweepCost: number;
  private readonly earlier?: Iteration;
  private problem?: Problem;
  private hasEnded: boolean;
  private sweepsLeft: number;
  private stretch?: Stretch;
  private epochsDone = 0;
  private history?: readonly Bounds[];

  /** `keep` is the number of epochs that a later stage reads. */
  constructor(
    private readonly run: Run,
    private readonly request: Request,
    private readonly keep?: number,
  ) {
    const { stage, variant, goal, iterated } = request;
    const { problem, horizon } = stage;
    this.known = new Knowledge(run, request);
    this.hasEnded = this.known.isReached || iterated !== undefined;
    this.sweepCost =
      (problem.target.length + SWEEP_OVERHEAD * (problem.cyclic.length + 1)) * COST.engineBranch;
    this.sweepsLeft = horizon ? horizon.count * USUAL_SWEEPS_AN_EPOCH : Infinity;
    if (!horizon || !isStage(horizon.earlier)) return;
    const { earlier, reach } = horizon;
    const finer: Goal =
      goal.kind === 'width'
        ? { ...goal, epsilon: goal.epsilon / 2 }
        : { kind: 'width', epsilon: FINEST_EPSILON, absolute: false };
    const preliminary = { stage: earlier, variant, goal: finer, watched: everySlot(earlier) };
    this.earlier = new Iteration(run, preliminary, earlier.horizon && Math.max(reach, 1));
  }

  /** What is known of the unbounded stage, this one or the one below it, which other ways may tighten in place. */
  get unbounded(): Knowledge | undefined {
    return this.request.stage.horizon ? this.earlier?.unbounded : this.known;
  }

  /** Whether more sweeps could change anything. */
  get isLive(): boolean {
    return !this.hasEnded || this.known.hasNews || (this.earlier?.isLive ?? false);
  }

  /** A guess at the operations that it still needs. */
  get outlook(): number {
    return this.earlier?.isLive ? this.earlier.outlook : this.sweepsLeft * this.sweepCost;
  }

  async turn(operations: number): Promise<void> {
    const { earlier, known } = this;
    const { horizon } = this.request.stage;
    if (earlier?.isLive) {
      await earlier.turn(operations);
      this.hasEnded = false;
      if (earlier.isLive) return;
    }
    known.hasNews = false;
    const sweeps = operations / this.sweepCost;
    const status = await (horizon ? this.sweepEpochs(horizon, sweeps) : this.sweepOn(sweeps));
    this.hasEnded = status !== 'paused' && status !== 'cancelled';
    known.isReached ||= status === 'converged' || status === 'decided';
  }

  /** Goes on from the bounds that are known. */
  private async sweepOn(sweeps: number): Promise<Solution['status']> {
    const { known, request } = this;
    const problem = (this.problem ??= await this.withStart());
    if (!problem) return 'cancelled';
    const resume = known.computed;
    const solution = await this.solve(problem, sweeps, resume);
    known.bounds = solution.bounds;
    if (solution.status === 'paused') {
      const [before, after] = [resume, solution.bounds].map((bounds) => standingOf(problem, request, bounds));
      const stretch = { before, after, sweeps: solution.sweeps };
      this.sweepsLeft = sweepsToGo(request, solution.bounds, stretch, this.stretch);
      this.stretch = stretch;
    }
    return solution.status;
  }

  private async withStart(): Promise<Problem | undefined> {
    const { run, request } = this;
    const { problem } = request.stage;
    const isAuto = request.variant.method === 'auto';
    if (problem.ceiling < Infinity || (isAuto && problem.target.length > QUICK_PROOF.branches))
      return problem;
    const sweeps = isAuto ? QUICK_PROOF.sweeps : THOROUGH_PROOF_SWEEPS;
    const budget = new Budget();
    const startUpper = await run.timed('preprocess', () =>
      run.drive(proveStartUpper(problem, sweeps, budget)),
    );
    run.work += budget.spent;
    return startUpper && { ...problem, startUpper };
  }

  /** Starts from the first epoch. Without cycles it is sure to finish, and does so whatever its share. */
  private async sweepEpochs(horizon: Horizon, share: number): Promise<Solution['status']> {
    const { known, earlier, request } = this;
    const { problem } = request.stage;
    const { count, cost, source } = horizon;
    const layers = isStage(horizon.earlier)
      ? (earlier?.history ?? [(earlier as Iteration).known.bounds])
      : [roundedNumbers({ numbers: horizon.earlier })];
    const before = layers.map((layer) => gather(layer, source));
    if (count === 0) {
      known.bounds = before[0];
      return meetsGoal(known, request) ? 'converged' : 'stalled';
    }
    const hoped = 2 * this.sweepsLeft;
    const sweeps = !problem.cyclic.includes(1)
      ? Infinity
      : hoped > OVERRUN * share
        ? share
        : Math.max(hoped, share);
    const solution = await this.solve({ ...problem, epochs: { count, cost, before } }, sweeps);
    known.bounds = known.computed ? intersect(known.computed, solution.bounds) : solution.bounds;
    known.trail = solution.trail;
    this.history = solution.history;
    this.sweepsLeft =
      solution.epoch > this.epochsDone ? (solution.sweeps * count) / solution.epoch : Infinity;
    this.epochsDone = solution.epoch;
    return solution.status;
  }

  /** Hands a problem to the engine, and passes its progress on with the sweeps counted from the run's start. */
  private async solve(
    problem: Problem,
    sweeps: number,
    resume?: Bounds,
  ): Promise<Solution & { epoch: number }> {
    const { run, known } = this;
    const { variant, goal, watched, shown, trail } = this.request;
    const traced = shown?.traced ?? new Uint32Array(0);
    const most = Math.ceil(Math.max(Math.min(sweeps, run.workLeft / this.sweepCost), 0));
    const maxSweeps = Number.isSafeInteger(most) ? most : undefined;
    const already = problem.epochs && known.computed && gather(known.computed, traced);
    const { threads } = run.settings;
    const offset = run.sweeps;
    let reached = 0;
    run.note('iteration');
    const solution = await run.timed('solve', () =>
      run.environment.solver.solve(
        problem,
        { variant, goal, watched, traced, trail, history: this.keep, resume, maxSweeps, threads },
        ({ epoch, samples: own, ...rest }) => {
          reached = epoch ?? 0;
          const samples = own.map((sample) => ({
            ...sample,
            sweep: sample.sweep + offset,
            bounds: already ? intersect(already, sample.bounds) : sample.bounds,
          }));
          const progress = { ...rest, samples, epoch };
          run.report({ phase: 'iteration', entry: run.entry, analysis: shown?.analysis, traced, progress });
        },
        run.signal,
      ),
    );
    run.sweeps += solution.sweeps;
    run.work += solution.sweeps * this.sweepCost;
    return { ...solution, epoch: reached };
  }
}
