import { forwards, type Steps } from '@pincer/graph';
import { COST, type Budget } from '../budget.ts';

/** A linear system, by a sweep that has its solution as the fixed point. */
export interface Sweeping {
  readonly rows: number;
  /** What a sweep reads. */
  readonly entries: number;
  readonly constant: Float64Array;
  /** In place, with these constants or with none. */
  sweep(x: Float64Array, constant?: Float64Array): Steps<void>;
}

/** Plain sweeps go on while each cuts the residual by this factor. */
const QUICK = 0.4;
/** What a sweep costs beside its entries, in branches. */
const OVERHEAD = 200;

/**
 * Solves linear systems roughly: by sweeps while those are quick, and then by van der Vorst's BiCGSTAB
 * with a sweep as its preconditioner. The vectors have their usual names, and r is the residual of x.
 */
export class Krylov {
  private x = new Float64Array(0);
  private r = this.x;
  private p = this.x;
  private v = this.x;
  private t = this.x;
  private shadow = this.x;
  private rows = 0;
  /** What the last pass has summed: an inner product, and a square. */
  private product = NaN;
  private square = NaN;

  constructor(private readonly budget: Budget) {}

  /** Cuts the residual by `factor`, or gives undefined if that takes more than this many steps. */
  *solve(system: Sweeping, factor: number, maxSteps: number): Steps<Float64Array | undefined> {
    this.clear(system.rows);
    const { r, p, v, t, shadow } = this;
    const sweep = (vector: Float64Array, constant?: Float64Array): Steps<void> => {
      this.budget.spend(((system.entries + 2 * system.rows) / 2 + OVERHEAD) * COST.gain);
      return system.sweep(vector, constant);
    };
    yield* sweep(r, system.constant);
    yield* this.pass((from, to) => this.measure(from, to));
    const goal = this.square * factor ** 2;
    for (let before = Infinity; this.square > goal && this.square < before * QUICK ** 2;) {
      before = this.square;
      yield* this.pass((from, to) => this.gather(from, to));
      yield* sweep(r);
      yield* this.pass((from, to) => this.measure(from, to));
    }

    let [rho, norm] = [this.square, this.square];
    for (const vector of [shadow, p, v]) vector.set(r.subarray(0, this.rows));
    for (let step = 0; step < maxSteps && norm > goal; step++) {
      yield* sweep(v);
      yield* this.pass((from, to) => this.subtractFrom(from, to, p, v, shadow));
      const alpha = rho / this.product;
      if (!Number.isFinite(alpha)) break;
      yield* this.pass((from, to) => this.halfStep(from, to, alpha));
      yield* sweep(t);
      yield* this.pass((from, to) => this.subtractFrom(from, to, r, t, r));
      const omega = this.product / this.square || 0;
      yield* this.pass((from, to) => this.fullStep(from, to, alpha, omega));
      const beta = (this.product / rho) * (alpha / omega);
      [rho, norm] = [this.product, this.square];
      if (!Number.isFinite(beta)) break;
      yield* this.pass((from, to) => this.turn(from, to, beta, omega));
    }
    if (!(norm <= goal)) return undefined;
    yield* this.pass((from, to) => this.gather(from, to));
    return this.x;
  }

  private clear(rows: number): void {
    this.rows = rows;
    if (rows > this.x.length) {
      const fresh = Array.from({ length: 6 }, () => new Float64Array(2 * rows));
      [this.x, this.r, this.p, this.v, this.t, this.shadow] = fresh;
    }
    this.x.fill(0, 0, rows);
    this.r.fill(0, 0, rows);
  }

  private pass(step: (from: number, to: number) => void): Steps<void> {
    this.product = this.square = 0;
    return forwards(this.rows, step);
  }

  private measure(from: number, to: number): void {
    const { r } = this;
    let square = 0;
    for (let row = from; row < to; row++) square += r[row] * r[row];
    this.square += square;
  }

  private gather(from: number, to: number): void {
    const { x, r } = this;
    for (let row = from; row < to; row++) x[row] += r[row];
  }

  /** Turns the sweep of a vector into its image under the system's matrix, and measures that along another. */
  private subtractFrom(
    from: number,
    to: number,
    vector: Float64Array,
    swept: Float64Array,
    along: Float64Array,
  ): void {
    let product = 0;
    let square = 0;
    for (let row = from; row < to; row++) {
      const image = (swept[row] = vector[row] - swept[row]);
      product += image * along[row];
      square += image * image;
    }
    this.product += product;
    this.square += square;
  }

  private halfStep(from: number, to: number, alpha: number): void {
    const { r, v, t } = this;
    for (let row = from; row < to; row++) t[row] = r[row] -= alpha * v[row];
  }

  private fullStep(from: number, to: number, alpha: number, omega: number): void {
    const { x, r, p, t, shadow } = this;
    let product = 0;
    let square = 0;
    for (let row = from; row < to; row++) {
      x[row] += alpha * p[row] + omega * r[row];
      const rest = (r[row] -= omega * t[row]);
      product += shadow[row] * rest;
      square += rest * rest;
    }
    this.product += product;
    this.square += square;
  }

  private turn(from: number, to: number, beta: number, omega: number): void {
    const { r, p, v } = this;
    for (let row = from; row < to; row++) v[row] = p[row] = r[row] + beta * (p[row] - omega * v[row]);
  }
}
