import { Batches, MOST_BRANCHES } from './batches.ts';
import type { DiscreteModel } from './compile/network.ts';
import type { Expander, SuccessorOptions } from './expander.ts';
import { LikelyFirst } from './likely-first.ts';
import { MatrixBuilder } from './matrix-builder.ts';
import { StateStore } from './state-store.ts';
import { Crew } from './threads/crew.ts';
import type { Threads } from './threads/threads.ts';

export interface SearchOptions extends SuccessorOptions {
  /** Expands the likeliest states first, and never a final one, for when only a part will be explored. */
  readonly guided?: boolean;
  readonly threads?: Threads;
}

/** A guided search looks at its estimates again after about this many branches. */
const GUIDED_BRANCHES = 512;

/**
 * The states found so far, numbered in the order of their discovery, and a row of the matrix for each one that has
 * been expanded. Breadth first, row i is that of state i.
 */
export class Search {
  readonly store: StateStore;
  readonly matrix: MatrixBuilder;
  /** Absent in a search that goes breadth first. */
  readonly guide?: LikelyFirst;
  /** 0 until they have all been found. */
  initialStates = 0;
  /** The rows that are complete. */
  rows = 0;
  /** For a breadth-first search: every state at less than this distance from the start has been expanded. */
  depth = 0;
  /** The state that it was expanding when it met an error. */
  failedAt?: number;
  private readonly batches = new Batches();
  private readonly crew?: Crew;

  /** The model and the options must be those that `successors` was made from. */
  constructor(
    model: DiscreteModel,
    private readonly successors: Expander,
    { threads, guided, ...options }: SearchOptions,
  ) {
    const { layout } = successors;
    this.store = new StateStore(layout.stateWords);
    this.matrix = new MatrixBuilder(layout.table, options.rewards?.length ?? 0);
    const { store, matrix, batches } = this;
    if (guided) this.guide = new LikelyFirst(matrix, layout.table);
    else if (threads && threads.count > 1 && !model.tabulation)
      this.crew = new Crew(threads, { model, options, successors, store, matrix, batches });
  }

  get isComplete(): boolean {
    return this.initialStates > 0 && this.rows === this.store.count;
  }

  get bytes(): number {
    const { store, matrix, successors } = this;
    return store.count * (4 * store.width + 28) + matrix.bytes + successors.origins.bytes;
  }

  /** Yields for each initial state, whether it is one, and now and then in between. */
  *start(): Generator<boolean> {
    const { store } = this;
    const number = new Int32Array(1);
    for (const words of this.successors.initialStates()) {
      if (words) store.addAll(words, 1, number);
      yield words !== undefined;
    }
    this.initialStates = this.batches.levelEnd = store.count;
    this.guide?.start(store.count);
  }

  /** Ends the threads that help. A further step may start them again. */
  rest(): void {
    this.crew?.dismiss();
  }

  /** Expands one batch of states. */
  step(): void {
    if (this.guide) this.stepGuided(this.guide);
    else this.stepInOrder();
    if (this.isComplete) this.store.close();
  }

  private expand(first: number, count: number): void {
    const { store, successors } = this;
    const before = successors.states;
    try {
      successors.expandMany(store.words, first * store.width, count, MOST_BRANCHES);
    } catch (error) {
      this.failedAt = first + successors.states - before;
      throw error;
    }
  }

  private stepGuided(guide: LikelyFirst): void {
    const { store, matrix, successors } = this;
    successors.clear();
    for (let left = guide.batchSize(store.count); left > 0 && successors.branches < GUIDED_BRANCHES; left--)
      this.expand(guide.next(), 1);
    matrix.append(successors, store);
    guide.follow(this.rows, store.count);
    this.rows = matrix.states;
  }

  private stepInOrder(): void {
    const { store, matrix, successors, batches, rows } = this;
    const end = batches.endOf(rows);
    let branches = this.crew?.deliver(rows, end);
    if (branches === undefined) {
      successors.clear();
      this.expand(rows, end - rows);
      matrix.append(successors, store);
      branches = successors.branches;
    }
    this.rows = matrix.states;
    batches.count(this.rows, branches);
    if (this.rows < batches.levelEnd) return;
    this.depth++;
    batches.levelEnd = store.count;
  }
}
