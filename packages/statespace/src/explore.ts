import { InputError, isContinuous, type Diagnostic, type Model, type Reward } from '@pincer/language';
import type { DiscreteModel } from './compile/network.ts';
import { cutOut, type Cut, type Extent } from './cut.ts';
import { deadlockWarning } from './deadlock-warning.ts';
import { withDigitalClocks, withScaledTime } from './digital-clocks.ts';
import type { Expander } from './expander.ts';
import { ExploredSpace, type Parts } from './explored-space.ts';
import { PackedStates } from './packed-states.ts';
import { isCanonical } from './reduction/canonical.ts';
import { findReduction } from './reduction/find-reduction.ts';
import type { Observed } from './reduction/outline.ts';
import { savesEnough } from './reduction/saving.ts';
import { Unfolder } from './reduction/unfolder.ts';
import { Search, type SearchOptions } from './search.ts';
import type { StateSpace, Unfolding } from './space.ts';
import { expanderOf, Successors } from './successors.ts';
import { timeUnit } from './time-unit.ts';
import { Timing } from './timing.ts';
import { traceTo } from './trace.ts';

export interface ExploreOptions extends SearchOptions {
  readonly maxStates: number;
  /** Exploration meets its limit once the state space takes more than this. */
  readonly maxBytes?: number;
  /** The time that a tick of a PTA's clocks takes. It must divide the `timeUnit`, which is the default. */
  readonly tick?: number;
  /** With this, one state of a large model may stand for all that behave alike as far as this is concerned. */
  readonly observed?: Observed;
  /** Only reductions are used that can be unfolded. */
  readonly unfolds?: boolean;
  /** Up to this size a model is explored whole and as written, so that its faults show whatever is asked of it. */
  readonly smallStates?: number;
}

const BRANCHES_BETWEEN_REPORTS = 4096;
const MAX_BRANCHES = 2 ** 30;
const SMALL_MODEL_STATES = 30_000;

/** Explores the reachable states breadth first. It yields their number so far every few thousand branches. */
export function* explore(model: Model, options: ExploreOptions): Generator<number, StateSpace> {
  const explorer = new Explorer(model, options);
  yield* explorer.advance({});
  if (explorer.limit) throw explorer.limit;
  return yield* explorer.space({});
}

/** An exploration that goes as far as it is asked to, and can go on from there. */
export class Explorer {
  /** The limit that it has met, after which it goes no further. */
  limit?: InputError;
  private readonly tick: number;
  /** The rewards that the search gathers. In continuous time it leaves out what time earns. */
  private readonly gathered: readonly Reward[];
  private readonly discrete: DiscreteModel;
  private readonly searchOptions: SearchOptions;
  private readonly successors: Expander;
  private readonly smallStates: number;
  private search: Search;
  /** Absent once a reduction has been looked for. */
  private observed?: Observed;
  private unfolder?: Unfolder;
  /** The greatest depth that was reached within the limits. */
  private safeDepth = 0;

  constructor(
    private readonly model: Model,
    private readonly options: ExploreOptions,
  ) {
    this.tick = options.tick ?? timeUnit(model);
    this.gathered = (options.rewards ?? []).filter(
      ({ items }) => !isContinuous(model.type) || items.some(({ on }) => on !== 'time'),
    );
    this.discrete = withDigitalClocks(model, this.tick);
    const rewards = this.gathered.map((reward) => withScaledTime(reward, this.tick));
    const { observed, smallStates = SMALL_MODEL_STATES, ...searchOptions } = options;
    this.observed = observed;
    this.smallStates = smallStates;
    this.searchOptions = { ...searchOptions, rewards };
    this.successors = expanderOf(this.discrete, this.searchOptions);
    this.successors.stopsAtFinal = options.guided ?? false;
    this.search = this.newSearch();
  }

  /** The states found so far, or 0 while the initial ones are not all known. */
  get states(): number {
    return this.search.initialStates && this.search.store.count;
  }

  /**
   * Whether states stand for others. A fault, a limit or a warning other than that of deadlocks then says only that the
   * model as written has one too, or may have: the state that it names need not be reachable.
   */
  get isReduced(): boolean {
    return this.successors.reduction !== undefined;
  }

