import type { StateTable } from '@pincer/language';
import type { Columns } from '../limits.ts';
import { asVariables } from '../names.ts';
import { bitsAt, type Arrays } from './arrays.ts';
import type { Field, UmbType } from './index-file.ts';

export const VALUATIONS = 'valuations/states/valuations.bin';

interface Slot extends UmbType {
  readonly name: string;
  /** Its first bit within a valuation. */
  readonly first: number;
  readonly offset: number;
}

/** Variables that only some states have, or whose values are strings, are left out with a warning. */
export function readValuations(
  field: Field,
  arrays: Arrays,
  states: number,
  columns: Columns,
): Pick<StateTable, 'variables' | 'warnings'> {
  const leftOut = (what: string): StateTable['warnings'] => [
    {
      severity: 'warning',
      code: 'unsupported',
      message: `${what}, so properties cannot use them`,
      at: field.at,
    },
  ];
  const classes = field.isPresent ? field.get('classes').items() : [];
  if (classes.length !== 1)
    return {
      variables: [],
      warnings: classes.length > 1 ? leftOut('the states have different variables') : [],
    };

  const [slots, others] = [[] as Slot[], [] as string[]];
  let bits = 0;
  for (const entry of classes[0].get('variables').items()) {
    bits += entry.get('padding').integer(0);
    if (entry.get('padding').isPresent) continue;
    const [name, { type, size }, isOptional] = [
      entry.get('name').text(),
      entry.get('type').type(),
      entry.get('is-optional').value === true,
    ];
    if (
      name === '' ||
      size > 2 ** 20 ||
      (type === 'double' && size !== 64) ||
      (type === 'rational' && size % 2 === 1)
    )
      entry.fail('has no proper name or size');
    if (isOptional || type === 'string') others.push(name);
    else slots.push({ name, type, size, first: bits, offset: entry.get('offset').integer(0, -Infinity) });
    bits += size + Number(isOptional);
  }
  if (bits % 8 !== 0) classes[0].fail('must fill whole bytes');
  const bytes = slots.length > 0 ? arrays.bytes(VALUATIONS, (states * bits) / 8) : new Uint8Array(0);
  const names = asVariables(slots.map(({ name }) => name));
  const variables = slots.map((slot, variable) => ({
    name: names[variable],
    type:
      slot.type === 'bool'
        ? ('bool' as const)
        : slot.type.endsWith('int')
          ? ('int' as const)
          : ('real' as const),
    values: new Float64Array(columns.admit(states, field.at)).map((_, state) =>
      valueAt(arrays, bytes, state * bits + slot.first, slot),
    ),
  }));
  return {
    variables,
    warnings:
      others.length > 0 ? leftOut(`${others.join(', ')}: these variables are optional or hold strings`) : [],
  };
}

function valueAt(
  arrays: Arrays,
  bytes: Uint8Array,
  first: number,
  { name, type, size, offset }: Slot,
): number {
  if (type === 'rational') return arrays.ofFraction(VALUATIONS, bytes, first, size);
  if (type === 'double')
    return arrays.ofDouble(
      VALUATIONS,
      new Float64Array(BigUint64Array.of(bitsAt(bytes, first, size)).buffer)[0],
    );
  let stored: number;
  if (size > 24) {
    const whole = bitsAt(bytes, first, size);
    stored = Number(type === 'int' ? BigInt.asIntN(size, whole) : whole);
  } else {
    const at = Math.floor(first / 8);
    const word =
      (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) <<
      (32 - size - (first % 8));
    stored = type === 'int' ? word >> (32 - size) : word >>> (32 - size);
  }
  if (type === 'bool') return Number(stored !== 0);
  return Number.isSafeInteger(stored) && Number.isSafeInteger(stored + offset)
    ? stored + offset
    : arrays.fail(VALUATIONS, `gives ${name} a value beyond 2^53`);
}
