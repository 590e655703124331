import { InputError, type Diagnostic, type Expression, type Reward } from '@pincer/language';
import { ChainSteps } from './chain-steps.ts';
import {
  compileNetwork,
  type CompiledSynchronisation,
  type DiscreteModel,
  type Network,
} from './compile/network.ts';
import type { Routine } from './compile/program.ts';
import { normalise } from './distribution.ts';
import { DrawnSteps } from './drawn-steps.ts';
import { Earnings } from './earnings.ts';
import { withRoom } from './growth.ts';
import { describeState, writeField, type Layout } from './layout.ts';
import type { NumberTable } from './number-table.ts';
import { DEADLOCK, Origins, UNEXPLORED } from './origins.ts';
import { compileRepresentatives, type Reduction, type Represent } from './reduction/representatives.ts';
import type { Valuation } from './space.ts';
import { inState } from './state-error.ts';

export interface SuccessorOptions {
  readonly rewards?: readonly Reward[];
  /** In a large model, states that satisfy this only get a self-loop. */
  readonly final?: Expression;
  readonly strict?: boolean;
}

const MAX_BRANCHES_OF_STATE = 1 << 24;

/** Computes the choices and branches of packed states, and gathers them until `clear` is called. */
export class Successors {
  readonly layout: Layout;
  readonly origins: Origins;
  readonly warnings: Diagnostic[];
  /** By reward, its first fault. A faulty reward earns 0 there, and does not disturb the others. */
  readonly rewardErrors: (InputError | undefined)[];

  reduction?: Reduction;
  private represent?: Represent;
  stopsAtFinal = false;
  /** Whether a final state has led on to another state. */
  hasPassedFinal = false;
  states = 0;
  choices = 0;
  branches = 0;
  /** For each state, the number of choices up to its last. */
  choiceEnd = new Int32Array(64);
  origin = new Int32Array(64);
  branchEnd = new Int32Array(64);
  probability = new Int32Array(0);
  /** `layout.stateWords` for each branch. */
  target = new Int32Array(0);
  /** One for each branch and reward. */
  earned = new Int32Array(0);

  private readonly network: Network;
  private readonly table: NumberTable;
  private readonly strict: boolean;
  /** The enabled commands of each group, as a linked list. */
  private readonly firstEnabled: Int32Array;
  private readonly nextEnabled: Int32Array;
  /** By command, flat for the hot loop: its group, and another that it cannot fire without, or −1 if it leads nothing. */
  private readonly groupOf: Int32Array;
  private readonly partnerOf: Int32Array;
  /** Each command's weights hold while this is the number of the expansion, or for good if it is Infinity. */
  private readonly weighed: Float64Array;
  private readonly warned = new Set<number>();
  private expansion = 0;
  /** The command and the destination of each participant in the step at hand. */
  private readonly picked: Int32Array;
  private readonly taken: Int32Array;
  private readonly earnings: Earnings;
  private readonly chain?: ChainSteps;
  private readonly drawn: DrawnSteps;

  constructor(
    private readonly model: DiscreteModel,
    { rewards = [], final, strict = false }: SuccessorOptions,
  ) {
    this.network = compileNetwork(model, rewards, final);
    const { layout, commands, ledBy, words } = this.network;
    this.layout = layout;
    this.table = layout.table;
    this.strict = strict;
    this.origins = new Origins(commands);
    this.warnings = layout.warnings;
    this.earnings = new Earnings(this.network, rewards, model.at);
    this.rewardErrors = this.earnings.errors;
    this.chain = model.type === 'dtmc' ? new ChainSteps(this.network, model) : undefined;
    this.drawn = new DrawnSteps(this.network);
    this.firstEnabled = new Int32Array(ledBy.length).fill(-1);
    this.nextEnabled = new Int32Array(commands.length);
    this.groupOf = Int32Array.from(commands, ({ group }) => group);
    this.partnerOf = this.groupOf.map((group) => {
      const led = ledBy[group];
      return led.length === 0
        ? -1
        : led.length > 1
          ? group
          : led[0].groups[Math.min(1, led[0].groups.length - 1)];
    });
    this.weighed = new Float64Array(commands.length);
    this.picked = new Int32Array(model.automata.length);
    this.taken = new Int32Array(model.automata.length);
    layout.variables.forEach(({ isTransient, initial }, variable) => {
      const field = layout.fields[variable];
      if (isTransient && field && initial !== undefined)
        writeField(words, 0, field, layout.encode(variable, initial));
    });
  }

  /** From here on, every target is replaced by its representative. */
  reduceBy(reduction: Reduction): void {
    this.reduction = reduction;
    this.represent = compileRepresentatives(this.layout, reduction);
  }

  clear(): void {
    this.states = 0;
    this.choices = 0;
    this.branches = 0;
  }

