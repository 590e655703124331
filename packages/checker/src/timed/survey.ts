import { Chance, type Steps } from '@pincer/graph';
import type { Ctmc } from './ctmc.ts';

/** The chain is stopped at random, at this rate over the time, and followed until this many stops are to be expected. */
const STOPS = { inTime: 2, followed: 2.5 };
const MOST_SWEEPS = 4000;
/** Mass below this share of the least that is admitted waits for more to arrive. */
const WAITING = 2 ** -8;
/** The operations for a branch. */
const COST = { admitted: 2, pushed: 0.25 };
/** Cells gather the mass that was stopped in this sweep, the worth of all that has ended, and what ends in zeros. */
const [STOPPED, WORTH, LOST, FIRST_CELL] = [0, 1, 2, 3];
/** The rows or cells between two yields. */
const BATCH = 2048;

/** An estimate of where the probability goes. Nothing in it is proved, and no bound rests on it. */
export interface Survey {
  readonly states: Uint32Array;
  /** The probability of leaving them for another open state. */
  readonly escape: number;
  readonly value: number;
}

/** What a survey is of. */
export interface Terrain {
  readonly ctmc: Ctmc;
  readonly chance: Uint8Array;
  readonly from: Uint32Array;
  readonly time: number;
  /** About what it is worth to end in each open state. */
  readonly worth: Float64Array;
}

/**
 * Pushes probability forward along the jumps, whatever their rates, so that its cost does not depend on how stiff the
 * chain is. A state is admitted, and passes on what it gets, once enough has arrived there.
 */
export class Surveyor {
  spent = 0;
  /** The states met so far have cells, in the order of meeting, so that a sweep reads little memory. */
  private readonly cellOf: Uint32Array;
  private readonly stateOf: Uint32Array;
  private readonly mass: Float64Array;
  private readonly isAdmitted: Uint8Array;
  private cells = FIRST_CELL;
  /** A row for each admitted cell. Its first two branches lead to `STOPPED` and `WORTH`. */
  private readonly cellOfRow: Uint32Array;
  private readonly rowStart: Uint32Array;
  private readonly next: Uint32Array;
  private readonly share: Float64Array;
  private rows = 0;

  constructor(private readonly terrain: Terrain) {
    const { states, target } = terrain.ctmc;
    this.cellOf = new Uint32Array(states);
    this.stateOf = new Uint32Array(FIRST_CELL + states);
    this.mass = new Float64Array(FIRST_CELL + states);
    this.isAdmitted = new Uint8Array(FIRST_CELL + states);
    this.cellOfRow = new Uint32Array(states);
    this.rowStart = new Uint32Array(states + 1);
    this.next = new Uint32Array(target.length + 2 * states);
    this.share = new Float64Array(this.next.length);
  }

  /**
   * Keeps the states of earlier surveys, and admits others at the mass `least`. Gives up beyond so many states, or so
   * many operations in all surveys.
   */
  *survey(least: number, mostStates: number, operations: number): Steps<Survey | undefined> {
    const { mass, cellOfRow } = this;
    const { from } = this.terrain;
    mass.fill(0, 0, this.cells);
    for (const state of from) mass[this.meet(state)] = 1 / from.length;
    while (this.rows < from.length) this.admit(FIRST_CELL + this.rows);
    let [escape, moving] = [0, 1];
    for (let [sweep, clock] = [0, 0]; sweep < MOST_SWEEPS && clock < STOPS.followed; sweep++) {
      mass[STOPPED] = 0;
      // What a sweep admits moves on in the same sweep.
      for (let [row, cell] = [0, FIRST_CELL]; row < this.rows || cell < this.cells;) {
        if (row < this.rows) row = this.push(row, least * WAITING);
        else cell = this.admitFrom(cell, least);
        if (this.rows > mostStates || this.spent > operations) return undefined;
        yield;
      }
      clock += mass[STOPPED] / moving;
      [escape, moving] = this.totals();
      if (!(mass[STOPPED] > 0 && moving > least)) break;
    }
    const states = cellOfRow.slice(0, this.rows).map((cell) => this.stateOf[cell]);
    return { states: states.sort(), escape, value: mass[WORTH] };
  }

  private meet(state: number): number {
    const chance = this.terrain.chance[state];
    if (chance !== Chance.between) return chance === Chance.one ? WORTH : LOST;
    if (this.cellOf[state] === 0) this.stateOf[(this.cellOf[state] = this.cells++)] = state;
    return this.cellOf[state];
  }

  /** Admits those of a batch of cells that have enough, and returns its end. */
  private admitFrom(first: number, least: number): number {
    const { mass, isAdmitted } = this;
    const end = Math.min(first + BATCH, this.cells);
    for (let cell = first; cell < end; cell++) if (!isAdmitted[cell] && mass[cell] >= least) this.admit(cell);
    return end;
  }

  private admit(cell: number): void {
    const { next, share } = this;
    const { ctmc, worth, time } = this.terrain;
    const state = this.stateOf[cell];
    const stopRate = STOPS.inTime / time;
    const sojourn = 1 / (ctmc.roughExit(state) + stopRate);
    let at = this.rowStart[this.rows];
    next[at] = STOPPED;
    share[at++] = stopRate * sojourn;
    next[at] = WORTH;
    share[at++] = stopRate * sojourn * worth[state];
    for (let branch = ctmc.branchStart[state]; branch < ctmc.branchStart[state + 1]; branch++) {
      if (ctmc.target[branch] === state) continue;
      next[at] = this.meet(ctmc.target[branch]);
      share[at++] = ctmc.above(ctmc.rates.branch[branch]) * sojourn;
    }
    this.spent += (at - this.rowStart[this.rows]) * COST.admitted;
    this.isAdmitted[cell] = 1;
    this.cellOfRow[this.rows++] = cell;
    this.rowStart[this.rows] = at;
  }

  /** Moves on the mass of a batch of rows, and returns its end. */
  private push(first: number, least: number): number {
    const { mass, cellOfRow, rowStart, next, share } = this;
    const end = Math.min(first + BATCH, this.rows);
    for (let row = first; row < end; row++) {
      const own = mass[cellOfRow[row]];
      if (own < least) continue;
      mass[cellOfRow[row]] = 0;
      for (let at = rowStart[row], last = rowStart[row + 1]; at < last; at++)
        mass[next[at]] += own * share[at];
    }
    this.spent += (rowStart[end] - rowStart[first]) * COST.pushed;
    return end;
  }

  /** The mass in the cells that are not admitted, and in those that are. */
  private totals(): [number, number] {
    const { mass, isAdmitted, cells } = this;
    let waiting = 0;
    let moving = 0;
    for (let cell = FIRST_CELL; cell < cells; cell++) {
      if (isAdmitted[cell]) moving += mass[cell];
      else waiting += mass[cell];
    }
    return [waiting, moving];
  }
}
