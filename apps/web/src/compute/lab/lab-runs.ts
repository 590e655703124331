import type { Result, Verdict } from '@pincer/checker';
import { Interval, Rational, type Precision } from '@pincer/numeric';
import { intervalAt, PAPER_VARIANTS, sameVariant, type Engine, type Variant } from '@pincer/solver';
import { COUNTEREXAMPLE } from '../../examples/examples.ts';
import { exactText, rationalOf } from '../../text/format.ts';
import type { Way } from '../../text/naming.ts';
import { answered } from '../check/answer.ts';
import { checkOne, handoverOf, type Handover } from '../check/single.ts';
import { propertyAt, settingsOf, taskOf, type Job } from '../check/task.ts';
import { numberLine, type NumberLine } from './number-line.ts';
import { HALF, MAP_GAMMAS, MAP_NS, type ChainParameters } from './parameters.ts';
import { replayToRest } from './replay.ts';

const PRECISIONS: readonly Precision[] = ['single', 'double', 'extended'];

/** The value is above ½ for every n and γ, so `false` is always the right verdict on “at most ½”. */
export type Grade = 'right' | 'unknown' | 'wrong';

const GRADES: Readonly<Record<Verdict, Grade>> = { false: 'right', unknown: 'unknown', true: 'wrong' };

export type VariantRun = { readonly variant: Variant } & (
  { readonly result: Result; readonly grade: Grade } | { readonly unavailable: string }
);

/** III and then SR-III in one precision. */
interface InPrecision {
  readonly precision: Precision;
  /** Whether the engine lacks the precision, so that its operations were replayed in fractions. */
  readonly isReplayed: boolean;
}

export interface LabRuns {
  readonly engine: Engine;
  /** γ^(n+2). */
  readonly excess: string;
  readonly runs: readonly VariantRun[];
  readonly lines: readonly (InPrecision & NumberLine)[];
}

/** By variant of the pair, then γ, then n. */
export type VerdictMap = InPrecision & { readonly grades: readonly (readonly (readonly Grade[])[])[] };

function pairIn(precision: Precision): Variant[] {
  const isa = precision === 'extended' ? 'x87' : 'default';
  return (['iii', 'sr-iii'] as const).map((method) => ({ method, isa, precision }));
}

function questionAt({ n, gamma }: ChainParameters, way: Way) {
  const work = { ...COUNTEREXAMPLE.work, constants: { n: String(n), gamma } };
  return [taskOf(work, [propertyAt(work, 0)]), settingsOf(work, way)] as const;
}

function whyUnavailable(variant: Variant, { solver }: Job): string | undefined {
  const status = solver.variants.find((offered) => sameVariant(offered, variant));
  if (status?.available) return undefined;
  return status?.reason ?? 'WebAssembly has only plain doubles; the companion runs the other formats';
}

function isReplayed(precision: Precision, job: Job): boolean {
  return pairIn(precision).some((variant) => whyUnavailable(variant, job) !== undefined);
}

/** The paper's variants all get the same problem. */
function problemAt(at: ChainParameters, job: Job): Promise<Handover> {
  return handoverOf(...questionAt(at, pairIn('double')[1]), job);
}

async function intervalsIn(precision: Precision, { analysis, problem, options }: Handover, job: Job) {
  const intervals: Interval[] = [];
  const slot = analysis.slot[0];
  for (const variant of pairIn(precision)) {
    if (isReplayed(precision, job)) intervals.push(replayToRest(problem, variant)[slot]);
    else {
      const { bounds } = await job.solver.solve(problem, { ...options, variant }, undefined, job.signal);
      intervals.push(intervalAt(bounds, slot));
    }
  }
  job.signal.throwIfAborted();
  return intervals;
}

export async function runVariants(at: ChainParameters, job: Job): Promise<LabRuns> {
  const runs: VariantRun[] = [];
  for (const variant of PAPER_VARIANTS) {
    const unavailable = whyUnavailable(variant, job);
    if (unavailable !== undefined) runs.push({ variant, unavailable });
    else {
      const { result } = answered(await checkOne(...questionAt(at, variant), job));
      job.signal.throwIfAborted();
      runs.push({ variant, result, grade: GRADES[result.verdict ?? 'unknown'] });
    }
  }

  const { numerator, denominator } = rationalOf(at.gamma);
  const power = BigInt(at.n + 2);
  const excess = Rational.of(numerator ** power, denominator ** power);
  const handover = await problemAt(at, job);
  const lines = [];
  for (const precision of PRECISIONS) {
    const line = numberLine(precision, HALF.add(excess), await intervalsIn(precision, handover, job));
    lines.push({ precision, isReplayed: isReplayed(precision, job), ...line });
  }
  return { engine: job.solver.engine, excess: exactText(excess, 14), runs, lines };
}

export async function verdictMap(job: Job): Promise<VerdictMap[]> {
  const maps = PRECISIONS.map((precision) => ({
    precision,
    isReplayed: isReplayed(precision, job),
    grades: pairIn(precision).map(() => MAP_GAMMAS.map((): Grade[] => [])),
  }));
  for (const [row, gamma] of MAP_GAMMAS.entries()) {
    for (const n of MAP_NS) {
      const handover = await problemAt({ n, gamma }, job);
      for (const { precision, grades } of maps) {
        (await intervalsIn(precision, handover, job)).forEach((interval, index) => {
          const holds = interval.satisfies('<=', Interval.exactly(HALF));
          grades[index][row].push(GRADES[holds === undefined ? 'unknown' : holds ? 'true' : 'false']);
        });
      }
    }
  }
  return maps;
}

/** The verdict in exact arithmetic, with how far above ½ the value came out. */
export async function decideExactly(
  at: ChainParameters,
  job: Job,
): Promise<{ result: Result; excess?: string }> {
  const way = { method: 'exact', isa: 'default', precision: 'double' } as const;
  const { result } = answered(await checkOne(...questionAt(at, way), job));
  const excess = result.exact === undefined ? undefined : rationalOf(result.exact).subtract(HALF);
  return { result, excess: excess && exactText(excess, 14) };
}
