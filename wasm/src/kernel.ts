import { FIRST_STATE, SolverError } from '@pincer/solver';
import type { Bounds, IterationMethod, Kernel, KernelSetup, Pass, Position } from '@pincer/solver';
import type { Instance } from './module.ts';
import { makePlan, type Plan } from './plan.ts';

/** In the order of the enumerations in assembly/. */
const METHODS: readonly IterationMethod[] = ['auto', 'svi', 'iii', 'sii', 'sr-iii', 'sr-sii'];
const STOPS = ['goal', 'end', 'limit', 'time'] as const;

const PAGE_BYTES = 2 ** 16;
/** A page short of all that 32 bits can address, so that the end of an array is an address too. */
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
const PAIR_BYTES = 16;
/** The branches to visit between two looks at the clock. */
const CLOCK_WORK = 2 ** 16;
/** A plan costs about as much as it saves in this many sweeps, and a small problem needs more to repay it. */
const PLAN_AFTER = { sweeps: 32, updates: 2 ** 19 };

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
  private top: number;
  /** The updates after which the plan is made, and the rest of the work on it. */
  private planAt: number;
  private planning?: ReturnType<typeof makePlan>;

  constructor(
    private readonly instance: Instance,
    private readonly setup: KernelSetup,
    readonly dispose: () => void,
    planAfter = PLAN_AFTER,
  ) {
    const { choiceStart, branchStart, source, weight, weights, cyclic, goal, layers, series } = setup;
    this.slots = choiceStart.length - 1;
    const updates = Math.max(planAfter.sweeps * (this.slots - FIRST_STATE), planAfter.updates);
    this.planAt = setup.variant.method === 'auto' ? updates : Infinity;
    this.top = instance.heapBase.value;
    this.cells = this.allocate((layers + (series ? 1 : 0)) * this.slots * PAIR_BYTES);
    const table = this.copyPairs(weights);
    const { slots, every } = setup.trail ?? { slots: new Uint32Array(0), every: 1 };
    this.trail = this.allocate(Math.floor(setup.epochs / every) * slots.length * PAIR_BYTES);
    instance.setTrail(this.copy(slots), slots.length, every, this.trail);
    if (series) {
      const carries = series.carries ? this.copyPairs(series.carries) : 0;
      instance.setSeries(
        series.weights.lower.length - 1,
        this.copyPairs(series.weights),
        carries,
        series.rest + 0,
      );
    } else {
      instance.setSeries(0, 0, 0, 0);
    }

    instance.setMethod(METHODS.indexOf(setup.variant.method), setup.maximise, setup.ceiling + 0);
    const [choices, branches, from, by] = [choiceStart, branchStart, source, weight].map((array) =>
      this.copy(array),
    );
    instance.setRows(this.slots, choices, branches, from, by, table);
    instance.setComponents(cyclic.length, this.copy(setup.componentStart), this.copy(cyclic));
    instance.setRing(this.cells, layers, setup.epochs, setup.reach, setup.lag, setup.wraps);
    instance.setAside(this.allocate(mostGuessed(setup) * Float64Array.BYTES_PER_ELEMENT));
    instance.setWidthGoal(goal.epsilon, goal.absolute);
    if (goal.isThreshold) {
      instance.setThresholdGoal(
        goal.threshold.lower[0],
        goal.threshold.upper[0],
        goal.strictBelow,
        goal.strictAbove,
      );
    }
    instance.start(weights.lower.length, this.copy(goal.watched), goal.watched.length);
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
      this.interleave(this.addressOf(layer), bounds, FIRST_STATE);
      this.instance.written(layer);
    }
  }

  read(layer: number, { lower, upper }: Bounds, slots?: Uint32Array): void {
    const pairs = new Float64Array(this.instance.memory.buffer, this.addressOf(layer), 2 * this.slots);
    const hasGuess = this.instance.isOpen() !== 0;
    for (let index = 0; index < lower.length; index++) {
      const slot = slots ? slots[index] : index;
      lower[index] = pairs[2 * slot];
      upper[index] = hasGuess ? this.instance.provenUpper(slot) : pairs[2 * slot + 1];
    }
  }

  readTrail({ lower, upper }: Bounds): void {
    const pairs = new Float64Array(this.instance.memory.buffer, this.trail, 2 * lower.length);
    for (let index = 0; index < lower.length; index++) {
      lower[index] = pairs[2 * index];
      upper[index] = pairs[2 * index + 1];
    }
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
    this.planning = makePlan(this.setup);
    return 'time';
  }

  private adopt(plan?: Plan): void {
    this.planning = undefined;
    // A plan only saves time, so one that does not fit is done without.
    if (!plan || this.top + plan.start.byteLength + plan.words.byteLength + 2 * PAIR_BYTES > MOST_BYTES)
      return;
    this.instance.adopt(this.copy(plan.start), this.copy(plan.words));
  }

  private addressOf(layer: number): number {
    return this.cells + layer * this.slots * PAIR_BYTES;
  }

  private interleave(address: number, { lower, upper }: Bounds, from: number): void {
    const pairs = new Float64Array(this.instance.memory.buffer, address, 2 * lower.length);
    for (let index = from; index < lower.length; index++) {
      // Adding 0 turns −0 into 0, as software rounding and the test for a change look at the bits.
      pairs[2 * index] = lower[index] + 0;
      pairs[2 * index + 1] = upper[index] + 0;
    }
  }

  private allocate(bytes: number): number {
    const { memory } = this.instance;
    const address = Math.ceil(this.top / PAIR_BYTES) * PAIR_BYTES;
    this.top = address + bytes;
    if (this.top > MOST_BYTES)
      throw new SolverError('limit', 'the problem needs more than the 4 GB of WebAssembly');
    const missing = this.top - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  private copyPairs(bounds: Bounds): number {
    const address = this.allocate(bounds.lower.length * PAIR_BYTES);
    this.interleave(address, bounds, 0);
    return address;
  }

  private copy(array: Uint8Array | Uint32Array): number {
    const address = this.allocate(array.byteLength);
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    new Uint8Array(this.instance.memory.buffer, address, bytes.length).set(bytes);
    return address;
  }
}
