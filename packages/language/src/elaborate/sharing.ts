import type { Expression, Literal, Operation, Operator, Value } from '../expression.ts';
import type { Assignment, Command, Destination, Variable } from '../model.ts';
import type { Span } from '../source.ts';
import { sizeOf } from './item.ts';

/** On integers and Booleans these always have a value. */
const TOTAL: ReadonlySet<Operator> = new Set([
  '<',
  '<=',
  '>',
  '>=',
  '=',
  '!=',
  'not',
  'and',
  'or',
  'if',
  'negate',
  'add',
  'subtract',
  'min',
  'max',
] as const);

function toNumber(value: Value): number {
  return Number(typeof value === 'boolean' ? value : value.lower.numerator);
}

function isTotal({ operator, operands }: Operation): boolean {
  return TOTAL.has(operator) && operands.every(({ type }) => type !== 'real');
}

/** A larger expression is left as it is, which bounds the recursion and keeps a formula's nodes shared. */
const LARGEST = 200;

/** The table is emptied at this size, or it would take what it saves. What is common comes back at once. */
const MOST_ENTRIES = 1024;

/**
 * Lets the commands of a large model share their equal parts. A shared part has the place of its first use, so only
 * those are shared that no message can ever point at.
 */
export class Sharing {
  private readonly integers = new Map<number, Literal>();
  private known = new Map<string, object>();
  /** The shared parts, each with a number that stands for it in keys. */
  private ids = new Map<object, number>();
  private readonly targets = new Map<number, readonly number[]>();

  private at?: Span;

  constructor(
    private readonly variables: readonly Variable[],
    private readonly mayClash: boolean,
  ) {}

  command(command: Command): Command {
    // A map that is cleared stays linked to its old entries, which then outlive the collector's quick passes.
    if (this.ids.size > MOST_ENTRIES)
      [this.known, this.ids] = [new Map<string, object>(), new Map<object, number>()];
    this.at = command.at;
    const destinations = command.destinations.map((destination) => this.destination(destination));
    const { action, weight, rate, at } = command;
    const guard = this.expression(command.guard);
    if (rate) return { action, guard, rate, destinations, at };
    return weight ? { action, guard, weight, destinations, at } : { action, guard, destinations, at };
  }

  private shared<Part extends object>(kind: string, parts: readonly object[], part: Part): Part {
    const ids = parts.map((inner) => this.ids.get(inner));
    if (ids.includes(undefined)) return part;
    const key = `${kind} ${ids.join()}`;
    const known = (this.known.get(key) ?? part) as Part;
    this.known.set(key, known);
    return this.numbered(known);
  }

  /** A literal that needs no place of its own takes the command's. */
  private placed({ kind, type, value, at }: Literal): Literal {
    return { kind, type, value, at: this.at ?? at };
  }

  private numbered<Part extends object>(part: Part): Part {
    if (!this.ids.has(part)) this.ids.set(part, this.ids.size);
    return part;
  }

  private destination({ probability: given, assignments: written }: Destination): Destination {
    const parts = written.map((assignment) => this.assignment(assignment));
    const assignments = this.shared('all', parts, parts);
    const isPositive =
      given.kind === 'literal' && typeof given.value !== 'boolean' && given.value.lower.sign > 0;
    const probability = isPositive ? this.expression(given) : this.withSharedOperands(given, false);
    return this.shared('destination', [probability, assignments], { probability, assignments });
  }

  private assignment(assignment: Assignment): Assignment {
    const {
      targets: [target],
      selector,
      draw,
      level,
      at,
    } = assignment;
    const variable = this.variables.at(target);
    if (selector || draw || !variable || variable.isClock) return assignment;
    const targets = this.targets.get(target) ?? assignment.targets;
    this.targets.set(target, targets);
    const value = this.expression(assignment.value);
    const number = value.kind === 'literal' && variable.type !== 'real' ? toNumber(value.value) : NaN;
    // An assignment is blamed for leaving the range or 32 bits, and for a clash with another.
    const isSafe =
      !this.mayClash &&
      number >= variable.lowest &&
      number <= variable.highest &&
      variable.highest - variable.lowest < 2 ** 32;
    if (!isSafe) return { targets, value, level, at };
    return this.shared(`assign ${target} ${level}`, [value], { targets, value, level, at: this.at ?? at });
  }

  private withSharedOperands(node: Expression, isBlameless: boolean): Expression {
    if (node.kind !== 'operation' || sizeOf(node) > LARGEST) return node;
    // The bound of a clock may be refused.
    if (
      node.operands.some(
        (operand) => operand.kind === 'variable' && this.variables[operand.variable]?.isClock,
      )
    )
      return node;
    const operands = node.operands.map((operand) => this.expression(operand));
    const { kind, type, operator, size, fault, enclosureBits, at } = node;
    if (fault ?? enclosureBits) return { ...node, operands };
    return { kind, type, operator, operands, size, at: isBlameless && isTotal(node) ? (this.at ?? at) : at };
  }

  private expression(node: Expression): Expression {
    if (node.kind === 'variable') {
      return this.variables[node.variable]?.isClock ? node : this.shared(`#${node.variable}`, [], node);
    }
    if (node.kind === 'operation') {
      const rebuilt = this.withSharedOperands(node, true);
      const isShared = rebuilt.kind === 'operation' && rebuilt !== node && isTotal(node);
      return isShared ? this.shared(`${node.operator} ${node.type}`, rebuilt.operands, rebuilt) : rebuilt;
    }
    const { value, type } = node;
    const integer = type === 'int' ? toNumber(value) : NaN;
    if (!Number.isSafeInteger(integer))
      return this.shared(`${type} ${value.toString()}`, [], this.placed(node));
    const known = this.integers.get(integer) ?? this.placed(node);
    this.integers.set(integer, known);
    return this.numbered(known);
  }
}
