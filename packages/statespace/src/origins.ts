import type { Command } from '@pincer/language';
import type { CompiledCommand, CompiledSynchronisation } from './compile/network.ts';
import { withRoom } from './growth.ts';
import { PairMap } from './pair-map.ts';
import type { Origin } from './space.ts';

export const DEADLOCK = 0;
export const UNEXPLORED = 1;
/** The choice of a Markovian state. Which commands race in it is not kept, as few states would share that. */
export const RACE = 2;
export const FIRST_ORIGINS = [DEADLOCK, UNEXPLORED, RACE];

type Start = Pick<CompiledSynchronisation, 'index' | 'action' | 'isTick'>;

/** The call that made an origin, as plain data. */
export type Making = ['start', Start] | ['extend' | 'merge', number, number];

const NONE = -1;
/** An entry's fields. It is a step that has no participant yet, an earlier one with a command more, or two merged. */
const [HEAD, EARLIER, COMMAND, MERGED, FIELDS] = [0, 1, 2, 3, 4];
const BYTES_AN_ENTRY = 64;

/**
 * Numbers the distinct combinations of commands that fire. A DTMC of many modules can have one for each state,
 * so they are kept as links in a typed array and spelt out only on request.
 */
export class Origins {
  count = 0;
  private readonly heads: (Omit<Origin, 'commands'> & { readonly index: number })[] = [];
  private entries = new Int32Array(64 * FIELDS);
  private readonly started: number[] = [];
  private readonly extended = new PairMap();
  private readonly merged = new PairMap();

  constructor(private readonly commands: readonly Pick<CompiledCommand, 'source'>[]) {
    this.addHead('deadlock', '');
    this.addHead('unexplored', '');
    this.addHead('commands', '');
  }

  get bytes(): number {
    return this.count * BYTES_AN_ENTRY;
  }

  start({ index, action, isTick }: Start): number {
    return (this.started[index] ??= this.addHead(isTick ? 'time' : 'commands', action, index));
  }

  extend(origin: number, command: number): number {
    const known = this.extended.get(origin, command);
    return known >= 0 ? known : this.extended.add(origin, command, this.add(origin, command, NONE));
  }

  /** Two steps of a DTMC or of a race, which become one choice. */
  merge(first: number, second: number): number {
    const known = this.merged.get(first, second);
    return known >= 0 ? known : this.merged.add(first, second, this.add(first, NONE, second));
  }

  /** Of any origin but the `FIRST_ORIGINS`. */
  makingOf(origin: number): Making {
    const [head, earlier, command, merged] = this.entries.subarray(origin * FIELDS, (origin + 1) * FIELDS);
    if (earlier !== NONE) return merged === NONE ? ['extend', earlier, command] : ['merge', earlier, merged];
    const { index, action, kind } = this.heads[head];
    return ['start', { index, action, isTick: kind === 'time' }];
  }

  /** Makes an origin as it was made elsewhere. `own` has the number here of each earlier one there. */
  remake(making: Making, own: Int32Array): number {
    if (making[0] === 'start') return this.start(making[1]);
    const [way, earlier, other] = making;
    return way === 'extend' ? this.extend(own[earlier], other) : this.merge(own[earlier], own[other]);
  }

  kindOf(origin: number): Origin['kind'] {
    return this.headOf(origin).kind;
  }

  actionOf(origin: number): string {
    return this.entries[origin * FIELDS + MERGED] === NONE
      ? this.headOf(origin).action
      : this.describe(origin).action;
  }

  describe(origin: number): Origin {
    const { entries } = this;
    const { kind, action } = this.headOf(origin);
    const commands: Command[] = [];
    let isShared = true;
    const pending = kind === 'commands' ? [origin] : [];
    for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
      const [, earlier, command, merged] = entries.subarray(entry * FIELDS);
      isShared &&= this.headOf(entry).action === action;
      if (command !== NONE) commands.push(this.commands[command].source);
      pending.push(...[earlier, merged].filter((link) => link !== NONE));
    }
    return { kind, action: isShared ? action : '', commands: [...new Set(commands.reverse())] };
  }

  private headOf(origin: number): Omit<Origin, 'commands'> {
    return this.heads[this.entries[origin * FIELDS + HEAD]];
  }

  private addHead(kind: Origin['kind'], action: string, index = NONE): number {
    return this.add(NONE, NONE, NONE, this.heads.push({ kind, action, index }) - 1);
  }

  private add(
    earlier: number,
    command: number,
    merged: number,
    head = this.entries[earlier * FIELDS + HEAD],
  ): number {
    const at = this.count * FIELDS;
    const entries = (this.entries = withRoom(this.entries, at + FIELDS));
    entries[at + HEAD] = head;
    entries[at + EARLIER] = earlier;
    entries[at + COMMAND] = command;
    entries[at + MERGED] = merged;
    return this.count++;
  }
}
