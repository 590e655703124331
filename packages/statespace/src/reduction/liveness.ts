import type { Expression } from '@pincer/language';
import { storedRange } from '../layout.ts';
import type { Range } from '../ranges.ts';
import { fixedBy } from '../walk.ts';
import type { Dependences, Effect, Flow, Move, Use } from './dependences.ts';
import { only, union, type Variables } from './facts.ts';
import type { Outline } from './outline.ts';

/** Values of the control, counted from its lowest. Undefined stands for all of them. */
type Values = readonly number[] | undefined;

/** A step may lead from this value of the control to the one that the edge is listed under. */
interface Edge {
  readonly from: number;
  /** What may keep its value on the way. */
  readonly kept: Variables;
  readonly flows: readonly Flow[];
}

/**
 * Which variables are live at each value of a control variable, such as a location: those on which a use may depend
 * before they are overwritten. Without a control there is one value, which stands for all states.
 */
export class Liveness {
  /** A measure of the work so far. */
  effort = 0;
  private readonly range: Range;
  private readonly all: readonly number[];
  private readonly live: Variables[];
  private readonly incoming: Edge[][];
  /** By the term of a test. */
  private readonly satisfied = new Map<number, Values>();
  private readonly bit: Variables;
  /** Live at every value. */
  private always: Variables;

  /** The control must not be pinned, so that a step reads it with the value that it had before. */
  constructor(
    private readonly outline: Outline,
    private readonly dependences: Dependences,
    private readonly control?: number,
  ) {
    this.range =
      control === undefined ? { lowest: 0, highest: 0 } : storedRange(outline.model.variables[control]);
    this.all = Array.from({ length: this.range.highest - this.range.lowest + 1 }, (_, value) => value);
    this.live = this.all.map(() => 0n);
    this.incoming = this.all.map(() => []);
    this.bit = control === undefined ? 0n : only(control);
    this.always = dependences.pinned | this.bit;
  }

  /** For each value of the control, the candidates that are dead there. Undefined if that takes too much effort. */
  deadAmong(candidates: Variables, maxEffort: number): Variables[] | undefined {
    const { steps, uses } = this.dependences;
    for (const use of uses) this.use(this.valuesOf(use), use.reads);
    const firings: Map<Move, Values>[] = [];
    for (const groups of steps) {
      firings.push(this.firing(groups));
      if (this.effort > maxEffort) return undefined;
    }
    const dead = (): Variables[] => this.live.map((live) => candidates & ~live & ~this.always);
    if (!union(dead())) return dead();
    for (const [index, groups] of steps.entries()) {
      if (!this.connect(groups, firings[index], maxEffort)) return undefined;
    }
    return this.propagate(maxEffort) ? dead() : undefined;
  }

  private use(values: Values, reads: Variables): void {
    this.effort += values?.length ?? 1;
    if (values) for (const value of values) this.live[value] |= reads;
    else this.always |= reads;
  }

  /** Where no conjunct on the control alone is false. */
  private valuesOf({ tests }: Use): Values {
    let values: Values;
    for (const test of tests.get(this.control ?? -1) ?? []) values = common(values, this.satisfying(test));
    return values;
  }

  private satisfying(test: Expression): Values {
    const { outline, range, control = -1, satisfied } = this;
    const fixed = fixedBy(test)?.value;
    if (fixed !== undefined) return this.within({ lowest: fixed, highest: fixed });
    const term = outline.terms.expression(test);
    if (!satisfied.has(term)) {
      const pieces = outline.facts.pieces([test]);
      this.effort += 8 * (pieces?.length ?? this.all.length);
      satisfied.set(
        term,
        pieces?.flatMap(({ box, holds }) => (holds[0] ? this.within(box.get(control) ?? range) : [])),
      );
    }
    return satisfied.get(term);
  }

  private within({ lowest, highest }: Range): readonly number[] {
    const { all, range } = this;
    return all.slice(Math.max(lowest - range.lowest, 0), Math.max(highest - range.lowest + 1, 0));
  }

