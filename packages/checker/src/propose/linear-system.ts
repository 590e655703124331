import { forwards, type Steps } from '@pincer/graph';

/** x = constant + P·x for a substochastic P, in buffers that serve one system after another. */
export class LinearSystem {
  rows = 0;
  entries = 0;
  rowStart = new Uint32Array(1);
  column = new Uint32Array(0);
  weight = new Float64Array(0);
  /** For each row, what its weights lack to 1. It is summed from its own parts, so it is accurate when tiny. */
  exit = new Float64Array(0);
  constant = new Float64Array(0);

  /** Makes it empty, with room for this much. Pages that are never written take no memory. */
  clear(rows: number, entries: number): void {
    this.rows = this.entries = 0;
    if (rows > this.exit.length) {
      this.rowStart = new Uint32Array(2 * rows + 1);
      this.exit = new Float64Array(2 * rows);
      this.constant = new Float64Array(2 * rows);
    }
    if (entries > this.column.length) {
      this.column = new Uint32Array(entries + this.column.length);
      this.weight = new Float64Array(this.column.length);
    }
  }

  addEntry(column: number, weight: number): void {
    this.column[this.entries] = column;
    this.weight[this.entries++] = weight;
  }

  endRow(exit: number, constant: number): void {
    this.exit[this.rows] = exit;
    this.constant[this.rows] = constant;
    this.rowStart[++this.rows] = this.entries;
  }

  /** One Gauss-Seidel sweep in place, with these constants or with none. */
  sweep(x: Float64Array, constant?: Float64Array): Steps<void> {
    return forwards(this.rows, (from, to) => this.sweepRows(from, to, x, constant));
  }

  private sweepRows(from: number, to: number, x: Float64Array, constant?: Float64Array): void {
    const { rowStart, column, weight } = this;
    for (let row = from, entry = rowStart[from]; row < to; row++) {
      let sum = constant ? constant[row] : 0;
      for (const end = rowStart[row + 1]; entry < end; entry++) sum += weight[entry] * x[column[entry]];
      x[row] = sum;
    }
  }
}
