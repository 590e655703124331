import { InputError, outcomesOf, type Assignment, type Draw, type Span } from '@pincer/language';
import type { Branches } from './compile/branches.ts';
import type { CompiledCommand, Network } from './compile/network.ts';
import { UPDATE } from './compile/records.ts';
import { writeField } from './layout.ts';
import { WORD } from './machine/instructions.ts';
import { drawnFrom } from './walk.ts';

export interface DrawnBranch {
  /** An index of the number table. */
  readonly probability: number;
  /** The target, as `layout.stepWords` words. */
  readonly words: Int32Array;
}

/** The distributions among which a strategy may choose. */
type Choices = (readonly DrawnBranch[])[];

/** What happens in a step, once its destinations are known: one draw, or the assignments of one level. */
type Stage = { readonly level: number } & (
  { readonly drawing: Assignment } | { readonly updates: readonly number[] }
);

/** A participant's command, with the first update of each destination. */
type Part = CompiledCommand & { readonly updates: readonly number[] };

/** A drawn value as it is stored, and the table index of its probability. */
interface Outcome {
  readonly stored: number;
  readonly probability: number;
}

const MAX_BRANCHES = 2 ** 21;
const MAX_REMEMBERED_OUTCOMES = 2 ** 20;

/**
 * Takes the steps that sample or select values. A selection knows all that chance has settled before it, so a
 * choice of the step is one way to select after each such history.
 */
export class DrawnSteps {
  /** The address of words for a target. */
  readonly spare: number;
  private readonly reads = new Map<Draw, { readonly key: number; readonly variables: readonly number[] }>();
  private readonly remembered = new Map<string, readonly Outcome[]>();
  private rememberedOutcomes = 0;
  private leaves = 0;

  constructor(
    private readonly network: Network,
    private readonly branches: Branches,
  ) {
    this.spare = network.program.allocate(network.layout.stepWords * WORD);
  }

  /** The choices that the picked commands give together, whose weights must be those of the source state. */
  choices(picked: readonly number[]): Choices {
    const { network } = this;
    const { commands, layout, program } = network;
    const parts = picked.map((command) => ({
      ...commands[command],
      updates: network.destinationsOf(command),
    }));
    const { at } = (parts.find(({ draws }) => draws) ?? parts[0]).source;
    const source = this.wordsAt(network.source);
    const taken = parts.map(() => 0);
    const all: Choices[] = [];
    const take = (part: number, probability: number): void => {
      if (part === parts.length) {
        all.push(this.run(this.stagesOf(parts, taken), 0, { probability, words: source }, 1, at));
        return;
      }
      parts[part].updates.forEach((update, destination) => {
        const weight = program.read(update + UPDATE.weight);
        taken[part] = destination;
        if (weight !== 0) take(part + 1, layout.table.product(probability, weight));
      });
    };
    this.leaves = 0;
    take(0, 1);
    return byChance(all, at);
  }

  private wordsAt(address: number): Int32Array {
    const { program, layout } = this.network;
    return program.words.slice(address / WORD, address / WORD + layout.stepWords);
  }

  private stagesOf(parts: readonly Part[], taken: readonly number[]): Stage[] {
    const { program, levels } = this.network;
    const drawings = parts.flatMap(({ draws }, part) => draws?.[taken[part]] ?? []);
    const stages: Stage[] = drawings.map((drawing) => ({ level: drawing.level, drawing }));
    const byRank: number[][] = [];
    parts.forEach(({ updates }, part) => {
      for (let update = updates[taken[part]]; update; update = program.read(update + UPDATE.next))
        (byRank[program.read(update + UPDATE.rank)] ??= []).push(update);
    });
    byRank.forEach((updates, rank) => stages.push({ level: levels[rank] ?? 0, updates }));
    return stages.sort((a, b) => a.level - b.level);
  }

