import { describeValue } from '../evaluate/describe.ts';
import { abridged } from '../text/wording.ts';
import type { BoundTerm, Question, RewardSource, RewardTerm, Term, TermOperator } from './term.ts';

const MAX_LENGTH = 240;
/** Bounds the depth as well. */
const MAX_TERMS = 120;

const SIGNS: Partial<Record<TermOperator, string>> = {
  and: ' & ',
  or: ' | ',
  implies: ' => ',
  iff: ' <=> ',
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
};

/** A term in PRISM-like text, for lists and drawings, where its JSON or its layout would not fit. */
export function spellProperty(property: Term): string {
  let budget = MAX_TERMS;

  function reward(source: RewardSource): string {
    const which = source.kind === 'expression' ? source.value : source.kind === 'structure' && source.which;
    return which ? `{${spell(which)}}` : '';
  }

  function question({ optimum, threshold }: Question): string {
    return `${optimum ?? ''}${threshold ? threshold.relation + spell(threshold.value) : '=?'}`;
  }

  function bound({ measure, lower, upper }: BoundTerm): string {
    const from = lower ? `${lower.strict ? '>' : '>='}${spell(lower.value)}` : '';
    const to = upper ? `${upper.strict ? '<' : '<='}${spell(upper.value)}` : '';
    return `${typeof measure === 'string' ? '' : reward(measure)}${from}${from && to && ','}${to}`;
  }

  function rewardSpan(span: RewardTerm['span']): string {
    if ('goal' in span) return `${span.kind === 'reach' ? 'F' : 'on reaching'} ${spell(span.goal)}`;
    if ('path' in span) return spell(span.path);
    if ('amount' in span) return `${span.kind === 'instant' ? 'I=' : 'C<='}${spell(span.amount)}`;
    return span.kind === 'total' ? 'C' : 'S';
  }

  /** `outer` is the operator around the term, which decides whether it needs parentheses. */
  function spell(term: Term, outer?: TermOperator): string {
    if (--budget < 0) return '…';
    const all = (terms: readonly Term[]) => terms.map((part) => spell(part)).join(', ');
    switch (term.kind) {
      case 'literal':
        return describeValue(term.value);
      case 'name':
      case 'irrational':
        return term.name;
      case 'label':
        return `"${term.name}"`;
      case 'initial':
        return '"init"';
      case 'deadlock':
        return '"deadlock"';
      case 'call':
      case 'builtin':
        return `${term.name}(${all(term.operands)})`;
      case 'array':
        return `[${all(term.elements)}]`;
      case 'sample':
        return `${term.distribution}(${all(term.operands)})`;
      case 'selection':
        return `any(${term.name}, ${spell(term.condition)})`;
      case 'comprehension':
        return '[…]';
      case 'element':
        return `${spell(term.array)}[${spell(term.index)}]`;
      case 'probability':
        return `P${question(term)} [ ${spell(term.path)} ]`;
      case 'quantifier':
        return `${term.quantifier} [ ${spell(term.path)} ]`;
      case 'long-run':
        return `S${question(term)} [ ${spell(term.operand)} ]`;
      case 'reward':
        return `${term.source.kind === 'elapsed' ? 'T' : 'R'}${reward(term.source)}${question(term)} [ ${rewardSpan(term.span)} ]`;
      case 'filter':
        if (term.filter === 'values' && term.states.kind === 'initial') return spell(term.values, outer);
        return `filter(${term.filter}, ${all([term.values, term.states])})`;
      case 'temporal': {
        const [left, right] = term.operands.map((operand) =>
          operand.kind === 'temporal' && operand.operands.length + term.operands.length > 2
            ? `(${spell(operand)})`
            : spell(operand),
        );
        const operator = term.operator + term.bounds.map(bound).join(',');
        const text = term.operands.length === 1 ? `${operator} ${left}` : `${left} ${operator} ${right}`;
        return outer ? `(${text})` : text;
      }
      case 'operation': {
        const { operator, operands } = term;
        if (operator === 'not') return `!${spell(operands[0], operator)}`;
        const isRelation = /^\W/.test(operator);
        const sign = isRelation ? operator : SIGNS[operator];
        if (!sign) return `${operator === 'realPow' ? 'pow' : operator}(${all(operands)})`;
        const text = operands.map((operand) => spell(operand, operator)).join(sign);
        const isClear =
          outer === 'and' || outer === 'or'
            ? isRelation || outer === operator
            : outer === undefined || (outer === 'add' && operator === 'add');
        return isClear ? text : `(${text})`;
      }
    }
  }

  return abridged(spell(property), MAX_LENGTH);
}
