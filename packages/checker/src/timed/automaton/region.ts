import { Components, forwards, members, Place, runsOf, type Mask, type Steps } from '@pincer/graph';
import { FIRST_STATE, ONE, ZERO, type Problem } from '@pincer/solver';
import { Role } from '../../reduce/classification.ts';
import type { Mdp } from '../../reduce/query.ts';
import type { Automaton } from './automaton.ts';
import type { Span } from './values.ts';

const BETWEEN_YIELDS = 1 << 14;

/** The open states that some roots reach within a number of delays, each with a slot. */
export interface Region extends Pick<Problem, 'componentStart' | 'cyclic'> {
  /** By state. One that lies further off has `ZERO`. */
  readonly slot: Uint32Array;
  /** The states that have slots of their own: the immediate ones, each after those it leads to, and then the others. */
  readonly immediate: Uint32Array;
  readonly markovian: Uint32Array;
  /** Whether some state was left out for lying too far off. */
  readonly isCut: boolean;
}

/** A search in layers, each of which is one delay further from the roots. */
class Search {
  readonly isFound: Mask;
  private readonly queue: Uint32Array;
  private length = 0;

  constructor(
    private readonly mdp: Mdp,
    private readonly isMarkovian: Mask,
    private readonly role: Uint8Array,
  ) {
    this.isFound = new Uint8Array(mdp.states);
    this.queue = new Uint32Array(mdp.states);
  }

  /** Says whether more states lie beyond. */
  *run(roots: Uint32Array, delays: number): Steps<boolean> {
    for (const root of roots) this.find(root);
    for (let first = 0, layer = 0; first < this.length; layer++) {
      for (let from = first; from < this.length;) {
        from = this.expand(from, Math.min(this.length, from + BETWEEN_YIELDS), 0);
        if (from - first >= BETWEEN_YIELDS || layer % 64 === 0) yield;
      }
      const end = this.length;
      while (first < end) first = this.expand(first, Math.min(end, first + BETWEEN_YIELDS), 1);
      if (layer < delays) continue;
      for (const state of this.queue.subarray(end, this.length)) this.isFound[state] = 0;
      return this.length > end;
    }
    return false;
  }

  private find(state: number): void {
    if (this.isFound[state] !== 0 || this.role[state] !== Role.open) return;
    this.isFound[state] = 1;
    this.queue[this.length++] = state;
  }

  /** Finds the successors of the Markovian states in a part of the queue, or of the others. */
  private expand(from: number, to: number, isMarkovian: 0 | 1): number {
    const { choiceStart, branchStart, target } = this.mdp.graph;
    for (let position = from; position < to; position++) {
      const state = this.queue[position];
      if (this.isMarkovian[state] !== isMarkovian) continue;
      const end = branchStart[choiceStart[state + 1]];
      for (let branch = branchStart[choiceStart[state]]; branch < end; branch++) this.find(target[branch]);
    }
    return to;
  }
}

export function* regionOf(
  automaton: Automaton,
  { role, earnings }: Span,
  roots: Uint32Array,
  delays: number,
): Steps<Region> {
  const { mdp, isMarkovian } = automaton;
  const { graph, states } = mdp;
  const { choiceStart, branchStart, target } = graph;
  const search = new Search(mdp, isMarkovian, role);
  const isCut = yield* search.run(roots, delays);
  const { isFound } = search;
  const slot = new Uint32Array(states);
  const settled = new Uint8Array(states);
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) {
      slot[state] = role[state] === Role.one ? ONE : ZERO;
      settled[state] = (isFound[state] ^ 1) | isMarkovian[state];
      isFound[state] &= isMarkovian[state];
    }
  });

  const { order, place } = yield* Components.of(graph, { settled });
  // An immediate state that only passes on shares the slot of its successor. Both arrays are closed up in place.
  const sharing: number[] = [];
  let count = 0;
  yield* forwards(states, (from, to) => {
    for (let position = from; position < to; position++) {
      const state = order[position];
      if (settled[state]) continue;
      const branch = branchStart[choiceStart[state]];
      const isSure = branchStart[choiceStart[state + 1]] === branch + 1;
      if (isSure && place[position] === Place.acyclic && !earnings?.[branch]) {
        sharing.push(state);
      } else {
        slot[state] = FIRST_STATE + count;
        place[count] = place[position];
        order[count++] = state;
      }
    }
  });
  const markovian = members(isFound);
  for (let index = 0; index < markovian.length; index++) slot[markovian[index]] = FIRST_STATE + count + index;
  for (const state of sharing) slot[state] = slot[target[branchStart[choiceStart[state]]]];

  const slots = count + markovian.length;
  const { runStart, cyclic } = yield* runsOf(place.fill(Place.acyclic, count), 0, slots);
  const componentStart = runStart.map((start) => FIRST_STATE + start);
  return { slot, immediate: order.slice(0, count), markovian, componentStart, cyclic, isCut };
}
