import { InputError, type Expression } from '@pincer/language';
import {
  add,
  and,
  asLongAs,
  atLeast,
  atMost,
  below,
  copy,
  drop,
  either,
  equal,
  increase,
  int,
  less,
  load,
  not,
  ONE,
  or,
  repeat,
  select,
  store,
  subtract,
  unequal,
  when,
  widen,
  WORD,
  xor,
  ZERO,
} from '../machine/instructions.ts';
import type { Cell, Code, FixedCell } from '../machine/instructions.ts';
import { parameter, type Family, type Procedure } from '../machine/program.ts';
import { DEADLOCK, RACE, UNEXPLORED, type Origins } from '../origins.ts';
import type { Branches } from './branches.ts';
import type { Network } from './network.ts';
import type { Outbox } from './outbox.ts';
import { COMMAND, LIST, PART, SYNCHRONISATION } from './records.ts';

/** What the generated code leaves to JavaScript. Commands are given by their indices. */
export interface Host {
  readonly origins: Origins;
  /** For a command whose weights are not plainly a distribution. */
  normalise(command: number): void;
  /** Throws for the table index of a number that is no rate. */
  refuseRate(command: number, rate: number): void;
  /** Adds the choices of the step at hand, in which something is drawn. */
  addDrawn(origin: number): void;
  /** Hears of a final state that has been given its choices. */
  passFinal(): void;
  /** For a DTMC. */
  readonly chain?: {
    /** Whether the step at hand is taken. */
    admits(isFirst: boolean): boolean;
    /** Makes one choice of the several that a state has been given. */
    merge(): void;
  };
}

const MOST_STATES = 256;
const MOST_WORDS = 1 << 14;

/** The code that finds the steps of states. It is the same for all models, but for the features that they lack. */
export class Steps {
  /** The address of the states to expand, and how many fit there. */
  readonly inbox: number;
  readonly capacity: number;
  /** Takes a number of states, one of branches that are enough, and whether final states only get a self-loop. */
  readonly expand: Procedure;
  /** Takes an origin. */
  readonly addChoice: Procedure;
  /** The number of the expansion at hand, from 1. */
  readonly expansion: FixedCell;
  /** Whether the steps at hand join in one choice. */
  readonly isRacing: FixedCell;
  /** While this is set, the steps of a race stay choices of their own. */
  readonly splitsRaces: FixedCell;
  /** The first choice of the state at hand. */
  private readonly firstChoice: FixedCell;

  constructor(
    private readonly network: Network,
    private readonly outbox: Outbox,
    private readonly branches: Branches,
    final: Expression | undefined,
    private readonly host: Host,
  ) {
    const { program, layout } = network;
    this.capacity = Math.min(MOST_STATES, Math.ceil(MOST_WORDS / layout.stateWords));
    this.inbox = program.allocate(this.capacity * layout.stateWords * WORD);
    this.expansion = program.cell();
    this.isRacing = program.cell();
    this.splitsRaces = program.cell();
    this.firstChoice = program.cell();
    this.addChoice = program.procedure('nothing', (origin) => [outbox.addChoice(origin.value)]);
    this.expand = this.compileExpand(final);
  }

  private compileExpand(final: Expression | undefined): Procedure {
    const { outbox, host } = this;
    const { program, compiler, layout, earnings } = this.network;
    const source = int(this.network.source);
    // Whether the condition is faulty is for the property that it came from to say.
    const isFinal = final
      ? program.run(program.routine(compiler.condition(final, true), 'int'), source)
      : ZERO;
    const nothing = earnings.amounts.map(() => ZERO);
    const stop = outbox.addBranch(ONE, source, 0, nothing) + this.addChoice.call(int(UNEXPLORED));
    return program.procedure('nothing', (count, enough, stopsAtFinal) => {
      const [state, hasArrived] = program.variables(2);
      const goOn = this.choices() + when(hasArrived.value, drop(program.ask(() => host.passFinal())));
      return [
        state.set(int(this.inbox)),
        repeat(
          [
            copy(source, state.value, layout.stateWords),
            this.checkInvariants(),
            hasArrived.set(isFinal),
            either(and(hasArrived.value, stopsAtFinal.value), stop, goOn),
            outbox.addState(),
            increase(state, layout.stateWords * WORD),
            increase(count, -1),
          ],
          and(less(ZERO, count.value), less(outbox.allBranches, enough.value)),
        ),
      ];
    });
  }

