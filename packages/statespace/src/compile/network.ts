import type { Assignment, Command, Expression, Model, Reward, RewardItem } from '@pincer/language';
import { Layout } from '../layout.ts';
import { NumberTable } from '../number-table.ts';
import { variablesOf } from '../walk.ts';
import { assignmentCompiler, contestedVariables, liveTransients } from './assignments.ts';
import { ExpressionCompiler } from './expressions.ts';
import { compileGuards } from './guards.ts';
import type { Routine } from './program.ts';
import { compileSum, type Deduction } from './rewards.ts';

/** A model without clocks. Where it had some, one synchronisation is the passing of a unit of time. */
export interface DiscreteModel extends Model {
  readonly tick?: Model['synchronisations'][number];
  /** Conditions that every reachable state must satisfy. */
  readonly invariants?: readonly Expression[];
}

export interface CompiledCommand {
  readonly source: Command;
  readonly automaton: number;
  /** The commands of one automaton with one action form a group. */
  readonly group: number;
  /** The table index of each destination's probability. */
  readonly weights: number[];
  /** Puts the weights for the unpacked state into the network's `weighed`; absent if they are constant. */
  readonly weigh?: Routine;
  /** The table index of the command's own weight, if it has one. */
  readonly share?: Routine;
  /** By destination, the assignments that draw a value; absent if there are none. */
  readonly draws?: readonly (readonly Assignment[])[];
  /** For each rank of a level, one entry a destination. Those after the last rank that it uses are left out. */
  readonly assign: readonly (Routine | undefined)[];
}

export interface CompiledSynchronisation {
  readonly index: number;
  readonly action: string;
  readonly isTick: boolean;
  /** Whether some command that takes part has `draws`. */
  readonly mayDraw: boolean;
  readonly groups: readonly number[];
  /** The ranks of the levels at which its commands assign, from the lowest. */
  readonly levels: readonly number[];
  /** By reward, what the step earns besides the state's reward: before it, and after each branch. */
  readonly earnBefore: readonly (Routine | undefined)[];
  readonly earnAfter: readonly (Routine | undefined)[];
}

/** A model as generated functions over one array of unpacked values and one of packed words. */
export interface Network {
  readonly layout: Layout;
  readonly commands: readonly CompiledCommand[];
  /** The level of each rank. */
  readonly levels: readonly number[];
  /** By group, the synchronisations in which it takes the first part. */
  readonly ledBy: readonly (readonly CompiledSynchronisation[])[];
  /** The source state, and then the target as it stands after each participant: `layout.stepWords` each. */
  readonly words: Int32Array;
  /** The count of the enabled commands, and then their indices. */
  readonly enabled: Int32Array;
  readonly weighed: Int32Array;
  readonly unpack: Routine;
  /** Unpacks only what `earnAfter` reads. */
  readonly unpackEarning: Routine;
  readonly findEnabled: Routine;
  readonly isFinal?: Routine;
  /** The index of the first invariant that does not hold, or −1. */
  readonly brokenInvariant?: Routine;
  /** By reward. */
  readonly earnInState: readonly (Routine | undefined)[];
  readonly deduction: Deduction;
}

/** With the numbers of its routines in their place. */
type Unlinked<Compiled> = {
  -readonly [Key in keyof Compiled]: Key extends 'weigh' | 'share'
    ? number | Routine | undefined
    : Key extends 'assign'
      ? (number | Routine | undefined)[]
      : Compiled[Key];
};

/** The levels at which something is assigned, from the lowest, and the most destinations of a command. */
function extentOf(
  model: Model,
  isLive: (assignment: Assignment) => boolean,
): { levels: number[]; branches: number } {
  const levels = new Set<number>();
  let branches = 0;
  for (const { destinations } of model.automata.flatMap(({ commands }) => commands)) {
    branches = Math.max(branches, destinations.length);
    for (const { assignments } of destinations) {
      for (const assignment of assignments)
        if (!assignment.draw && isLive(assignment)) levels.add(assignment.level);
    }
  }
  return { levels: [...levels].sort((a, b) => a - b), branches };
}

function itemsByAction(items: readonly RewardItem[]): Map<string, RewardItem[]> {
  const byAction = new Map<string, RewardItem[]>();
  for (const item of items) {
    const { on, action = '' } = item;
    if (on === 'action' && !byAction.get(action)?.push(item)) byAction.set(action, [item]);
  }
  return byAction;
}

