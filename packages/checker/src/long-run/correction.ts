import { forwards, type Steps } from '@pincer/graph';
import { COST, GivingUp, type Budget } from '../budget.ts';
import { Krylov } from '../propose/krylov.ts';
import type { Bias } from './bias.ts';
import { ReturnSystem } from './return-system.ts';
import type { Rounded } from './rounded.ts';
import { Wells } from './wells.ts';

/** Complete factors drop only what would soon be subnormal, and slow. */
const NEGLIGIBLE = 1e-150;
/** At the first level of effort: the work that complete factors may take, and else what is dropped and how long iterations go on. */
const FIRST = { work: 2e7, workAnEntry: 8, drop: 2 ** -6, steps: 60 };
/** From one level to the next. */
const GROWTH = { work: 16, drop: 1 / 8, steps: 2 };
const LEVELS = 8;
/** What a Krylov solve is to leave of the residual. */
const ROUGHLY = 1e-5;

interface Plan {
  readonly system: ReturnSystem;
  readonly isComplete: boolean;
  readonly wells?: Wells;
}

/**
 * Brings a bias and its gain nearer to those of its strategy, by solving the strategy's chain with the residuals as
 * rewards. It eliminates where that is cheap. Otherwise incomplete factors guide a Krylov solve, well by well.
 */
export class Correction {
  private anchor = 0;
  private plan?: Plan;
  private level = 0;
  /** Complete factors are tried from this level on. */
  private completeFrom: number;
  private readonly krylov: Krylov;

  constructor(
    private readonly component: Rounded,
    private readonly bias: Bias,
    private readonly budget: Budget,
    eliminates: boolean,
  ) {
    this.krylov = new Krylov(budget);
    this.completeFrom = eliminates ? 0 : LEVELS;
  }

  /** For a new strategy, which reaches the anchor from everywhere. */
  aimAt(anchor: number): void {
    this.anchor = anchor;
    this.plan = undefined;
  }

  /** For when corrections do not help. */
  tryHarder(): void {
    if (this.plan?.isComplete || ++this.level === LEVELS)
      throw new GivingUp('its chain is too stiff for doubles');
    this.plan = undefined;
  }

  *apply(): Steps<void> {
    const { bias, budget } = this;
    for (; ; this.tryHarder()) {
      const { system, isComplete, wells } = (this.plan ??= yield* this.makePlan());
      const scale = yield* this.takeResiduals(system, isComplete || wells !== undefined);
      const x = isComplete
        ? new Float64Array(system.rows)
        : yield* this.krylov.solve(system, ROUGHLY, this.steps);
      if (!x) continue;
      budget.spend(system.entries * COST.gain);
      yield* system.sweep(x, system.constant);
      yield* bias.move(x, scale);
      if (!wells) {
        bias.gain += system.gains[0] * scale;
        return;
      }
      const { gain, offsets } = yield* wells.join(system.gains, this.anchor);
      bias.gain += gain * scale;
      for (let row = 0; row < system.rows; row++) x[row] = offsets[wells.well[row]];
      return yield* bias.move(x, scale);
    }
  }

  private get steps(): number {
    return FIRST.steps * GROWTH.steps ** this.level;
  }

  private *makePlan(): Steps<Plan> {
    const { component, level, budget } = this;
    const { strategy } = this.bias;
    const whole = {
      well: new Int32Array(strategy.length),
      anchors: Int32Array.of(this.anchor),
      takesTime: Uint8Array.of(1),
    };
    let system = yield* ReturnSystem.of(component, strategy, whole, budget);
    if (level >= this.completeFrom) {
      const allowed = (FIRST.work + FIRST.workAnEntry * system.entries) * GROWTH.work ** level;
      if (yield* system.factorise(NEGLIGIBLE, allowed)) return { system, isComplete: true };
      this.completeFrom = level + 1;
    }
    // Wells may also be what has failed.
    const wells = level % 3 === 2 ? undefined : yield* Wells.of(component, strategy, 2 * this.steps, budget);
    if (wells) system = yield* ReturnSystem.of(component, strategy, wells, budget);
    // Where memory is short, more is dropped.
    for (let drop = FIRST.drop * GROWTH.drop ** level; drop < 1 / GROWTH.drop; drop /= GROWTH.drop)
      if (yield* system.factorise(drop)) return { system, isComplete: false, wells };
    throw new GivingUp('it needs too much memory');
  }

  /**
   * Scales them to at most 1, so that no square underflows, and gives the scale. A Krylov solve sees only the greatest,
   * so it gets those of the unsettled states. But leaving out a part of the noise would upset a stiff chain.
   */
  private *takeResiduals({ constant, leaving, rows }: ReturnSystem, mayBeStiff: boolean): Steps<number> {
    const { residual, isUnsettled } = this.bias;
    let scale = Number.MIN_VALUE;
    yield* forwards(rows, (from, to) => {
      let most = scale;
      for (let row = from; row < to; row++) {
        constant[row] = mayBeStiff || isUnsettled[row] ? residual[row] / leaving[row] : 0;
        most = Math.max(most, Math.abs(constant[row]));
      }
      scale = most;
    });
    if (!(scale < Infinity)) throw new GivingUp('its numbers grow beyond doubles');
    yield* forwards(rows, (from, to) => {
      for (let row = from; row < to; row++) constant[row] /= scale;
    });
    return scale;
  }
}
