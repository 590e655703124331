import type { Expression, Operation } from '@pincer/language';
import { postorder } from '../walk.ts';
import { ANYTHING, EITHER, holdsZero, hullOf, isPoint, meet, negated, operationHull } from './hulls.ts';
import { point, possibleCases, product, quotient, sum, type Hull } from './hulls.ts';

const OPPOSITE = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '=': '!=', '!=': '=' } as const;

/** A condition that narrows the values of its variables. It never rules out values that satisfy it. */
export class Constraint {
  readonly variables: readonly number[];
  /** Operands first. */
  private readonly nodes: readonly Expression[];
  private readonly operands: readonly (readonly number[])[];
  private readonly literals: readonly (Hull | undefined)[];

  constructor(readonly condition: Expression) {
    this.nodes = postorder(condition);
    const positions = new Map(this.nodes.map((node, position) => [node, position]));
    this.operands = this.nodes.map((node) =>
      node.kind === 'operation' ? node.operands.map((operand) => positions.get(operand) as number) : [],
    );
    this.literals = this.nodes.map((node) => (node.kind === 'literal' ? hullOf(node.value) : undefined));
    this.variables = [
      ...new Set(this.nodes.flatMap((node) => (node.kind === 'variable' ? [node.variable] : []))),
    ];
  }

  get size(): number {
    return this.nodes.length;
  }

  /**
   * Whether the condition holds everywhere in the box or nowhere. If neither is known, it passes what its truth
   * demands of each part down to the variables, and calls `narrow` for them.
   */
  revise(box: readonly Hull[], narrow: (variable: number, hull: Hull) => void): boolean | undefined {
    const { nodes, operands, literals } = this;
    const hulls: Hull[] = [];
    nodes.forEach((node, position) => {
      const hull =
        node.kind === 'operation'
          ? operationHull(
              node.operator,
              operands[position].map((operand) => hulls[operand]),
            )
          : node.kind === 'variable'
            ? box[node.variable]
            : literals[position];
      hulls.push(ofType(node, hull ?? ANYTHING));
    });
    const root = nodes.length - 1;
    if (isPoint(hulls[root])) return hulls[root].lowest === 1;

    // Only parts that must have a value are demanded anything of: not those that an `|` or `if` may skip.
    const demands = new Map([[root, point(1)]]);
    for (let position = root; position >= 0; position--) {
      const [node, demand] = [nodes[position], demands.get(position)];
      if (!demand) continue;
      const hull = ofType(node, meet(demand, hulls[position]));
      if (hull.lowest > hull.highest) return false;
      if (node.kind === 'variable') narrow(node.variable, hull);
      if (node.kind !== 'operation') continue;
      demandsOf(
        node,
        hull,
        operands[position].map((operand) => hulls[operand]),
      ).forEach((wanted, index) => {
        const operand = operands[position][index];
        if (wanted) demands.set(operand, meet(wanted, demands.get(operand) ?? ANYTHING));
      });
    }
    return undefined;
  }
}

function ofType({ type }: Expression, hull: Hull): Hull {
  if (type === 'real') return hull;
  const { lowest, highest } = type === 'bool' ? meet(hull, EITHER) : hull;
  return { lowest: Math.ceil(lowest), highest: Math.floor(highest) };
}

/** For each operand, the combination of all the others. */
function others(operands: readonly Hull[], combine: (a: Hull, b: Hull) => Hull, neutral: Hull): Hull[] {
  const after = [neutral];
  for (let index = operands.length - 1; index > 0; index--)
    after.push(combine(after[after.length - 1], operands[index]));
  let before = neutral;
  return operands.map((operand) => {
    const rest = combine(before, after.pop() as Hull);
    before = combine(before, operand);
    return rest;
  });
}

/** Where each operand must lie for the operation to have a value within `result`. */
function demandsOf(node: Operation, result: Hull, operands: readonly Hull[]): readonly (Hull | undefined)[] {
  const { operator } = node;
  const [a, b] = operands;
  switch (operator) {
    case '<':
    case '<=':
    case '>':
    case '>=':
    case '=':
    case '!=': {
      const areWhole = node.operands.every(({ type }) => type !== 'real');
      return isPoint(result)
        ? related(result.lowest === 1 ? operator : OPPOSITE[operator], a, b, areWhole)
        : [];
    }
    case 'not':
      return [{ lowest: 1 - result.highest, highest: 1 - result.lowest }];
    case 'and':
    case 'min':
      return belowAll(result, operands);
    case 'or':
    case 'max':
      return belowAll(negated(result), operands.map(negated)).map((hull) => hull && negated(hull));
    case 'if': {
      const cases = possibleCases(operands);
      return operands.map((_, index) => (cases.length === 1 && index === cases[0] ? result : undefined));
    }
    case 'select':
      return operands.map((_, index) =>
        isPoint(a) && index === a.lowest + 1 && index > 0 ? result : undefined,
      );
    case 'negate':
      return [negated(result)];
    case 'add':
      return others(operands, sum, point(0)).map((rest) => sum(result, negated(rest)));
    case 'subtract':
      return [sum(result, b), sum(a, negated(result))];
    case 'multiply':
      return others(operands, product, point(1)).map((rest) => quotient(result, rest));
    case 'divide':
      return holdsZero(b) || b.highest - b.lowest === Infinity ? [] : [product(result, b)];
    case 'abs':
      return [{ lowest: -result.highest, highest: result.highest }];
    case 'floor':
    case 'ceil':
    case 'round':
    case 'truncate':
      return [sum(result, { lowest: -1, highest: 1 })];
    default:
      return [];
  }
}

/**
 * For a minimum: no operand is below it, and if only one can be as low as it, that one is it. Of an `&` that may be
 * false this demands nothing, unless one operand alone can make it so.
 */
function belowAll(result: Hull, operands: readonly Hull[]): (Hull | undefined)[] {
  const isLow = ({ lowest }: Hull): boolean => lowest <= result.highest;
  const isAlone = operands.filter(isLow).length === 1;
  return operands.map((operand) => {
    if (isAlone && isLow(operand)) return result;
    return operand.lowest < result.lowest ? { lowest: result.lowest, highest: Infinity } : undefined;
  });
}

function related(relation: keyof typeof OPPOSITE, a: Hull, b: Hull, areWhole: boolean): readonly Hull[] {
  if (relation === '=') return [b, a];
  if (relation === '!=') return areWhole ? [without(a, b), without(b, a)] : [];
  if (relation === '>' || relation === '>=')
    return related(relation === '>' ? '<' : '<=', b, a, areWhole).toReversed();
  const gap = point(relation === '<' && areWhole ? 1 : 0);
  return [
    { lowest: -Infinity, highest: sum(b, negated(gap)).highest },
    { lowest: sum(a, gap).lowest, highest: Infinity },
  ];
}

/** The integers of a hull, less an end that is the one value of another. */
function without({ lowest, highest }: Hull, other: Hull): Hull {
  const trim = (end: number): number =>
    Number(isPoint(other) && other.lowest === end && Number.isSafeInteger(end));
  return { lowest: lowest + trim(lowest), highest: highest - trim(highest) };
}
