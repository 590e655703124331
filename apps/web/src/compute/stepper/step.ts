import { DECIMAL_DIGITS, Rational, toDecimal, type Direction, type Precision } from '@pincer/numeric';
import { FIRST_STATE, intervalAt, REWARD, traceSweep, ZERO } from '@pincer/solver';
import type { Bounds, Rounding, Side, UpdateSteps, Variant } from '@pincer/solver';
import { exactText, intervalText, outwards, withInfinitySign } from '../../common/format.ts';
import { ENGINE_NAMES, isSoundWay } from '../../common/naming.ts';
import type { Work } from '../../common/work.ts';
import { handoverOf, type Handover } from '../check/single.ts';
import { propertyAt, settingsOf, taskOf, type Job } from '../check/task.ts';
import { stateName } from '../states/state-details.ts';

export interface StepRequest {
  readonly work: Work;
  readonly property: number;
  readonly variant: Variant;
  /** By its number in the whole state space. */
  readonly state: number;
  readonly sweep: number;
}

/** One operation on floats. */
export interface Operation {
  readonly exact: string;
  readonly rounded: string;
  /** Which way the rounding moved the number, and how far. */
  readonly moved?: { readonly direction: 'down' | 'up'; readonly by: string };
}

export interface Update {
  readonly side: Side;
  readonly direction: Direction;
  readonly fused: boolean;
  readonly choices: readonly {
    readonly isBest: boolean;
    readonly branches: readonly {
      readonly target: string;
      readonly value: string;
      readonly weight: Operation;
      readonly product: Operation;
      readonly sum: Operation;
    }[];
  }[];
  /** Only where the sums are more precise than what is stored. */
  readonly stored?: Operation;
  readonly result: string;
}

export interface SweepStep {
  /** The sweep that was asked for, or the last if the run ends before it. */
  readonly sweep: number;
  /** How the run ended, if this is its last sweep. */
  readonly ending?: string;
  readonly engine: string;
  readonly optimum: 'min' | 'max';
  readonly state: string;
  readonly before?: string;
  readonly after: string;
  readonly updates: readonly Update[];
  /** Why there are no updates. */
  readonly remark?: string;
}

let kept: { key: string; handover: Handover } | undefined;

async function handoverFor({ work, property, variant }: StepRequest, job: Job): Promise<Handover> {
  const key = JSON.stringify([work, property, variant]);
  if (kept?.key !== key) {
    const settings = settingsOf(work, { ...variant, everyState: true });
    kept = { key, handover: await handoverOf(taskOf(work, [propertyAt(work, property)]), settings, job) };
  }
  return kept.handover;
}

/**
 * The update of one state in one sweep. The engine runs up to the sweep before and up to this one. The update is
 * replayed in fractions from the first of those, and shown only if it gives what the engine has in the second.
 */
export async function stepTo(request: StepRequest, job: Job): Promise<SweepStep> {
  const { variant, state } = request;
  const { analysis, problem, options } = await handoverFor(request, job);
  const runFor = async (maxSweeps: number) => {
    const solution = await job.solver.solve(problem, { ...options, maxSweeps }, undefined, job.signal);
    job.signal.throwIfAborted();
    return solution;
  };
  const { bounds, status, sweeps: sweep } = await runFor(request.sweep);
  const slot = analysis.slot[state];
  const textOf = (all: Bounds): string =>
    intervalText(outwards(intervalAt(all, slot), DECIMAL_DIGITS[variant.precision]), isSoundWay(variant));
  const step = {
    sweep,
    ending: status === 'paused' ? undefined : status,
    engine: ENGINE_NAMES[job.solver.engine],
    optimum: problem.optimum,
    state: stateName(analysis, state),
    after: slot < 0 ? '∞' : textOf(bounds),
    updates: [],
  };
  if (slot < FIRST_STATE)
    return { ...step, remark: 'The graph alone gives this value, so no sweep updates it.' };
  if (sweep === 0) return { ...step, remark: 'These are the bounds before the first sweep.' };

  const earlier = (await runFor(sweep - 1)).bounds;
  const nameOf = (target: number): string => {
    if (target < FIRST_STATE) return target === REWARD ? 'reward' : `known to be ${target === ZERO ? 0 : 1}`;
    const first = analysis.slot.indexOf(target);
    const isShared = first !== analysis.slot.lastIndexOf(target);
    return `${isShared ? 'end component of ' : ''}${stateName(analysis, first)}`;
  };
  const updates: Update[] = [];
  for (const { slot: updated, side, steps } of traceSweep(problem, variant, earlier)) {
    if (updated !== slot) continue;
    if (!steps.result.equals(intervalAt(bounds, slot)[side])) {
      throw new Error(
        `the engine’s ${side} bound differs from the replay of its update, which is a fault of Pincer’s`,
      );
    }
    if (updates.push(updateOf(side, steps, variant.precision, nameOf)) === 2) break;
  }
  return { ...step, before: textOf(earlier), updates };
}

/** Every digit of a short number. Of a long one, a few more than tell floats apart, and `…` for the rest. */
function digitsOf(value: Rational, precision: Precision): string {
  const digits = DECIMAL_DIGITS[precision] + 3;
  const cut = toDecimal(value, 'down', digits);
  if (Rational.parse(cut)?.equals(value)) return withInfinitySign(cut);
  return value.bits <= 20 ? exactText(value) : cut.replace(/(e.*)?$/, '…$1');
}

function updateOf(
  side: Side,
  steps: UpdateSteps,
  precision: Precision,
  nameOf: (slot: number) => string,
): Update {
  const text = (value: Rational): string => digitsOf(value, steps.sumPrecision);
  const operation = ({ exact, rounded }: Rounding): Operation => ({
    exact: text(exact),
    rounded: text(rounded),
    moved: exact.equals(rounded)
      ? undefined
      : {
          direction: rounded.compare(exact) < 0 ? 'down' : 'up',
          by: toDecimal(rounded.subtract(exact).abs(), 'nearest', 2),
        },
  });
  return {
    side,
    direction: steps.direction,
    fused: steps.fused,
    choices: steps.choices.map(({ branches }, index) => ({
      isBest: index === steps.best,
      branches: branches.map(({ target, value, weight, product, sum }) => ({
        target: nameOf(target),
        value: text(value),
        weight: operation(weight),
        product: operation(product),
        sum: operation(sum),
      })),
    })),
    stored: steps.sumPrecision === precision ? undefined : operation(steps.stored),
    result: text(steps.result),
  };
}