  private checkInvariants(): Code {
    const { program, compiler, model, source } = this.network;
    const { invariants } = model;
    if (!invariants) return '';
    const refuse = (index: number): never => {
      throw InputError.of(
        'clock',
        'a command leads to a state that breaks this invariant',
        invariants[index].at,
      );
    };
    const task = int(program.task(refuse));
    const checks = invariants.map((invariant, index) =>
      when(not(compiler.condition(invariant)), drop(program.askWide(task, widen(parameter(index))))),
    );
    return program.run(program.routine(program.sequence(checks)), int(source));
  }

  /** Adds the choices of the state at hand. */
  private choices(): Code {
    const { outbox, branches, firstChoice, expansion } = this;
    const { program, earnings, lists } = this.network;
    const { chain } = this.host;
    const source = int(this.network.source);
    const deadlock = [
      branches.isOfCommands.set(ZERO),
      earnings.startStep(source),
      branches.addBranch.call(source, ONE),
      this.addChoice.call(int(DEADLOCK)),
    ];
    const made = subtract(outbox.allChoices, firstChoice.value);
    return [
      increase(expansion, 1),
      firstChoice.set(outbox.allChoices),
      earnings.enterState(source),
      lists.racers ? this.stepsOrRace(made) : this.stepsLedBy(int(lists.leaders)),
      when(not(made), ...deadlock),
      chain ? when(less(ONE, made), drop(program.ask(() => chain.merge()))) : '',
    ].join('');
  }

  /** Maximal progress: the commands with rates are looked at only if the others have `made` no choice. */
  private stepsOrRace(made: Code): Code {
    const { outbox, isRacing } = this;
    const { program, lists, model } = this.network;
    const [list, firstBranch] = program.variables(2);
    const racers = int(lists.racers);
    return [
      firstBranch.set(outbox.allBranches),
      list.set(model.type === 'ctmc' ? racers : int(lists.leaders)),
      repeat(
        [
          isRacing.set(and(equal(list.value, racers), not(this.splitsRaces.value))),
          this.stepsLedBy(list.value),
          list.set(select(or(made, equal(list.value, racers)), ZERO, racers)),
        ],
        list.value,
      ),
      when(and(isRacing.value, less(firstBranch.value, outbox.allBranches)), outbox.addChoice(int(RACE))),
    ].join('');
  }

  /** Takes the steps of a `LIST`: by leader, then by synchronisation, then by the partners' commands. */
  private stepsLedBy(list: Code): Code {
    const { branches } = this;
    const { program, earnings, lists } = this.network;
    const source = int(this.network.source);
    const [entry, synchronisation, lastPart] = program.variables(3);
    const field = (name: keyof typeof SYNCHRONISATION): Code =>
      load(synchronisation.value, SYNCHRONISATION[name]);
    const fire = [
      branches.lastPart.set(lastPart.value),
      branches.isOfCommands.set(field('isOfCommands')),
      earnings.startStep(source, field('earn')),
      this.pick(load(entry.value), xor(field('index'), int(-1)), lastPart),
    ];
    return [
      this.find(list, lists.findingLeaders),
      entry.set(add(list, int(LIST.size))),
      asLongAs(
        load(entry.value),
        synchronisation.set(load(load(entry.value), COMMAND.leads)),
        repeat(
          [
            this.findPartners(synchronisation, lastPart),
            when(lastPart.value, ...fire),
            synchronisation.set(field('next')),
          ],
          synchronisation.value,
        ),
        increase(entry, WORD),
      ),
    ].join('');
  }

  /** Leaves `part` at the last participant, or at 0 if one has no command enabled. */
  private findPartners(synchronisation: Cell, part: Cell): Code {
    const { program, firstPart, partSize, lists } = this.network;
    const [partner, list] = program.variables(2);
    const goOn = [
      increase(part, partSize),
      store(part.value, PART.enabled, add(list.value, int(LIST.size))),
      increase(partner, WORD),
      list.set(load(partner.value)),
    ];
    return [
      part.set(int(firstPart)),
      partner.set(add(synchronisation.value, int(SYNCHRONISATION.size))),
      list.set(load(partner.value)),
      asLongAs(
        list.value,
        this.find(list.value, lists.findingPartners),
        either(load(list.value, LIST.size), goOn.join(''), part.set(ZERO) + list.set(ZERO)),
      ),
    ].join('');
  }

