import { MOST_BRANCHES } from '../batches.ts';
import { MatrixBuilder } from '../matrix-builder.ts';
import { StateStore } from '../state-store.ts';
import { successorsFor, type Assignment } from './assignment.ts';
import { JournalWriter } from './journal.ts';
import { Ring } from './ring.ts';
import { readArrays, writeAnswer } from './slot.ts';

/**
 * The work of a thread that helps a search: it turns batches into rows until the search ends, and sleeps when there are
 * none. It answers no batch in which the model has a warning or a fault, so the search finds and tells those itself.
 */
export function help(message: unknown): void {
  const assignment = message as Assignment;
  const successors = successorsFor(assignment);
  const { layout, warnings, rewardErrors } = successors;
  const ring = new Ring(assignment.ring);
  const journal = new JournalWriter(assignment.journal, successors);
  const store = new StateStore(layout.stateWords);
  const matrix = new MatrixBuilder(layout.table, rewardErrors.length);

  for (let ticket = ring.take(-1); ticket !== undefined; ticket = ring.take(ticket)) {
    const slot = ring.slot(ticket);
    const [states] = readArrays(slot);
    const warned = warnings.length;
    let isAnswered = false;
    try {
      successors.clear();
      store.clear();
      successors.expandMany(states, 0, states.length / store.width, MOST_BRANCHES);
      matrix.append(successors, store);
      if (rewardErrors.some(Boolean) || !journal.update()) return;
      const answer = {
        helper: assignment.helper,
        journal: journal.length,
        branches: successors.branches,
        targets: store.words.subarray(0, store.count * store.width),
        rows: matrix.handOver(),
      };
      isAnswered = warnings.length === warned && writeAnswer(slot, answer);
    } catch {
      return;
    } finally {
      ring.release(ticket, isAnswered);
    }
  }
}
