import type { Reward, RewardItem } from '@pincer/language';
import { int, not, when, WORD, ZERO, type Code, type FixedCell } from '../machine/instructions.ts';
import { X, type Family } from '../machine/program.ts';
import type { ExpressionCompiler } from './expressions.ts';
import { TallyCompiler, type Tally } from './rewards.ts';

interface Account {
  readonly reward: Reward;
  /** Each goes on from the one before, and is that one if no item adds to it. */
  readonly inState: Tally;
  readonly inStep: Tally;
  readonly inBranch: Tally;
  readonly byAction: ReadonlyMap<string, RewardItem[]>;
  readonly isFaulty: FixedCell;
}

function itemsByAction(items: readonly RewardItem[]): Map<string, RewardItem[]> {
  const byAction = new Map<string, RewardItem[]>();
  for (const item of items) {
    const { on, action = '' } = item;
    if (on === 'action' && !byAction.get(action)?.push(item)) byAction.set(action, [item]);
  }
  return byAction;
}

/** Code that adds up what each reward earns in a state, on a step from it, and on a branch of that step. */
export class Earnings {
  /** The routine that adds what a tick earns, or 0. */
  readonly ofTick: number;
  private readonly ofState: number;
  private readonly ofBranch: number;
  private readonly ofActions = new Map<string, number>();
  private readonly ofSteps: Family = new Set();
  private readonly tallies: TallyCompiler;
  private readonly accounts: readonly Account[];
  /** While the items of a reward are evaluated, its number + 1. */
  private readonly earning: FixedCell;

  constructor(
    private readonly compiler: ExpressionCompiler,
    rewards: readonly Reward[],
  ) {
    const tallies = (this.tallies = new TallyCompiler(compiler));
    this.earning = compiler.program.cell();
    this.accounts = rewards.map((reward) => {
      const has = (...kinds: RewardItem['on'][]) => reward.items.some(({ on }) => kinds.includes(on));
      const inState = tallies.tally();
      const inStep = has('action', 'time') ? tallies.tally() : inState;
      const inBranch = has('step') ? tallies.tally() : inStep;
      const isFaulty = compiler.program.cell();
      return { reward, inState, inStep, inBranch, byAction: itemsByAction(reward.items), isFaulty };
    });
    const ofKind = (kind: RewardItem['on']) => (account: Account) =>
      account.reward.items.filter(({ on }) => on === kind);
    this.ofState = this.routine('inState', ofKind('state'));
    this.ofTick = this.routine('inStep', ofKind('time'));
    this.ofBranch = this.routine('inBranch', ofKind('step'));
    for (const action of new Set(this.accounts.flatMap(({ byAction }) => [...byAction.keys()]))) {
      const routine = this.routine('inStep', ({ byAction }) => byAction.get(action) ?? []);
      this.ofActions.set(action, routine);
    }
  }

  /** The routine that adds what a step with this action earns, or 0. */
  ofAction(action: string): number {
    return this.ofActions.get(action) ?? 0;
  }

  enterState(source: Code): Code {
    if (!this.ofState) return '';
    return (
      this.each(({ inState }) => this.tallies.start(inState)) +
      this.compiler.program.run(this.ofState, source)
    );
  }

  /** `routine` is that of the step's action, if it is no deadlock's. */
  startStep(source: Code, routine?: Code): Code {
    const start = this.each(({ inStep, inState }) => this.tallies.start(inStep, inState));
    if (!routine || this.ofSteps.size === 0) return start;
    return (
      start +
      X.set(routine) +
      when(X.value, this.compiler.program.runAny(this.ofSteps, X.value, source, ZERO))
    );
  }

  /** Completes the `amounts` of a branch. Only their sum for a whole branch must not be negative. */
  endBranch(target: Code, isOfCommands: Code): Code {
    const { tallies } = this;
    return [
      this.each(({ inBranch, inStep }) => tallies.start(inBranch, inStep)),
      this.ofBranch ? when(isOfCommands, this.compiler.program.run(this.ofBranch, target)) : '',
      this.each(({ inBranch, reward }, index) =>
        when(inBranch.deducted.value, this.onBehalfOf(index, tallies.check(inBranch, reward))),
      ),
    ].join('');
  }

  /** By reward, the table index of what the branch earns. */
  get amounts(): Code[] {
    return this.accounts.map(({ inBranch }) => inBranch.sum.value);
  }

  /** After an error: the reward whose fault it is, if any. That one earns nothing from there on. */
  blame(): number | undefined {
    const { program } = this.compiler;
    const reward = program.words[this.earning.index] - 1;
    if (reward < 0) return undefined;
    program.write(this.accounts[reward].isFaulty.index * WORD, 1);
    return reward;
  }

  private each(code: (account: Account, index: number) => Code): Code {
    return this.accounts.map(code).join('');
  }

  private onBehalfOf(reward: number, code: Code): Code {
    return this.earning.set(int(reward + 1)) + code + this.earning.set(ZERO);
  }

  private routine(
    tally: 'inState' | 'inStep' | 'inBranch',
    itemsOf: (account: Account) => readonly RewardItem[],
  ): number {
    const { program } = this.compiler;
    const statements = this.accounts.flatMap((account, index) => {
      const sum = this.tallies.add(account[tally], itemsOf(account));
      return sum ? when(not(account.isFaulty.value), this.onBehalfOf(index, sum)) : [];
    });
    const family = tally === 'inStep' ? this.ofSteps : undefined;
    return statements.length > 0 ? program.routine(program.sequence(statements), 'nothing', family) : 0;
  }
}