  /** Where each move of a synchronisation may fire, which takes a move of every group. Notes what it reads there. */
  private firing(groups: readonly (readonly Move[])[]): Map<Move, Values> {
    let ready: Values;
    for (const moves of groups.length > 1 ? groups : []) {
      const own = moves.map((move) => this.valuesOf(move));
      if (own.every((values) => values !== undefined)) ready = common([...new Set(own.flat())], ready);
    }
    const firing = new Map(groups.flat().map((move) => [move, common(this.valuesOf(move), ready)]));
    firing.forEach((values, move) => this.use(values, move.reads));
    return firing;
  }

  /** Adds the edges of a synchronisation. A step that leaves the control alone needs one only for its flows. */
  private connect(
    groups: readonly (readonly Move[])[],
    firing: ReadonlyMap<Move, Values>,
    maxEffort: number,
  ): boolean {
    const effectsOf = groups.map((moves) => moves.flatMap(({ effects }) => effects));
    const overwritten = union(
      effectsOf.map((effects) => effects.reduce((all, { assigned }) => all & assigned, -1n)),
    );
    const writers = groups.filter((_, index) => effectsOf[index].some((effect) => this.moves(effect)));
    /** By value, where the step may take the control. */
    const reached = new Map<number, Set<number>>();
    for (const moves of writers) {
      for (const move of moves) {
        for (const effect of move.effects.filter((effect) => this.moves(effect))) {
          const kept = ~(effect.assigned | overwritten);
          for (const from of firing.get(move) ?? this.all) {
            const targets = reached.get(from) ?? new Set(overwritten & this.bit ? [] : [from]);
            reached.set(from, targets);
            for (const to of this.after(effect, from)) {
              targets.add(to);
              this.link(to, { from, kept, flows: effect.flows });
            }
            if (this.effort > maxEffort) return false;
          }
        }
      }
    }
    for (const moves of groups) {
      const hasMovingPartner = writers.some((writer) => writer !== moves);
      for (const move of moves) {
        for (const effect of move.effects) {
          const flows = effect.flows.filter(({ reads }) => reads & ~this.always);
          if (flows.length === 0 || (!hasMovingPartner && this.moves(effect))) continue;
          for (const from of firing.get(move) ?? this.all) {
            const targets = hasMovingPartner ? reached.get(from) : undefined;
            for (const to of targets ?? [from]) this.link(to, { from, kept: 0n, flows });
            if (this.effort > maxEffort) return false;
          }
        }
      }
    }
    return true;
  }

  private link(to: number, edge: Edge): void {
    this.effort++;
    this.incoming[to].push(edge);
  }

  private moves({ touched }: Effect): boolean {
    return (touched & this.bit) !== 0n;
  }

  /** The values that an effect may leave the control with. */
  private after({ assignments }: Effect, from: number): readonly number[] {
    const { outline, range, control = -1 } = this;
    const before = new Map([[control, { lowest: range.lowest + from, highest: range.lowest + from }]]);
    return assignments.flatMap(({ targets, selector, value }) => {
      if (!targets.includes(control)) return [];
      this.effort += value.kind === 'literal' ? 1 : 8;
      return selector ? this.all : this.within(outline.facts.rangeWhere(value, before) ?? range);
    });
  }

  /** Takes liveness backwards along the edges until nothing changes. */
  private propagate(maxEffort: number): boolean {
    const { live, always, incoming } = this;
    const pending = new Set(this.all);
    // A set is iterated over what is added on the way.
    for (const to of pending) {
      pending.delete(to);
      const after = live[to] | always;
      for (const { from, kept, flows } of incoming[to]) {
        let before = live[from] | (after & kept);
        for (const { target, reads } of flows) if (after & target) before |= reads;
        if (before !== live[from]) pending.add(from);
        live[from] = before;
      }
      this.effort += incoming[to].length / 4;
      if (this.effort > maxEffort) return false;
    }
    return true;
  }
}

function common(first: Values, second: Values): Values {
  if (!first || !second) return first ?? second;
  if (first.length === 1) return second.includes(first[0]) ? first : [];
  const included = new Set(first);
  return second.filter((value) => included.has(value));
}
