import {
  absorbsInfinity,
  type Expression,
  type Literal,
  type Operation,
  type Variable,
} from '@pincer/language';
import { Rational } from '@pincer/numeric';
import { possibleCases } from '../initial/hulls.ts';
import { storedRange } from '../layout.ts';
import { isSafe, operationRange, toInteger, type Range } from '../ranges.ts';
import { postorder } from '../walk.ts';
import { Fold } from './fold.ts';

/** A set of variables, a bit for each. */
export type Variables = bigint;

export function only(variable: number): Variables {
  return 1n << BigInt(variable);
}

export function union(sets: readonly Variables[]): Variables {
  return sets.reduce((all, set) => all | set, 0n);
}

export function members(set: Variables): number[] {
  return [...set.toString(2)].reverse().flatMap((bit, variable) => (bit === '1' ? [variable] : []));
}

export function soleMember(set: Variables): number | undefined {
  return set && !(set & (set - 1n)) ? set.toString(2).length - 1 : undefined;
}

interface Fact {
  readonly reads: Variables;
  /** Present only if the expression surely has a value, and that is a Boolean or a safe integer. */
  readonly range?: Range;
  readonly mayBeInfinite?: boolean;
}

/** A range for each of some variables. */
export type Box = ReadonlyMap<number, Range>;

/** A box in which each of some conditions is true throughout or false throughout. */
export interface Piece {
  readonly box: Box;
  readonly holds: readonly boolean[];
}

const MAX_HALVINGS = 256;

/** What holds of expressions in every valuation within the variables' ranges, reachable or not. */
export class Facts {
  /** Whether an expression seen so far may count a division by zero as ±∞, which is worth a warning. */
  mayAbsorbInfinity = false;
  private readonly known: Fold<Fact>;

  constructor(readonly variables: readonly Variable[]) {
    const ofVariable = variables.map((_, variable) => ({
      reads: only(variable),
      range: this.rangeOfVariable(variable),
    }));
    this.known = new Fold<Fact>(
      (leaf) => (leaf.kind === 'variable' ? ofVariable[leaf.variable] : ofLiteral(leaf)),
      (node, operands) => this.ofOperation(node, operands),
    );
  }

  reads(expression: Expression): Variables {
    return this.known.of(expression).reads;
  }

  /** Undefined if the expression may have no value, or a fraction. */
  range(expression: Expression): Range | undefined {
    return this.known.of(expression).range;
  }

  rangeOfVariable(variable: number): Range | undefined {
    const declared = this.variables[variable];
    return declared.type === 'real' ? undefined : storedRange(declared);
  }

  /** As `range`, while some variables stay within narrower bounds. */
  rangeWhere(expression: Expression, box: Box): Range | undefined {
    if (expression.kind === 'literal') return this.range(expression);
    const bounded = union([...box.keys()].map(only));
    const narrowed = new Map<Expression, Range | undefined>();
    const rangeOf = (node: Expression) => (narrowed.has(node) ? narrowed.get(node) : this.range(node));
    for (const node of postorder(expression, { has: (node) => !(this.reads(node) & bounded) })) {
      if (node.kind === 'variable') narrowed.set(node, box.get(node.variable));
      else if (node.kind === 'operation') narrowed.set(node, sureRange(node, node.operands.map(rangeOf)));
    }
    return rangeOf(expression);
  }

  /** Cuts the ranges of the variables that conditions read into pieces that decide them. Undefined if that takes too many. */
  pieces(conditions: readonly Expression[]): Piece[] | undefined {
    const read = members(union(conditions.map((condition) => this.reads(condition))));
    const open: Box[] = [new Map(read.map((variable) => [variable, storedRange(this.variables[variable])]))];
    const pieces: Piece[] = [];
    for (let box = open.pop(), halvings = 0; box; box = open.pop()) {
      const ranges = conditions.map((condition) => this.rangeWhere(condition, box));
      const undecided = conditions.find((_, index) => !ranges[index] || widthOf(ranges[index]) > 0);
      if (!undecided) {
        pieces.push({ box, holds: ranges.map((range) => range?.lowest === 1) });
        continue;
      }
      // The narrowest variable goes first, as it is the likeliest to say which of the others count.
      const narrowest = [...box]
        .filter(([variable, range]) => widthOf(range) > 0 && this.reads(undecided) & only(variable))
        .sort((a, b) => widthOf(a[1]) - widthOf(b[1]))
        .at(0);
      if (!narrowest || ++halvings > MAX_HALVINGS) return undefined;
      const [variable, { lowest, highest }] = narrowest;
      const middle = lowest + Math.floor((highest - lowest) / 2);
      open.push(
        new Map(box).set(variable, { lowest: middle + 1, highest }),
        new Map(box).set(variable, { lowest, highest: middle }),
      );
    }
    return pieces;
  }

  private ofOperation(node: Operation, operands: readonly Fact[]): Fact {
    const hasInfinite = operands.some(({ mayBeInfinite }) => mayBeInfinite);
    this.mayAbsorbInfinity ||= hasInfinite && absorbsInfinity(node.operator);
    return {
      reads: union(operands.map(({ reads }) => reads)),
      range: sureRange(
        node,
        operands.map(({ range }) => range),
      ),
      mayBeInfinite:
        node.type === 'real' &&
        (hasInfinite || (node.operator === 'divide' && this.mayBeZero(node.operands[1]))),
    };
  }

  private mayBeZero(divisor: Expression): boolean {
    if (divisor.kind === 'literal' && typeof divisor.value !== 'boolean')
      return divisor.value.contains(Rational.ZERO);
    const range = this.range(divisor);
    return !range || (range.lowest <= 0 && range.highest >= 0);
  }
}

function ofLiteral({ value }: Literal): Fact {
  const integer = toInteger(value);
  return { reads: 0n, range: Number.isNaN(integer) ? undefined : { lowest: integer, highest: integer } };
}

function widthOf({ lowest, highest }: Range): number {
  return highest - lowest;
}

export function isWithin(inner: Range | undefined, outer: Range | undefined): boolean {
  return (
    inner !== undefined &&
    outer !== undefined &&
    inner.lowest >= outer.lowest &&
    inner.highest <= outer.highest
  );
}

/** The range of an operation that has a value for all operands within theirs. */
function sureRange({ operator }: Operation, operands: readonly (Range | undefined)[]): Range | undefined {
  if (operands.length === 0 || !operands.every((operand) => operand !== undefined)) return undefined;
  if (operator === 'mod' && operands[1].lowest <= 0) return undefined;
  if (operator === 'select' && !isWithin(operands[0], { lowest: 0, highest: operands.length - 2 }))
    return undefined;
  const range =
    operator === 'if'
      ? operationRange('select', [operands[0], ...possibleCases(operands).map((index) => operands[index])])
      : operationRange(operator, operands);
  return range && isSafe(range) ? range : undefined;
}
