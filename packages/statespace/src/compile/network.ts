import type { Assignment, Command, Expression, Model, Reward } from '@pincer/language';
import { Layout, writeField } from '../layout.ts';
import { WORD } from '../machine/instructions.ts';
import type { Family, Program } from '../machine/program.ts';
import { NumberTable } from '../number-table.ts';
import type { Valuation } from '../space.ts';
import { assignmentCompiler, contestedVariables, liveTransients, type Effect } from './assignments.ts';
import { Earnings } from './earnings.ts';
import { ExpressionCompiler } from './expressions.ts';
import { COMMAND, MASKS, PART, UPDATE } from './records.ts';
import { Groups, writeSynchronisations, type Lists } from './synchronisations.ts';
import { Weights } from './weights.ts';

/** A model without clocks. Where it had some, one synchronisation is the passing of a unit of time. */
export interface DiscreteModel extends Model {
  readonly tick?: Model['synchronisations'][number];
  /** Conditions that every reachable state must satisfy. */
  readonly invariants?: readonly Expression[];
}

export interface CompiledCommand {
  readonly source: Command;
  readonly automaton: number;
  readonly group: number;
  /** The routine that gives the table index of the command's own weight, if it has one. */
  share?: number;
  /** By destination, the assignments that draw a value; absent if there are none. */
  draws?: readonly (readonly Assignment[])[];
}

export interface CompiledSynchronisation {
  readonly index: number;
  readonly action: string;
  readonly isTick: boolean;
}

/** An update holds the constants for so many words as data, which needs no call. */
const MOST_MASKED_WORDS = 4;

/** The levels at which something is assigned, from the lowest. */
function levelsOf(
  commands: readonly CompiledCommand[],
  isLive: (assignment: Assignment) => boolean,
): number[] {
  const levels = new Set<number>();
  for (const { source } of commands) {
    for (const { assignments } of source.destinations) {
      for (const assignment of assignments)
        if (!assignment.draw && isLive(assignment)) levels.add(assignment.level);
    }
  }
  return [...levels].sort((a, b) => a - b);
}

/** A model as routines and the records of records.ts, in a program that is not yet linked. */
export class Network {
  readonly layout: Layout;
  readonly compiler: ExpressionCompiler;
  readonly program: Program;
  readonly earnings: Earnings;
  readonly commands: readonly CompiledCommand[];
  /** The level of each rank. */
  readonly levels: readonly number[];
  readonly maskedWords: number;
  readonly updateSize: number;
  readonly partSize: number;
  /** The `PART` of the first participant. The words before it are those of the state that is being expanded. */
  readonly firstPart: number;
  readonly source: number;
  readonly lists: Lists;
  readonly weights: Weights;
  /** The routines of the updates. */
  readonly assigning: Family = new Set();
  private readonly firstCommand: number;
  private readonly effectOf: (assignments: readonly Assignment[]) => Effect;

  constructor(
    readonly model: DiscreteModel,
    rewards: readonly Reward[],
  ) {
    const transients = liveTransients(model, rewards);
    const layout = new Layout(model.variables, new NumberTable(), transients, contestedVariables(model));
    this.layout = layout;
    this.compiler = new ExpressionCompiler(layout);
    const program = (this.program = this.compiler.program);
    this.maskedWords = Math.min(layout.stepWords, MOST_MASKED_WORDS);
    this.updateSize = UPDATE.size + this.maskedWords * MASKS.size;
    this.weights = new Weights(this.compiler, this.updateSize);
    this.effectOf = assignmentCompiler(this.compiler, this.maskedWords);

    const widest = model.synchronisations.reduce(
      (most, { participants }) => Math.max(most, participants.length),
      1,
    );
    this.partSize = PART.size + layout.stepWords * WORD;
    this.source = program.allocate((widest + 1) * this.partSize) + PART.size;
    this.firstPart = this.source + layout.stepWords * WORD;
    layout.variables.forEach(({ isTransient, initial }, variable) => {
      const field = layout.fields[variable];
      if (isTransient && field && initial !== undefined)
        writeField(program.words, this.source / WORD, field, layout.encode(variable, initial));
    });

    const groups = new Groups(model);
    this.commands = model.automata.flatMap(({ commands }, automaton) =>
      commands.flatMap((source) => {
        const group = groups.of(automaton, source.action);
        return group === undefined ? [] : { source, automaton, group };
      }),
    );
    this.levels = levelsOf(this.commands, this.isLive);
    this.firstCommand = program.allocate(this.commands.length * COMMAND.size);
    this.commands.forEach((command, index) => this.writeCommand(command, this.addressOf(index)));
    this.earnings = new Earnings(this.compiler, rewards);
    this.lists = writeSynchronisations(this, groups);
  }

