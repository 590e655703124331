import { Components, forwards, linkMembers, Place, type Steps, type Visitor } from '@pincer/graph';
import { FIRST_STATE, ONE, ZERO } from '@pincer/solver';
import { Role, type Classification } from './classification.ts';
import type { EquationOptions } from './options.ts';
import type { Mdp } from './query.ts';

export const INFINITE = -1;
/** Until all slots are given out, a state that is to share that of state s has `SHARING − s`. */
const SHARING = -3;
/** Until it has it, a state that is to have a slot of its own. */
const OWN = -2;

/** The slots of a problem, in the order in which they are solved. */
export interface Slots {
  readonly count: number;
  /** For each state, its slot or `INFINITE`. */
  readonly slot: Int32Array;
  /** The same for branches of cost 0: within an epoch, a collapsed end component is always one slot. */
  readonly slotInEpoch: Int32Array;
  /** The state of each slot from `FIRST_STATE` on. For a collapsed end component it is the first. */
  readonly stateOf: Uint32Array;
  /** For each state of a collapsed end component, the next one or −1. */
  readonly nextMember?: Int32Array;
  /** The `Place` of each slot, but for loops, which only the equations show. */
  readonly place: Uint8Array;
  readonly success: number;
  readonly failure: number;
  /** What the searches leave behind: room for a number a branch, one a choice and five a state. */
  readonly spare: ArrayBuffer;
}

/** Numbers the slots component by component. That uses up `components`, which are found here if there are none. */
export function* numberSlots(
  mdp: Mdp,
  classification: Classification,
  options: EquationOptions,
  components?: Components,
): Steps<Slots> {
  const followed = { settled: classification.role, usable: classification.usable, cost: options.cost };
  const ordered = components ?? (yield* Components.of(mdp.graph, followed));
  const numbering = new Numbering(mdp, classification, options, ordered.order, components ? 0 : mdp.states);
  yield* forwards(mdp.states, (from, to) => numbering.prepare(from, to));
  yield* ordered.visit(numbering);
  if (numbering.hasSharing) yield* forwards(mdp.states, (from, to) => numbering.share(from, to));
  const slotInEpoch = numbering.slot;
  if (options.separateMembers && numbering.hasSharing) {
    numbering.slot = slotInEpoch.slice();
    yield* forwards(mdp.states, (from, to) => numbering.separate(from, to));
  }
  const { count, slot, stateOf, links, place, success, failure } = numbering;
  return {
    count,
    slot,
    slotInEpoch,
    stateOf,
    nextMember: links?.next,
    place,
    success,
    failure,
    spare: ordered.workspace.memory,
  };
}

class Numbering implements Visitor {
  count = FIRST_STATE;
  slot: Int32Array;
  hasSharing = false;
  readonly place: Uint8Array;
  readonly links?: ReturnType<typeof linkMembers>;
  readonly success: number;
  readonly failure: number;

  constructor(
    private readonly mdp: Mdp,
    private readonly classification: Classification,
    private readonly options: EquationOptions,
    /** Starts as the order of the components, and overwrites only what has been read. */
    readonly stateOf: Uint32Array,
    /** The components before this position are known to be those of the open states and their usable choices. */
    private exactUntil: number,
  ) {
    this.slot = new Int32Array(mdp.states);
    this.place = new Uint8Array(mdp.states + FIRST_STATE);
    this.links = classification.collapsed && linkMembers(classification.collapsed);
    [this.failure, this.success] = options.negated ? [ONE, ZERO] : [ZERO, ONE];
  }

  /** Finds the states that need a slot of their own, in a pass that reads memory in order. */
  prepare(from: number, to: number): void {
    const { slot, success, failure } = this;
    const { choiceStart, branchStart, target } = this.mdp.graph;
    const { role, collapsed } = this.classification;
    const { earnings, cost, simplification } = this.options;
    const component = collapsed?.component;
    const leaders = this.links?.first;
    const skipsSureSteps = simplification === 'all' && cost === undefined;
    for (let state = from; state < to; state++) {
      const own = role[state];
      if (own === Role.zero || own === Role.one || own === Role.infinite) {
        slot[state] = own === Role.zero ? failure : own === Role.one ? success : INFINITE;
        continue;
      }
      let twin = state;
      if (own === Role.open && component !== undefined && leaders !== undefined && component[state] >= 0) {
        twin = leaders[component[state]];
      } else if (skipsSureSteps && choiceStart[state + 1] - choiceStart[state] === 1) {
        // Such steps form no cycle among open states: it would be an end component without a way out.
        const branch = branchStart[choiceStart[state]];
        const isSure = branchStart[choiceStart[state] + 1] - branch === 1;
        if (isSure && (earnings === undefined || earnings[branch] === 0)) twin = target[branch] | 0;
      }
      slot[state] = twin === state ? OWN : SHARING - twin;
      if (twin !== state) this.hasSharing = true;
    }
  }

  singles({ order }: Components, from: number, to: number): void {
    const { slot, stateOf } = this;
    let { count } = this;
    for (let position = from; position < to; position++) {
      const state = order[position] | 0;
      if (slot[state] !== OWN) continue;
      stateOf[count - FIRST_STATE] = state;
      slot[state] = count++;
    }
    this.count = count;
  }

  *several(components: Components, from: number, to: number): Steps<boolean> {
    const { role, usable } = this.classification;
    if (from >= this.exactUntil && (usable || !isAllOpen(role, components.order, from, to))) {
      this.exactUntil = to;
      yield* components.split(from, to, { settled: role, usable });
      return true;
    }
    const first = this.count;
    yield* components.workspace.cover(from, to, (start, end) => this.singles(components, start, end));
    if (this.count - first > 1) this.place.fill(Place.further, first, this.count)[first] = Place.first;
    return false;
  }

  /** Follows each chain of sharing states to its slot, from the last state down, as chains mostly lead up. */
  share(from: number, to: number): void {
    const { slot } = this;
    for (let state = slot.length - 1 - from; state >= slot.length - to; state--) {
      let shared = slot[state];
      while (shared <= SHARING) shared = slot[SHARING - shared];
      for (let at = state, next; (next = slot[at]) <= SHARING; at = SHARING - next) slot[at] = shared;
    }
  }

  /** Gives the members of end components slots of their own, after all others. */
  separate(from: number, to: number): void {
    const { slot, stateOf } = this;
    for (let state = from; state < to; state++) {
      if (slot[state] < FIRST_STATE || stateOf[slot[state] - FIRST_STATE] === state) continue;
      stateOf[this.count - FIRST_STATE] = state;
      slot[state] = this.count++;
    }
  }
}

function isAllOpen(role: Uint8Array, order: Uint32Array, from: number, to: number): boolean {
  for (let position = from; position < to; position++) if (role[order[position]] !== Role.open) return false;
  return true;
}
