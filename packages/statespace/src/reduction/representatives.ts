import { maskOf, type Field, type Layout } from '../layout.ts';

/** Which states behave alike, as plain data. Variables are indices into `Model.variables`. */
export interface Reduction {
  /** Variables that never matter. */
  readonly irrelevant: readonly number[];
  readonly controls: readonly Control[];
  readonly symmetries: readonly Symmetry[];
}

export interface Control {
  readonly variable: number;
  /** For each of its values from the lowest, the variables that do not matter while it has that value. */
  readonly dead: readonly (readonly number[])[];
}

/** Blocks of as many variables each, whose values may change places in any way. */
export interface Symmetry {
  readonly blocks: readonly (readonly number[])[];
}

/** Replaces the packed states from number `from` up to `to` by their representatives, in place. */
export type Represent = (states: Int32Array, from: number, to: number) => void;

/** Gives generated code the name of a table or function. */
type Bind = (value: unknown) => string;

/**
 * A state's representative has the lowest value in each variable that does not matter, and its blocks in order. Each
 * statement leads to a state that behaves alike, so all of them in a row do too.
 */
export function compileRepresentatives(layout: Layout, reduction: Reduction): Represent {
  const bound: unknown[] = [];
  const bind: Bind = (value) => `b${bound.push(value) - 1}`;
  const width = layout.stateWords;
  const words = Array.from({ length: width }, (_, word) => word);
  const body = [
    ...words.map((word) => `let w${word}=s[o+${word}]&${keptBits(layout, reduction.irrelevant, word)};`),
    ...reduction.controls.map((control) => clearing(layout, control, bind)),
    ...reduction.symmetries.map((symmetry) => sorting(layout, symmetry, bind)),
    ...words.map((word) => `s[o+${word}]=w${word};`),
  ].join('');
  const text = `return(s,from,to)=>{for(let o=from*${width};o<to*${width};o+=${width}){${body}}}`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the text holds numbers and generated names only
  const link = new Function(...bound.map((_, index) => `b${index}`), text) as (
    ...values: unknown[]
  ) => Represent;
  return link(...bound);
}

function keptBits(layout: Layout, cleared: readonly number[], word: number): number {
  return cleared
    .map((variable) => layout.field(variable))
    .reduce((bits, field) => (field.word === word ? bits & ~(maskOf(field) << field.shift) : bits), -1);
}

function bitsOf(field: Field): string {
  return `(w${field.word}>>>${field.shift}&${maskOf(field) | 0})`;
}

function clearing(layout: Layout, { variable, dead }: Control, bind: Bind): string {
  const words = new Set(dead.flatMap((variables) => variables.map((cleared) => layout.field(cleared).word)));
  const statements = [...words].map((word) => {
    const masks = Int32Array.from(dead, (variables) => keptBits(layout, variables, word));
    return `w${word}&=${bind(masks)}[${bitsOf(layout.field(variable))}];`;
  });
  return statements.join('');
}

/** Packs each block into a key of a few words, sorts the keys, and unpacks them if any has moved. */
function sorting(layout: Layout, { blocks }: Symmetry, bind: Bind): string {
  let [length, used] = [1, 0];
  const places = blocks[0].map((variable) => {
    const { bits } = layout.field(variable);
    if (used + bits > 32) [length, used] = [length + 1, 0];
    used += bits;
    return { part: length - 1, shift: used - bits };
  });
  const keys = bind(new Int32Array(blocks.length * length));
  const packs: string[] = [];
  const unpacks: string[] = [];
  blocks.forEach((block, index) => {
    const terms = Array.from({ length }, (): string[] => []);
    block.forEach((variable, position) => {
      const field = layout.field(variable);
      const { part, shift } = places[position];
      const [word, mask] = [`w${field.word}`, maskOf(field) | 0];
      const value = `(${keys}[${index * length + part}]>>>${shift}&${mask})`;
      terms[part].push(`${bitsOf(field)}<<${shift}`);
      unpacks.push(`${word}=${word}&${~(mask << field.shift)}|${value}<<${field.shift};`);
    });
    terms.forEach((shifted, part) => packs.push(`${keys}[${index * length + part}]=${shifted.join('|')};`));
  });
  return `${packs.join('')}if(${bind(sortKeys)}(${keys},${length})){${unpacks.join('')}}`;
}

/** An insertion sort, as a step disturbs the order only a little. Returns whether a key has moved. */
function sortKeys(keys: Int32Array, length: number): boolean {
  let hasMoved = false;
  for (let next = length; next < keys.length; next += length) {
    for (let at = next; at > 0; at -= length) {
      let part = 0;
      while (part < length - 1 && keys[at + part] === keys[at - length + part]) part++;
      if (keys[at + part] >= keys[at - length + part]) break;
      for (; part < length; part++) {
        const kept = keys[at + part];
        keys[at + part] = keys[at - length + part];
        keys[at - length + part] = kept;
      }
      hasMoved = true;
    }
  }
  return hasMoved;
}
