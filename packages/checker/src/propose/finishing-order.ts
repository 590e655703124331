import type { Steps } from '@pincer/graph';
import type { LinearSystem } from './linear-system.ts';

const STEPS_BETWEEN_YIELDS = 1 << 14;
const FINISHED = 0x7fffffff;

/**
 * Tarjan's search over the rows of a system. It lists each strongly connected part after those that it leads to, and
 * its rows in the order in which the search left them: only a branch that closes a cycle then leads to a later row.
 */
export class FinishingOrder {
  readonly order: Uint32Array;
  /** 1 at each position of `order` where a part ends. */
  readonly endsPart: Uint8Array;
  /** 0 before the visit, then the lowest visit number that the row is known to reach. */
  private readonly low: Int32Array;
  /** The path grows from the front, and the rows awaiting their root from the back. */
  private readonly stack: Uint32Array;
  private readonly nextEntry: Uint32Array;
  private readonly visit: Int32Array;
  private at = { depth: -1, visits: 0, waiting: 0, nextRoot: 0, listed: 0 };

  constructor(
    private readonly system: LinearSystem,
    maxRows: number,
  ) {
    [this.order, this.stack, this.nextEntry] = [0, 0, 0].map(() => new Uint32Array(maxRows));
    [this.low, this.visit] = [0, 0].map(() => new Int32Array(maxRows));
    this.endsPart = new Uint8Array(maxRows);
  }

  *find(): Steps<void> {
    const { rows } = this.system;
    this.low.fill(0, 0, rows);
    this.endsPart.fill(0, 0, rows);
    this.at = { depth: -1, visits: 0, waiting: rows, nextRoot: 0, listed: 0 };
    while (this.at.listed < rows) yield this.advance();
  }

  private advance(): void {
    const { low, stack, nextEntry, visit, order, endsPart } = this;
    const { rows, rowStart, column } = this.system;
    let { depth, visits, waiting, nextRoot, listed } = this.at;
    for (let steps = 0; steps < STEPS_BETWEEN_YIELDS && listed < rows; steps++) {
      let next = -1;
      if (depth < 0) {
        next = nextRoot++;
        if (low[next] !== 0) continue;
      } else {
        const row = stack[depth];
        let entry = nextEntry[depth];
        for (const end = rowStart[row + 1]; entry < end && next < 0; entry++) {
          const reached = low[column[entry]];
          if (reached === 0) next = column[entry];
          else if (reached < low[row]) low[row] = reached;
        }
        // An entry that leads to a new row is looked at again on the way back.
        nextEntry[depth] = entry - 1;
      }
      if (next >= 0) {
        stack[++depth] = next;
        low[next] = visit[depth] = ++visits;
        nextEntry[depth] = rowStart[next];
        continue;
      }
      const row = (stack[--waiting] = stack[depth]);
      if (low[row] !== visit[depth--]) continue;
      const first = waiting++;
      while (waiting < rows && low[stack[waiting]] >= low[row]) waiting++;
      for (let index = waiting - 1; index >= first; index--) low[(order[listed++] = stack[index])] = FINISHED;
      endsPart[listed - 1] = 1;
    }
    this.at = { depth, visits, waiting, nextRoot, listed };
  }
}
