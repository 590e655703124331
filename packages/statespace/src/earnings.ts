import type { InputError, Reward, RewardItem, Span } from '@pincer/language';
import type { CompiledSynchronisation, Network } from './compile/network.ts';
import type { Routine } from './compile/program.ts';
import { checkSum } from './compile/rewards.ts';
import { inState } from './state-error.ts';

/** Adds up what each reward earns in the unpacked state, on a step from it, and on a branch of that step. */
export class Earnings {
  /** By reward, its first fault. A faulty reward earns 0 from there on, and does not disturb the others. */
  readonly errors: (InputError | undefined)[];
  private readonly inState: Int32Array;
  private readonly inStep: Int32Array;
  /** By reward, a negative item among those summed. Only the sum for a whole branch must not be negative. */
  private readonly deductedInState: (RewardItem | undefined)[];
  private readonly deductedInStep: (RewardItem | undefined)[];

  constructor(
    private readonly network: Network,
    private readonly rewards: readonly Reward[],
    private readonly at: Span,
  ) {
    this.errors = rewards.map(() => undefined);
    this.deductedInState = rewards.map(() => undefined);
    this.deductedInStep = rewards.map(() => undefined);
    this.inState = new Int32Array(rewards.length);
    this.inStep = new Int32Array(rewards.length);
  }

  enterState(): void {
    const { earnInState, deduction } = this.network;
    for (let reward = 0; reward < earnInState.length; reward++) {
      this.inState[reward] = this.earn(reward, earnInState[reward], undefined);
      this.deductedInState[reward] = deduction.item;
    }
  }

  /** Without a synchronisation the step is the loop of a deadlock, which earns only what the state does. */
  startStep(synchronisation?: CompiledSynchronisation): void {
    const { layout, deduction } = this.network;
    for (let reward = 0; reward < this.inStep.length; reward++) {
      const amount = this.earn(reward, synchronisation?.earnBefore[reward], this.deductedInState[reward]);
      this.inStep[reward] = layout.table.sum(this.inState[reward], amount);
      this.deductedInStep[reward] = deduction.item;
    }
  }

  /** What a branch earns, whose target lies at `offset` of the network's words. */
  ofBranch(reward: number, earnAfter: Routine | undefined, offset: number): number {
    let sum = this.inStep[reward];
    let deducted = this.deductedInStep[reward];
    if (!earnAfter && !deducted) return sum;
    const { layout, unpackEarning, deduction } = this.network;
    if (earnAfter) {
      unpackEarning(offset);
      sum = layout.table.sum(sum, this.earn(reward, earnAfter, deducted));
      deducted = deduction.item;
      unpackEarning(0);
    }
    try {
      if (deducted) checkSum(layout.table, this.rewards[reward].name, sum, deducted);
      return sum;
    } catch (error) {
      return this.fail(reward, error);
    }
  }

  private earn(reward: number, routine: Routine | undefined, deducted: RewardItem | undefined): number {
    this.network.deduction.item = deducted;
    if (!routine || this.errors[reward]) return 0;
    try {
      return routine(0);
    } catch (error) {
      return this.fail(reward, error);
    }
  }

  private fail(reward: number, error: unknown): 0 {
    const { layout, words } = this.network;
    this.errors[reward] ??= inState(error, layout.valuation(words, 0), this.at);
    return 0;
  }
}
