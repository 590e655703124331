import type { Expression } from '@pincer/language';
import { toInteger } from '../ranges.ts';
import { conjunctsOf, junction } from '../walk.ts';
import { numeral, type ExpressionCompiler } from './expressions.ts';
import { MAX_CODE_LENGTH } from './program.ts';

interface Candidate {
  readonly command: number;
  readonly conjuncts: readonly Conjunct[];
}

interface Conjunct {
  readonly expression: Expression;
  /** Set if it says that this variable has this value. */
  readonly test?: { readonly variable: number; readonly value: number };
}

const MAX_SWITCH_DEPTH = 6;
const MAX_SWITCHES = 64;

/**
 * Compiles guards into one function that lists the enabled commands in `enabled`, from index 1, with their
 * count at index 0. Guards that fix a variable's value are reached through a switch on it, so that a state
 * pays only for the commands that could apply. Each inner list is dispatched by itself.
 */
export function compileGuards(
  compiler: ExpressionCompiler,
  automata: readonly (readonly { command: number; guard: Expression }[])[],
  enabled: Int32Array,
): string {
  const { program, layout } = compiler;
  const list = program.bind(enabled);

  const testOf = (node: Expression): Conjunct['test'] => {
    if (node.kind === 'variable') return { variable: node.variable, value: 1 };
    if (node.kind !== 'operation') return undefined;
    const [first, second] = node.operands;
    if (node.operator === 'not' && first.kind === 'variable') return { variable: first.variable, value: 0 };
    if (node.operator !== '=') return undefined;
    const [read, constant] = first.kind === 'variable' ? [first, second] : [second, first];
    if (read.kind !== 'variable' || constant.kind !== 'literal') return undefined;
    const value = toInteger(constant.value);
    const isPlain = layout.variables[read.variable].type !== 'real' && !Number.isNaN(value);
    return isPlain ? { variable: read.variable, value } : undefined;
  };

  const plain = ({ command, conjuncts }: Candidate): string => {
    const parts = conjuncts.map(({ expression }) => expression);
    const test = parts.length > 0 ? `if(${compiler.integer(junction('and', parts, parts[0].at)).text})` : '';
    return `${test}${list}[++${list}[0]]=${command};`;
  };

  const dispatch = (candidates: readonly Candidate[], depth: number): string => {
    const statements: string[] = [];
    let rest = candidates;
    while (depth < MAX_SWITCH_DEPTH && statements.length < MAX_SWITCHES) {
      const variable = mostTested(rest);
      if (variable === undefined) break;
      const { cases, others } = split(rest, variable);
      let bodies = [...cases].map(([value, group]) => ({ value, body: dispatch(group, depth + 1) }));
      if (bodies.reduce((length, { body }) => length + body.length, 0) > MAX_CODE_LENGTH) {
        bodies = bodies.map(({ value, body }) => ({ value, body: `${program.define(body)}(o);` }));
      }
      const arms = bodies.map(({ value, body }) => `case ${numeral(value)}:${body}break;`);
      statements.push(`switch(${compiler.variable(variable)}){${arms.join('')}}`);
      rest = others;
    }
    return program.sequence([...statements, ...rest.map(plain)]);
  };

  const statements = automata.map((commands) =>
    dispatch(
      commands.map(({ command, guard }) => ({
        command,
        conjuncts: conjunctsOf(guard).map((expression) => ({ expression, test: testOf(expression) })),
      })),
      0,
    ),
  );
  return program.define(`${list}[0]=0;${program.sequence(statements)}`);
}

/** The variable whose value the most guards fix, if at least two do. */
function mostTested(candidates: readonly Candidate[]): number | undefined {
  const counts = new Map<number, number>();
  let best: number | undefined;
  let most = 1;
  for (const { conjuncts } of candidates) {
    for (const { test } of conjuncts) {
      if (!test) continue;
      const count = (counts.get(test.variable) ?? 0) + 1;
      counts.set(test.variable, count);
      if (count > most) [best, most] = [test.variable, count];
    }
  }
  return best;
}

/** Groups the candidates by the value that they ask of the variable, and takes that test out of them. */
function split(
  candidates: readonly Candidate[],
  variable: number,
): { cases: Map<number, Candidate[]>; others: Candidate[] } {
  const cases = new Map<number, Candidate[]>();
  const others: Candidate[] = [];
  for (const candidate of candidates) {
    const found = candidate.conjuncts.find(({ test }) => test?.variable === variable);
    if (!found?.test) {
      others.push(candidate);
      continue;
    }
    const group = cases.get(found.test.value) ?? [];
    cases.set(found.test.value, group);
    group.push({ ...candidate, conjuncts: candidate.conjuncts.filter((conjunct) => conjunct !== found) });
  }
  return { cases, others };
}
