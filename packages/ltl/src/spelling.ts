import type { Term } from './terms.ts';

const MOST_TERMS = 60;

/** A term in PRISM's syntax, cut short if it is long. */
export function spell(whole: Term, names: readonly string[]): string {
  let left = MOST_TERMS;
  const enclosed = (term: Term): string => (term.operands.length > 0 ? `(${text(term)})` : text(term));

  function text(term: Term): string {
    if (--left < 0) return '…';
    const { kind, operands, from, to } = term;
    if (kind === 'atom' || kind === 'negated atom') return literalText(names[term.atom], kind === 'atom');
    if (kind === 'and' || kind === 'or') {
      if (operands.length === 0) return String(kind === 'and');
      return operands
        .slice(0, MOST_TERMS)
        .map(enclosed)
        .join(kind === 'and' ? ' & ' : ' | ');
    }
    const [stay, goal] = operands;
    const bound = to === Infinity ? '' : from === 0 ? `<=${to}` : from === to ? `=${to}` : `[${from},${to}]`;
    const isUntil = kind === 'until';
    if (!isPrefixed(term)) return `${enclosed(stay)} ${isUntil ? 'U' : 'R'}${bound} ${enclosed(goal)}`;
    const operator = bound === '=1' ? 'X' : (isUntil ? 'F' : 'G') + bound;
    return `${operator} ${isPrefixed(goal) ? text(goal) : enclosed(goal)}`;
  }
  return text(whole);
}

/** Whether it is an F or a G: an until from `true`, or a release by `false`. */
function isPrefixed({ kind, operands }: Term): boolean {
  const constant = kind === 'until' ? 'and' : kind === 'release' ? 'or' : undefined;
  return constant !== undefined && operands[0].kind === constant && operands[0].operands.length === 0;
}

/** An atom or its negation, as an operand. */
export function literalText(name: string, isTrue: boolean): string {
  const isWord = /^("[^"]*"|\w+)$/.test(name);
  if (!isTrue) return isWord ? `!${name}` : `!(${name})`;
  return isWord || !/\s/.test(name) ? name : `(${name})`;
}
