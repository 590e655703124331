import { InputError, type Diagnostic } from '@pincer/language';
import { ChainSteps } from './chain-steps.ts';
import { Branches } from './compile/branches.ts';
import { Network, type DiscreteModel } from './compile/network.ts';
import { Outbox } from './compile/outbox.ts';
import { UPDATE } from './compile/records.ts';
import { Steps } from './compile/steps.ts';
import { normalise, refuseRate } from './distribution.ts';
import { DrawnSteps } from './drawn-steps.ts';
import { Expander, type SuccessorOptions } from './expander.ts';
import { initialStates } from './initial/initial-states.ts';
import { describeState, type Layout } from './layout.ts';
import { WORD } from './machine/instructions.ts';
import { copyWords, hasMemory } from './machine/memory.ts';
import type { Entry } from './machine/program.ts';
import { Origins } from './origins.ts';
import { compileRepresentatives, type Reduction, type Represent } from './reduction/representatives.ts';
import type { Origin } from './space.ts';
import { inState } from './state-error.ts';
import { TableRows } from './table-rows.ts';

const MAX_BRANCHES_OF_STATE = 1 << 24;
const NO_ADDRESSES =
  'WebAssembly cannot reserve its addresses; lift the limit on virtual memory (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler';

export function expanderOf(model: DiscreteModel, options: SuccessorOptions): Expander {
  return model.tabulation ? new TableRows(model, model.tabulation, options) : new Successors(model, options);
}

/** Expands states by the model's commands. Generated code does the work, and calls back for what is rare or takes exact arithmetic. */
export class Successors extends Expander {
  readonly layout: Layout;
  readonly origins: Origins;
  readonly warnings: Diagnostic[];
  readonly rewardErrors: (InputError | undefined)[];

  private readonly network: Network;
  private readonly outbox: Outbox;
  private readonly branching: Branches;
  private readonly steps: Steps;
  private readonly drawn: DrawnSteps;
  private readonly run: Entry;
  private represent?: Represent;
  private splitsRaces = false;
  private readonly strict: boolean;
  private readonly warned = new Set<number>();
  /** The command of each participant in the step at hand. */
  private readonly picked: Int32Array;

  constructor(
    private readonly model: DiscreteModel,
    { rewards = [], final, strict = false }: SuccessorOptions,
  ) {
    super();
    const network = (this.network = new Network(model, rewards));
    const { layout, program } = network;
    this.layout = layout;
    this.strict = strict;
    this.origins = new Origins(network.commands);
    this.warnings = layout.warnings;
    this.rewardErrors = rewards.map(() => undefined);
    this.picked = new Int32Array(model.automata.length);
    this.outbox = new Outbox(program, layout.stateWords, rewards.length, () => this.makeRoom());
    this.branching = new Branches(network, this.outbox);
    this.drawn = new DrawnSteps(network, this.branching);
    const chain = model.type === 'dtmc' ? new ChainSteps(network, model) : undefined;
    this.steps = new Steps(network, this.outbox, this.branching, final, {
      origins: this.origins,
      normalise: (command) => this.normalise(command),
      refuseRate: (command, rate) =>
        refuseRate(layout.table, network.commands[command].source, this.weightsOf(command), rate),
      addDrawn: (origin) => this.addDrawn(origin),
      passFinal: () => void (this.hasPassedFinal ||= this.leadsElsewhere()),
      chain: chain && {
        admits: (isFirst) => chain.add(this.picked, this.readPicked(), isFirst),
        merge: () => this.merge(chain),
      },
    });
    if (!hasMemory()) throw InputError.of('limit', NO_ADDRESSES, model.at);
    program.link();
    this.run = program.entry(this.steps.expand.number);
  }

  /** From here on, every target is replaced by its representative, or without a reduction none is. */
  reduceBy(reduction: Reduction | undefined): void {
    this.reduction = reduction;
    this.represent = reduction && compileRepresentatives(this.layout, reduction);
  }

  initialStates(): Generator<Int32Array | undefined> {
    return initialStates(this.model, this.layout);
  }

  racersOf(source: ArrayLike<number>, offset: number): Origin {
    const { origins } = this;
    this.clear();
    this.splitsRaces = true;
    try {
      this.expand(source, offset);
    } finally {
      this.splitsRaces = false;
    }
    const steps = this.origin.subarray(0, this.choices);
    return origins.describe(steps.reduce((earlier, step) => origins.merge(earlier, step)));
  }

