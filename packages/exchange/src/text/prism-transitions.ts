import { InputError, type Diagnostic, type Span, type StateTable } from '@pincer/language';
import { Rational } from '@pincer/numeric';
import { checkLimit } from '../limits.ts';
import { Rows } from './rows.ts';
import { quoted, type Scanner } from './scanner.ts';
import { hasLine, type Heading } from './sections.ts';

export type Transitions = ReturnType<Rows['finish']> &
  Pick<StateTable, 'type' | 'states' | 'races' | 'warnings'> & {
    /** Storm's files start with the type, and not with their sizes. */
    readonly hasSizes: boolean;
  };

const TYPES = ['dtmc', 'ctmc', 'mdp'] as const;
/** Without sizes, a state's number is checked against the limit alone. */
const ANY_SIZE = { states: 2 ** 31, choices: undefined, branches: undefined };

export function readTransitions(scanner: Scanner, heading: Heading, at: Span): Transitions {
  const [words, sizesAt] = [scanner.words(), scanner.at()];
  const hasSizes = !/^[a-z]+$/i.test(scanner.text ?? '');
  const named = hasSizes ? heading.type : words[0].toLowerCase();
  const declared = TYPES.find((type) => type === named);
  if ((named && !declared) || words.length === 4)
    scanner.fail(
      `this is of the type ${named ?? 'pomdp'}, and a .tra file may be a DTMC, a CTMC or an MDP`,
      undefined,
      'unsupported',
    );
  const hasChoices = declared ? declared === 'mdp' : words.length === 3;
  const sizes = hasSizes ? readSizes(scanner, hasChoices) : ANY_SIZE;
  scanner.advance();

  const rows = new Rows();
  const shift = Number(hasChoices);
  let [greatest, heavy] = [0, undefined as Span | undefined];
  for (const isLight: boolean[] = []; hasLine(scanner); scanner.advance()) {
    const row = scanner.words();
    if (row[1 + shift]?.includes(':') || row[1]?.includes(':'))
      scanner.fail('the row form is not supported; export one transition a line', undefined, 'unsupported');
    if (row.length < 3 + shift || row.length > 4 + shift)
      scanner.fail(`expected: state, ${hasChoices ? 'choice, ' : ''}target, weight, and perhaps an action`);
    const [state, target] = [row[0], row[1 + shift]].map((word) =>
      scanner.index(word, 'a state', sizes.states),
    );
    const choice = hasChoices ? scanner.index(row[1], 'a choice', ANY_SIZE.states) : 0;
    const [weight, action = ''] = [scanner.weight(row[2 + shift]), row.at(3 + shift)];
    if (/^[\d.]/.test(action))
      scanner.fail(
        `expected an action, but found ${quoted(action)}; in an MDP the first line has three numbers`,
        action,
      );
    if (!(isLight[weight] ??= scanner.numbers.pool.values[weight].lower.compare(Rational.ONE) <= 0))
      heavy ??= scanner.at(row[2 + shift]);
    rows.add({ state, choice, target, weight, action, line: scanner.line });
    greatest = Math.max(greatest, state, target);
  }
  const states = hasSizes ? sizes.states : greatest + 1;
  checkLimit('states', states, sizesAt);
  const matrix = rows.finish(states, at);
  checkCount(sizes.branches, rows.count, 'transitions', sizesAt);
  checkCount(sizes.choices, matrix.action.length, 'choices', sizesAt);

  const type = declared ?? (hasChoices ? 'mdp' : heavy ? 'ctmc' : 'dtmc');
  const message =
    'this is above 1, so the weights are read as rates; a first line "# Transitions (CTMC)" says so';
  const warnings: Diagnostic[] =
    type === 'ctmc' && !declared && heavy ? [{ severity: 'warning', code: 'model', message, at: heavy }] : [];
  return {
    ...matrix,
    type,
    states,
    races: new Uint8Array(matrix.action.length).fill(Number(type === 'ctmc')),
    warnings,
    hasSizes,
  };
}

/** The line that starts a list of transitions or of their rewards. */
export function readSizes(
  scanner: Scanner,
  hasChoices: boolean,
): { states: number; choices?: number; branches: number } {
  const words = scanner.words();
  if (words.length !== (hasChoices ? 3 : 2))
    scanner.fail(
      `expected the numbers of states, ${hasChoices ? 'of choices, ' : ''}and of the lines that follow`,
    );
  const sizes = words.map((word) => scanner.index(word, 'a count'));
  if (sizes[0] === 0) scanner.fail('a model needs a state');
  checkLimit('states', sizes[0], scanner.at());
  return { states: sizes[0], choices: hasChoices ? sizes[1] : undefined, branches: sizes[sizes.length - 1] };
}

/** A file that is cut short would otherwise be another model. */
export function checkCount(announced: number | undefined, found: number, what: string, at: Span): void {
  if (announced !== undefined && announced !== found)
    throw InputError.of('file', `this announces ${announced} ${what}, but there are ${found}`, at);
}
