import { InputError, type Assignment, type Model, type Reward } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { describeValue, maskOf, readField, writeField } from '../layout.ts';
import { drawnFrom, variablesOf } from '../walk.ts';
import { numeral, type ExpressionCompiler } from './expressions.ts';

function assignmentsOf(model: Model): Assignment[] {
  return model.automata.flatMap(({ commands }) =>
    commands.flatMap(({ destinations }) => destinations.flatMap(({ assignments }) => assignments)),
  );
}

/** The transient variables on which the next state or one of the rewards depends. */
export function liveTransients(model: Model, rewards: readonly Reward[]): Set<number> {
  const live = new Set<number>();
  if (!model.variables.some(({ isTransient }) => isTransient)) return live;
  const need = (read: Set<number>): void =>
    read.forEach((variable) => model.variables[variable].isTransient && live.add(variable));
  for (const { guard, value } of rewards.flatMap(({ items }) => items)) {
    need(variablesOf(guard));
    need(variablesOf(value));
  }
  // An assignment reads only what was written before it, so one pass from the last to the first finds them all.
  for (const { targets, selector, value, draw } of assignmentsOf(model)
    .reverse()
    .sort((a, b) => b.level - a.level)) {
    if (!targets.some((target) => !model.variables[target].isTransient || live.has(target))) continue;
    need(variablesOf(value));
    if (selector) need(variablesOf(selector));
    if (draw) need(drawnFrom(draw));
  }
  return live;
}

/** The variables that two assignments of one step and level might both write. */
export function contestedVariables(model: Model): Set<number> {
  const contested = new Set<number>();
  const note = (written: Map<string, number>, into: Set<string>): void =>
    written.forEach((variable, key) => (into.has(key) ? contested.add(variable) : into.add(key)));
  const joint = model.synchronisations.filter(({ participants }) => participants.length > 1);
  /** By automaton and action, what the commands write that take part in a joint step. */
  const writtenBy = model.automata.map(() => new Map<string, Map<string, number>>());
  for (const { participants } of joint) {
    for (const { automaton, action } of participants) writtenBy[automaton].set(action, new Map());
  }
  model.automata.forEach(({ commands }, automaton) => {
    for (const { action, destinations } of commands) {
      const written = writtenBy[automaton].get(action);
      for (const { assignments } of destinations) {
        if (!written && assignments.length < 2) continue;
        const seen = new Set<string>();
        for (const { targets, level } of assignments) {
          const own = new Map(targets.map((target) => [`${target} ${level}`, target]));
          note(own, seen);
          own.forEach((variable, key) => written?.set(key, variable));
        }
      }
    }
  });
  for (const { participants } of joint) {
    const seen = new Set<string>();
    for (const { automaton, action } of participants)
      note(writtenBy[automaton].get(action) ?? new Map<string, number>(), seen);
  }
  return contested;
}

/** The way to compile simultaneous assignments into a function that writes the packed words at its offset. */
export function assignmentCompiler(
  compiler: ExpressionCompiler,
  words: Int32Array,
): (assignments: readonly Assignment[]) => string {
  const { program, layout } = compiler;
  const checked: Assignment[] = [];
  const store = checkedStore(compiler, checked, words);
  return (assignments) => {
    /** By word, the bits that constants set, all at once. */
    const constants = new Map<number, { mask: number; bits: number }>();
    const statements = assignments.flatMap((assignment) => {
      const { targets, selector, value } = assignment;
      const variable = layout.variables[targets[0]];
      const code = variable.type === 'real' ? { text: compiler.index(value) } : compiler.integer(value);
      const call = (): string => `${program.bind(store)}(${checked.push(assignment) - 1},o`;
      if (selector || !('range' in code) || layout.claims.has(targets[0])) {
        return `${call()},${selector ? compiler.integer(selector).text : 0},+${code.text});`;
      }
      const field = layout.field(targets[0]);
      if (
        value.kind === 'literal' &&
        code.range.lowest >= field.lowest &&
        code.range.highest <= field.highest
      ) {
        const { mask = 0, bits = 0 } = constants.get(field.word) ?? {};
        const own = (code.range.lowest - field.lowest) << field.shift;
        constants.set(field.word, { mask: mask | (maskOf(field) << field.shift), bits: bits | own });
        return [];
      }
      const word = `${program.bind(words)}[o+${field.word}]`;
      const write = `${word}=${word}&${~(maskOf(field) << field.shift)}|(x-${numeral(field.lowest)})<<${field.shift};`;
      if (code.range.lowest >= field.lowest && code.range.highest <= field.highest)
        return `x=+${code.text};${write}`;
      return `x=+${code.text};if(x>=${field.lowest}&&x<=${field.highest})${write}else ${call()},0,x);`;
    });
    for (const [index, { mask, bits }] of constants) {
      const word = `${program.bind(words)}[o+${index}]`;
      statements.push(`${word}=${word}&${~mask}|${bits};`);
    }
    return program.define(program.sequence(statements));
  };
}

/** The general way to assign, with every check, for what the inline code leaves aside. */
function checkedStore(
  compiler: ExpressionCompiler,
  assignments: readonly Assignment[],
  words: Int32Array,
): (assignment: number, offset: number, position: number, value: number) => void {
  const { layout } = compiler;
  return (assignment, offset, position, value) => {
    const { targets, value: expression, at } = assignments[assignment];
    if (!(position >= 0 && position < targets.length)) {
      throw InputError.of(
        'range',
        `the index ${position} is outside the array, which has ${targets.length} elements`,
        at,
      );
    }
    const target = targets[position];
    const field = layout.fields[target];
    if (!field) return;
    const { name, type, lowest, highest } = layout.variables[target];
    const isInside =
      type === 'real'
        ? isWithin(layout.table.values[value], lowest, highest)
        : value >= field.lowest && value <= field.highest;
    if (!isInside) {
      const shown = describeValue(compiler.interpret(expression));
      if (type !== 'real' && value >= lowest && value <= highest) {
        throw InputError.of(
          'limit',
          `${name} would become ${shown}, but a variable holds 32 bits at most`,
          at,
        );
      }
      throw InputError.of(
        'range',
        `${name} would become ${shown}, outside its range ${lowest}..${highest}`,
        at,
        { isImprecise: type === 'real' && !layout.table.values[value].isExact },
      );
    }
    const claim = layout.claims.get(target);
    if (claim) {
      if (readField(words, offset, claim) && readField(words, offset, field) !== value) {
        throw InputError.of('model', `${name} is given two different values in one step`, at);
      }
      writeField(words, offset, claim, 1);
    }
    writeField(words, offset, field, value);
  };
}

function isWithin(value: Interval, lowest: number, highest: number): boolean {
  if (lowest === -Infinity && highest === Infinity) return true;
  const range = Interval.between(Rational.fromNumber(lowest), Rational.fromNumber(highest));
  return range.contains(value.lower) && range.contains(value.upper);
}