  /** Appends the choices of the state whose words start at `offset`. */
  expand(source: ArrayLike<number>, offset: number): void {
    const { words } = this.network;
    for (let word = 0; word < this.layout.stateWords; word++) words[word] = source[offset + word];
    const firstBranch = this.branches;
    try {
      this.expandUnpacked();
    } catch (error) {
      this.firstEnabled.fill(-1);
      throw inState(error, this.valuation(), this.model.at);
    }
    this.represent?.(this.target, firstBranch, this.branches);
    this.choiceEnd = withRoom(this.choiceEnd, this.states + 1);
    this.choiceEnd[this.states++] = this.choices;
  }

  /** Expands up to `count` states that lie in a row from `offset`, until there are enough branches. Returns how many. */
  expandMany(source: Int32Array, offset: number, count: number, enoughBranches: number): number {
    let done = 0;
    while (done < count) {
      this.expand(source, offset + done++ * this.layout.stateWords);
      if (this.branches >= enoughBranches) break;
    }
    return done;
  }

  private valuation(): Valuation {
    return this.layout.valuation(this.network.words, 0);
  }

  private expandUnpacked(): void {
    const { network, firstEnabled, nextEnabled, groupOf, partnerOf, chain } = this;
    const { enabled, ledBy } = network;
    network.unpack(0);
    const broken = network.brokenInvariant ? this.model.invariants?.[network.brokenInvariant(0)] : undefined;
    if (broken)
      throw InputError.of('clock', 'a command leads to a state that breaks this invariant', broken.at);
    const isFinal = network.isFinal?.(0);
    if (isFinal && this.stopsAtFinal) {
      const first = this.addBranch(1, 0);
      this.earned.fill(0, first, first + this.rewardErrors.length);
      return this.addChoice(UNEXPLORED);
    }
    this.expansion++;
    this.earnings.enterState();
    chain?.enterState();

    network.findEnabled(0);
    const count = enabled[0];
    // Choices come in the order of the text, whatever order the switches found them in.
    for (let index = 2; index <= count; index++) {
      const command = enabled[index];
      let place = index;
      for (; place > 1 && enabled[place - 1] > command; place--) enabled[place] = enabled[place - 1];
      enabled[place] = command;
    }
    for (let index = count; index > 0; index--) {
      const group = groupOf[enabled[index]];
      nextEnabled[enabled[index]] = firstEnabled[group];
      firstEnabled[group] = enabled[index];
    }
    const firstChoice = this.choices;
    const firstBranch = this.branches;
    for (let index = 1; index <= count; index++) {
      const command = enabled[index];
      if (partnerOf[command] < 0 || firstEnabled[partnerOf[command]] < 0) continue;
      const led = ledBy[groupOf[command]];
      for (let which = 0; which < led.length; which++) this.fire(led[which], command);
    }
    for (let index = 1; index <= count; index++) firstEnabled[groupOf[enabled[index]]] = -1;

    if (this.choices === firstChoice) {
      this.earnings.startStep();
      this.addEarningBranch(1, 0, []);
      this.addChoice(DEADLOCK);
    } else if (this.choices > firstChoice + 1 && chain) {
      this.merge(chain, firstChoice, firstBranch);
    }
    if (isFinal) this.hasPassedFinal ||= this.leadsElsewhere(firstBranch);
  }

  private leadsElsewhere(firstBranch: number): boolean {
    const width = this.layout.stateWords;
    return this.target
      .subarray(firstBranch * width, this.branches * width)
      .some((word, index) => word !== this.network.words[index % width]);
  }

  private fire(synchronisation: CompiledSynchronisation, leader: number): void {
    const { groups } = synchronisation;
    for (let part = 1; part < groups.length; part++) if (this.firstEnabled[groups[part]] < 0) return;
    this.earnings.startStep(synchronisation);
    this.pick(synchronisation, 0, leader, this.origins.start(synchronisation));
  }

  /** Gives this command to one participant, and tries every command for each of the later ones. */
  private pick(
    synchronisation: CompiledSynchronisation,
    part: number,
    command: number,
    before: number,
  ): void {
    this.picked[part] = command;
    if (this.weighed[command] < this.expansion) this.weigh(command);
    const origin = this.origins.extend(before, command);
    if (part + 1 === synchronisation.groups.length) {
      if (this.chain && !this.chain.add(this.picked, part + 1)) return;
      if (synchronisation.mayDraw && this.drawn.draws(this.picked, part + 1))
        return this.addDrawn(synchronisation, origin);
      this.branchOut(synchronisation, 0, 1);
      return this.addChoice(origin);
    }
    const first = this.firstEnabled[synchronisation.groups[part + 1]];
    for (let next = first; next >= 0; next = this.nextEnabled[next])
      this.pick(synchronisation, part + 1, next, origin);
  }

