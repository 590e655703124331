import { indices } from '@pincer/graph';
import type { Formula } from '@pincer/language';
import { traceOf } from '@pincer/statespace';
import { truthOf } from '../answer/truth.ts';
import { productOf } from '../automata/product.ts';
import { Evaluator } from '../evaluate/evaluator.ts';
import { asThreshold, type Quantifier } from '../evaluate/shape.ts';
import type { Explored } from '../exploration.ts';
import { asInputError } from '../refusals.ts';
import type { Verdict, Witness } from '../result.ts';
import type { Run } from '../run.ts';
import { evidenceFor } from './evidence.ts';
import { acceptedRun } from './lasso.ts';

const EXPLAINED =
  'paths explain a true E, a false A, and an until without a bound on time that is likelier than a threshold';

/** Paths that show why a property has its verdict, or the reason why there are none. */
export async function explain(
  run: Run,
  explored: Explored | undefined,
  formula: Formula,
  verdict?: Verdict,
): Promise<Witness> {
  const none = (cause: string): Witness => ({ summary: `none: ${cause}`, paths: [], isComplete: false });
  if (!verdict) return none('a number has no verdict to explain; compare it with a threshold');
  if (verdict === 'unknown' || !explored) return none('the verdict is not known');
  try {
    const witness = await new Explainer(run, explored).atStart(formula, verdict === 'true');
    return witness ?? none(run.interruption ? 'the run ended before one was found' : EXPLAINED);
  } catch (error) {
    return none(asInputError(error, formula.at).diagnostics[0].message);
  }
}

class Explainer {
  private readonly evaluator: Evaluator;

  constructor(
    private readonly run: Run,
    private readonly explored: Explored,
  ) {
    this.evaluator = new Evaluator(run, explored.space, explored.mdp, run.settings.epsilon);
  }

  /** For the first initial state in which the formula has that truth, of which there must be one. */
  async atStart(formula: Formula, truth: boolean): Promise<Witness | undefined> {
    const initial = indices(this.explored.space.initialStates);
    const truths = initial.length > 1 ? await this.evaluator.truths(formula, initial) : undefined;
    const state = initial.find((own) => !truths || truths[own] === truthOf(truth));
    return state === undefined ? undefined : this.inState(formula, state, truth);
  }

  private async inState(formula: Formula, state: number, truth: boolean): Promise<Witness | undefined> {
    const { run, explored, evaluator } = this;
    const threshold = asThreshold(formula);
    if (threshold) {
      const queries = await evaluator.queries(threshold.quantity, indices(explored.space.initialStates));
      return queries && evidenceFor(run, explored, threshold, queries, state, truth);
    }
    if (formula.kind === 'quantifier')
      return (formula.quantifier === 'E') === truth ? this.runFor(formula, state) : undefined;
    if (formula.kind === 'filter') {
      const isOfStart = formula.states.kind === 'initial' && formula.values.type === 'bool';
      return isOfStart ? this.atStart(formula.values, truth) : undefined;
    }
    if (formula.kind !== 'operation') return undefined;
    const { operator, operands } = formula;
    if (operator === 'not') return this.inState(operands[0], state, !truth);
    for (const operand of operator === 'and' || operator === 'or' ? operands : []) {
      if (operand.kind === 'expression') continue;
      const own = (await evaluator.truths(operand, Uint32Array.of(state)))[state];
      const witness = own === truthOf(truth) ? await this.inState(operand, state, truth) : undefined;
      if (witness) return witness;
    }
    return undefined;
  }

  private async runFor(formula: Quantifier, state: number): Promise<Witness | undefined> {
    const { run } = this;
    const { space } = this.explored;
    const factors = await this.evaluator.factors(formula, Uint32Array.of(state));
    const product = await run.drive(productOf({ ...factors, stopsAtSuccess: true }, false));
    const lasso = product && (await run.drive(acceptedRun(space, product)));
    if (!lasso) return undefined;
    const { path, loop } = lasso;
    const does = `${formula.quantifier === 'E' ? 'satisfies' : 'breaks'} the formula of ${formula.quantifier}`;
    const summary = loop === undefined ? `a path that ${does}, whatever follows` : `a lasso that ${does}`;
    return { summary, paths: [traceOf(space, path, loop)], isComplete: true };
  }
}
