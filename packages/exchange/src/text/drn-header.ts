import type { Span, StateTable } from '@pincer/language';
import { checkLimit } from '../limits.ts';
import { quoted, type Scanner } from './scanner.ts';

export const TYPE_NAMES = { dtmc: 'DTMC', ctmc: 'CTMC', mdp: 'MDP', ma: 'Markov Automaton' } as const;
export const NO_ACTION = '__NOLABEL__';
/** The format declares no labels, so one that holds nowhere would be lost but for this comment. */
export const LABELS = '// Labels:';

export interface Header {
  readonly type: StateTable['type'];
  readonly states: number;
  readonly choices?: number;
  readonly rewards: readonly string[];
  readonly labels: readonly string[];
  readonly sizesAt: Span;
}

/** Reads up to and including `@model`. */
export function readHeader(scanner: Scanner): Header {
  let [type, section, sizesAt] = [undefined as Header['type'] | undefined, '', scanner.at()];
  const sizes = new Map<string, number>();
  const rewards: string[] = [];
  let labels: string[] = [];
  for (; scanner.text !== '@model'; scanner.advance()) {
    if (scanner.text === undefined) scanner.fail('expected @model, and then the states');
    if (scanner.text.startsWith(LABELS)) labels = scanner.words().slice(2);
    if (scanner.text.startsWith('//')) continue;
    const keyed = /^@(\w+)\s*:?\s*(.*)$/.exec(scanner.text);
    section = keyed?.[1] ?? section;
    const text = keyed?.[2] ?? scanner.text;
    if (text === '' || section === 'value_type') continue;
    if (section === 'type') {
      const spelt = (name: string): string => name.toLowerCase().replace(/^markov[ _]?automaton$/, 'ma');
      type = (Object.keys(TYPE_NAMES) as Header['type'][]).find((own) => own === spelt(text));
      if (!type)
        scanner.fail(
          `the type ${quoted(text)} is not supported, but only DTMC, CTMC, MDP and Markov Automaton`,
          text,
          'unsupported',
        );
    } else if (section === 'parameters') {
      scanner.fail('parametric models are not supported', text, 'unsupported');
    } else if (section === 'placeholders') {
      const [, name, value] =
        /^(\$\w+)\s*:\s*(\S+)$/.exec(text) ?? scanner.fail('expected a placeholder, as in $0 : 1/3');
      scanner.numbers.known.set(name, scanner.number(value));
    } else if (section === 'reward_models') {
      for (const name of text.split(/\s+/)) rewards.push(name);
    } else if (section === 'nr_states' || section === 'nr_choices') {
      sizes.set(section, scanner.index(text, 'a count'));
      if (section === 'nr_states') sizesAt = scanner.at(text);
    } else {
      scanner.fail('expected @type, @reward_models, @nr_states, @nr_choices or @model');
    }
  }
  const states = sizes.get('nr_states');
  if (!type || !states)
    return scanner.fail(`before this there must be ${type ? '@nr_states, with a number above 0' : '@type'}`);
  checkLimit('states', states, sizesAt);
  scanner.advance();
  return { type, states, choices: sizes.get('nr_choices'), rewards, labels, sizesAt };
}