  /** Brings a list up to date. Choices come in the order of the text, whatever order the switches find them in. */
  private find(list: Code, family: Family): Code {
    const { program, source } = this.network;
    const first = add(list, int(LIST.size));
    const [end, next, place, command] = program.variables(4);
    // By insertion, as the list is nearly in order.
    const sort = asLongAs(
      less(next.value, end.value),
      command.set(load(next.value)),
      place.set(add(next.value, int(-WORD))),
      asLongAs(
        and(less(command.value, load(place.value)), atLeast(place.value, first)),
        store(place.value, WORD, load(place.value)),
        store(place.value, 0, command.value),
        increase(place, -WORD),
      ),
      increase(next, WORD),
    );
    return when(
      below(load(list, LIST.found), this.expansion.value),
      end.set(program.runAny(family, load(list, LIST.find), int(source), first, 'int')),
      store(end.value, 0, ZERO),
      store(list, LIST.found, or(this.expansion.value, load(list, LIST.lasts))),
      next.set(add(first, int(WORD))),
      sort,
    );
  }

  /**
   * Takes a step for each way to give the partners one of their commands. Until the leader has extended it, the origin
   * is the complement of the synchronisation's index.
   */
  private pick(leader: Code, start: Code, lastPart: Cell): Code {
    const { network, host } = this;
    const { program, compiler, firstPart, partSize } = network;
    const { origins } = host;
    const weigh = network.weights.procedure(network.source, this.expansion, {
      normalise: (command) => host.normalise(network.indexOf(command)),
      refuseRate: (command, rate) => host.refuseRate(network.indexOf(command), rate),
    });
    const extend = compiler.memo.of((origin, command) =>
      origins.extend(
        origin < 0 ? origins.start(network.synchronisation(~origin)) : origin,
        network.indexOf(command),
      ),
    );
    const [part, entry, command, origin, stack] = program.variables(5);
    const own = (field: keyof typeof PART): Code => load(part.value, PART[field]);
    const push = [
      store(part.value, PART.nextEntry, add(entry.value, int(WORD))),
      store(part.value, PART.origin, origin.value),
      store(part.value, PART.withEntries, stack.value),
      stack.set(part.value),
    ];
    const pop = [
      part.set(stack.value),
      when(part.value, entry.set(own('nextEntry')), origin.set(own('origin')), stack.set(own('withEntries'))),
    ].join('');
    const tryOne = [
      store(part.value, PART.command, command.value),
      when(below(load(command.value, COMMAND.weighed), this.expansion.value), weigh.call(command.value)),
      // At first it is 0, the origin of a deadlock, which nothing extends.
      when(
        unequal(load(command.value, COMMAND.extended), origin.value),
        store(command.value, COMMAND.origin, extend(origin.value, command.value)),
        store(command.value, COMMAND.extended, origin.value),
      ),
      origin.set(load(command.value, COMMAND.origin)),
      either(
        equal(part.value, lastPart.value),
        this.take(origin, lastPart) + pop,
        increase(part, partSize) + entry.set(own('enabled')),
      ),
      when(part.value, command.set(load(entry.value)), when(load(entry.value, WORD), ...push)),
    ];
    const first = part.set(int(firstPart)) + command.set(leader) + origin.set(start) + stack.set(ZERO);
    return first + repeat(tryOne, part.value);
  }

  /** Adds the branches of the commands that have been picked, and unless they race, their choice. */
  private take(origin: Cell, lastPart: Cell): Code {
    const { host, outbox } = this;
    const { program, commands, lists } = this.network;
    const end = outbox.addChoice(origin.value);
    let code = this.branches.branchOut(lastPart) + (lists.racers ? when(not(this.isRacing.value), end) : end);
    if (commands.some(({ draws }) => draws)) {
      const addDrawn = drop(program.ask((number) => host.addDrawn(number), origin.value));
      code = either(this.anyPicked('draws', lastPart), addDrawn, code);
    }
    // A step of rate 0 is none, so the assignments of its other commands must not be tried.
    if (lists.racers) code = when(not(this.anyPicked('isIdle', lastPart)), code);
    const { chain } = host;
    const isFirst = equal(outbox.allChoices, this.firstChoice.value);
    return chain
      ? when(
          program.ask((first) => Number(chain.admits(first === 1)), isFirst),
          code,
        )
      : code;
  }

  /** Whether a flag is set in one of the commands that have been picked. */
  private anyPicked(flag: 'draws' | 'isIdle', lastPart: Cell): Code {
    const { program, firstPart, partSize } = this.network;
    const [part, any] = program.variables(2);
    const look = any.set(or(any.value, load(load(part.value, PART.command), COMMAND[flag])));
    const all = repeat([look, increase(part, partSize)], atMost(part.value, lastPart.value));
    return part.set(int(firstPart)) + any.set(ZERO) + all + any.value;
  }
}
