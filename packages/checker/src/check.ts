import { formatDiagnostic, InputError, type Diagnostic, type Formula } from '@pincer/language';
import { describeVariant, sameVariant, SolverError } from '@pincer/solver';
import { variantOf } from './answer/discrete.ts';
import { certify } from './certificate/certify.ts';
import { shownProduct } from './evaluate/shown-product.ts';
import { asInputError } from './refusals.ts';
import { printed, resultOf, type Circumstances } from './report.ts';
import type { Environment, Outcome, Settings } from './result.ts';
import { evaluateOnModel, type Finding } from './rounds.ts';
import { Run } from './run.ts';
import { strategyQuantity, synthesise } from './strategy/synthesis.ts';
import { isImprecise, Study, type Task } from './study.ts';
import { explain } from './witness/witness.ts';

export const DEFAULT_SETTINGS: Settings = {
  method: 'auto',
  isa: 'default',
  precision: 'double',
  epsilon: 1e-6,
  absolute: false,
  maxStates: 50_000_000,
  strict: false,
  strategy: false,
  everyState: false,
};

/**
 * Checks some properties on one exploration, and yields an outcome for each in order. It throws an `InputError`
 * for a fault of the model, which concerns them all, and a `SolverError` if the engine cannot run the variant.
 */
export async function* checkProperties(
  task: Task,
  settings: Settings,
  environment: Environment,
): AsyncGenerator<Outcome> {
  refuseUnavailable(settings, environment);
  const start = performance.now();
  const study = Study.of(task, settings, environment);
  const parseSeconds = (task.parseSeconds ?? 0) + (performance.now() - start) / 1000;
  const told = new Set<string>();
  const untold = (warnings: readonly Diagnostic[] = []): Diagnostic[] =>
    warnings.filter((warning) => told.size < told.add(formatDiagnostic(warning)).size);

  for (const [index, entry] of task.properties.entries()) {
    const run = new Run(entry, settings, environment);
    const attempt = new Attempt(run, index, study);
    let outcome: Outcome;
    try {
      const answer = await attempt.answer({ constants: task.constants, parseSeconds });
      outcome = { ...answer, warnings: untold(answer.space?.warnings) };
    } catch (error) {
      const fault = asInputError(error, entry.at);
      if (attempt.concernsAll(fault)) throw fault;
      outcome = { kind: 'refusal', entry, diagnostics: [...untold(attempt.warnings), ...fault.diagnostics] };
    } finally {
      run.close();
    }
    yield outcome;
  }
}

function refuseUnavailable(settings: Settings, { solver }: Environment): void {
  const variant = variantOf({ settings });
  const status = solver.variants.find((offered) => sameVariant(offered, variant));
  if (status?.available) return;
  const reason = status?.reason ?? `the ${solver.engine} engine has no such variant`;
  throw new SolverError('unavailable', `${describeVariant(variant)} is not available: ${reason}`);
}

/** The checking of one property, which goes on to longer enclosures of irrational numbers where those hold it back. */
class Attempt {
  constructor(
    private readonly run: Run,
    private readonly index: number,
    private study: Study,
  ) {}

  get warnings(): readonly Diagnostic[] {
    return this.study.exploration.warnings;
  }

  /** A fault of the model does, and so does its size, unless a later property needs less of it. */
  concernsAll(fault: InputError): boolean {
    const { exploration, formulas } = this.study;
    const mayBeServed = (formula: Formula | InputError): boolean =>
      !(formula instanceof InputError) && exploration.mayServe(formula);
    return fault === exploration.limit
      ? !formulas.slice(this.index + 1).some(mayBeServed)
      : fault === exploration.fault;
  }

  async answer(
    circumstances: Circumstances,
  ): Promise<Omit<Extract<Outcome, { kind: 'answer' }>, 'warnings'>> {
    const { run } = this;
    const { entry, settings } = run;
    const { formula, ...finding } = await this.find();
    if (settings.method === 'exact' && run.obstacle) throw InputError.of('limit', run.obstacle, formula.at);
    // The account of the answer is closed first: a witness and a strategy take steps and sweeps of their own.
    const account = resultOf(run, finding, circumstances);
    const witness = settings.witness
      ? await explain(run, finding.explored, formula, account.verdict)
      : undefined;
    const result = { ...account, ...(witness && { witness }) };
    if (!finding.explored) return { kind: 'answer', entry, result };

    const { space, mdp } = finding.explored;
    const { main } = finding.evaluation;
    const strategy =
      settings.strategy && main && !space.frontier
        ? await synthesise(
            run,
            mdp,
            space.initialStates,
            strategyQuantity(space.model, formula),
            main.queries,
          )
        : undefined;
    if (settings.certificate && this.study.hasLongEnclosures)
      throw InputError.of(
        'unsupported',
        'there is no certificate where irrational numbers need this many digits',
        formula.at,
      );
    const certified =
      settings.certificate && main
        ? await certify(run, this.study.exploration, finding.explored, formula, main)
        : undefined;
    return {
      kind: 'answer',
      entry,
      result: {
        ...result,
        strategy: strategy && printed(run, strategy.achieves),
        ...(certified && { certificate: { ...printed(run, certified.value), verdict: certified.verdict } }),
      },
      certificate: certified?.certificate,
      space,
      analysis: main?.shown?.analysis,
      bounds: main?.shown?.bounds,
      curve: main?.curve,
      product: settings.product ? await shownProduct(run, finding.explored, formula) : undefined,
      strategy,
    };
  }

  private async find(): Promise<Finding & { formula: Formula }> {
    const { run } = this;
    let best: (Finding & { formula: Formula }) | undefined;
    for (;;) {
      const { exploration, formulas } = this.study;
      const formula = formulas[this.index];
      let refined: Study | undefined;
      try {
        if (formula instanceof InputError) throw formula;
        const found = { formula, ...(await evaluateOnModel(run, exploration, formula)) };
        const { isFinished } = found.evaluation;
        // An interrupted attempt may know less than the one before it.
        if (!best || isFinished || !run.interruption) best = found;
        if (!isFinished && !run.interruption && run.needsLongerEnclosures) refined = this.study.refined();
        if (!refined) return best;
      } catch (error) {
        const fault = asInputError(error, formula instanceof InputError ? run.entry.at : formula.at);
        refined = isImprecise(fault) ? this.study.refined() : undefined;
        if (!refined) throw fault;
      }
      this.study = refined;
      run.forgetSteps();
    }
  }
}