  expandMany(source: ArrayLike<number>, offset: number, count: number, enoughBranches: number): number {
    const { program } = this.network;
    const { inbox, capacity, expansion, splitsRaces } = this.steps;
    const stopsAtFinal = Number(this.stopsAtFinal && !this.splitsRaces);
    const width = this.layout.stateWords;
    const { states: first, branches: firstBranch } = this;
    let done = 0;
    while (done < count && (done === 0 || this.branches < enoughBranches)) {
      // Expansions are counted anew long before their number could wrap round.
      if (program.words[expansion.index] < 0) program.restart();
      const { words } = program;
      const given = Math.min(count - done, capacity);
      copyWords(source, offset + done * width, words, inbox / WORD, given * width);
      this.open(this.outbox, words);
      words[splitsRaces.index] = Number(this.splitsRaces);
      try {
        this.run(given, Math.min(enoughBranches, MAX_BRANCHES_OF_STATE), stopsAtFinal);
        this.collect(this.outbox, words);
      } catch (error) {
        this.recover(error);
      }
      done = this.states - first;
    }
    this.represent?.(this.target, firstBranch, this.branches);
    return done;
  }

  /** Undoes the state in which an error arose. It can be expanded again if the fault is only that of a reward. */
  private recover(error: unknown): void {
    const { program, earnings } = this.network;
    this.collect(this.outbox, program.words);
    this.dropIncomplete();
    const [reward, valuation] = [earnings.blame(), this.network.valuation()];
    program.restart();
    const fault = inState(error, valuation, this.model.at);
    if (reward === undefined) throw fault;
    this.rewardErrors[reward] = fault;
  }

  private makeRoom(): void {
    this.collect(this.outbox, this.network.program.words);
    if (this.branches < MAX_BRANCHES_OF_STATE) return;
    throw InputError.of('limit', `a state has more than ${MAX_BRANCHES_OF_STATE} branches`, this.model.at);
  }

  private readPicked(): number {
    return this.network.readPicked(this.network.program.words[this.branching.lastPart.index], this.picked);
  }

  private leadsElsewhere(): boolean {
    const { program, source } = this.network;
    const { words } = program;
    const width = this.layout.stateWords;
    this.collect(this.outbox, words);
    return this.target
      .subarray(this.firstBranchOf(this.firstChoice) * width, this.branches * width)
      .some((word, index) => word !== words[source / WORD + (index % width)]);
  }

  private weightsOf(command: number): number[] {
    const { network } = this;
    return network.destinationsOf(command).map((update) => network.program.read(update + UPDATE.weight));
  }

  private normalise(command: number): void {
    const { network } = this;
    const { words } = network.program;
    const { source } = network.commands[command];
    const places = network.destinationsOf(command).map((update) => (update + UPDATE.weight) / WORD);
    const weights = this.weightsOf(command);
    const complaint = normalise(this.layout.table, source, weights, this.strict);
    places.forEach((place, destination) => (words[place] = weights[destination]));
    if (complaint && !this.warned.has(command)) {
      this.warned.add(command);
      const message = `${complaint}, in state ${describeState(network.valuation())}; they are rescaled`;
      this.warnings.push({ severity: 'warning', code: 'distribution', message, at: source.at });
    }
  }

  private addDrawn(origin: number): void {
    const { program } = this.network;
    const { spare } = this.drawn;
    const [addBranch, addChoice] = [this.branching.addBranch, this.steps.addChoice].map(({ number }) =>
      program.entry(number),
    );
    const choices = this.drawn.choices([...this.picked.subarray(0, this.readPicked())]);
    const isRacing = program.words[this.steps.isRacing.index];
    if (isRacing && choices.length > 1) {
      const { at } = this.network.commands[this.picked[0]].source;
      throw InputError.of('unsupported', 'a step with a rate cannot select among several values', at);
    }
    for (const branches of choices) {
      for (const { probability, words } of branches) {
        program.words.set(words, spare / WORD);
        addBranch(spare, probability);
      }
      if (!isRacing) addChoice(origin);
    }
  }

  /** Makes one choice of all the enabled steps of a DTMC. */
  private merge(chain: ChainSteps): void {
    const { words } = this.network.program;
    const { table } = this.layout;
    this.collect(this.outbox, words);
    const { firstChoice } = this;
    const total = chain.total();
    for (let choice = firstChoice, branch = this.firstBranchOf(choice); choice < this.choices; choice++) {
      const share = table.quotient(chain.weight(choice - firstChoice), total);
      for (; branch < this.branchEnd[choice]; branch++)
        this.probability[branch] = table.product(this.probability[branch], share);
    }
    for (let choice = firstChoice + 1; choice < this.choices; choice++)
      this.origin[firstChoice] = this.origins.merge(this.origin[firstChoice], this.origin[choice]);
    this.branchEnd[firstChoice] = this.branches;
    this.choices = firstChoice + 1;
    this.open(this.outbox, words);
  }
}
