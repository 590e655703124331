import { withRoom } from '../growth.ts';
import { ARGUMENTS, encodeModule, HOST_ARGUMENTS, SIGNATURE, type FunctionBody } from './binary.ts';
import { cases, cellAt, int, load, local, narrow, unsigned, widen, WORD, ZERO } from './instructions.ts';
import type { Cell, Code, FixedCell, Result } from './instructions.ts';
import { threadMemory } from './memory.ts';

/** Longer code is split, so that only the parts that are hot get optimised, and each of them quickly. */
export const MAX_CODE_LENGTH = 3000;

/** A routine's arguments: the address of the packed words that it reads, that at which it writes, and its own. */
export const [SOURCE, TARGET] = [local(0), local(1)];
const SELF = local(2);
/** Any code may overwrite these, so they are set only once all operands have been evaluated. */
export const [WIDE, X, Y] = [0, 1, 2].map((index) => local(ARGUMENTS + index));
const SCRATCH = 2;

/** Of the routines that may run at one place, so much code is copied there, from functions with low numbers. */
const MOST_INLINED = 2500;
const LAST_INLINED = 256;

/** A function takes kilobytes once it has run. Beyond so many, routines are made to look more alike. */
const MANY_FUNCTIONS = 1000;

/** It is no byte, and the two characters after it are the halves of a number. */
const MARK = '\u0100';

/** An integer in the code of a routine. Routines that differ only in these share one function. */
export const parameter = (value: number): Code => MARK + String.fromCharCode(value >>> 16, value & 0xffff);

/** JavaScript that generated code may call. */
export type Task = (a: number, b: number, c: number, d: number, e: number) => number | void;

/** A function as JavaScript calls it. */
export type Entry = (a?: number, b?: number, c?: number) => number;

export interface Procedure {
  readonly number: number;
  call(this: void, ...given: Code[]): Code;
}

/** Routines of which one is picked at run time: the numbers of their functions. */
export type Family = Set<number>;

function callOf(number: number, given: readonly Code[]): Code {
  return `${given.join('')}${ZERO.repeat(ARGUMENTS - given.length)}\x10${unsigned(number)}`;
}

/** Calls the routine whose address is in a cell. */
export function invoke(routine: Cell, source: Code, target: Code, result: Result = 'nothing'): Code {
  return `${source}${target}${routine.value}${load(routine.value)}\x11${SIGNATURE[result]}\0`;
}

/**
 * Collects generated WebAssembly and the data that it works on, and links them. Both hold numbers only.
 *
 * What comes from the expressions of a model is a routine: the address of a record with the number of a function and
 * the values of its parameters. So a model of many like commands has few functions.
 *
 * Between two calls from outside, the memory may be set back to the image that it started from. So whatever the code
 * keeps there for later must be something that it can work out again.
 */
export class Program {
  private readonly identity = Symbol();
  private image = new Int32Array(1024);
  /** In words. No record has the address 0. */
  private size = 1;
  private functions: FunctionBody[] = [];
  private readonly shapes = new Map<Code, number>();
  /** No task has the number 0. */
  private readonly tasks: Task[] = [() => 0];
  /** The procedures that are being built. */
  private readonly open: FunctionBody[] = [];
  private table?: WebAssembly.Table;
  private readonly entries = new Map<number, Entry>();

  /** The memory, which is the image until the program is linked. It holds good until another program is used. */
  get words(): Int32Array {
    return this.table ? threadMemory().occupy(this.identity, this.image) : this.image;
  }

  /** The address of so many new bytes, which are 0. */
  allocate(bytes: number): number {
    const address = this.size * WORD;
    this.image = withRoom(this.image, (this.size += bytes / WORD));
    return address;
  }

  cell(): FixedCell {
    return cellAt(this.allocate(WORD));
  }

  read(address: number): number {
    return this.words[address / WORD];
  }

  /** Writes a word for good: in the image too. */
  write(address: number, value: number): void {
    this.words[address / WORD] = this.image[address / WORD] = value;
  }

  restart(): void {
    threadMemory().evict();
  }

  /** The number by which `ask` runs a task. */
  task(task: Task): number {
    return this.tasks.push(task) - 1;
  }

  /** Runs a task on wide values, and gives a wide one. */
  askWide(task: Code, ...given: Code[]): Code {
    return `${widen(task)}${given.join('')}${widen(ZERO).repeat(HOST_ARGUMENTS - 1 - given.length)}\x10\0`;
  }

  /** Runs a task on integers, and gives one. */
  ask(task: Task, ...given: Code[]): Code {
    return narrow(this.askWide(int(this.task(task)), ...given.map(widen)));
  }

