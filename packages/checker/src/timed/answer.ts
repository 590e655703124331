import { InputError } from '@pincer/language';
import type { Answer, Demand } from '../answer/answer.ts';
import { answerQuery } from '../answer/discrete.ts';
import type { Mdp, TimedQuery } from '../reduce/query.ts';
import type { Run } from '../run.ts';
import { answerAutomaton } from './automaton/answer.ts';
import { answerChain } from './chain.ts';

/** Answers an operator with a bound in continuous time. */
export function answerTimed(run: Run, mdp: Mdp, query: TimedQuery, demand: Demand): Promise<Answer> {
  const { rates } = mdp;
  if (query.kind === 'timed-until' && !query.upper && !query.lower?.strict && !query.lower?.value.sign)
    return answerQuery(run, mdp, { ...query, kind: 'until' }, demand);
  if (!rates) throw InputError.of('unsupported', 'a time bound needs a model with rates', run.entry.at);
  return (rates.exit.includes(0) ? answerAutomaton : answerChain)(run, mdp, rates, query, demand);
}
