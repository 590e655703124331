import { forwards, type Steps } from '@pincer/graph';
import { COST, type Budget } from '../budget.ts';
import type { LinearSystem } from '../propose/linear-system.ts';

const WORK_BETWEEN_YIELDS = 1 << 18;
/** What an entry costs beside the row that it brings in, in entries of such a row. */
const ENTRY_WORK = 8;
/** This many entries take the memory that the budget reckons for one number. */
const ENTRIES_A_NUMBER = 8;

/** Rows that are written one after another. */
class Triangle {
  readonly rowStart: Uint32Array;
  column: Uint32Array;
  weight: Float64Array;
  entries = 0;

  constructor(rows: number, room: number) {
    this.rowStart = new Uint32Array(rows + 1);
    this.column = new Uint32Array(room);
    this.weight = new Float64Array(room);
  }

  add(column: number, weight: number): void {
    if (this.entries === this.column.length) this.grow();
    this.column[this.entries] = column;
    this.weight[this.entries++] = weight;
  }

  private grow(): void {
    const { column, weight } = this;
    this.column = new Uint32Array(2 * column.length + 1);
    this.weight = new Float64Array(this.column.length);
    this.column.set(column);
    this.weight.set(weight);
  }
}

/**
 * The elimination of the rows of a system in their order, kept for many right-hand sides. A divisor is the sum of what
 * leaves the row, so nothing cancels. A new entry below `drop` counts as leaving the system: the factors then stay
 * sparse, and solve a system near the true one.
 */
export class Factors {
  /** The shares of earlier rows that each row takes in, and where it then leads among the later ones. */
  private readonly earlier: Triangle;
  private readonly later: Triangle;
  /** For each row, the inverse of its divisor, and the probability of leaving the system before a later row. */
  private readonly scale: Float64Array;
  private readonly leak: Float64Array;
  /** The row at hand. A column's mark is twice the number of that row from 1, plus 1 if the entry is not new. */
  private readonly entry: Float64Array;
  private readonly mark: Uint32Array;
  /** Its earlier columns as a binary heap, and its later ones. */
  private readonly heap: Uint32Array;
  private readonly list: Uint32Array;
  private waiting = 0;
  private listed = 0;

  private constructor(
    private readonly system: LinearSystem,
    private readonly drop: number,
  ) {
    const { rows, entries } = system;
    [this.earlier, this.later] = [0, 0].map(() => new Triangle(rows, 2 * entries));
    [this.scale, this.leak, this.entry] = [0, 0, 0].map(() => new Float64Array(rows));
    [this.mark, this.heap, this.list] = [0, 0, 0].map(() => new Uint32Array(rows));
  }

  /** Gives undefined as soon as the rest, at the pace of the latest rows, would take more work than allowed, or memory. */
  static *of(
    system: LinearSystem,
    drop: number,
    allowed: number,
    budget: Budget,
  ): Steps<Factors | undefined> {
    const factors = new Factors(system, drop);
    for (let row = 0, total = 0; ;) {
      const first = row;
      let work = 0;
      while (row < system.rows && work < WORK_BETWEEN_YIELDS) work += factors.eliminate(row++);
      budget.spend(work * COST.gain);
      if (row === system.rows) return factors;
      total += work;
      if (total + (work * (system.rows - row)) / (row - first) > allowed) return undefined;
      if (!budget.fits(factors.entries / ENTRIES_A_NUMBER, 0)) return undefined;
      yield;
    }
  }

  get entries(): number {
    return this.earlier.entries + this.later.entries;
  }

  /** Turns constants into the solution. */
  *solve(vector: Float64Array): Steps<void> {
    const { rows } = this.system;
    yield* forwards(rows, (from, to) => this.gather(vector, from, to));
    yield* forwards(rows, (from, to) => this.substitute(vector, rows - from, rows - to));
  }

  private gather(vector: Float64Array, from: number, to: number): void {
    const { rowStart, column, weight } = this.earlier;
    const { scale } = this;
    for (let row = from, entry = rowStart[from] | 0; row < to; row++) {
      let sum = vector[row];
      for (const end = rowStart[row + 1] | 0; entry < end; entry++)
        sum += weight[entry] * vector[column[entry]];
      vector[row] = sum * scale[row];
    }
  }

  private substitute(vector: Float64Array, above: number, to: number): void {
    const { rowStart, column, weight } = this.later;
    for (let row = above - 1, entry = (rowStart[above] - 1) | 0; row >= to; row--) {
      let sum = vector[row];
      for (const first = rowStart[row] | 0; entry >= first; entry--)
        sum += weight[entry] * vector[column[entry]];
      vector[row] = sum;
    }
  }

  /** Gives the work that it took. */
  private eliminate(row: number): number {
    const { system, earlier, later, entry, mark, list, leak, drop } = this;
    const fresh = 2 * row + 2;
    let lost = system.exit[row];
    let work = ENTRY_WORK;
    this.listed = 0;
    // What comes back to the row is gathered, and never read.
    mark[row] = fresh;
    for (let index = system.rowStart[row]; index < system.rowStart[row + 1]; index++) {
      const column = system.column[index];
      if (mark[column] < fresh) this.open(row, column, fresh + 1);
      entry[column] += system.weight[index];
    }
    const { rowStart, column: columns, weight } = later;
    while (this.waiting > 0) {
      const pivot = this.takeFirst();
      const share = entry[pivot];
      work += ENTRY_WORK;
      if (share < drop && mark[pivot] === fresh) {
        lost += share;
        continue;
      }
      earlier.add(pivot, share);
      lost += share * leak[pivot];
      const end = rowStart[pivot + 1] | 0;
      work += end - rowStart[pivot];
      for (let index = rowStart[pivot] | 0; index < end; index++) {
        const column = columns[index];
        if (mark[column] < fresh) this.open(row, column, fresh);
        entry[column] += share * weight[index];
      }
    }
    let total = lost;
    for (let index = 0; index < this.listed; index++) total += entry[list[index]];
    for (let index = 0; index < this.listed; index++) {
      const column = list[index];
      if (entry[column] < drop * total && mark[column] === fresh) lost += entry[column];
      else later.add(column, entry[column] / total);
    }
    this.scale[row] = 1 / total;
    leak[row] = lost / total;
    earlier.rowStart[row + 1] = earlier.entries;
    later.rowStart[row + 1] = later.entries;
    return work + this.listed;
  }

  private open(row: number, column: number, mark: number): void {
    const { heap } = this;
    this.mark[column] = mark;
    this.entry[column] = 0;
    if (column > row) {
      this.list[this.listed++] = column;
      return;
    }
    let place = this.waiting++;
    for (; place > 0 && heap[(place - 1) >> 1] > column; place = (place - 1) >> 1)
      heap[place] = heap[(place - 1) >> 1];
    heap[place] = column;
  }

  private takeFirst(): number {
    const { heap } = this;
    const first = heap[0];
    const size = --this.waiting;
    const last = heap[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= last) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = last;
    return first;
  }
}
