import type { Expression } from '@pincer/language';
import type { Layout } from '../layout.ts';
import {
  add,
  and,
  asLongAs,
  cases,
  drop,
  either,
  equal,
  increase,
  int,
  leave,
  load,
  multiply,
  record,
  shiftLeft,
  shiftRight,
  store,
  subtract,
  when,
  WORD,
  ZERO,
} from '../machine/instructions.ts';
import type { Code } from '../machine/instructions.ts';
import { invoke, MAX_CODE_LENGTH, parameter, SOURCE, TARGET, X, Y, type Family } from '../machine/program.ts';
import { conjunctsOf, fixedBy, junction } from '../walk.ts';
import { SHORT_CODE, type ExpressionCompiler } from './expressions.ts';
import { Pattern } from './fields.ts';

export interface Guard {
  readonly condition: Expression;
  /** What is listed if it holds. With 0 nothing is, and the guard is evaluated only for its faults. */
  readonly command: number;
}

/** It says that this variable has this value. */
interface Test {
  readonly variable: number;
  readonly value: number;
}

/** What is left of a guard within some switches. No two of its tests are of one variable. */
interface OpenGuard {
  readonly command: number;
  readonly tests: readonly Test[];
  readonly others?: Expression;
}

const MAX_SWITCH_DEPTH = 6;
const MAX_SWITCHES = 64;
/** Fewer guards are just tried, as the jump of a switch is hard to predict. */
const FEWEST_SWITCHED = 5;
/** A variable whose cases lie further apart is looked up in a hash table. */
const MAX_CASES = 128;
const CASE = record('bits', 'routine');
const HASH_FACTOR = 0x9e3779b1;

/** Only where the value is one that the variable's bits can hold. */
function testOf(node: Expression, layout: Layout): Test | undefined {
  const test = fixedBy(node);
  if (!test || layout.variables[test.variable].type === 'real') return undefined;
  const { lowest, highest } = layout.field(test.variable);
  return test.value >= lowest && test.value <= highest ? test : undefined;
}

function opened({ condition, command }: Guard, layout: Layout): OpenGuard {
  const [tests, others]: [Test[], Expression[]] = [[], []];
  const tested = new Set<number>();
  for (const part of conjunctsOf(condition)) {
    const test = testOf(part, layout);
    if (!test || tested.has(test.variable)) others.push(part);
    else {
      tests.push(test);
      tested.add(test.variable);
    }
  }
  // A copy takes less memory than an array that has grown.
  return { command, tests: tests.slice(), others: others[0] && junction('and', others, others[0].at) };
}

/** The variable whose value the most guards fix, if enough of them do. */
function mostTested(guards: readonly OpenGuard[]): number | undefined {
  if (guards.length < FEWEST_SWITCHED) return undefined;
  const counts = new Map<number, number>();
  let best: number | undefined;
  let most = FEWEST_SWITCHED - 1;
  for (const { tests } of guards) {
    for (const { variable } of tests) {
      const count = (counts.get(variable) ?? 0) + 1;
      counts.set(variable, count);
      if (count > most) [best, most] = [variable, count];
    }
  }
  return best;
}

/**
 * Compiles guards into routines that list the enabled commands from `TARGET` on, in any order, and give the end of the
 * list. They may write one word beyond it. Guards that fix a variable's value are reached through a switch on it, so
 * that a state pays only for the commands that could apply.
 */
export class GuardCompiler {
  /** The commands so far whose guards may end in an error or a warning. */
  readonly fallible = new Set<number>();

  constructor(private readonly compiler: ExpressionCompiler) {}

  /** The guards of each automaton are dispatched by themselves. */
  routine(automata: readonly (readonly Guard[])[], family: Family): number {
    const { layout } = this.compiler;
    const parts = automata.map((guards) =>
      this.dispatch(
        guards.map((guard) => opened(guard, layout)),
        0,
      ),
    );
    return this.routineOf(this.sequence(parts), family);
  }

  private routineOf(code: Code, family?: Family): number {
    return this.compiler.program.routine(code + TARGET.value, 'int', family);
  }

  private readonly outlined = (code: Code): Code =>
    TARGET.set(this.compiler.program.outlined(code + TARGET.value, 'int'));

  private sequence(statements: Iterable<Code>): Code {
    return this.compiler.program.sequence(statements, this.outlined);
  }

  private dispatch(guards: readonly OpenGuard[], depth: number): Code {
    return this.sequence(this.statements(guards, depth));
  }

