import {
  Chance,
  Components,
  canReach,
  complement,
  forwards,
  leastChances,
  members,
  where,
} from '@pincer/graph';
import type { Mask, Steps } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import { Interval, Rational, toFloat } from '@pincer/numeric';
import { roundedNumbers } from '../../doubles/outward.ts';
import { classifyTotal, Role, roles } from '../../reduce/classification.ts';
import type { TimedQuery, TimedUntilQuery } from '../../reduce/query.ts';
import { largest, planStage } from '../../reduce/stage.ts';
import { prepare, type Automaton } from './automaton.ts';
import { Stretch } from './stretch.ts';
import { givenValues, untimedValues, type Span, type Values } from './values.ts';

const ZERO_AND_ONE = roundedNumbers({ numbers: [Interval.ZERO, Interval.ONE] });

/** Turns a query into stretches of time, and finds on the graph where their values are 0. */
export class Planner {
  constructor(
    private readonly automaton: Automaton,
    private readonly optimum: Optimum,
  ) {}

  /** Undefined if the run was interrupted, or has met an obstacle. */
  async plan(query: TimedQuery): Promise<Values | undefined> {
    if (query.kind === 'timed-until') return prepare(this.automaton, this.until(query));
    if (query.kind === 'timed-instant')
      return prepare(this.automaton, this.instant(query.observed, query.time));
    if (query.time.sign === 0) return this.earnedAtOnce(query.earnings, this.optimum);
    const atOnce = await this.mostEarnedAtOnce(query.earnings);
    return atOnce && prepare(this.automaton, this.cumulative(query.earnings, query.time, atOnce));
  }

  /** A negated until is solved as it stands, with 0 and 1 swapped, so that a tiny answer keeps its precision. */
  private *until({ negated, stay, goal, won, lower, upper }: TimedUntilQuery): Steps<Values> {
    const { mdp } = this.automaton;
    const [failure, success] = negated ? [Role.one, Role.zero] : [Role.zero, Role.one];
    const failing = givenValues(ZERO_AND_ONE, new Uint8Array(mdp.states).fill(negated ? 1 : 0));
    const opens =
      lower && (lower.value.sign > 0 || (lower.value.sign === 0 && lower.strict)) ? lower : undefined;
    const from = opens?.value ?? Rational.ZERO;
    const length = upper?.value.subtract(from);
    if (length && (length.sign < 0 || (length.sign === 0 && (upper?.strict === true || opens?.strict))))
      return failing;

    const left = [complement(stay), failure] as const;
    const inWindow = length?.isFinite
      ? yield* this.stretch(length, roles(mdp.states, left, [goal, success]), failing, 1)
      : untimedValues(
          this.automaton.run,
          yield* planStage(mdp, { kind: 'until', optimum: this.optimum, negated, stay, goal }, 'all'),
        );
    if (!opens) return inWindow;
    // Until the window opens, the goal counts for nothing and leaving `stay` fails.
    const role = won ? roles(mdp.states, left, [won, success]) : roles(mdp.states, left);
    return yield* this.stretch(from, role, inWindow, 1);
  }

  private instant(observed: Uint32Array, time: Rational): Steps<Values> {
    const { mdp } = this.automaton;
    const end = givenValues(roundedNumbers({ numbers: mdp.table.values }), observed);
    return this.stretch(time, new Uint8Array(mdp.states), end, toFloat(largest(mdp, observed), 'up'));
  }

  private *cumulative(earnings: Uint32Array, time: Rational, atOnce: Rational): Steps<Values> {
    const { mdp, rates } = this.automaton;
    const { role: total } = yield* classifyTotal(mdp, this.optimum, earnings);
    // What is earned at all can be earned in any time but none.
    const isZero = where(total, Role.zero);
    const fastest = largest(mdp, rates.exit);
    const perTime = fastest.multiply(largest(mdp, earnings).add(atOnce));
    // A tick is no longer than the span.
    const most = toFloat(atOnce.add(perTime.multiply(time).multiply(Rational.of(2))), 'up');
    const end = givenValues(ZERO_AND_ONE, new Uint8Array(mdp.states));
    const role = roles(mdp.states, [isZero, Role.zero]);
    const span = {
      time,
      optimum: this.optimum,
      role,
      earnings,
      end,
      most,
      earning: toFloat(perTime, 'up'),
      fastest,
    };
    return new Stretch(this.automaton, span, isZero);
  }

  /** The expected reward from a state to the next Markovian one. */
  private async earnedAtOnce(earnings: Uint32Array, optimum: Optimum): Promise<Values | undefined> {
    const { run, mdp, isMarkovian } = this.automaton;
    const stage = await prepare(
      this.automaton,
      planStage(mdp, { kind: 'reach', optimum, earnings, goal: isMarkovian }, 'all'),
    );
    return stage && untimedValues(run, stage);
  }

  private async mostEarnedAtOnce(earnings: Uint32Array): Promise<Rational | undefined> {
    const values = await this.earnedAtOnce(earnings, 'max');
    const bounds = await values?.boundsAt(members(this.automaton.mdp.everyState()), {
      gain: 1,
      slack: 1,
      epsilon: 1,
    });
    const most = bounds?.upper.reduce((greatest, upper) => Math.max(greatest, upper), 0) ?? Infinity;
    return most < Infinity ? Rational.fromNumber(most) : undefined;
  }

  private *stretch(time: Rational, role: Uint8Array, end: Values, most: number): Steps<Values> {
    const { mdp, rates } = this.automaton;
    const isZero = yield* this.zeros(time, role, end);
    const exits = new Uint32Array(mdp.states);
    yield* forwards(mdp.states, (from, to) => {
      for (let state = from; state < to; state++) {
        if (isZero[state]) role[state] = Role.zero;
        else if (role[state] === Role.open) exits[state] = rates.exit[state];
      }
    });
    const span: Span = {
      time,
      optimum: this.optimum,
      role,
      end,
      most,
      earning: 0,
      fastest: largest(mdp, exits),
    };
    return new Stretch(this.automaton, span, isZero);
  }

  /** In any time but none, every finite path can be taken, and a Markovian state can outlast it. */
  private *zeros(time: Rational, role: Uint8Array, end: Values): Steps<Mask> {
    const { mdp, isMarkovian } = this.automaton;
    const chance = new Uint8Array(mdp.states);
    yield* forwards(mdp.states, (from, to) => {
      for (let state = from; state < to; state++) {
        if (role[state] !== Role.open) chance[state] = role[state] === Role.one ? Chance.one : Chance.zero;
        else if (isMarkovian[state] && !end.isZero[state]) chance[state] = Chance.one;
        else if (isMarkovian[state] && time.sign === 0) chance[state] = Chance.zero;
      }
    });
    if (this.optimum === 'max' || mdp.isChain)
      return complement(yield* canReach(mdp.graph, where(chance, Chance.one), where(chance, Chance.unknown)));
    yield* leastChances(yield* Components.of(mdp.graph, { settled: chance }), chance);
    return where(chance, Chance.zero);
  }
}
