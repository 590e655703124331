import {
  add,
  and,
  equal,
  int,
  leave,
  load,
  multiply,
  narrow,
  not,
  ONE,
  record,
  shiftLeft,
  shiftRight,
  store,
  when,
  widen,
  ZERO,
} from './instructions.ts';
import type { Code, FixedCell } from './instructions.ts';
import type { Procedure, Program } from './program.ts';

const ENTRY = record('task', 'first', 'second', 'value');
const ENTRY_BITS = Math.log2(ENTRY.size);
const SLOT_BITS = 12;

/** A function of two 32-bit integers that always gives the same one for them. */
type PureTask = (first: number, second: number) => number;

export type Lookup = (first: Code, second?: Code) => Code;

/** Keeps the latest results of tasks in the memory, so that generated code seldom has to call JavaScript. */
export class Memo {
  /** Set once code has met something out of the ordinary. It goes on with any value, and its result is thrown away. */
  readonly gaveUp: FixedCell;
  readonly giveUp: Code;
  private readonly lookup: Procedure;

  constructor(private readonly program: Program) {
    this.gaveUp = program.cell();
    this.giveUp = this.gaveUp.set(ONE);
    const entries = program.allocate(ENTRY.size << SLOT_BITS);
    this.lookup = program.procedure('int', (task, first, second) => {
      const [slot, value] = program.variables(2);
      const cells = { task, first, second, value };
      const keys = ['task', 'first', 'second'] as const;
      const hash = [0x27d4eb2f, 0x9e3779b1, 0x85ebca6b]
        .map((factor, index) => multiply(cells[keys[index]].value, int(factor)))
        .reduce(add);
      const matches = keys.map((key) => equal(load(slot.value, entries + ENTRY[key]), cells[key].value));
      return [
        slot.set(shiftLeft(shiftRight(hash, int(32 - SLOT_BITS)), int(ENTRY_BITS))),
        when(matches.reduce(and), leave(load(slot.value, entries + ENTRY.value))),
        value.set(narrow(program.askWide(task.value, widen(first.value), widen(second.value)))),
        when(
          not(this.gaveUp.value),
          ...[...keys, 'value' as const].map((key) =>
            store(slot.value, entries + ENTRY[key], cells[key].value),
          ),
        ),
        value.value,
      ];
    });
  }

  of(task: PureTask): Lookup {
    const number = int(this.program.task(task));
    return (first, second = ZERO) => this.lookup.call(number, first, second);
  }

  /** The task, but giving up where it throws, and doing nothing once something has given up. */
  tentative(task: PureTask): PureTask {
    return (first, second) => {
      const { words } = this.program;
      try {
        if (!words[this.gaveUp.index]) return task(first, second);
      } catch {
        words[this.gaveUp.index] = 1;
      }
      return 0;
    };
  }
}
