import type { Answer, Demand } from '../answer/answer.ts';
import { answerQuery } from '../answer/discrete.ts';
import { answerLongRun } from '../long-run/long-run.ts';
import type { AnyQuery, Mdp } from '../reduce/query.ts';
import type { Run } from '../run.ts';
import { answerTimed } from '../timed/answer.ts';

/** Hands a query to the method for its kind. */
export function answerOperator(run: Run, mdp: Mdp, query: AnyQuery, demand: Demand): Promise<Answer> {
  switch (query.kind) {
    case 'long-run':
      return answerLongRun(run, mdp, query, demand);

    case 'timed-until':
    case 'timed-cumulative':
    case 'timed-instant':
      return answerTimed(run, mdp, query, demand);

    default:
      return answerQuery(run, mdp, query, demand);
  }
}
