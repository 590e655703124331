import { InputError, isContinuous } from '@pincer/language';
import type { Diagnostic, Model, Reward, Span, Tabulation } from '@pincer/language';
import { compileReward } from './compile/rewards.ts';
import { tabulate } from './compile/tabulate.ts';
import { rescale } from './distribution.ts';
import { Expander, type SuccessorOptions } from './expander.ts';
import { withRoom } from './growth.ts';
import { describeState, Layout, readField, writeField } from './layout.ts';
import { NumberTable } from './number-table.ts';
import { DEADLOCK, Origins, RACE } from './origins.ts';
import type { Origin } from './space.ts';
import { inState } from './state-error.ts';

/** What a reward earns on leaving each state, and on each branch besides. The latter are indices of the file's numbers. */
interface Account {
  readonly ofStates?: Uint32Array;
  readonly ofBranches?: ArrayLike<number>;
}

/** Looks the choices of a state up in a table, and applies the rules that hold for commands. */
export class TableRows extends Expander {
  readonly layout: Layout;
  readonly origins: Origins;
  readonly warnings: Diagnostic[];
  readonly rewardErrors: (InputError | undefined)[] = [];
  /** The index here of each of the file's numbers. */
  private readonly numbers: Uint32Array;
  /** All states of the table, packed. */
  private readonly words: Int32Array;
  private readonly accounts: readonly Account[];
  private readonly originOf: number[] = [];
  private readonly strict: boolean;
  private hasRescaled = false;

  constructor(
    private readonly model: Model,
    private readonly tabulation: Tabulation,
    { rewards = [], strict = false }: SuccessorOptions,
  ) {
    super();
    const { table, columns } = tabulation;
    const layout = (this.layout = new Layout(model.variables, new NumberTable()));
    this.origins = new Origins(model.automata[0].commands.map((source) => ({ source })));
    this.warnings = layout.warnings;
    this.strict = strict;
    this.numbers = Uint32Array.from(table.numbers, (number) => layout.table.intern(number));
    this.words = new Int32Array(table.states * layout.stateWords);
    columns.forEach(({ values, isByBranch }, variable) => {
      const [field, isReal] = [layout.field(variable), model.variables[variable].type === 'real'];
      for (let state = 0; state < table.states && !isByBranch; state++)
        writeField(
          this.words,
          state * layout.stateWords,
          field,
          isReal ? this.numbers[values[state]] : values[state],
        );
    });
    this.accounts = rewards.map((reward, index) => {
      try {
        return this.accountOf(reward);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.rewardErrors[index] = error;
        return {};
      }
    });
  }

  *initialStates(): Generator<Int32Array> {
    const width = this.layout.stateWords;
    for (const state of this.tabulation.table.initial)
      yield this.words.subarray(state * width, (state + 1) * width);
  }

  expandMany(source: ArrayLike<number>, offset: number, count: number, enoughBranches: number): number {
    let done = 0;
    for (; done < count && (done === 0 || this.branches < enoughBranches); done++) {
      const start = offset + done * this.layout.stateWords;
      try {
        this.addState(this.stateAt(source, start));
      } catch (error) {
        this.dropIncomplete();
        throw inState(error, this.layout.valuation(source, start), this.model.at);
      }
    }
    return done;
  }

  racersOf(source: ArrayLike<number>, offset: number): Origin {
    const { races, choiceStart } = this.tabulation.table;
    return this.origins.describe(
      this.commandOrigin(races.indexOf(1, choiceStart[this.stateAt(source, offset)])),
    );
  }

  private stateAt(source: ArrayLike<number>, offset: number): number {
    return readField(source, offset, this.layout.field(this.tabulation.index));
  }

  private accountOf({ name, items }: Reward): Account {
    const { table, columns } = this.tabulation;
    const { layout, words } = this;
    const inStates = { name, items: items.filter(({ on }) => on === 'state') };
    const ofStates = inStates.items.length > 0 ? new Uint32Array(table.states) : undefined;
    const blame = (error: unknown, state: number) =>
      inState(error, layout.valuation(words, state * layout.stateWords), this.model.at);
    if (ofStates)
      tabulate(layout, words, (compiler) => compileReward(compiler, inStates), ofStates, undefined, blame);
    const value = items.find(({ on }) => on === 'step')?.value;
    const ofBranches = value?.kind === 'variable' ? columns[value.variable].values : undefined;
    for (let branch = 0; branch < (ofBranches?.length ?? 0); branch++) {
      if (ofBranches && layout.table.signs[this.numbers[ofBranches[branch]]] >= 0) continue;
      const choice = table.branchStart.findIndex((start) => start > branch) - 1;
      throw InputError.of(
        'reward',
        `negative rewards are not supported, and "${name}" has one for this choice`,
        this.placeOf(choice),
      );
    }
    return { ofStates, ofBranches };
  }

