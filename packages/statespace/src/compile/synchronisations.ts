import { isContinuous, type Model } from '@pincer/language';
import { WORD } from '../machine/instructions.ts';
import type { Family } from '../machine/program.ts';
import { GuardCompiler, type Guard } from './guards.ts';
import type { Network } from './network.ts';
import { COMMAND, FOR_GOOD, LIST, SYNCHRONISATION } from './records.ts';

/** The commands of one automaton with one action form a group, if some synchronisation needs them. */
export class Groups {
  readonly count: number;
  /** By synchronisation, the group of each participant. */
  readonly taking: readonly (readonly number[])[];
  private readonly numbers: Map<string, number>[];

  constructor({ automata, synchronisations }: Model) {
    this.numbers = automata.map(() => new Map<string, number>());
    let count = 0;
    this.taking = synchronisations.map(({ participants }) =>
      participants.map(({ automaton, action }) => {
        const group = this.of(automaton, action) ?? count++;
        this.numbers[automaton].set(action, group);
        return group;
      }),
    );
    this.count = count;
  }

  of(automaton: number, action: string): number | undefined {
    return this.numbers[automaton].get(action);
  }
}

export interface Lists {
  /** The `LIST` of the commands without a rate that take the first part in some synchronisation. */
  readonly leaders: number;
  /** That of those with a rate, or 0 in discrete time. */
  readonly racers: number;
  /** The routines of these lists, and of those of the groups that take a later part. */
  readonly findingLeaders: Family;
  readonly findingPartners: Family;
}

/** Writes the records by which the steps of a state are found, once the network has those of its commands. */
export function writeSynchronisations(network: Network, groups: Groups): Lists {
  const { program, model, earnings, commands, compiler } = network;
  const guards = new GuardCompiler(compiler);
  const [findingLeaders, findingPartners] = [new Set<number>(), new Set<number>()];

  function listOf(automata: readonly (readonly Guard[])[], family: Family): number {
    const room = automata.reduce((sum, { length }) => sum + length, 1);
    const list = program.allocate(LIST.size + room * WORD);
    program.write(list + LIST.find, guards.routine(automata, family));
    if (automata.every((own) => own.every(({ condition }) => condition.kind === 'literal')))
      program.write(list + LIST.lasts, FOR_GOOD);
    return list;
  }

  const partners = new Map(
    groups.taking.flatMap((own) => own.slice(1).map((group) => [group, [] as Guard[]])),
  );
  commands.forEach(({ group, source }, index) =>
    partners.get(group)?.push({ condition: source.guard, command: network.addressOf(index) }),
  );
  const lists = new Map([...partners].map(([group, members]) => [group, listOf([members], findingPartners)]));

  const firstLed = new Int32Array(groups.count);
  for (let index = groups.taking.length - 1; index >= 0; index--) {
    const [leader, ...others] = groups.taking[index];
    const { action, isTick } = network.synchronisation(index);
    const address = program.allocate(SYNCHRONISATION.size + (others.length + 1) * WORD);
    const first = address + SYNCHRONISATION.size;
    others.forEach((group, part) => program.write(first + part * WORD, lists.get(group) as number));
    program.write(address + SYNCHRONISATION.index, index);
    program.write(address + SYNCHRONISATION.next, firstLed[leader]);
    program.write(address + SYNCHRONISATION.earn, isTick ? earnings.ofTick : earnings.ofAction(action));
    program.write(address + SYNCHRONISATION.isOfCommands, Number(!isTick));
    firstLed[leader] = address;
  }

  // A partner's guard waits for a leader that needs it. But a fault in it is one of every state that shows it.
  const [immediate, racing] = [0, 1].map(() => model.automata.map((): Guard[] => []));
  commands.forEach(({ automaton, group, source }, index) => {
    const address = network.addressOf(index);
    program.write(address + COMMAND.leads, firstLed[group]);
    if (firstLed[group] || guards.fallible.has(address))
      (source.rate ? racing : immediate)[automaton].push({
        condition: source.guard,
        command: firstLed[group] ? address : 0,
      });
  });
  const leaders = listOf(immediate, findingLeaders);
  const racers = isContinuous(model.type) ? listOf(racing, findingLeaders) : 0;
  return { leaders, racers, findingLeaders, findingPartners };
}