  /** The choices from a stage on. `ways` is the product of the outcomes of the draws before, which bounds the depth. */
  private run(stages: readonly Stage[], first: number, start: DrawnBranch, ways: number, at: Span): Choices {
    const { layout } = this.network;
    let branch = start;
    for (let index = first; index < stages.length; index++) {
      const stage = stages[index];
      if ('updates' in stage) {
        branch = { probability: branch.probability, words: this.assigned(stage.updates, branch.words) };
        continue;
      }
      const { targets, draw } = stage.drawing;
      const { probability, words } = branch;
      const branches = this.outcomes(stage.drawing, words).map((outcome) => {
        const drawn = words.slice();
        writeField(drawn, 0, layout.field(targets[0]), outcome.stored);
        return { probability: layout.table.product(probability, outcome.probability), words: drawn };
      });
      [branch] = branches;
      if (branches.length === 1) continue;
      checkSize(ways * branches.length, at);
      const all = branches.map((next) => this.run(stages, index + 1, next, ways * branches.length, at));
      if (draw?.kind === 'sample') return byChance(all, at);
      checkSize(
        all.reduce((sum, choices) => sum + sizeOf(choices), 0),
        at,
      );
      return all.flat();
    }
    checkSize(++this.leaves, at);
    return [[branch]];
  }

  private assigned(updates: readonly number[], before: Int32Array): Int32Array {
    const { program } = this.network;
    const { spare, branches } = this;
    program.words.set(before, spare / WORD);
    program.entry(branches.startLevel.number)(spare);
    for (const update of updates) program.entry(branches.apply.number)(update, spare);
    return this.wordsAt(spare);
  }

  private outcomes(
    { targets: [target], draw: given, at }: Assignment,
    words: Int32Array,
  ): readonly Outcome[] {
    const { layout } = this.network;
    const draw = given as Draw;
    const { key: number, variables } = this.readBy(draw, target, at);
    const key = `${number} ${variables.map((variable) => layout.read(words, 0, variable)).join()}`;
    const known = this.remembered.get(key);
    if (known) return known;
    const read = (variable: number) => layout.decode(variable, layout.read(words, 0, variable));
    const { lowest, highest } = layout.field(target);
    const outcomes = outcomesOf(draw, target, read, layout, at).map(({ value, probability }) => {
      const stored = layout.encode(target, value);
      if (stored >= lowest && stored <= highest)
        return { stored, probability: layout.table.intern(probability) };
      throw InputError.of('limit', 'a sampled value holds 32 bits at most', at);
    });
    if ((this.rememberedOutcomes += outcomes.length) > MAX_REMEMBERED_OUTCOMES) {
      this.remembered.clear();
      this.rememberedOutcomes = outcomes.length;
    }
    this.remembered.set(key, outcomes);
    return outcomes;
  }

  private readBy(draw: Draw, target: number, at: Span): { key: number; variables: readonly number[] } {
    let reads = this.reads.get(draw);
    if (reads) return reads;
    reads = {
      key: this.reads.size,
      variables: [...drawnFrom(draw)].filter((variable) => variable !== target),
    };
    const clock = reads.variables
      .map((variable) => this.network.layout.variables[variable])
      .find(({ isClock }) => isClock);
    if (clock) {
      throw InputError.of(
        'clock',
        `the clock ${clock.name} is read in an assignment, where digital clocks are not sound`,
        at,
      );
    }
    this.reads.set(draw, reads);
    return reads;
  }
}

function sizeOf(choices: Choices): number {
  return choices.reduce((sum, { length }) => sum + length, 0);
}

function checkSize(branches: number, at: Span): void {
  if (branches <= MAX_BRANCHES) return;
  throw InputError.of(
    'limit',
    `the samples and selections of this step give more than ${MAX_BRANCHES} branches`,
    at,
  );
}

/** Chance picks one of the parts, so a choice of the whole is a choice for each part. */
function byChance(parts: readonly Choices[], at: Span): Choices {
  let all: DrawnBranch[][] = [[]];
  for (const part of parts) {
    checkSize(all.length * sizeOf(part) + part.length * sizeOf(all), at);
    if (part.length > 1) all = all.flatMap((earlier) => part.map((branches) => earlier.concat(branches)));
    else for (const earlier of all) for (const branch of part[0]) earlier.push(branch);
  }
  return all;
}
