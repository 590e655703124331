import { Chance, type Steps } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import { FIRST_STATE, ONE, ZERO, type Problem } from '@pincer/solver';
import { BATCH, type Ctmc } from './ctmc.ts';

/** A branch's weight comes from its rate, and that of the diagonal from the rate of leaving. */
interface Source {
  readonly rate: Interval;
  readonly isDiagonal: boolean;
}

/**
 * Some open states of a phase as rows. State i of them has the slot `FIRST_STATE` + i. One more slot stands for all
 * other open states: it is never left, and its value is anything up to the ceiling.
 */
export class Part {
  readonly outside: number;
  readonly slots: number;
  readonly branchStart: Uint32Array;
  readonly target: Uint32Array;
  /** By slot: whether some branch leads there, be it the diagonal of a member. */
  readonly isRead: Uint8Array;
  /** The greatest rate of leaving a member for another state. */
  fastest = Rational.ZERO;
  private readonly slot: Uint32Array;
  private readonly weight: Uint32Array;
  private readonly sources: Source[] = [{ rate: Interval.ZERO, isDiagonal: true }];

  private constructor(
    ctmc: Ctmc,
    chance: Uint8Array,
    readonly members: Uint32Array,
  ) {
    this.outside = FIRST_STATE + members.length;
    this.slots = this.outside + 1;
    const slot = (this.slot = new Uint32Array(ctmc.states));
    for (let state = 0; state < slot.length; state++)
      slot[state] =
        chance[state] === Chance.between ? this.outside : chance[state] === Chance.one ? ONE : ZERO;
    this.branchStart = new Uint32Array(members.length + 2);
    let branches = 0;
    members.forEach((state, row) => {
      slot[state] = FIRST_STATE + row;
      for (let branch = ctmc.branchStart[state]; branch < ctmc.branchStart[state + 1]; branch++)
        if (ctmc.target[branch] !== state) branches++;
      this.branchStart[row + 1] = ++branches;
    });
    this.branchStart[members.length + 1] = ++branches;
    this.target = new Uint32Array(branches).fill(this.outside, -1);
    this.weight = new Uint32Array(branches);
    this.isRead = new Uint8Array(this.slots).fill(1, FIRST_STATE, this.outside);
  }

  static *of(ctmc: Ctmc, chance: Uint8Array, members: Uint32Array): Steps<Part> {
    const part = new Part(ctmc, chance, members);
    const sourceOf = new Uint32Array(2 * ctmc.mdp.table.values.length);
    const lessLoops = new Map<string, number>();
    for (let row = 0; row < members.length; row++) {
      part.fillRow(ctmc, row, sourceOf, lessLoops);
      if (row % BATCH === 0) yield;
    }
    return part;
  }

  slotOf(state: number): number {
    return this.slot[state];
  }

  /** Whether a slot's value is the same at all times. */
  isStill(slot: number): boolean {
    const row = slot - FIRST_STATE;
    return row < 0 || this.branchStart[row + 1] - this.branchStart[row] === 1;
  }

  /** The chain that jumps at this rate in every state, which must be above `fastest`. Its weights are exact. */
  *uniformised(rate: Rational, ceiling: number): Steps<Problem> {
    const scale = Interval.exactly(Rational.ONE.divide(rate));
    const numbers: Interval[] = [];
    for (const source of this.sources) {
      const share = source.rate.max(Interval.ZERO).multiply(scale);
      if (numbers.push(source.isDiagonal ? Interval.ONE.subtract(share) : share) % BATCH === 0) yield;
    }
    const { slots, branchStart, target, weight } = this;
    const choiceStart = new Uint32Array(slots + 1);
    for (let slot = FIRST_STATE; slot <= slots; slot++) choiceStart[slot] = slot - FIRST_STATE;
    const [componentStart, cyclic] = [Uint32Array.of(FIRST_STATE, slots), Uint8Array.of(0)];
    return {
      optimum: 'max',
      choiceStart,
      branchStart,
      target,
      weight,
      numbers,
      componentStart,
      cyclic,
      ceiling,
    };
  }

  /** The diagonal comes first. A self-loop changes nothing in continuous time, so it is left out. */
  private fillRow(ctmc: Ctmc, row: number, sourceOf: Uint32Array, lessLoops: Map<string, number>): void {
    const { target, weight, slot, isRead } = this;
    const { rates, branchStart } = ctmc;
    const state = this.members[row];
    const diagonal = this.branchStart[row];
    let loops: number[] | undefined;
    for (let [branch, at] = [branchStart[state], diagonal + 1]; branch < branchStart[state + 1]; branch++) {
      const rate = rates.branch[branch];
      if (ctmc.target[branch] === state) {
        (loops ??= []).push(rate);
        continue;
      }
      target[at] = slot[ctmc.target[branch]];
      isRead[target[at]] = 1;
      weight[at++] = sourceOf[2 * rate] ||= this.add(ctmc.number(rate), false);
    }
    target[diagonal] = FIRST_STATE + row;
    if (this.isStill(FIRST_STATE + row)) return;
    const exit = rates.exit[state];
    if (!loops) {
      weight[diagonal] = sourceOf[2 * exit + 1] ||= this.add(ctmc.number(exit), true);
      return;
    }
    const key = `${exit}-${loops.join('-')}`;
    weight[diagonal] =
      lessLoops.get(key) ??
      this.add(
        loops.reduce((rest, loop) => rest.subtract(ctmc.number(loop)), ctmc.number(exit)),
        true,
      );
    lessLoops.set(key, weight[diagonal]);
  }

  private add(rate: Interval, isDiagonal: boolean): number {
    if (isDiagonal) this.fastest = this.fastest.max(rate.upper);
    return this.sources.push({ rate, isDiagonal }) - 1;
  }
}
