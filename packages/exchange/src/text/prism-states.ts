import type { StateTable } from '@pincer/language';
import type { Columns } from '../limits.ts';
import { checkCount } from './prism-transitions.ts';
import { quoted, type Scanner } from './scanner.ts';
import { hasLine } from './sections.ts';
import { Valuations } from './valuations.ts';

/** PRISM declares `0="init" 1="goal"` and lists `3: 0 1`. Storm declares names after `#DECLARATION`, and lists `3 init goal`. */
export function readLabels(scanner: Scanner, states: number, columns: Columns): StateTable['labels'] {
  const labels = new Map<string, { name: string; holds: Uint8Array }>();
  const declare = (key: string, name: string): void => {
    if (labels.has(key)) scanner.fail(`${quoted(key)} is declared twice`, key, 'name');
    labels.set(key, { name, holds: new Uint8Array(columns.admit(states, scanner.at(key))) });
  };
  if (scanner.text === '#DECLARATION') {
    for (scanner.advance(); scanner.words()[0] !== '#END'; scanner.advance()) {
      if (scanner.text === undefined) scanner.fail('expected #END');
      for (const name of scanner.words()) declare(name, name);
    }
  } else {
    const rest = (scanner.text ?? '').replace(
      /(\d+)\s*=\s*["“”]([^"“”]*)["“”]/g,
      (_, key: string, name: string) => {
        declare(key, name);
        return '';
      },
    );
    if (rest.trim() !== '') scanner.fail('expected the labels, as in 0="init" 1="goal"');
  }
  for (scanner.advance(); hasLine(scanner); scanner.advance()) {
    const [word, ...keys] = (scanner.text as string).replace(':', ' ').trim().split(/\s+/);
    const state = scanner.index(word, 'a state', states);
    for (const key of keys)
      (labels.get(key) ?? scanner.fail(`no label ${quoted(key)} is declared`, key, 'name')).holds[state] = 1;
  }
  return [...labels.values()];
}

/** `(s,done)`, and then `0:(3,false)` for each state. */
export function readValuations(scanner: Scanner, states: number, columns: Columns): StateTable['variables'] {
  const listOf = (text: string): string[] =>
    text.trim() === '' ? [] : text.split(',').map((item) => item.trim());
  const at = scanner.at();
  const names = listOf(
    /^\((.*)\)$/.exec(scanner.text ?? '')?.[1] ?? scanner.fail('expected the variables, as in (s,done)'),
  );
  if (names.includes('')) scanner.fail('a variable has no name');
  const valuations = new Valuations(names, states, columns, scanner);
  for (scanner.advance(); hasLine(scanner); scanner.advance()) {
    const [, state, values] =
      /^(\S+?)\s*:\s*\((.*)\)$/.exec(scanner.text ?? '') ??
      scanner.fail('expected a state and its values, as in 0:(3,false)');
    valuations.set(scanner.index(state, 'a state', states), listOf(values));
  }
  checkCount(states, valuations.count, 'states with values', at);
  return valuations.finish();
}
