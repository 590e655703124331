import type { Assignment, Command, Expression, Operation, Operator, Value, Variable } from '@pincer/language';
import { Fold } from './fold.ts';

/** A part of a model, numbered after its own parts. */
export interface Term {
  readonly label: string;
  readonly parts: readonly number[];
  /** Whether the order of the parts means something. If not, they are sorted. */
  readonly isOrdered: boolean;
}

const ASSOCIATIVE: readonly Operator[] = ['and', 'or', 'add', 'multiply', 'min', 'max'];
const MIRRORED: Partial<Record<Operator, Operator>> = { '>': '<', '>=': '<=' };
const EQUAL = '= bool';
/** Shared operands can make a sum exponentially long when it is written out. */
const MAX_FLATTENED = 1024;

/**
 * Numbers the parts of a model so that two with the same number mean the same: they differ at most in the order and
 * bracketing of what commutes. Variable v is the term v.
 */
export class Terms {
  readonly all: Term[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly ofValue = new Map<Value, number>();
  private readonly ofExpression = new Fold<number>(
    (leaf) => (leaf.kind === 'variable' ? leaf.variable : this.literal(leaf.value)),
    (node, parts) => this.operation(node, parts),
  );

  constructor(private readonly variables: readonly Variable[]) {
    for (const variable of variables.keys()) this.list(`variable ${variable}`, []);
  }

  list(label: string, parts: readonly number[]): number {
    return this.number({ label, parts, isOrdered: true });
  }

  bag(label: string, parts: readonly number[]): number {
    return this.number({ label, parts: ascending(parts), isOrdered: false });
  }

  /** The number of a term with other parts, if there is such a term. */
  find({ label, isOrdered }: Term, parts: readonly number[]): number | undefined {
    return this.numbers.get(keyOf(label, isOrdered ? parts : ascending(parts)));
  }

  expression(expression: Expression): number {
    return this.ofExpression.of(expression);
  }

  assignment({ targets, selector, value, level, draw }: Assignment): number {
    // Draws happen in order, so no two are alike.
    if (draw) return this.unlikeAnyOther();
    const read = (selector ? [value, selector] : [value]).map((part) => this.expression(part));
    return this.list(`assign ${level} ${targets.length}`, [...targets, ...read]);
  }

  effect(assignments: readonly Assignment[]): number {
    return this.bag(
      'assignments',
      assignments.map((assignment) => this.assignment(assignment)),
    );
  }

  command({ guard, weight, rate, destinations }: Command): number {
    const branches = destinations.map(({ probability, assignments }) =>
      this.list('destination', [this.expression(probability), this.effect(assignments)]),
    );
    const read = (weight ? [guard, weight] : [guard]).map((part) => this.expression(part));
    const timing =
      typeof rate === 'object'
        ? this.list('rate', [this.expression(rate)])
        : this.list(rate ?? 'immediate', []);
    return this.list('command', [this.bag('destinations', branches), timing, ...read]);
  }

  private number(term: Term): number {
    const key = keyOf(term.label, term.parts);
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.all.push(term) - 1));
    return number;
  }

  private unlikeAnyOther(): number {
    return this.list(`term ${this.all.length}`, []);
  }

  private literal(value: Value): number {
    let number = this.ofValue.get(value);
    if (number !== undefined) return number;
    if (typeof value === 'boolean') number = this.list(`${value}`, []);
    // Two irrational numbers may have one enclosure.
    else number = value.isExact ? this.list(value.lower.toString(), []) : this.unlikeAnyOther();
    this.ofValue.set(value, number);
    return number;
  }

  private operation({ operator, type }: Operation, parts: number[]): number {
    const mirrored = MIRRORED[operator];
    const label = `${mirrored ?? operator} ${type}`;
    if (operator === '=' || operator === '!=') return this.bag(label, parts);
    if (!ASSOCIATIVE.includes(operator)) return this.list(label, mirrored ? parts.reverse() : parts);
    const flat = parts.flatMap((part) => {
      const inner = this.all[part];
      return inner.label === label && inner.parts.length < MAX_FLATTENED ? inner.parts : [part];
    });
    if (operator === 'add' || operator === 'multiply') return this.bag(label, flat);
    return this.bag(label, [...new Set(operator === 'and' ? this.withJointEqualities(flat) : flat)]);
  }

  /** Makes `a=b & b=c` one term that says of three variables that they are equal. */
  private withJointEqualities(conjuncts: readonly number[]): number[] {
    const isWhole = (part: number): boolean => (this.variables.at(part)?.type ?? 'real') !== 'real';
    const others: number[] = [];
    const equals = new Map<number, Set<number>>();
    for (const conjunct of conjuncts) {
      const { label, parts } = this.all[conjunct];
      if (label !== EQUAL || !parts.every(isWhole)) {
        others.push(conjunct);
        continue;
      }
      const joint = new Set(parts.flatMap((variable) => [...(equals.get(variable) ?? [variable])]));
      for (const variable of joint) equals.set(variable, joint);
    }
    return [...others, ...[...new Set(equals.values())].map((joint) => this.bag(EQUAL, [...joint]))];
  }
}

function ascending(parts: readonly number[]): number[] {
  return parts.toSorted((a, b) => a - b);
}

function keyOf(label: string, parts: readonly number[]): string {
  return `${label}(${parts.join()}`;
}