  addressOf(index: number): number {
    return this.firstCommand + index * COMMAND.size;
  }

  indexOf(command: number): number {
    return (command - this.firstCommand) / COMMAND.size;
  }

  /** The `UPDATE` of each destination of the command with this index. */
  destinationsOf(index: number): number[] {
    const first = this.program.read(this.addressOf(index) + COMMAND.first);
    return this.commands[index].source.destinations.map(
      (_, destination) => first + destination * this.updateSize,
    );
  }

  /** Writes the indices of the commands of the step at hand, whose last `PART` is given. Returns their number. */
  readPicked(lastPart: number, picked: Int32Array): number {
    const { words } = this.program;
    let parts = 0;
    for (let part = this.firstPart; part <= lastPart; part += this.partSize)
      picked[parts++] = this.indexOf(words[(part + PART.command) / WORD]);
    return parts;
  }

  synchronisation(index: number): CompiledSynchronisation {
    const synchronisation = this.model.synchronisations[index];
    return { index, action: synchronisation.action, isTick: synchronisation === this.model.tick };
  }

  /** Of the state that is being expanded. */
  valuation(): Valuation {
    return this.layout.valuation(this.program.words, this.source / WORD);
  }

  private readonly isLive = ({ targets }: Assignment): boolean =>
    targets.some((target) => this.layout.fields[target]);

  private writeCommand(command: CompiledCommand, address: number): void {
    const { program, compiler, updateSize } = this;
    const { destinations, weight } = command.source;
    const first = program.allocate(destinations.length * updateSize);
    program.write(address + COMMAND.first, first);
    for (let update = first + (destinations.length - 1) * updateSize; update > first; update -= updateSize)
      program.write(update - updateSize + UPDATE.sibling, update);
    const live = destinations.map(({ assignments }) => assignments.filter(this.isLive));
    live.forEach((assignments, index) => this.writeUpdates(assignments, first + index * updateSize));
    if (live.some((assignments) => assignments.some(({ draw }) => draw))) {
      command.draws = live.map((assignments) => assignments.filter(({ draw }) => draw));
      program.write(address + COMMAND.draws, 1);
    }
    if (weight) command.share = program.routine(compiler.index(weight), 'int');
    this.weights.write(command.source, address);
  }

  private writeUpdates(assignments: readonly Assignment[], first: number): void {
    const { program } = this;
    let update = first;
    this.levels.forEach((level, rank) => {
      const own = assignments.filter((assignment) => assignment.level === level && !assignment.draw);
      if (own.length === 0) return;
      if (rank > 0) {
        const next = program.allocate(this.updateSize);
        program.write(update + UPDATE.next, next);
        update = next;
      }
      const { constants, code } = this.effectOf(own);
      program.write(update + UPDATE.rank, rank);
      if (code) program.write(update + UPDATE.assign, program.routine(code, 'nothing', this.assigning));
      for (const [word, { mask, bits }] of constants) {
        if (word >= this.maskedWords) continue;
        program.write(update + UPDATE.size + word * MASKS.size + MASKS.raised, mask);
        program.write(update + UPDATE.size + word * MASKS.size + MASKS.lowered, mask & ~bits);
      }
    });
  }
}
