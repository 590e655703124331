import { isChain, isContinuous } from '@pincer/language';
import { bitLength } from '@pincer/numeric';
import { allLabels } from '../labels.ts';
import type { Weights } from '../weights.ts';
import type { Archive } from './archive.ts';
import type { UmbType } from './index-file.ts';
import { packNumbers } from './packed-numbers.ts';
import { FORMAT_VERSION } from './reader.ts';
import { writeReward } from './reward-writer.ts';
import { VALUATIONS } from './valuations.ts';

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

function integers(values: ArrayLike<number>, width = 8): Uint8Array {
  const view = new DataView(new ArrayBuffer(values.length * width));
  for (let index = 0; index < values.length; index++) view.setUint32(index * width, values[index], true);
  return new Uint8Array(view.buffer);
}

function flags(values: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / 64) * 8);
  values.forEach((value, index) => (bytes[index >> 3] |= value << (index & 7)));
  return bytes;
}

/** The files of a UMB archive, with the index first. */
export function umbFiles(weights: Weights): Archive {
  const { table } = weights;
  const { type, states, choiceStart, branchStart, target, races, action, actions } = table;
  const files = new Map([['index.json', encode('')]]);
  const put = (path: string, values: Uint32Array): UmbType => {
    const { type, bytes } = packNumbers(weights, values);
    files.set(path, bytes);
    return type;
  };
  const [initial, ...labels] = allLabels(table);
  if (!isChain(type)) files.set('state-to-choices.bin', integers(choiceStart));
  files.set('state-is-initial.bin', flags(initial.holds));
  const firstChoices = choiceStart.subarray(0, states);
  if (type === 'ma')
    files.set('state-is-markovian.bin', flags(Uint8Array.from(firstChoices, (choice) => races[choice])));
  const exitType = isContinuous(type)
    ? put(
        'state-to-exit-rate.bin',
        firstChoices.map((choice) => weights.exitRateOf(choice)),
      )
    : undefined;
  files.set('choice-to-branches.bin', integers(branchStart)).set('branch-to-target.bin', integers(target));
  const probabilities = table.weight.slice();
  for (let choice = races.indexOf(1); choice >= 0; choice = races.indexOf(1, choice + 1))
    probabilities.set(weights.probabilitiesOf(choice), branchStart[choice]);
  const probabilityType = put('branch-to-probability.bin', probabilities);

  const hasActions = actions.some(Boolean);
  if (hasActions) {
    const starts = [0];
    for (const name of actions) starts.push(starts[starts.length - 1] + encode(name).length);
    files.set('actions/choices/values.bin', integers(action, 4));
    files
      .set('actions/choices/string-mapping.bin', integers(starts))
      .set('actions/choices/strings.bin', encode(actions.join('')));
  }
  const aps = annotate(labels, (id, { holds }) => {
    files.set(`annotations/aps/${id}/states/values.bin`, flags(holds));
    return { 'applies-to': ['states'], type: { type: 'bool', size: 1 } };
  });
  const rewards = annotate(table.rewards, (id, reward) =>
    writeReward(weights, reward, (entity, bytes) =>
      files.set(`annotations/rewards/${id}/${entity}/values.bin`, bytes),
    ),
  );
  const valuations = table.variables.length > 0 ? packValuations(weights) : undefined;
  if (valuations) files.set(VALUATIONS, valuations.bytes);

  const index = {
    'format-version': FORMAT_VERSION,
    'format-revision': 0,
    'file-data': { tool: 'Pincer' },
    'transition-system': {
      time: type === 'ma' ? 'urgent-stochastic' : type === 'ctmc' ? 'stochastic' : 'discrete',
      '#players': Number(!isChain(type)),
      '#states': states,
      '#initial-states': table.initial.length,
      '#choices': action.length,
      '#choice-actions': hasActions ? actions.length : 0,
      '#branches': target.length,
      '#branch-actions': 0,
      '#observations': 0,
      'branch-probability-type': probabilityType,
      'exit-rate-type': exitType,
    },
    annotations: { aps, rewards },
    valuations: valuations && { states: { unique: true, classes: [{ variables: valuations.variables }] } },
  };
  return files.set('index.json', encode(JSON.stringify(index, undefined, 2)));
}

/** An identifier has only small letters, so the name is its alias. The position keeps the order where a reader sorts them. */
function annotate<T extends { readonly name: string }>(
  items: readonly T[],
  write: (id: string, item: T) => object,
): object | undefined {
  const entries = items.map((item, position) => {
    const id = `${`${position}`.padStart(`${items.length}`.length, '0')}-${item.name
      .toLowerCase()
      .replace(/[^a-z0-9_]/g, '')
      .slice(0, 40)}`;
    return [id, { alias: item.name || undefined, ...write(id, item) }] as const;
  });
  return items.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Each variable takes as few whole bytes as it needs. It has no bounds or offset, which umbi does not read. */
function packValuations(weights: Weights): { variables: object[]; bytes: Uint8Array } {
  const { states, variables } = weights.table;
  const fields = variables.map(({ name, type, values }) => {
    if (type === 'real') return { name, ...packNumbers(weights, values) };
    const greatest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const width = Math.ceil((bitLength(BigInt(greatest)) + 1) / 8);
    const bytes = new Uint8Array(states * width).map((_, at) =>
      Math.floor(values[Math.floor(at / width)] / 256 ** (at % width)),
    );
    return { name, type: { type, size: type === 'int' ? 8 * width : 1 }, bytes };
  });
  const width = fields.reduce((sum, { bytes }) => sum + bytes.length / states, 0);
  const packed = new Uint8Array(states * width);
  let start = 0;
  const described = fields.flatMap(({ bytes, ...field }) => {
    const own = bytes.length / states;
    for (let at = 0; at < bytes.length; at++)
      packed[Math.floor(at / own) * width + start + (at % own)] = bytes[at];
    start += own;
    return field.type.size === 1 ? [field, { padding: 7 }] : [field];
  });
  return { variables: described, bytes: packed };
}
