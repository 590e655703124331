import {
  InputError,
  isChain,
  isContinuous,
  startOf,
  type StateTable,
  type TabledReward,
} from '@pincer/language';
import { withInitial } from '../labels.ts';
import { checkLimit, Columns } from '../limits.ts';
import type { Archive } from './archive.ts';
import { Arrays } from './arrays.ts';
import { Field } from './index-file.ts';
import { readValuations } from './valuations.ts';

/** By `time`, the type without a player and that with one. */
const TYPES = {
  discrete: ['dtmc', 'mdp'],
  stochastic: ['ctmc', undefined],
  'urgent-stochastic': ['ma', 'ma'],
} as const;

export const FORMAT_VERSION = 1;

type Shape = Pick<StateTable, 'type' | 'states' | 'choiceStart' | 'branchStart' | 'target'>;

export function readUmb(name: string, archive: Archive): StateTable {
  const at = startOf(name);
  const [arrays, columns] = [new Arrays(archive, at), new Columns()];
  const index = new Field(parseIndex(arrays), '', at);
  const version = index.get('format-version');
  // umbi writes the same layout under the number 0.
  if (version.integer() > FORMAT_VERSION)
    version.fail(`is ${version.integer()}, and none after ${FORMAT_VERSION} can be read`, 'unsupported');
  const system = index.get('transition-system');
  const shape = readShape(system, arrays);
  const { states, target } = shape;
  const weight = arrays.numbers(
    'branch-to-probability.bin',
    target.length,
    system.get('branch-probability-type'),
  );
  const timing = readTiming(system, arrays, shape);
  if ([weight, timing.exitRate].some((list) => list?.some((number) => arrays.pool.signs[number] < 0)))
    throw InputError.of('distribution', 'a probability or an exit rate is negative', at);

  const annotations = (group: string) =>
    index
      .get('annotations')
      .get(group)
      .fields()
      .map(([id, field]) => {
        const name = field.get('alias').isPresent ? field.get('alias').text() : id;
        return { name, field, folder: `annotations/${group}/${id}` };
      });
  const labels = annotations('aps').map(({ name, folder }) => ({
    name,
    holds: arrays.flags(`${folder}/states/values.bin`, columns.admit(states, at)),
  }));
  const start = withInitial(
    [{ name: 'init', holds: arrays.flags('state-is-initial.bin', states) }, ...labels],
    at,
  );
  const rewards = annotations('rewards').map(({ name, field, folder }) => {
    columns.admit(states + target.length, at);
    return { name, ...readReward(field, folder, arrays, shape) };
  });
  const { variables, warnings } = readValuations(
    index.get('valuations').get('states'),
    arrays,
    states,
    columns,
  );
  return {
    ...shape,
    ...timing,
    ...start,
    ...readActions(system, arrays, shape),
    weight,
    rewards,
    variables,
    at,
    numbers: arrays.pool.values,
    warnings: [...start.warnings, ...warnings],
  };
}

function parseIndex(arrays: Arrays): unknown {
  const text = new TextDecoder().decode(arrays.bytes('index.json'));
  try {
    return JSON.parse(text);
  } catch {
    return arrays.fail('index.json', 'is not JSON');
  }
}

function readShape(system: Field, arrays: Arrays): Shape {
  const [time, players] = [system.get('time').text(), system.get('#players').integer()];
  const type = Object.hasOwn(TYPES, time) ? TYPES[time as keyof typeof TYPES].at(players) : undefined;
  const isOther =
    system.get('#observations').integer(0) > 0 || !system.get('branch-probability-type').isPresent;
  if (!type || isOther)
    return system.fail('is no DTMC, MDP, CTMC or Markov automaton, and no other is supported', 'unsupported');
  const [states, choices, branches] = [
    system.get('#states').integer(undefined, 1),
    system.get('#choices').integer(),
    system.get('#branches').integer(),
  ];
  checkLimit('states', states, system.at);
  checkLimit('branches', Math.max(choices, branches), system.at);
  const target = arrays.indices('branch-to-target.bin', branches, states);
  const branchStart = arrays.starts('choice-to-branches.bin', choices, branches);
  const choiceStart = arrays.starts('state-to-choices.bin', states, choices);
  if (isChain(type) && choiceStart.some((start, state) => start > choiceStart[state - 1] + 1))
    arrays.fail('state-to-choices.bin', 'gives a state several choices, but there is no player');
  return { type, states, choiceStart, branchStart, target };
}

function readTiming(
  system: Field,
  arrays: Arrays,
  { type, states, choiceStart }: Shape,
): Pick<StateTable, 'races' | 'exitRate'> {
  const races = new Uint8Array(choiceStart[states]);
  if (!isContinuous(type)) return { races };
  const isMarkovian =
    type === 'ma' ? arrays.flags('state-is-markovian.bin', states) : new Uint8Array(states).fill(1);
  const rates = isMarkovian.includes(1)
    ? arrays.numbers('state-to-exit-rate.bin', states, system.get('exit-rate-type'), isMarkovian)
    : [];
  const exitRate = new Uint32Array(races.length);
  for (let state = 0; state < states; state++) {
    const [first, end] = [choiceStart[state], choiceStart[state + 1]];
    if (!isMarkovian[state] || first === end) continue;
    if (end - first > 1)
      arrays.fail('state-is-markovian.bin', `marks state ${state}, which has several choices`);
    races[first] = 1;
    exitRate[first] = rates[state];
  }
  return { races, exitRate };
}

function readActions(
  system: Field,
  arrays: Arrays,
  { states, choiceStart }: Shape,
): Pick<StateTable, 'action' | 'actions'> {
  const [count, folder, choices] = [
    system.get('#choice-actions').integer(0),
    'actions/choices',
    choiceStart[states],
  ];
  if (count === 0 || !arrays.has(`${folder}/string-mapping.bin`))
    return { action: new Uint32Array(choices), actions: [''] };
  const action = arrays.has(`${folder}/values.bin`)
    ? arrays.indices(`${folder}/values.bin`, choices, count, 4)
    : new Uint32Array(choices);
  return { action, actions: arrays.strings(folder, count) };
}

/** What a choice earns, each of its branches does. */
function readReward(
  field: Field,
  folder: string,
  arrays: Arrays,
  { states, branchStart, target }: Shape,
): Omit<TabledReward, 'name'> {
  if (field.get('probability-type').isPresent)
    field.fail('is a distribution, which is not supported', 'unsupported');
  const appliesTo = field
    .get('applies-to')
    .items()
    .map((item) => item.text());
  const amountsOf = (entity: string, count: number): Uint32Array | undefined => {
    const path = `${folder}/${entity}/values.bin`;
    return appliesTo.includes(entity) && arrays.has(path)
      ? arrays.numbers(path, count, field.get('type'))
      : undefined;
  };
  const ofChoices = amountsOf('choices', branchStart.length - 1);
  const ofBranches = amountsOf('branches', target.length) ?? (ofChoices && new Uint32Array(target.length));
  ofChoices?.forEach((amount, choice) => {
    for (let branch = branchStart[choice]; ofBranches && branch < branchStart[choice + 1]; branch++)
      ofBranches[branch] = arrays.pool.sum(ofBranches[branch], amount);
  });
  return { ofStates: amountsOf('states', states), ofBranches };
}