  private *statements(guards: readonly OpenGuard[], depth: number): Generator<Code> {
    let rest = guards;
    for (let switches = 0; depth < MAX_SWITCH_DEPTH && switches < MAX_SWITCHES; switches++) {
      const variable = mostTested(rest);
      if (variable === undefined) break;
      const field = this.compiler.layout.field(variable);
      const byBits = new Map<number, OpenGuard[]>();
      rest = rest.filter((guard) => {
        const test = guard.tests.find((test) => test.variable === variable);
        if (!test) return true;
        const bits = test.value - field.lowest;
        if (!byBits.get(bits)?.push(guard)) byBits.set(bits, [guard]);
        return false;
      });
      const armOf = (group: readonly OpenGuard[]): Code =>
        this.dispatch(
          group.map((guard) => ({
            ...guard,
            tests: guard.tests.filter((test) => test.variable !== variable),
          })),
          depth + 1,
        );
      yield this.branch(this.compiler.fields.bits(field), byBits, armOf);
    }
    for (const guard of rest) yield this.plain(guard);
  }

  private branch(
    bits: Code,
    groups: ReadonlyMap<number, readonly OpenGuard[]>,
    armOf: (group: readonly OpenGuard[]) => Code,
  ): Code {
    let [least, most] = [Infinity, 0];
    for (const value of groups.keys()) [least, most] = [Math.min(least, value), Math.max(most, value)];
    if (most - least >= MAX_CASES) return this.hashed(bits, groups, armOf);
    const arms: Code[] = [];
    let length = 0;
    for (const [value, group] of groups) {
      const arm = armOf(group);
      length += arm.length;
      arms[value - least] =
        length > MAX_CODE_LENGTH && arm.length > 2 * SHORT_CODE ? this.outlined(arm) : arm;
    }
    if (groups.size === 1) return when(equal(bits, parameter(least)), arms[0]);
    return cases(subtract(bits, parameter(least)), arms, '');
  }

  private hashed(
    bits: Code,
    groups: ReadonlyMap<number, readonly OpenGuard[]>,
    armOf: (group: readonly OpenGuard[]) => Code,
  ): Code {
    const { program } = this.compiler;
    const shift = Math.clz32(groups.size) - 1;
    // Probes do not wrap round, so the table has room for all of them beyond its last slot.
    const table = program.allocate((2 ** (32 - shift) + groups.size) * CASE.size);
    for (const [value, group] of groups) {
      const routine = this.routineOf(armOf(group));
      let slot = table + (Math.imul(value, HASH_FACTOR) >>> shift) * CASE.size;
      while (program.read(slot + CASE.routine)) slot += CASE.size;
      program.write(slot + CASE.bits, value);
      program.write(slot + CASE.routine, routine);
    }
    const [slot, routine] = [X, Y];
    const first = shiftRight(multiply(bits, int(HASH_FACTOR)), parameter(shift));
    const search = [
      slot.set(add(parameter(table), multiply(first, int(CASE.size)))),
      asLongAs(
        routine.set(load(slot.value, CASE.routine)) + routine.value,
        when(
          equal(load(slot.value, CASE.bits), bits),
          leave(invoke(routine, SOURCE.value, TARGET.value, 'int')),
        ),
        increase(slot, CASE.size),
      ),
    ];
    return this.outlined(search.join(''));
  }

  private plain({ command, tests, others }: OpenGuard): Code {
    const { compiler } = this;
    const pattern = new Pattern();
    for (const { variable, value } of tests) pattern.fix(compiler.layout.field(variable), value);
    const matches = [...pattern].map(([word, { mask, bits }]) =>
      equal(and(compiler.fields.word(word), parameter(mask)), parameter(bits)),
    );
    let holds = matches.length > 0 ? matches.reduce(and) : '';
    if (others) {
      const code = compiler.condition(others);
      const mayFail = compiler.mayFail(others);
      if (mayFail) this.fallible.add(command);
      const isCheap = code.length <= SHORT_CODE && !mayFail;
      holds = !holds ? code : isCheap ? and(holds, code) : either(holds, code, ZERO, 'int');
    }
    if (!command) return holds && drop(holds);
    // The command is written in any case, and kept if the guard holds: that needs no jump.
    const kept = holds ? shiftLeft(holds, int(Math.log2(WORD))) : int(WORD);
    return store(TARGET.value, 0, parameter(command)) + TARGET.set(add(TARGET.value, kept));
  }
}
