import type { Expression } from '@pincer/language';
import { conjunctsOf, operation } from '../walk.ts';
import { Constraint } from './constraint.ts';
import { isPoint, join, type Hull } from './hulls.ts';

/** Narrowing can creep, as with x<y & y<x, so after this many revisions for each constraint the box is split instead. */
const REVISIONS = 16;
/** Disjunctions that are nested deeper than this are left to the splitting. */
const NESTING = 2;

/** The conditions of which one must hold, if the conjunct is a disjunction. */
function alternativesOf(conjunct: Expression): readonly Expression[] {
  if (conjunct.kind !== 'operation') return [];
  const { operator, operands, at } = conjunct;
  const [inner] = operands;
  if (operator === 'not' && inner.kind === 'operation' && inner.operator === 'and')
    return inner.operands.map((operand) => operation('not', 'bool', [operand], at));
  return operator === 'or' ? operands : [];
}

/** A box of values for the variables, which the conjuncts of a condition narrow. Every change can be undone. */
export class Propagation {
  /** The parts of expressions that have been looked at. */
  work = 0;
  private readonly constraints: readonly Constraint[];
  /** For each constraint, its alternatives on the same box. */
  private readonly alternatives: readonly (readonly Propagation[])[];
  private readonly readers = new Map<number, number[]>();
  private readonly isSatisfied: Uint8Array;
  private readonly failures: Uint32Array;
  private readonly pending = new Set<number>();
  /** A variable with the hull that it had, or a constraint that was not yet satisfied. */
  private readonly trail: (readonly [number, Hull?])[] = [];

  /** `decide` gives the truth of a conjunct whose variables have one value each, or undefined if it has none. */
  constructor(
    condition: Expression,
    readonly box: Hull[],
    private readonly isFree: (variable: number) => boolean,
    private readonly decide: (conjunct: Expression) => boolean | undefined,
    nesting = 0,
  ) {
    this.constraints = conjunctsOf(condition).map((conjunct) => new Constraint(conjunct));
    this.alternatives = this.constraints.map(({ condition: conjunct }) =>
      (nesting < NESTING ? alternativesOf(conjunct) : []).map(
        (alternative) => new Propagation(alternative, box, isFree, decide, nesting + 1),
      ),
    );
    this.isSatisfied = new Uint8Array(this.constraints.length);
    this.failures = new Uint32Array(this.constraints.length);
    this.constraints.forEach(({ variables }, index) => {
      for (const variable of variables) {
        if (!this.readers.get(variable)?.push(index)) this.readers.set(variable, [index]);
      }
      this.pending.add(index);
    });
  }

  /** Whether the condition holds everywhere in the box. */
  get isCertain(): boolean {
    return !this.isSatisfied.includes(0);
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    for (const [index, hull] of this.trail.splice(mark).reverse()) {
      if (hull) this.box[index] = hull;
      else this.isSatisfied[index] = 0;
    }
  }

  narrow(variable: number, { lowest, highest }: Hull): void {
    const old = this.box[variable];
    if (!this.isFree(variable) || (lowest <= old.lowest && highest >= old.highest)) return;
    this.trail.push([variable, old]);
    this.box[variable] = { lowest: Math.max(lowest, old.lowest), highest: Math.min(highest, old.highest) };
    for (const reader of this.readers.get(variable) ?? []) this.pending.add(reader);
  }

  /** Narrows the box as far as it cheaply can. Says whether it may still hold a solution. */
  propagate(): boolean {
    const { pending, box } = this;
    let left = REVISIONS * (this.constraints.length + REVISIONS);
    for (const index of pending) {
      pending.delete(index);
      if (this.isSatisfied[index]) continue;
      const constraint = this.constraints[index];
      const mayNarrow = left-- > 0;
      let isEmpty = false;
      let truth = constraint.revise(box, (variable, hull) => {
        isEmpty ||= hull.lowest > box[variable].highest || hull.highest < box[variable].lowest;
        if (mayNarrow && !isEmpty) this.narrow(variable, hull);
      });
      this.work += constraint.size;
      if (isEmpty || (truth === undefined && mayNarrow && !this.narrowToAny(this.alternatives[index])))
        truth = false;
      if (constraint.variables.every((variable) => !this.isFree(variable) || isPoint(box[variable])))
        truth ??= this.decide(constraint.condition);
      if (truth === false) {
        this.failures[index]++;
        pending.clear();
        return false;
      }
      if (!truth) continue;
      this.isSatisfied[index] = 1;
      this.trail.push([index]);
    }
    return true;
  }

  /** Narrows the box to what any of the alternatives would leave of it. Says whether one of them may hold. */
  private narrowToAny(alternatives: readonly Propagation[]): boolean {
    if (alternatives.length === 0) return true;
    let common: Map<number, Hull> | undefined;
    for (const alternative of alternatives) {
      const narrowed = alternative.trial();
      this.work += alternative.work;
      if (!narrowed) continue;
      common ??= narrowed;
      for (const [variable, hull] of common) {
        const other = narrowed.get(variable);
        if (other) common.set(variable, join(hull, other));
        else common.delete(variable);
      }
    }
    common?.forEach((hull, variable) => this.narrow(variable, hull));
    return common !== undefined;
  }

  /** The variables that propagation would narrow, with their hulls; undefined if it finds no solution. */
  private trial(): Map<number, Hull> | undefined {
    this.work = 0;
    this.constraints.forEach((_, index) => this.pending.add(index));
    const narrowed = this.propagate()
      ? new Map(this.trail.flatMap(([variable, hull]) => (hull ? [[variable, this.box[variable]]] : [])))
      : undefined;
    this.undo(0);
    return narrowed;
  }

  /**
   * The variable to split next, of those that may be split: one with few values left, in a conjunct that has often
   * failed. The order in which the variables are declared settles only ties.
   */
  pick(maySplit: (variable: number) => boolean): number | undefined {
    let best: number | undefined;
    let least = Infinity;
    this.constraints.forEach(({ variables }, index) => {
      if (this.isSatisfied[index]) return;
      this.work += variables.length / REVISIONS;
      for (const variable of variables) {
        const { lowest, highest } = this.box[variable];
        const score = Math.log2(Math.min(highest - lowest, 2 ** 64) + 1) / (this.failures[index] + 1);
        if (lowest < highest && score < least && maySplit(variable)) [best, least] = [variable, score];
      }
    });
    return best;
  }
}
