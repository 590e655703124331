import { ArithmeticError } from '@pincer/numeric';
import type { Batches } from '../batches.ts';
import type { Expander } from '../expander.ts';
import { withRoom } from '../growth.ts';
import type { MatrixBuilder } from '../matrix-builder.ts';
import type { StateStore } from '../state-store.ts';
import type { Assignment } from './assignment.ts';
import { JOURNAL_BYTES, JournalReader } from './journal.ts';
import { Ring, SLOTS } from './ring.ts';
import { readAnswer, writeArrays, type Answer } from './slot.ts';
import type { Threads } from './threads.ts';

/** The parts of the search that is helped. */
interface Helped extends Pick<Assignment, 'model' | 'options'> {
  readonly successors: Expander;
  readonly store: StateStore;
  readonly matrix: MatrixBuilder;
  readonly batches: Batches;
}

/** Numbering the states is for the search alone, and it could not keep up with more. */
const MAX_HELPERS = 4;
/** Starting a thread and copying the model to it must cost little beside the work that has been done. */
const LEAST_BRANCHES = { fixed: 200_000, aCommand: 200 };
/** With fewer batches waiting, there is nothing to work ahead on. */
const LEAST_WAITING = 4;

/**
 * The threads that expand the coming batches of a breadth-first search. The search goes through its batches in order,
 * and expands itself each one for which no answer is ready. An answer has the very effect that this would have, so
 * what helpers do, and whether they do anything, changes the time alone.
 */
export class Crew {
  private shift?: Shift;
  private leastBranches: number;

  constructor(
    private readonly threads: Threads,
    private readonly helped: Helped,
  ) {
    const { variables, automata } = helped.model;
    const commands = automata.reduce((sum, automaton) => sum + automaton.commands.length, 0);
    // A state holds the value of a real variable as an index, which means another number to each thread.
    this.leastBranches = variables.some(({ type, isTransient }) => type === 'real' && !isTransient)
      ? Infinity
      : (threads.afterBranches ?? LEAST_BRANCHES.fixed + LEAST_BRANCHES.aCommand * commands);
  }

  /** Adds the rows of the next batch if a helper has made them, and then returns its branches before any were merged. */
  deliver(from: number, to: number): number | undefined {
    const { successors, store, batches } = this.helped;
    // Until the search stops at final states it must see for itself where they lead.
    if (batches.branches < this.leastBranches || !successors.stopsAtFinal) return undefined;
    // After its first fault a reward earns nothing, which the helpers do not know.
    if (successors.rewardErrors.some(Boolean)) return this.giveUp();
    if (!this.shift && store.count - to < LEAST_WAITING * batches.size) return undefined;
    try {
      this.shift ??= new Shift(this.threads, this.helped);
    } catch {
      return this.giveUp();
    }
    try {
      return this.shift.deliver(from, to);
    } catch (error) {
      // The table of numbers is full. The search is about to find that too, and knows in which state.
      if (error instanceof ArithmeticError) return this.giveUp();
      throw error;
    }
  }

  /** Ends the threads. A further batch starts new ones. */
  dismiss(): void {
    this.shift?.end();
    this.shift = undefined;
  }

  private giveUp(): undefined {
    this.dismiss();
    this.leastBranches = Infinity;
  }
}

/** Helpers from their start to their end, and the batches that are on offer to them. */
class Shift {
  private readonly ring = new Ring();
  private readonly helpers: { readonly journal: JournalReader; readonly stop: () => void }[] = [];
  /** In the order of their tickets, the last of which comes just before `nextTicket`. */
  private readonly offers: { readonly from: number; readonly to: number }[] = [];
  private nextTicket = 1;
  private states = new Int32Array(0);

  /** Throws if a thread cannot be started. */
  constructor(
    { count, start }: Threads,
    private readonly helped: Helped,
  ) {
    const { model, options, successors } = helped;
    const { reduction } = successors;
    try {
      for (let helper = 0; helper < Math.min(count - 1, MAX_HELPERS); helper++) {
        const journal = new SharedArrayBuffer(JOURNAL_BYTES);
        const assignment: Assignment = { helper, ring: this.ring.memory, journal, model, options, reduction };
        this.helpers.push({ journal: new JournalReader(journal, successors), stop: start(assignment) });
      }
    } catch (error) {
      if (this.helpers.length === 0) throw error;
    }
  }

  deliver(from: number, to: number): number | undefined {
    const { ring, offers } = this;
    let answer: Answer | undefined;
    // An offer is not the batch at hand if the size of batches has changed, or one has been cut short.
    for (; offers.length > 0 && offers[0].from < to; offers.shift()) {
      const ticket = this.nextTicket - offers.length;
      const isAnswered = ring.withdraw(ticket);
      if (isAnswered && offers[0].from === from && offers[0].to === to)
        answer = readAnswer(ring.slot(ticket));
    }
    if (answer) this.adopt(answer);
    const branches = answer?.branches;
    this.offerAfter(to);
    return branches;
  }

  end(): void {
    this.ring.close();
    for (const { stop } of this.helpers) stop();
  }

  private adopt(answer: Answer): void {
    const { store, matrix } = this.helped;
    const { journal } = this.helpers[answer.helper];
    journal.readUpTo(answer.journal);
    const count = answer.targets.length / store.width;
    const states = (this.states = withRoom(this.states, count));
    store.addAll(answer.targets, count, states);
    matrix.adopt(answer.rows, { states, numbers: journal.numbers, origins: journal.origins });
  }

  private offerAfter(state: number): void {
    const { ring, offers } = this;
    const { store, batches } = this.helped;
    for (let from = offers.at(-1)?.to ?? state; offers.length < SLOTS;) {
      const to = batches.endOf(from);
      if (to > store.count) break;
      const ticket = this.nextTicket++;
      const states = store.words.subarray(from * store.width, to * store.width);
      if (ring.isFree(ticket) && writeArrays(ring.slot(ticket), [states])) ring.offer(ticket);
      offers.push({ from, to });
      from = to;
    }
    if (offers.length > 0) ring.announce(this.nextTicket - offers.length - 1, this.nextTicket);
  }
}
