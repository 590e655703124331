import type { Graph } from './graph.ts';
import { Pace } from './steps.ts';

/**
 * The memory that the searches of one graph take turns to use, so that none allocates any for a component. It is
 * sized for the worst case, as pages that are never written cost nothing.
 */
export class Workspace extends Pace {
  /** A number for each state, which is negative only during a search that has the state in hand. */
  readonly mark: Int32Array;
  /** Room for all states. */
  readonly list: Uint32Array;
  /** Room for a number a branch, one a choice and three a state. */
  readonly heap: Int32Array;
  /** All three. Whoever needs an array after the last search can take it over, and so needs no further pages. */
  readonly memory: ArrayBuffer;

  constructor(readonly graph: Graph) {
    super();
    const states = graph.choiceStart.length - 1;
    const room = graph.target.length + graph.branchStart.length + 3 * states;
    this.memory = new ArrayBuffer(Int32Array.BYTES_PER_ELEMENT * (2 * states + room));
    this.mark = new Int32Array(this.memory, 0, states);
    this.list = new Uint32Array(this.memory, this.mark.byteLength, states);
    this.heap = new Int32Array(this.memory, 2 * this.mark.byteLength, room);
  }
}
