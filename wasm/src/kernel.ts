import { FIRST_STATE } from '@pincer/solver';
import type { Bounds, IterationMethod, Kernel, KernelSetup, Pass, Position } from '@pincer/solver';
import { PAIR_BYTES, type Arena } from './arena.ts';
import type { Instance } from './module.ts';
import { makePlan, type Plan } from './plan.ts';

/** In the order of the enumerations in assembly/. */
const METHODS: readonly IterationMethod[] = ['auto', 'svi', 'iii', 'sii', 'sr-iii', 'sr-sii'];
const STOPS = ['goal', 'end', 'limit', 'time'] as const;

/** The branches to visit between two looks at the clock. */
const CLOCK_WORK = 2 ** 16;
/** A plan costs about as much as it saves in this many sweeps, and a small problem needs more to repay it. */
const PLAN_AFTER = { sweeps: 12, updates: 2 ** 16 };

/** The states of the largest component whose upper bounds may be guessed. */
function mostGuessed({ variant, epochs, componentStart, cyclic }: KernelSetup): number {
  if (variant.method !== 'auto' || epochs > 0) return 0;
  let most = 0;
  for (let component = 0; component < cyclic.length; component++) {
    if (cyclic[component]) most = Math.max(most, componentStart[component + 1] - componentStart[component]);
  }
  return most;
}

/** Lays a problem out in the memory of an instance, which it has to itself until it is disposed of. */
export class WasmKernel implements Kernel {
  private readonly slots: number;
  private readonly cells: number;
  private readonly trail: number;
  private readonly instance: Instance;
  /** The updates after which the plan is made, and the rest of the work on it. */
  private planAt: number;
  private planning?: ReturnType<typeof makePlan>;

  constructor(
    private readonly arena: Arena,
    private readonly setup: KernelSetup,
    readonly dispose: () => void,
    planAfter = PLAN_AFTER,
  ) {
    const { choiceStart, branchStart, source, weight, weights, cyclic, goal, layers, series } = setup;
    this.slots = choiceStart.length - 1;
    const updates = Math.max(planAfter.sweeps * (this.slots - FIRST_STATE), planAfter.updates);
    this.planAt = setup.variant.method === 'auto' ? updates : Infinity;
    const instance = (this.instance = arena.instance);
    this.cells = this.arena.allocate((layers + (series ? 1 : 0)) * this.slots * PAIR_BYTES);
    const table = this.arena.copyPairs(weights);
    const { slots, every } = setup.trail ?? { slots: new Uint32Array(0), every: 1 };
    this.trail = this.arena.allocate(Math.floor(setup.epochs / every) * slots.length * PAIR_BYTES);
    instance.setTrail(this.arena.copy(slots), slots.length, every, this.trail);
    if (series) {
      const carries = series.carries ? this.arena.copyPairs(series.carries) : 0;
      instance.setSeries(
        series.weights.lower.length - 1,
        this.arena.copyPairs(series.weights),
        carries,
        series.rest + 0,
      );
    } else {
      instance.setSeries(0, 0, 0, 0);
    }

    instance.setMethod(METHODS.indexOf(setup.variant.method), setup.maximise, setup.ceiling + 0);
    const [choices, branches, from, by] = [choiceStart, branchStart, source, weight].map((array) =>
      this.arena.copy(array),
    );
    instance.setRows(this.slots, choices, branches, from, by, table);
    instance.setComponents(cyclic.length, this.arena.copy(setup.componentStart), this.arena.copy(cyclic));
    instance.setRing(this.cells, layers, setup.epochs, setup.reach, setup.lag, setup.wraps);
    instance.setAside(this.arena.allocate(mostGuessed(setup) * Float64Array.BYTES_PER_ELEMENT));
    instance.setWidthGoal(goal.epsilon, goal.absolute);
    if (goal.isThreshold) {
      instance.setThresholdGoal(
        goal.threshold.lower[0],
        goal.threshold.upper[0],
        goal.strictBelow,
        goal.strictAbove,
      );
    }
    instance.start(weights.lower.length, this.arena.copy(goal.watched), goal.watched.length);
  }

  begin({ first, sweepsEach, tolerance, watch, guess }: Pass): void {
    this.instance.begin(first, sweepsEach, tolerance, watch, guess);
  }

  advance(limit: number, milliseconds: number): Position {
    const { instance } = this;
    const deadline = performance.now() + milliseconds;
    let stop: Position['stop'];
    do stop = this.step(limit);
    while (stop === 'time' && performance.now() < deadline);
    return {
      stop,
      updates: instance.updates.value,
      component: instance.component.value,
      epoch: instance.epoch.value,
    };
  }

  write(from: number, to: number, bounds: Bounds): void {
    for (let layer = from; layer < to; layer++) {
      this.arena.writePairs(this.addressOf(layer), bounds, FIRST_STATE);
      this.instance.written(layer);
    }
  }

  read(layer: number, { lower, upper }: Bounds, slots?: Uint32Array): void {
    const hasGuess = this.instance.isOpen() !== 0;
    if (!slots && !hasGuess) return this.arena.readPairs(this.addressOf(layer), { lower, upper });
    const pairs = new Float64Array(this.instance.memory.buffer, this.addressOf(layer), 2 * this.slots);
    for (let index = 0; index < lower.length; index++) {
      const slot = slots ? slots[index] : index;
      lower[index] = pairs[2 * slot];
      upper[index] = hasGuess ? this.instance.provenUpper(slot) : pairs[2 * slot + 1];
    }
  }

  readTrail(bounds: Bounds): void {
    this.arena.readPairs(this.trail, bounds);
  }

  /** A short stretch of sweeping or of planning. */
  private step(limit: number): Position['stop'] {
    if (this.planning) {
      const { done, value } = this.planning.next();
      if (done) this.adopt(value);
      return 'time';
    }
    const stop = STOPS[this.instance.advance(Math.min(limit, this.planAt), CLOCK_WORK)];
    if (stop !== 'limit' || limit <= this.planAt) return stop;
    this.planAt = Infinity;
    this.planning = makePlan(this.setup, this.arena);
    return 'time';
  }

  private adopt(plan?: Plan): void {
    this.planning = undefined;
    if (plan) this.instance.adopt(this.arena.copy(plan.start), plan.words);
  }

  private addressOf(layer: number): number {
    return this.cells + layer * this.slots * PAIR_BYTES;
  }
}
