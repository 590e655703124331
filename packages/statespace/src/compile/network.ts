import type { Assignment, Command, Expression, Model, Reward, RewardItem } from '@pincer/language';
import { Layout } from '../layout.ts';
import { NumberTable } from '../number-table.ts';
import { variablesOf } from '../walk.ts';
import { compileAssignments, contestedVariables, liveTransients } from './assignments.ts';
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
  readonly weights: Int32Array;
  /** Fills `weights` for the unpacked state. */
  readonly weigh: Routine;
  readonly hasConstantWeights: boolean;
  /** The table index of the command's own weight, if it has one. */
  readonly share?: Routine;
  /** By destination, the assignments that draw a value; absent if there are none. */
  readonly draws?: readonly (readonly Assignment[])[];
  /** By the rank of the level and then by destination. */
  readonly assign: readonly (readonly (Routine | undefined)[] | undefined)[];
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

  const groups = new Map<string, number>();
  const groupsOf = model.synchronisations.map(({ participants }) =>
    participants.map(({ automaton, action }) => {
      const key = `${automaton} ${action}`;
      if (!groups.has(key)) groups.set(key, groups.size);
      return groups.get(key) as number;
    }),
  );
  const sources = model.automata.flatMap(({ commands }, automaton) =>
    commands.flatMap((source) => {
      const group = groups.get(`${automaton} ${source.action}`);
      const live = source.destinations.map(({ assignments }) =>
        assignments.filter(({ targets }) => targets.some((target) => layout.fields[target])),
      );
      const destinations = live.map((assignments) => assignments.filter(({ draw }) => !draw));
      const draws = live.map((assignments) => assignments.filter(({ draw }) => draw));
      return group === undefined
        ? []
        : [{ source, automaton, group, destinations, draws: draws.flat().length > 0 ? draws : undefined }];
    }),
  );
  const levels = [
    ...new Set(sources.flatMap(({ destinations }) => destinations.flat().map(({ level }) => level))),
  ];
  levels.sort((a, b) => a - b);
  const levelsOf = Array.from(groups, () => new Set<number>());
  const drawingGroups = new Set<number>();
  const guards = model.automata.map(() => [] as { command: number; guard: Expression }[]);

  const commands = sources.map(({ source, automaton, group, destinations, draws }, command) => {
    if (draws) drawingGroups.add(group);
    guards[automaton].push({ command, guard: source.guard });
    const probabilities = source.destinations.map(({ probability }) => probability);
    const weights = new Int32Array(probabilities.length);
    const assign = levels.map((level, rank) => {
      const parts = destinations.map((assignments) => assignments.filter((item) => item.level === level));
      if (parts.every((part) => part.length === 0)) return undefined;
      levelsOf[group].add(rank);
      return parts.map((part) => (part.length > 0 ? compileAssignments(compiler, part, words) : undefined));
    });
    const hasConstantWeights = probabilities.every(({ kind }) => kind === 'literal');
    const codes = probabilities.map((probability) => compiler.index(probability));
    if (hasConstantWeights) weights.set(codes.map(Number));
    const stores = hasConstantWeights
      ? []
      : codes.map((code, index) => `${program.bind(weights)}[${index}]=${code};`);
    return {
      source,
      automaton,
      draws,
      share: source.weight && program.define(`return ${compiler.index(source.weight)}`),
      group,
      weights,
      weigh: program.define(program.sequence(stores)),
      hasConstantWeights,
      assign,
    };
  });

  const deduction: Deduction = {};
  const earn = (applies: (item: RewardItem) => boolean): (string | undefined)[] =>
    rewards.map(({ items }) =>
      items.some(applies) ? compileSum(compiler, items.filter(applies), deduction) : undefined,
    );
  const earnInState = earn(({ on }) => on === 'state');
  const earnInStep = earn(({ on }) => on === 'step');
  const synchronisations = model.synchronisations.map((synchronisation, index) => {
    const { action } = synchronisation;
    const isTick = synchronisation === model.tick;
    return {
      index,
      action,
      isTick,
      mayDraw: groupsOf[index].some((group) => drawingGroups.has(group)),
      groups: groupsOf[index],
      levels: [...new Set(groupsOf[index].flatMap((group) => [...levelsOf[group]]))].sort((a, b) => a - b),
      earnBefore: earn((item) =>
        isTick ? item.on === 'time' : item.on === 'action' && (item.action ?? '') === action,
      ),
      earnAfter: isTick ? [] : earnInStep,
    };
  });

  const enabled = new Int32Array(commands.length + 1);
  const stored = layout.fields.flatMap((field, variable) => (field ? [variable] : []));
  const unpack = program.define(compiler.unpack(program.bind(words), stored));
  const stepItems = rewards.flatMap(({ items }) => items.filter(({ on }) => on === 'step'));
  const earning = new Set(
    stepItems.flatMap(({ guard, value }) => [...variablesOf(guard), ...variablesOf(value)]),
  );
  const unpackEarning = program.define(compiler.unpack(program.bind(words), earning));
  const findEnabled = compileGuards(compiler, guards, enabled);
  // Whether the condition is faulty is for the property that it came from to say.
  const isFinal = final && program.define(`try{return ${compiler.integer(final).text}}catch{return 0}`);
  const tests = model.invariants?.map(
    (invariant, index) => `if(!${compiler.integer(invariant).text})return ${index};`,
  );
  const brokenInvariant = tests && program.define(`${tests.join('')}return -1`);

  const routine = program.link();
  const optional = (name: string | undefined): Routine | undefined => (name ? routine(name) : undefined);
  const ledBy = Array.from(groups, () => [] as CompiledSynchronisation[]);
  for (const { earnBefore, earnAfter, ...rest } of synchronisations) {
    ledBy[rest.groups[0]]?.push({
      ...rest,
      earnBefore: earnBefore.map(optional),
      earnAfter: earnAfter.map(optional),
    });
  }
  return {
    layout,
    commands: commands.map(({ weigh, share, assign, ...rest }) => ({
      ...rest,
      weigh: routine(weigh),
      share: optional(share),
      assign: assign.map((names) => names?.map(optional)),
    })),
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