  /** Whether every state within this distance of the start has been found, and no more than the limit allows. */
  covers(depth = Infinity): boolean {
    const { search } = this;
    const isWhole = search.isComplete && !this.limit;
    return isWhole || (search.initialStates > 0 && depth <= this.safeDepth);
  }

  /**
   * Goes on until the extent is covered, the model complete or a limit met. It yields the number of states so far
   * every few thousand branches, and throws an `InputError` for a fault of the model.
   */
  *advance(extent: Extent): Generator<number, void> {
    const { successors } = this;
    while (!this.limit) {
      try {
        return yield* this.searchOn(extent);
      } catch (error) {
        if (!isLimit(error)) throw yield* this.reporting(this.withPath(error));
        if (successors.stopsAtFinal || !successors.hasPassedFinal) this.limit = error;
      } finally {
        this.rest();
      }
      if (this.limit) return;
      // What lies beyond the final states has turned out to be large, so it is left out after all.
      successors.stopsAtFinal = true;
      this.search = this.newSearch();
    }
  }

  /** Ends the threads of an `advance` that is abandoned. */
  rest(): void {
    this.search.rest();
  }

  /** What has been explored of the extent. It stays as it is when the exploration goes on. */
  *space(extent: Extent): Generator<number, StateSpace> {
    const { search, successors, options } = this;
    const states = Math.min(extent.states ?? Infinity, options.maxStates);
    const cut = yield* this.reporting(cutOut(search, { ...extent, states }));
    const deadlocks: Diagnostic[] = [];
    const { layout } = successors;
    const rates = isContinuous(this.model.type)
      ? yield* this.reporting(Timing.of(cut, layout.table))
      : undefined;
    const earnings = new Map(
      this.gathered.map((reward, index) => [reward, successors.rewardErrors[index] ?? cut.earned[index]]),
    );
    const space = this.spaceOf(cut, { rates, warnings: [successors.warnings, deadlocks], earnings });
    for (const reward of options.rewards ?? []) {
      if (rates)
        earnings.set(reward, yield* this.reporting(withTime(space, rates, reward, earnings.get(reward))));
    }
    const warning = deadlockWarning(space, cut.origin, layout, successors.reduction);
    deadlocks.push(...(yield* this.reporting(warning)));
    return space;
  }

  /**
   * After the whole of a reduced model has been taken, finds the states as written. It can go on if it is abandoned, but
   * no other space can be taken.
   */
  *unfold(): Generator<number, Unfolding> {
    const { successors, model } = this;
    const { layout, reduction } = successors;
    if (!this.unfolder) {
      if (!reduction || !(successors instanceof Successors)) throw new Error('the model is not reduced');
      this.unfolder = new Unfolder(layout, reduction, this.search.store, this.search.initialStates);
      successors.reduceBy(this.unfolder.kept);
      this.search = this.newSearch();
    }
    yield* this.advance({});
    const work = this.unfolder.from(this.search.store);
    while (!this.limit) {
      const { done, value } = work.next();
      if (done)
        return { written: new PackedStates(model, layout, value.words, value.count), standIn: value.tags };
      const { maxStates, maxBytes = Infinity } = this.options;
      if (value > maxStates) this.limit = this.tooManyStates();
      else if (value * 4 * (layout.stateWords + 1) > maxBytes) this.limit = this.tooLarge(`${value} states`);
      yield value;
    }
    throw this.limit;
  }

  private spaceOf(cut: Cut, more: Pick<Parts, 'rates' | 'warnings' | 'earnings'>): ExploredSpace {
    const { search, successors } = this;
    const { layout } = successors;
    const { words } = search.store;
    return new ExploredSpace(this.model, layout, words, {
      ...cut,
      ...more,
      racersOf: (state) => successors.racersOf(words, state * layout.stateWords),
      initialStates: search.initialStates,
      tick: this.tick,
      origins: successors.origins,
    });
  }