  /** A function whose code holds no parameters. `build` is given a variable for each of its arguments. */
  procedure(result: Result, build: (...given: Cell[]) => readonly Code[]): Procedure {
    const body = { result, locals: SCRATCH, code: '' };
    const number = this.functions.push(body);
    this.open.push(body);
    // The arguments move out of the way of the routines that are copied into the procedure.
    const given = this.variables(ARGUMENTS);
    body.code = [...given.map((cell, index) => cell.set(local(index).value)), ...build(...given)].join('');
    this.open.pop();
    return { number, call: (...values) => callOf(number, values) };
  }

  /** New variables of the procedure that is being built. They are 0 when it is called. */
  variables(count: number): Cell[] {
    const body = this.open[this.open.length - 1];
    return Array.from({ length: count }, () => local(ARGUMENTS + 1 + body.locals++));
  }

  /** A number of which routines have few different ones, as a rule. It is quickest as part of their code. */
  readonly constant = (value: number): Code =>
    this.functions.length < MANY_FUNCTIONS ? int(value) : parameter(value);

  /** The address of a new routine with this code. */
  routine(code: Code, result: Result = 'nothing', family?: Family): number {
    const address = this.allocate(WORD);
    const pieces: Code[] = [];
    let from = 0;
    for (let at = code.indexOf(MARK); at >= 0; at = code.indexOf(MARK, from)) {
      const own = this.allocate(WORD);
      this.image[own / WORD] = (code.charCodeAt(at + 1) << 16) | code.charCodeAt(at + 2);
      pieces.push(code.slice(from, at), load(SELF.value, own - address));
      from = at + 3;
    }
    const shape = pieces.join('') + code.slice(from);
    let number = this.shapes.get(shape);
    if (!number)
      this.shapes.set(shape, (number = this.functions.push({ result, locals: SCRATCH, code: shape })));
    this.image[address / WORD] = number;
    family?.add(number);
    return address;
  }

  /** Code for a routine that has the same effect as the given code, which becomes a routine of its own. */
  outlined(code: Code, result: Result = 'nothing', target = TARGET.value): Code {
    const routine = this.routine(code, result);
    return callOf(this.read(routine), [SOURCE.value, target, parameter(routine)]);
  }

  /** Code for a procedure that runs a routine, which must not `leave`. */
  run(routine: number, source: Code, target = ZERO): Code {
    const number = this.read(routine);
    return this.runAny(new Set([number]), int(routine), source, target, this.functions[number - 1].result);
  }

  /** The same for any routine of a family that is complete. A call costs more than most routines, so they are copied. */
  runAny(family: Family, routine: Code, source: Code, target: Code, result: Result = 'nothing'): Code {
    const arms: Code[] = [];
    let [length, isWhole] = [0, family.size > 0];
    for (const number of family) {
      const { code } = this.functions[number - 1];
      if (number > LAST_INLINED || length + code.length > MOST_INLINED) isWhole = false;
      else length += (arms[number] = code).length;
    }
    const otherwise = isWhole ? (arms.pop() as Code) : invoke(SELF, SOURCE.value, TARGET.value, result);
    const given = routine + source + TARGET.set(target) + SOURCE.set('') + SELF.set('');
    return given + (arms.some(Boolean) ? cases(load(SELF.value), arms, otherwise, result) : otherwise);
  }

  /** The statements in order, moved out of line as far as needed to keep the code short. */
  sequence(statements: Iterable<Code>, outline = (code: Code) => this.outlined(code)): Code {
    const calls: Code[] = [];
    let chunk = '';
    for (const statement of statements) {
      if (chunk && chunk.length + statement.length > MAX_CODE_LENGTH) {
        calls.push(outline(chunk));
        chunk = '';
      }
      chunk += statement;
    }
    if (calls.length === 0 && chunk.length <= MAX_CODE_LENGTH) return chunk;
    return this.sequence([...calls, outline(chunk)], outline);
  }

  /** Compiles everything. Nothing may be added after. */
  link(): void {
    const { tasks } = this;
    const host = (task: number, a: number, b: number, c: number, d: number, e: number) =>
      tasks[task](a, b, c, d, e);
    const module = new WebAssembly.Module(encodeModule(this.functions));
    const { exports } = new WebAssembly.Instance(module, { pincer: { host, memory: threadMemory().memory } });
    this.image = this.image.subarray(0, this.size);
    this.table = exports.functions as WebAssembly.Table;
    this.functions = [];
    this.shapes.clear();
  }

  /** A function of the linked program. Its data is in the memory once `words` has been asked for. */
  entry(number: number): Entry {
    let entry = this.entries.get(number);
    if (!entry) this.entries.set(number, (entry = this.table?.get(number) as Entry));
    return entry;
  }
}
