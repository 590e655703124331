import { initialStates } from './initial/initial-states.ts';
import type { DiscreteModel } from './compile/network.ts';
import { LikelyFirst } from './likely-first.ts';
import { MatrixBuilder } from './matrix-builder.ts';
import { StateStore } from './state-store.ts';
import type { SuccessorOptions, Successors } from './successors.ts';
import type { Threads } from './threads/threads.ts';

export interface SearchOptions extends SuccessorOptions {
  /** Expands the likeliest states first, and never a final one, for when only a part will be explored. */
  readonly guided?: boolean;
  readonly threads?: Threads;
}

/** States are expanded in batches of about this many branches, which are then looked up together. */
const BATCH_BRANCHES = 512;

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
  private levelEnd = 0;

  /** The model and the options must be those that `successors` was made from. */
  constructor(
    private readonly model: DiscreteModel,
    private readonly successors: Successors,
    { rewards = [], guided }: SearchOptions,
  ) {
    const { layout } = successors;
    this.store = new StateStore(layout.stateWords);
    this.matrix = new MatrixBuilder(layout.table, rewards.length);
    if (guided) this.guide = new LikelyFirst(this.matrix, layout.table);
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
    for (const words of initialStates(this.model, this.successors.layout)) {
      if (words) store.addAll(words, 1, number);
      yield words !== undefined;
    }
    this.initialStates = this.levelEnd = store.count;
    this.guide?.start(store.count);
  }

  /** Ends the threads that help. A further step may start them again. */
  rest(): void {}

  /** Expands one batch of states. */
  step(): void {
    const { store, matrix, successors, guide } = this;
    const end = guide ? this.rows + guide.batchSize(store.count) : this.levelEnd;
    successors.clear();
    for (let row = this.rows; row < end && successors.branches < BATCH_BRANCHES; row++) {
      successors.expand(store.words, (guide ? guide.next() : row) * store.width);
      matrix.endState(successors.choices);
    }
    matrix.append(successors, store);
    guide?.follow(this.rows, store.count);
    this.rows = matrix.states;
    if (guide || this.rows < this.levelEnd) return;
    this.depth++;
    this.levelEnd = store.count;
  }
}
