import type { Type } from '../expression.ts';
import { InputError } from '../source.ts';
import type { StateTable, Tabulation } from '../table.ts';
import { commandOf, type CommandSyntax, type ModelSyntax, type VariableSyntax } from './declaration.ts';
import { booleanLiteral, integerLiteral, type Term } from './term.ts';

/** Up to so many choices, each has a command that points to its line. Beyond that each action has one. */
const MOST_PLACED = 20_000;
/** The name that PRISM gives the number of a state, if that is all there is. */
const INDEX = 'x';

/**
 * Declares what properties can speak of. Labels and rewards are variables too, which the table gives their values:
 * their names cannot be written, and they are not shown.
 */
export function syntaxOfTable(table: StateTable): ModelSyntax {
  const { type, states, at } = table;
  const variables: VariableSyntax[] = [];
  const columns: Tabulation['columns'][number][] = [];
  const declare = (name: string, base: Type, column: (typeof columns)[number], isTabled: boolean): Term => {
    const [lowest, highest] = base === 'int' ? rangeOf(column.values) : [0, 0];
    if (highest - lowest >= 2 ** 32) throw InputError.of('limit', `${name} takes more than 32 bits`, at);
    const range = base === 'int' && {
      lowest: integerLiteral(lowest, at),
      highest: integerLiteral(highest, at),
    };
    const initial = base === 'bool' ? booleanLiteral(false, at) : integerLiteral(lowest, at);
    variables.push({ name, type: { base, ...range }, initial, isTransient: false, isTabled, at });
    columns.push(column);
    return { kind: 'name', name, at };
  };
  const hidden = (base: Type, values: ArrayLike<number>, isByBranch?: true): Term =>
    declare(`#${variables.length}`, base, { values, isByBranch }, true);

  const numbering = new Uint32Array(states).map((_, state) => state);
  if (table.variables.length > 0) hidden('int', numbering);
  else declare(INDEX, 'int', { values: numbering }, false);
  for (const { name, type, values } of table.variables) declare(name, type, { values }, false);
  const labels = table.labels.flatMap(({ name, holds }) =>
    name === 'deadlock' ? [] : { name, value: hidden('bool', holds), at },
  );
  const guard = booleanLiteral(true, at);
  const rewards = table.rewards.map(({ name, ofStates, ofBranches }) => ({
    name,
    items: [
      ...(ofStates ? [{ guard, value: hidden('real', ofStates), at }] : []),
      ...(ofBranches ? [{ guard, value: hidden('real', ofBranches, true), isOfBranches: true, at }] : []),
    ],
    at,
  }));
  const { commands, command } = commandsOf(table);
  const deadlocks = table.labels.find(({ name }) => name === 'deadlock')?.holds;
  const parts = {
    functions: [],
    variables: [],
    locations: [{ name: '', transientValues: [], at }],
    initialLocations: [0],
  };
  return {
    language: 'prism',
    type,
    variables,
    labels,
    rewards,
    at,
    constants: [],
    formulas: [],
    functions: [],
    properties: [],
    doubtful: new Set(),
    synchronisations: [],
    automata: [{ name: 'table', ...parts, commands, at }],
    tabulation: { table, index: 0, columns, command, deadlocks },
  };
}

function rangeOf(values: ArrayLike<number>): [number, number] {
  let [lowest, highest] = [values[0], values[0]];
  for (let index = 1; index < values.length; index++) {
    lowest = Math.min(lowest, values[index]);
    highest = Math.max(highest, values[index]);
  }
  return [lowest, highest];
}

function commandsOf({ action, actions, races, line, at: start }: StateTable): {
  commands: CommandSyntax[];
  command: Uint32Array;
} {
  const commands: CommandSyntax[] = [];
  const known = new Map<number, number>();
  const guard = booleanLiteral(false, start);
  const command = action.map((own, choice) => {
    const key = line && action.length <= MOST_PLACED ? choice : 2 * own + races[choice];
    if (!known.has(key)) {
      const at = line ? { ...start, line: line[choice], endLine: line[choice] + 1 } : start;
      const body = { guard, rate: races[choice] ? ('destinations' as const) : undefined, destinations: [] };
      known.set(key, commands.push(commandOf(0, actions[own], body, at)) - 1);
    }
    return known.get(key) as number;
  });
  return { commands, command };
}