export function compileNetwork(
  model: DiscreteModel,
  rewards: readonly Reward[],
  final?: Expression,
): Network {
  const transients = liveTransients(model, rewards);
  const layout = new Layout(model.variables, new NumberTable(), transients, contestedVariables(model));
  const compiler = new ExpressionCompiler(layout);
  const { program } = compiler;
  const widest = model.synchronisations.reduce(
    (most, { participants }) => Math.max(most, participants.length),
    0,
  );
  const words = new Int32Array((widest + 1) * layout.stepWords);

  const groups = model.automata.map(() => new Map<string, number>());
  let groupCount = 0;
  for (const { participants } of model.synchronisations) {
    for (const { automaton, action } of participants) {
      if (!groups[automaton].has(action)) groups[automaton].set(action, groupCount++);
    }
  }
  const isLive = ({ targets }: Assignment): boolean => targets.some((target) => layout.fields[target]);
  const { levels, branches } = extentOf(model, isLive);
  const weighed = new Int32Array(branches);
  const compileAssignments = assignmentCompiler(compiler, words);
  const define = (body: string): number => program.numberOf(program.define(body));
  /** By rank, the groups that have a command which assigns then. */
  const assignsAt = new Map<number, Set<number>>();
  const drawingGroups = new Set<number>();

  const compileCommand = (source: Command, automaton: number, group: number): Unlinked<CompiledCommand> => {
    const live = source.destinations.map(({ assignments }) => assignments.filter(isLive));
    const draws = live.map((assignments) => assignments.filter(({ draw }) => draw));
    const hasDraws = draws.some(({ length }) => length > 0);
    if (hasDraws) drawingGroups.add(group);
    const parts = levels.flatMap((level) =>
      live.map((assignments) => assignments.filter((item) => item.level === level && !item.draw)),
    );
    const assign = parts.slice(0, parts.findLastIndex(({ length }) => length > 0) + 1).map((part, index) => {
      if (part.length === 0) return undefined;
      const rank = Math.floor(index / live.length);
      assignsAt.set(rank, (assignsAt.get(rank) ?? new Set<number>()).add(group));
      return program.numberOf(compileAssignments(part));
    });
    const codes = source.destinations.map(({ probability }) => compiler.index(probability));
    const isConstant = source.destinations.every(({ probability }) => probability.kind === 'literal');
    const stores = () => codes.map((code, index) => `${program.bind(weighed)}[${index}]=${code};`);
    return {
      source,
      automaton,
      group,
      weights: codes.map((code) => (isConstant ? Number(code) | 0 : 0)),
      weigh: isConstant ? undefined : define(program.sequence(stores())),
      share: source.weight && define(`return ${compiler.index(source.weight)}`),
      draws: hasDraws ? draws : undefined,
      assign,
    };
  };
  const commands: Unlinked<CompiledCommand>[] = [];
  const commandsOf = model.automata.map(({ commands: sources }, automaton) =>
    sources.flatMap((source) => {
      const group = groups[automaton].get(source.action);
      return group === undefined ? [] : commands.push(compileCommand(source, automaton, group)) - 1;
    }),
  );

  const deduction: Deduction = {};
  const earn = (itemsOf: (reward: number) => readonly RewardItem[]): (string | undefined)[] =>
    rewards.map((_, reward) => {
      const items = itemsOf(reward);
      return items.length > 0 ? compileSum(compiler, items, deduction) : undefined;
    });
  const [earnInState, earnInStep, earnInTick] = (['state', 'step', 'time'] as const).map((kind) =>
    earn((reward) => rewards[reward].items.filter(({ on }) => on === kind)),
  );
  const byAction = rewards.map(({ items }) => itemsByAction(items));
  const rewarded = new Set(byAction.flatMap((items) => [...items.keys()]));
  const earnByAction = new Map(
    [...rewarded].map((action) => [action, earn((reward) => byAction[reward].get(action) ?? [])]),
  );

  const enabled = new Int32Array(commands.length + 1);
  const stored = layout.fields.flatMap((field, variable) => (field ? [variable] : []));
  const unpack = program.define(compiler.unpack(program.bind(words), stored));
  const stepItems = rewards.flatMap(({ items }) => items.filter(({ on }) => on === 'step'));
  const earning = new Set(
    stepItems.flatMap(({ guard, value }) => [...variablesOf(guard), ...variablesOf(value)]),
  );
  const unpackEarning = program.define(compiler.unpack(program.bind(words), earning));
  const findEnabled = compileGuards(
    compiler,
    commandsOf,
    (command) => commands[command].source.guard,
    enabled,
  );
  // Whether the condition is faulty is for the property that it came from to say.
  const isFinal = final && program.define(`try{return ${compiler.integer(final).text}}catch{return 0}`);
  const tests = model.invariants?.map(
    (invariant, index) => `if(!${compiler.integer(invariant).text})return ${index};`,
  );
  const brokenInvariant = tests && program.define(`${tests.join('')}return -1`);

  const routine = program.link();
  const optional = (name: string | number | Routine | undefined): Routine | undefined =>
    name === undefined || typeof name === 'function' ? name : routine(name);
  // In place, as a copy of each command would double what they take.
  for (const command of commands) {
    [command.weigh, command.share] = [optional(command.weigh), optional(command.share)];
    command.assign.forEach((name, index, all) => (all[index] = optional(name)));
  }
  const [afterStep, beforeTick] = [earnInStep, earnInTick].map((names) => names.map(optional));
  const nothing: readonly never[] = [];
  const unpaid = rewards.map(() => undefined);
  const ranks = levels.map((_, rank) => rank);
  const ledBy = new Array<readonly CompiledSynchronisation[]>(groupCount).fill(nothing);
  model.synchronisations.forEach((synchronisation, index) => {
    const { action, participants } = synchronisation;
    const isTick = synchronisation === model.tick;
    const own = participants.map(({ automaton, action }) => groups[automaton].get(action) as number);
    const used = ranks.filter((rank) => own.some((group) => assignsAt.get(rank)?.has(group)));
    const compiled = {
      index,
      action,
      isTick,
      mayDraw: own.some((group) => drawingGroups.has(group)),
      groups: own,
      levels: used.length === ranks.length ? ranks : used.slice(),
      earnBefore: isTick ? beforeTick : (earnByAction.get(action)?.map(optional) ?? unpaid),
      earnAfter: isTick ? unpaid : afterStep,
    };
    if (ledBy[own[0]] === nothing) ledBy[own[0]] = [compiled];
    else (ledBy[own[0]] as CompiledSynchronisation[]).push(compiled);
  });
  return {
    layout,
    commands: commands as CompiledCommand[],
    weighed,
    levels,
    deduction,
    ledBy,
    words,
    enabled,
    unpack: routine(unpack),
    unpackEarning: routine(unpackEarning),
    findEnabled: routine(findEnabled),
    isFinal: optional(isFinal),
    brokenInvariant: optional(brokenInvariant),
    earnInState: earnInState.map(optional),
  };
}
