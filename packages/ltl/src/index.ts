export { Automaton } from './automaton.ts';
export { horizonOf, isCoSafe, negation } from './formula.ts';
export type { Letter, Ltl } from './formula.ts';
export { TooLarge } from './limits.ts';
export { literalText } from './spelling.ts';
