import { InputError, type Expression } from '@pincer/language';
import { add, and, asLongAs, below, copy, drop, either, equal, increase } from '../machine/instructions.ts';
import { int, leave, less, load, not, ONE, repeat, select, store } from '../machine/instructions.ts';
import { subtract, unequal, when, widen, WORD, xor, ZERO } from '../machine/instructions.ts';
import type { Cell, Code, FixedCell } from '../machine/instructions.ts';
import { invoke, parameter, X, type Procedure } from '../machine/program.ts';
import { DEADLOCK, UNEXPLORED, type Origins } from '../origins.ts';
import type { Branches } from './branches.ts';
import type { Network } from './network.ts';
import type { Outbox } from './outbox.ts';
import { COMMAND, LIST, PART, SYNCHRONISATION, UPDATE } from './records.ts';

/** What the generated code leaves to JavaScript. Commands are given by their indices. */
export interface Host {
  readonly origins: Origins;
  /** For a command whose weights are not plainly a distribution. */
  normalise(command: number): void;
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
const FOR_GOOD = int(-1);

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
  /** The first choice of the state at hand. */
  private readonly firstChoice: FixedCell;
  private readonly sort: Procedure;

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
    this.firstChoice = program.cell();
    this.sort = this.compileSort();
    this.addChoice = program.procedure('nothing', ['origin'], [], ({ origin }) => [
      outbox.addChoice(origin.value),
    ]);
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
    return program.procedure(
      'nothing',
      ['count', 'enough', 'stopsAtFinal'],
      ['state', 'hasArrived', 'entry', 'end', 'synchronisation', 'partner', 'part', 'list'],
      (cells) => {
        const { count, enough, stopsAtFinal, state, hasArrived } = cells;
        const goOn = this.choices(cells) + when(hasArrived.value, drop(program.ask(() => host.passFinal())));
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
      },
    );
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

  /** Adds the choices of the state at hand: by leader, then by synchronisation, then by the partners' commands. */
  private choices(
    cells: Record<'entry' | 'end' | 'synchronisation' | 'partner' | 'part' | 'list', Cell>,
  ): Code {
    const { entry, end, synchronisation, partner, part, list } = cells;
    const { outbox, branches, firstChoice, expansion } = this;
    const { program, earnings, leaders, firstPart, partSize } = this.network;
    const { chain } = this.host;
    const source = int(this.network.source);
    const field = (offset: number): Code => load(synchronisation.value, offset);
    /** Leaves `part` at the last participant, or at 0 if one has no command enabled. */
    const findPartners = [
      part.set(int(firstPart)),
      partner.set(add(synchronisation.value, int(SYNCHRONISATION.size))),
      asLongAs(
        and(unequal(partner.value, field(SYNCHRONISATION.end)), unequal(part.value, ZERO)),
        list.set(load(partner.value)),
        when(
          unequal(load(list.value, LIST.found), expansion.value),
          store(list.value, LIST.found, expansion.value),
          this.find(list.value),
        ),
        store(part.value, partSize + PART.list, list.value),
        part.set(select(isEmpty(list.value), ZERO, add(part.value, int(partSize)))),
        increase(partner, WORD),
      ),
    ];
    const fire = [
      branches.lastPart.set(part.value),
      branches.isOfCommands.set(field(SYNCHRONISATION.isOfCommands)),
      earnings.startStep(),
      earnings.count > 0 ? X.set(field(SYNCHRONISATION.earn)) + when(X.value, invoke(X, source, ZERO)) : '',
      this.compilePick().call(int(firstPart), load(entry.value), xor(field(SYNCHRONISATION.index), int(-1))),
    ];
    const deadlock = [
      branches.isOfCommands.set(ZERO),
      earnings.startStep(),
      branches.addBranch.call(source, ONE),
      this.addChoice.call(int(DEADLOCK)),
    ];
    const made = subtract(outbox.allChoices, firstChoice.value);
    return [
      increase(expansion, 1),
      firstChoice.set(outbox.allChoices),
      earnings.enterState(source),
      this.find(int(leaders)),
      entry.set(int(leaders + LIST.size)),
      end.set(load(int(leaders), LIST.end)),
      asLongAs(
        unequal(entry.value, end.value),
        synchronisation.set(load(load(entry.value), COMMAND.leads)),
        repeat(
          [...findPartners, when(part.value, ...fire), synchronisation.set(field(SYNCHRONISATION.next))],
          synchronisation.value,
        ),
        increase(entry, WORD),
      ),
      when(not(made), ...deadlock),
      chain ? when(less(ONE, made), drop(program.ask(() => chain.merge()))) : '',
    ].join('');
  }

  /** Fills a list. Choices come in the order of the text, whatever order the switches find them in. */
  private find(list: Code): Code {
    const first = add(list, int(LIST.size));
    return [
      X.set(load(list, LIST.find)),
      X.set(invoke(X, int(this.network.source), first, 'int')),
      store(list, LIST.end, X.value),
      when(less(add(first, int(WORD)), X.value), this.sort.call(first, X.value)),
    ].join('');
  }