  /** A choice without a rate comes before a race, and a state without either gets a self-loop. */
  private addState(state: number): void {
    const { choiceStart, races } = this.tabulation.table;
    const first = this.choices;
    const isDeadlock = this.isDeadlock(state);
    const keepsChoices = !isDeadlock || this.loopEarns(state);
    for (let isRace = 0; keepsChoices && isRace < 2 && this.choices === first; isRace++) {
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++)
        if (races[choice] === isRace) this.addChoice(state, choice);
    }
    if (isDeadlock) this.origin.fill(DEADLOCK, first, this.choices);
    if (this.choices === first) {
      this.addBranch(state, state, 1);
      this.endChoice(DEADLOCK);
    }
    this.choiceEnd = withRoom(this.choiceEnd, this.states + 1);
    this.choiceEnd[this.states++] = this.choices;
  }

  /** Files give a deadlock its loop, and keep the label. That must say no more than such a state does by itself. */
  private isDeadlock(state: number): boolean {
    const { deadlocks, table } = this.tabulation;
    if (!deadlocks?.[state]) return false;
    const { choiceStart, branchStart, target } = table;
    const leaving = target
      .subarray(branchStart[choiceStart[state]], branchStart[choiceStart[state + 1]])
      .some((other) => other !== state);
    if (leaving)
      throw InputError.of(
        'model',
        'this leaves a state with the label "deadlock"',
        this.placeOf(choiceStart[state]),
      );
    return true;
  }

  /** A plain loop cannot stand for one that the file rewards. In continuous time, a deadlock must let time pass. */
  private loopEarns(state: number): boolean {
    const { choiceStart, branchStart, races } = this.tabulation.table;
    const [first, end] = [choiceStart[state], choiceStart[state + 1]];
    let earns = false;
    for (const { ofBranches } of this.accounts)
      for (let branch = branchStart[first]; ofBranches && branch < branchStart[end]; branch++)
        earns ||= this.numbers[ofBranches[branch]] !== 0;
    if (earns && isContinuous(this.model.type) && races.subarray(first, end).includes(0))
      throw InputError.of(
        'model',
        'a state with the label "deadlock" earns a reward here, and has a choice that takes no time',
        this.placeOf(first),
      );
    return earns;
  }

  private addChoice(state: number, choice: number): void {
    const { branchStart, target, weight, races, exitRate } = this.tabulation.table;
    const { table } = this.layout;
    const [first, end] = [branchStart[choice], branchStart[choice + 1]];
    const factor = races[choice] && exitRate ? this.numbers[exitRate[choice]] : 1;
    if (factor === 0) return;
    const weights: number[] = [];
    for (let branch = first; branch < end; branch++) weights.push(this.numbers[weight[branch]]);
    if (!races[choice] || exitRate) this.normalise(state, choice, weights);
    const before = this.branches;
    for (let branch = first; branch < end; branch++)
      if (weights[branch - first] !== 0)
        this.addBranch(state, target[branch], table.product(weights[branch - first], factor), branch);
    if (this.branches > before) this.endChoice(races[choice] ? RACE : this.commandOrigin(choice));
  }

  private normalise(state: number, choice: number, weights: number[]): void {
    const { layout, model } = this;
    const mayBeRates = model.type === 'dtmc';
    const complaint = rescale(layout.table, weights, this.strict, 'this choice', (message) =>
      InputError.of(
        'distribution',
        mayBeRates ? `${message}; if they are rates, declare a CTMC` : message,
        this.placeOf(choice),
      ),
    );
    if (!complaint || this.hasRescaled) return;
    this.hasRescaled = true;
    const where = describeState(layout.valuation(this.words, state * layout.stateWords));
    const message = `${complaint}, in state ${where}; they are rescaled, as are those of any other such choice`;
    this.warnings.push({ severity: 'warning', code: 'distribution', message, at: this.placeOf(choice) });
  }

  /** The loop of a deadlock is no branch of the table. */
  private addBranch(state: number, target: number, weight: number, branch?: number): void {
    const { accounts, layout, words } = this;
    const [at, width] = [this.branches++, layout.stateWords];
    this.probability = withRoom(this.probability, at + 1);
    this.target = withRoom(this.target, (at + 1) * width);
    this.earned = withRoom(this.earned, (at + 1) * accounts.length);
    this.probability[at] = weight;
    for (let word = 0; word < width; word++) this.target[at * width + word] = words[target * width + word];
    accounts.forEach(({ ofStates, ofBranches }, reward) => {
      const own = ofBranches && branch !== undefined ? this.numbers[ofBranches[branch]] : 0;
      this.earned[at * accounts.length + reward] = layout.table.sum(ofStates?.[state] ?? 0, own);
    });
  }

  private endChoice(origin: number): void {
    this.origin = withRoom(this.origin, this.choices + 1);
    this.branchEnd = withRoom(this.branchEnd, this.choices + 1);
    this.origin[this.choices] = origin;
    this.branchEnd[this.choices++] = this.branches;
  }

  private commandOrigin(choice: number): number {
    const { table, command } = this.tabulation;
    const index = table.action[choice];
    return (this.originOf[command[choice]] ??= this.origins.extend(
      this.origins.start({ index, action: table.actions[index], isTick: false }),
      command[choice],
    ));
  }

  private placeOf(choice: number): Span {
    const { line, at } = this.tabulation.table;
    return line ? { ...at, line: line[choice], endLine: line[choice] + 1 } : at;
  }
}
