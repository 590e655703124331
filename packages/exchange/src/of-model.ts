import { InputError, isContinuous } from '@pincer/language';
import type { Diagnostic, Instance, Reward, StateTable, TabledReward } from '@pincer/language';
import { explore, type StateSpace } from '@pincer/statespace';
import { asVariables, asWords } from './names.ts';

export interface ExportOptions {
  readonly maxStates: number;
  readonly maxBytes?: number;
  /** With this only one choice of each state is kept, by its position, and only the states that are reached then. */
  readonly choose?: (state: number) => number;
}

/** Explores a model as written, with all its labels and rewards. It yields the number of states so far. */
export function* tableOf(
  instance: Instance,
  { choose, ...limits }: ExportOptions,
): Generator<number, StateTable> {
  const { model } = instance;
  if (model.type === 'pta')
    throw InputError.of(
      'unsupported',
      'a timed automaton cannot be exported, as no format knows that time must pass',
      model.at,
    );
  const isTimed = isContinuous(model.type);
  const rewards = instance.rewards().map((whole) => ({
    whole,
    ofSteps: { ...whole, items: whole.items.filter(({ on }) => on !== (isTimed ? 'time' : 'state')) },
  }));
  const space = yield* explore(model, { ...limits, rewards: rewards.map(({ ofSteps }) => ofSteps) });
  const kept = choose ? keptUnder(space, choose) : everything(space);
  const warnings: Diagnostic[] = [];
  const unlessFaulty = <T>(what: string, make: () => T): T[] => {
    try {
      return [make()];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [fault] = error.diagnostics;
      warnings.push({ ...fault, severity: 'warning', message: `${what} is left out: ${fault.message}` });
      return [];
    }
  };
  const ofStates = <T extends Uint8Array | Uint32Array | Float64Array>(values: T): T =>
    choose ? (values.slice(0, kept.states.length).map((_, row) => values[kept.states[row]]) as T) : values;
  const ofBranches = (values: Uint32Array): Uint32Array =>
    kept.branches?.map((branch) => values[branch]) ?? values;
  const unlessZero = (values: Uint32Array): Uint32Array | undefined =>
    values.some(Boolean) ? values : undefined;
  const rewardOf = (whole: Reward, ofSteps: Reward): TabledReward => ({
    name: whole.name,
    ofStates: unlessZero(ofStates(space.stateRewards(whole))),
    ofBranches: unlessZero(ofBranches(space.earnings(ofSteps))),
  });

  const own = [...model.variables.entries()].filter(([, { isTransient }]) => !isTransient);
  const names = asVariables(own.map(([, { name }]) => name));
  const isDeadlock = (state: number): number => Number(space.kindOf(space.choiceStart[state]) === 'deadlock');
  const labels = instance.labels();
  const labelNames = asWords(
    labels.map(({ name }) => name),
    ['init', 'deadlock'],
  );
  const targets = ofBranches(space.target);
  const table = {
    type: choose && model.type === 'mdp' ? ('dtmc' as const) : model.type,
    states: kept.states.length,
    initial: new Uint32Array(space.initialStates).map((_, state) => state),
    choiceStart: kept.choiceStart,
    branchStart: kept.branchStart,
    target: kept.numberOf ? targets.map((state) => kept.numberOf?.[state] ?? 0) : targets,
    weight: ofBranches(space.rates?.branch ?? space.probability),
    ...choicesOf(space, kept),
    variables: own.map(([variable, { type }], position) => ({
      name: names[position],
      type,
      values: ofStates(space.column(variable)),
    })),
    labels: [
      { name: 'deadlock', holds: Uint8Array.from(kept.states, isDeadlock) },
      ...labels.flatMap(({ name, holds }, index) =>
        unlessFaulty(`the label "${name}"`, () => ({
          name: labelNames[index],
          holds: ofStates(space.satisfying(holds)),
        })),
      ),
    ],
    rewards: rewards.flatMap(({ whole, ofSteps }) =>
      unlessFaulty(`the reward "${whole.name}"`, () => rewardOf(whole, ofSteps)),
    ),
  };
  return { ...table, numbers: space.numbers, warnings: [...space.warnings, ...warnings], at: model.at };
}

/** The part of a space that is exported. Without `branches`, that is all of it, in its own order. */
interface Kept {
  readonly states: Uint32Array;
  readonly choices: Uint32Array;
  readonly choiceStart: Uint32Array;
  readonly branchStart: Uint32Array;
  readonly branches?: Uint32Array;
  readonly numberOf?: Int32Array;
}

const upTo = (count: number): Uint32Array => new Uint32Array(count).map((_, index) => index);

function everything({ states, choiceStart, branchStart }: StateSpace): Kept {
  return { states: upTo(states), choices: upTo(choiceStart[states]), choiceStart, branchStart };
}

function keptUnder(space: StateSpace, choose: (state: number) => number): Kept {
  const states = [...upTo(space.initialStates)];
  const numberOf = new Int32Array(space.states).fill(-1);
  numberOf.set(states);
  const [choices, branchStart, branches] = [[], [0], []] as number[][];
  for (const state of states) {
    const choice = space.choiceStart[state] + choose(state);
    for (let branch = space.branchStart[choice]; branch < space.branchStart[choice + 1]; branch++) {
      const target = space.target[branch];
      if (numberOf[target] < 0) numberOf[target] = states.push(target) - 1;
      branches.push(branch);
    }
    choices.push(choice);
    branchStart.push(branches.length);
  }
  const [rows, picked, starts, taken] = [states, choices, branchStart, branches].map((list) =>
    Uint32Array.from(list),
  );
  return {
    states: rows,
    choices: picked,
    choiceStart: upTo(rows.length + 1),
    branchStart: starts,
    branches: taken,
    numberOf,
  };
}

/** A race has no one action. */
function choicesOf(
  space: StateSpace,
  { states, choices, choiceStart }: Kept,
): Pick<StateTable, 'races' | 'action' | 'actions'> {
  const races = new Uint8Array(choices.length);
  states.forEach((state, row) => (races[choiceStart[row]] = Number(Boolean(space.rates?.exit[state]))));
  const known = new Map([['', 0]]);
  const action = choices.map((choice, index) => {
    const name = races[index] ? '' : space.actionOf(choice);
    if (!known.has(name)) known.set(name, known.size);
    return known.get(name) as number;
  });
  return { races, action, actions: [...known.keys()] };
}