  private weigh(index: number): void {
    const { commands, weighed } = this.network;
    const { source, weights, weigh } = commands[index];
    if (weigh) {
      weigh(0);
      for (let destination = 0; destination < weights.length; destination++)
        weights[destination] = weighed[destination];
    }
    const complaint = normalise(this.table, source, weights, this.strict);
    this.weighed[index] = weigh ? this.expansion : Infinity;
    if (complaint && !this.warned.has(index)) {
      this.warned.add(index);
      const message = `${complaint}, in state ${describeState(this.valuation())}; they are rescaled`;
      this.warnings.push({ severity: 'warning', code: 'distribution', message, at: source.at });
    }
  }

  /** Tries each destination of one participant, on top of what the earlier ones have assigned. */
  private branchOut(synchronisation: CompiledSynchronisation, part: number, probability: number): void {
    const { words, commands } = this.network;
    const { groups, levels } = synchronisation;
    const { weights, assign } = commands[this.picked[part]];
    const first = levels.length > 0 ? levels[0] * weights.length : 0;
    const width = this.layout.stepWords;
    const offset = (part + 1) * width;
    for (let destination = 0; destination < weights.length; destination++) {
      if (weights[destination] === 0) continue;
      for (let word = offset; word < offset + width; word++) words[word] = words[word - width];
      if (first + destination < assign.length) assign[first + destination]?.(offset);
      this.taken[part] = destination;
      const joint = this.table.product(probability, weights[destination]);
      if (part + 1 < groups.length) {
        this.branchOut(synchronisation, part + 1, joint);
        continue;
      }
      if (levels.length > 1) this.assignHigherLevels(synchronisation, offset);
      this.addEarningBranch(joint, offset, synchronisation.earnAfter);
    }
  }

  private assignHigherLevels({ groups, levels }: CompiledSynchronisation, offset: number): void {
    const { words, commands, unpack } = this.network;
    let unpacked = 0;
    for (let rank = 1; rank < levels.length; rank++) {
      for (let part = 0; part < groups.length; part++) {
        const { assign, weights } = commands[this.picked[part]];
        const routine = assign.at(levels[rank] * weights.length + this.taken[part]);
        if (!routine) continue;
        if (unpacked < rank) {
          unpack(offset);
          for (const claim of this.layout.claims.values()) writeField(words, offset, claim, 0);
          unpacked = rank;
        }
        routine(offset);
      }
    }
    if (unpacked > 0) unpack(0);
  }

  private addDrawn(synchronisation: CompiledSynchronisation, origin: number): void {
    const offset = this.layout.stepWords;
    for (const branches of this.drawn.choices(synchronisation, this.picked)) {
      for (const { probability, words } of branches) {
        this.network.words.set(words, offset);
        this.addEarningBranch(probability, offset, synchronisation.earnAfter);
      }
      this.addChoice(origin);
    }
  }

  private addEarningBranch(
    probability: number,
    offset: number,
    earnAfter: readonly (Routine | undefined)[],
  ): void {
    const first = this.addBranch(probability, offset);
    for (let reward = 0; reward < this.rewardErrors.length; reward++) {
      this.earned[first + reward] = this.earnings.ofBranch(reward, earnAfter[reward], offset);
    }
  }

  /** Returns the place in `earned` that is left for the caller to fill. */
  private addBranch(probability: number, offset: number): number {
    const { words } = this.network;
    const rewards = this.rewardErrors.length;
    const width = this.layout.stateWords;
    const branch = this.branches++;
    if (branch === this.probability.length) {
      if (branch >= MAX_BRANCHES_OF_STATE) {
        throw InputError.of(
          'limit',
          `a state has more than ${MAX_BRANCHES_OF_STATE} branches`,
          this.model.at,
        );
      }
      this.probability = withRoom(this.probability, branch + 64);
      this.target = withRoom(this.target, this.probability.length * width);
      this.earned = withRoom(this.earned, this.probability.length * rewards);
    }
    this.probability[branch] = probability;
    for (let word = 0; word < width; word++) this.target[branch * width + word] = words[offset + word];
    return branch * rewards;
  }

  private addChoice(origin: number): void {
    if (this.choices === this.origin.length) {
      this.origin = withRoom(this.origin, this.choices + 1);
      this.branchEnd = withRoom(this.branchEnd, this.choices + 1);
    }
    this.origin[this.choices] = origin;
    this.branchEnd[this.choices++] = this.branches;
  }

  /** Makes one choice of all the enabled steps of a DTMC. */
  private merge(chain: ChainSteps, firstChoice: number, firstBranch: number): void {
    const total = chain.total();
    for (let choice = firstChoice, branch = firstBranch; choice < this.choices; choice++) {
      const share = this.table.quotient(chain.weight(choice - firstChoice), total);
      for (; branch < this.branchEnd[choice]; branch++) {
        this.probability[branch] = this.table.product(this.probability[branch], share);
      }
    }
    let origin = this.origin[firstChoice];
    for (let choice = firstChoice + 1; choice < this.choices; choice++) {
      origin = this.origins.merge(origin, this.origin[choice]);
    }
    this.choices = firstChoice;
    this.addChoice(origin);
  }
}
