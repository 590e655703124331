import { InputError, type Assignment, type Model, type Reward } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { describeValue, readField, writeField } from '../layout.ts';
import {
  add,
  and,
  below,
  drop,
  either,
  int,
  narrowUnsigned,
  onWide,
  subtract,
  wide,
  widen,
  WORD,
  ZERO,
} from '../machine/instructions.ts';
import type { Code } from '../machine/instructions.ts';
import { parameter, SOURCE, TARGET, WIDE, X } from '../machine/program.ts';
import type { Range } from '../ranges.ts';
import { drawnFrom, variablesOf } from '../walk.ts';
import type { ExpressionCompiler } from './expressions.ts';
import { isWide, Pattern } from './fields.ts';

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

/** Simultaneous assignments: the constants that they set, and code for the others. */
export interface Effect {
  readonly constants: Pattern;
  /** For a routine that reads at `SOURCE` and changes the words at `TARGET`. */
  readonly code: Code;
}

const widened = ({ code, range }: { code: Code; range: Range }): Code => (isWide(range) ? code : widen(code));

/** The way to compile simultaneous assignments. Constants beyond the first `words` words are set by the code. */
export function assignmentCompiler(
  compiler: ExpressionCompiler,
  words: number,
): (assignments: readonly Assignment[]) => Effect {
  const { program, layout, fields } = compiler;
  const checked: Assignment[] = [];
  const task = int(program.task(checkedStore(compiler, checked)));

  function storeChecked(assignment: Assignment, value: Code): Code {
    const { selector } = assignment;
    const given = [parameter(checked.push(assignment) - 1), SOURCE.value, TARGET.value].map(widen);
    const position = selector ? widened(compiler.integer(selector)) : widen(ZERO);
    return drop(program.askWide(task, ...given, position, value));
  }

  function statementOf(assignment: Assignment, constants: Pattern): Code {
    const { targets, selector, value } = assignment;
    const { type, lowest, highest } = layout.variables[targets[0]];
    const isReal = type === 'real';
    if (selector || layout.claims.has(targets[0]) || (isReal && (lowest > -Infinity || highest < Infinity)))
      return storeChecked(
        assignment,
        isReal ? widen(compiler.index(value)) : widened(compiler.integer(value)),
      );
    const field = layout.field(targets[0]);
    if (value.kind === 'literal') {
      const stored = layout.encode(targets[0], value.value);
      if (stored >= field.lowest && stored <= field.highest) {
        constants.fix(field, stored);
        return '';
      }
    }
    if (isReal) return fields.putBits(field, compiler.index(value));
    const term = compiler.integer(value);
    if (isWide(term.range) || isWide(field)) {
      const [from, to] = [field.lowest, field.highest].map(wide);
      const isInside = and(onWide.atLeast(WIDE.value, from), onWide.atMost(WIDE.value, to));
      const put = fields.putBits(field, narrowUnsigned(onWide.subtract(WIDE.value, from)));
      return WIDE.set(widened(term)) + either(isInside, put, storeChecked(assignment, WIDE.value));
    }
    const bits = field.lowest === 0 ? term.code : subtract(term.code, program.constant(field.lowest));
    if (term.range.lowest >= field.lowest && term.range.highest <= field.highest)
      return fields.putBits(field, bits);
    // Without a sign, the bits of a value below the range are above it.
    const isOutside = below(program.constant(field.highest - field.lowest), X.value);
    const refuse = storeChecked(assignment, widen(add(X.value, program.constant(field.lowest))));
    return X.set(bits) + either(isOutside, refuse, fields.putBits(field, X.value));
  }

  return (assignments) => {
    const constants = new Pattern();
    const statements = assignments.map((assignment) => statementOf(assignment, constants));
    for (const [word, { mask, bits }] of constants)
      if (word >= words) statements.push(fields.change(word, parameter(~mask), parameter(bits)));
    return { constants, code: program.sequence(statements) };
  };
}

/** The general way to assign, with every check, for what the inline code leaves aside. */
function checkedStore(
  compiler: ExpressionCompiler,
  assignments: readonly Assignment[],
): (assignment: number, from: number, to: number, position: number, value: number) => void {
  const { layout, program } = compiler;
  return (assignment, from, to, position, value) => {
    const [words, offset] = [program.words, to / WORD];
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
      const shown = describeValue(compiler.interpret(expression, from));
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