  /** By insertion, as a list is nearly in order. */
  private compileSort(): Procedure {
    return this.network.program.procedure(
      'nothing',
      ['first', 'end'],
      ['next', 'place', 'command'],
      ({ first, end, next, place, command }) => [
        next.set(first.value),
        repeat(
          [
            place.set(next.value),
            increase(next, WORD),
            command.set(load(next.value)),
            asLongAs(
              and(less(command.value, load(place.value)), not(less(place.value, first.value))),
              store(place.value, WORD, load(place.value)),
              store(place.value, 0, command.value),
              increase(place, -WORD),
            ),
          ],
          unequal(add(next.value, int(WORD)), end.value),
        ),
      ],
    );
  }

  /**
   * Gives a command to one participant, and tries every command for each of the later ones. It takes the `PART`, the
   * command, and the origin so far, which for the first part is the complement of the synchronisation's index.
   */
  private compilePick(): Procedure {
    const { network, outbox, branches } = this;
    const { program, compiler, firstPart, partSize } = network;
    const { origins } = this.host;
    const weigh = this.compileWeigh();
    const extend = compiler.memo.of((origin, command) =>
      origins.extend(
        origin < 0 ? origins.start(network.synchronisation(~origin)) : origin,
        network.indexOf(command),
      ),
    );
    return program.procedure(
      'nothing',
      ['part', 'command', 'origin'],
      ['entry', 'end'],
      ({ part, command, origin, entry, end }, self) => [
        store(part.value, PART.command, command.value),
        when(below(load(command.value, COMMAND.weighed), this.expansion.value), weigh.call(command.value)),
        // The origin 0 is that of a deadlock, which nothing extends.
        when(
          unequal(load(command.value, COMMAND.extended), origin.value),
          store(command.value, COMMAND.origin, extend(origin.value, command.value)),
          store(command.value, COMMAND.extended, origin.value),
        ),
        origin.set(load(command.value, COMMAND.origin)),
        when(
          equal(part.value, branches.lastPart.value),
          this.leaveToHost(part, origin),
          branches.branchOut.call(int(firstPart), ONE),
          outbox.addChoice(origin.value),
          leave(),
        ),
        increase(part, partSize),
        X.set(load(part.value, PART.list)),
        entry.set(add(X.value, int(LIST.size))),
        end.set(load(X.value, LIST.end)),
        repeat(
          [self.call(part.value, load(entry.value), origin.value), increase(entry, WORD)],
          unequal(entry.value, end.value),
        ),
      ],
    );
  }

  /** Returns from a step that a DTMC does not take, or once the host has taken it. It overwrites `part`. */
  private leaveToHost(part: Cell, origin: Cell): Code {
    const { program, commands, firstPart, partSize } = this.network;
    const { host } = this;
    const { chain } = host;
    const isFirst = equal(this.outbox.allChoices, this.firstChoice.value);
    const admit = chain && program.ask((first) => Number(chain.admits(first === 1)), isFirst);
    const draw = repeat(
      [
        when(
          load(load(part.value, PART.command), COMMAND.draws),
          drop(program.ask((number) => host.addDrawn(number), origin.value)),
          leave(),
        ),
        increase(part, -partSize),
      ],
      not(less(part.value, int(firstPart))),
    );
    return (admit ? when(not(admit), leave()) : '') + (commands.some(({ draws }) => draws) ? draw : '');
  }

  private compileWeigh(): Procedure {
    const { network, host } = this;
    const { program, compiler, layout, updateSize } = network;
    const { table } = layout;
    /** −1 once a weight may be negative. */
    const plus = compiler.memo.of((sum, weight) =>
      sum >= 0 && table.signs[weight] >= 0 ? table.sum(sum, weight) : -1,
    );
    return program.procedure(
      'nothing',
      ['command'],
      ['routine', 'update', 'sum'],
      ({ command, routine, update, sum }) => [
        routine.set(load(command.value, COMMAND.weigh)),
        update.set(load(command.value, COMMAND.first)),
        when(routine.value, invoke(routine, int(network.source), update.value)),
        asLongAs(
          unequal(update.value, load(command.value, COMMAND.end)),
          sum.set(plus(sum.value, load(update.value, UPDATE.weight))),
          increase(update, updateSize),
        ),
        when(
          unequal(sum.value, ONE),
          drop(program.ask((address) => host.normalise(network.indexOf(address)), command.value)),
        ),
        store(command.value, COMMAND.weighed, select(routine.value, this.expansion.value, FOR_GOOD)),
      ],
    );
  }
}

function isEmpty(list: Code): Code {
  return equal(load(list, LIST.end), add(list, int(LIST.size)));
}