  /** Adds to the fault of a state a shortest way there, through the states that were expanded before it. */
  private *withPath(error: unknown): Generator<void, unknown> {
    const { failedAt } = this.search;
    if (!(error instanceof InputError) || failedAt === undefined || this.isReduced) return error;
    const space = this.spaceOf(yield* cutOut(this.search, {}), { warnings: [], earnings: new Map() });
    return error.along(yield* traceTo(space, (state) => state === failedAt));
  }

  private *reporting<T>(work: Generator<void, T>): Generator<number, T> {
    let step = work.next();
    for (; !step.done; step = work.next()) yield this.search.store.count;
    return step.value;
  }

  private newSearch(): Search {
    this.safeDepth = 0;
    return new Search(this.discrete, this.successors, this.searchOptions);
  }

  private *searchOn({ depth = Infinity, states = Infinity }: Extent): Generator<number, void> {
    const { search } = this;
    const { store, matrix } = search;
    if (search.initialStates === 0) {
      for (const isState of search.start()) {
        this.checkSize();
        if (!isState || store.count % 4096 === 0) yield store.count;
      }
    }
    const isEnough = (): boolean =>
      store.count > states || (search.depth >= depth && store.count > this.smallStates);
    // A long thin model has batches of one state, so work is counted in branches.
    for (let reported = matrix.branches; !search.isComplete && !isEnough();) {
      search.step();
      const observed = store.count > this.smallStates && !isEnough() ? this.observed : undefined;
      if (observed && (yield* this.reduce(observed))) return yield* this.searchOn({ depth, states });
      this.checkSize();
      this.safeDepth = search.depth;
      if (matrix.branches - reported >= BRANCHES_BETWEEN_REPORTS) {
        reported = matrix.branches;
        yield store.count;
      }
    }
  }

  /** Starts anew with a reduction, if there is one that would have saved some of the states so far. */
  private *reduce(observed: Observed): Generator<number, boolean> {
    const { successors, search } = this;
    const { layout, warnings, rewardErrors } = successors;
    this.observed = undefined;
    if (!(successors instanceof Successors) || warnings.length > 0 || rewardErrors.some(Boolean))
      return false;
    const reduction = yield* this.reporting(findReduction(this.model, observed));
    const sample = search.store.words.subarray(0, this.smallStates * layout.stateWords);
    if (!reduction || (this.options.unfolds && !isCanonical(reduction))) return false;
    if (!savesEnough(layout, reduction, sample)) return false;
    search.rest();
    successors.reduceBy(reduction);
    successors.stopsAtFinal = true;
    this.search = this.newSearch();
    return true;
  }

  private checkSize(): void {
    const { successors, search } = this;
    const { maxStates, maxBytes = Infinity } = this.options;
    const { store, matrix } = search;
    const smallSize = Math.min(this.smallStates, maxStates);
    successors.stopsAtFinal ||= store.count > smallSize && !successors.hasPassedFinal;
    if (store.count > (successors.stopsAtFinal ? maxStates : smallSize)) throw this.tooManyStates();
    if (search.bytes > maxBytes || matrix.branches > MAX_BRANCHES)
      throw this.tooLarge(`${store.count} states and ${matrix.branches} branches`);
  }

  private tooManyStates(): InputError {
    const advice = 'try smaller constants or narrower ranges, or raise the limit on states';
    const message = `the model has more than ${this.options.maxStates} states; ${advice}`;
    return InputError.of('limit', message, this.model.at);
  }

  private tooLarge(size: string): InputError {
    const message = `the model does not fit in memory, after ${size}; try smaller constants`;
    return InputError.of('limit', message, this.model.at);
  }
}

/** Completes the earnings of a reward in continuous time, or gives its fault. */
function* withTime(
  space: ExploredSpace,
  rates: Timing,
  reward: Reward,
  earned?: Uint32Array | InputError,
): Generator<void, Uint32Array | InputError> {
  if (earned instanceof InputError || (earned && reward.items.every(({ on }) => on !== 'time')))
    return earned;
  try {
    return yield* rates.withTime(space.stateRewards(reward, rates.timedStates()), earned);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function isLimit(error: unknown): error is InputError {
  return (
    error instanceof InputError && error.diagnostics[0].code === 'limit' && !error.diagnostics[0].isImprecise
  );
}
