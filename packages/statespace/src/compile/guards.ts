import type { Expression } from '@pincer/language';
import type { Layout } from '../layout.ts';
import { toInteger } from '../ranges.ts';
import { conjunctsOf, junction } from '../walk.ts';
import { numeral, type ExpressionCompiler } from './expressions.ts';
import { MAX_CODE_LENGTH } from './program.ts';

/** It says that this variable has this value. */
interface Test {
  readonly variable: number;
  readonly value: number;
}

const MAX_SWITCH_DEPTH = 6;
const MAX_SWITCHES = 64;
/** A variable with more cases is looked up in a table. */
const MAX_CASES = 256;
/** In a model of more commands all are, as code with a `switch` has no template; and a few guards are just tried. */
const MANY_COMMANDS = 3000;
const FEW_GUARDS = 4;

function testOf(node: Expression, layout: Layout): Test | undefined {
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
}

/**
 * Compiles guards into one function that lists the enabled commands in `enabled`, from index 1, with their
 * count at index 0. Guards that fix a variable's value are reached through a switch on it, so that a state
 * pays only for the commands that could apply. The commands of each automaton are dispatched by themselves.
 */
export function compileGuards(
  compiler: ExpressionCompiler,
  automata: readonly (readonly number[])[],
  guardOf: (command: number) => Expression,
  enabled: Int32Array,
): string {
  const { program, layout } = compiler;
  const list = program.bind(enabled);
  const isLarge = enabled.length > MANY_COMMANDS;
  /** What the switches around the code at hand have found. */
  const known: Test[] = [];

  const openParts = (command: number): Expression[] =>
    conjunctsOf(guardOf(command)).filter((part) => {
      const test = testOf(part, layout);
      return (
        !test || !known.some(({ variable, value }) => variable === test.variable && value === test.value)
      );
    });
  const openTests = (command: number): Test[] =>
    openParts(command).flatMap((part) => testOf(part, layout) ?? []);

  /** The variable whose value the most guards fix, if at least two do. */
  function mostTested(commands: readonly number[]): number | undefined {
    if (commands.length < 2 || (isLarge && commands.length <= FEW_GUARDS)) return undefined;
    const counts = new Map<number, number>();
    let best: number | undefined;
    let most = 1;
    for (const command of commands) {
      for (const { variable } of openTests(command)) {
        const count = (counts.get(variable) ?? 0) + 1;
        counts.set(variable, count);
        if (count > most) [best, most] = [variable, count];
      }
    }
    return best;
  }

  /** The commands that ask each value of the variable, by the value. Those that ask none are added to `others`. */
  function* split(
    commands: readonly number[],
    variable: number,
    others: number[],
  ): Generator<[number, number[]]> {
    const values = Float64Array.from(
      commands,
      (command) => openTests(command).find((test) => test.variable === variable)?.value ?? Infinity,
    );
    const order = Array.from(commands.keys()).sort(
      (a, b) => Number(values[a] > values[b]) - Number(values[a] < values[b]),
    );
    for (let start = 0, end = 0; start < order.length; start = end) {
      const value = values[order[start]];
      while (end < order.length && values[order[end]] === value) end++;
      const group = order.slice(start, end).map((index) => commands[index]);
      if (value < Infinity) yield [value, group];
      else for (const command of group) others.push(command);
    }
  }

  function branch(commands: readonly number[], variable: number, others: number[]): string {
    const bodies = new Map<number, string>();
    /** The number of a function to call, or the complement of a command that needs no further test. */
    const table = new Map<number, number>();
    const tabulate = (body: string, value: number) =>
      table.set(value, program.numberOf(program.define(body)));
    for (const [value, group] of split(commands, variable, others)) {
      known.push({ variable, value });
      if (!isLarge && bodies.size < MAX_CASES) bodies.set(value, program.sequence(statementsOf(group)));
      else if (group.length === 1 && openParts(group[0]).length === 0) table.set(value, ~group[0]);
      else tabulate(program.sequence(statementsOf(group)), value);
      known.pop();
    }
    const read = compiler.variable(variable);
    if (table.size > 0) {
      bodies.forEach(tabulate);
      return `x=${program.bind(table)}.get(${read});if(x>=0)${program.call('x')}else if(x<0)${list}[++${list}[0]]=~x;`;
    }
    const isLong = [...bodies.values()].reduce((length, body) => length + body.length, 0) > MAX_CODE_LENGTH;
    const arms = [...bodies].map(
      ([value, body]) => `case ${numeral(value)}:${isLong ? `${program.define(body)}(o);` : body}break;`,
    );
    return `switch(${read}){${arms.join('')}}`;
  }

  function* statementsOf(commands: readonly number[]): Generator<string> {
    let rest = commands;
    for (let switches = 0; known.length < MAX_SWITCH_DEPTH && switches < MAX_SWITCHES; switches++) {
      const variable = mostTested(rest);
      if (variable === undefined) break;
      const others: number[] = [];
      yield branch(rest, variable, others);
      rest = others;
    }
    if (rest.length <= MANY_COMMANDS) {
      for (const command of rest) yield plain(command);
      return;
    }
    // As functions of their own these share templates, which one long text could not.
    const numbers = rest.map((command) => program.numberOf(program.define(plain(command))));
    yield `for(y of ${program.bind(numbers)})${program.call('y')}`;
  }

  function plain(command: number): string {
    const parts = openParts(command);
    const test = parts.length > 0 ? `if(${compiler.integer(junction('and', parts, parts[0].at)).text})` : '';
    return `${test}${list}[++${list}[0]]=${command};`;
  }

  const statements = automata.map((commands) => program.sequence(statementsOf(commands)));
  return program.define(`${list}[0]=0;${program.sequence(statements)}`);
}
