import { forwards, type Steps } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import type { Simplification } from '../reduce/options.ts';
import { Mdp } from '../reduce/query.ts';
import { planStage, type Stage } from '../reduce/stage.ts';
import type { Gains } from './gains.ts';

/** The two states that every run of the quotient ends in. One for each end component follows, and then the others. */
const [LOST, WON, FIRST_COMPONENT] = [0, 1, 2];

/**
 * The equations of the best mean of some shares, one for each end component, over where a run ends up. Each component
 * becomes one state. That keeps its ways out, and gets a choice to stay, which wins with the share as its probability.
 * No end component is left, so the value is the best probability of winning. The stage's `slot` is by state of the MDP.
 */
export function* planWeighing(
  { mdp, query, ends, cutter }: Gains,
  shareOf: (component: number) => Rational,
  simplification: Simplification,
): Steps<Stage> {
  const { graph: whole, table } = mdp;
  yield* mdp.probabilities();
  const embedded = mdp.probability;
  const { count, component, inner } = ends;
  const image = new Uint32Array(mdp.states);
  let states = FIRST_COMPONENT + count;
  yield* forwards(mdp.states, (from, to) => {
    for (let state = from; state < to; state++)
      image[state] = component[state] < 0 ? states++ : FIRST_COMPONENT + component[state];
  });

  const choiceStart = new Uint32Array(states + 1);
  const branchStart = new Uint32Array(inner.length + FIRST_COMPONENT + count + 1);
  const [target, probability] = [0, 0].map(() => new Uint32Array(whole.target.length + 2 * (count + 1)));
  let [choices, branches] = [0, 0];
  const addWaysOut = (state: number): void => {
    for (let choice = whole.choiceStart[state]; choice < whole.choiceStart[state + 1]; choice++) {
      if (inner[choice]) continue;
      for (let branch = whole.branchStart[choice]; branch < whole.branchStart[choice + 1]; branch++) {
        target[branches] = image[whole.target[branch]];
        probability[branches++] = embedded[branch];
      }
      branchStart[++choices] = branches;
    }
  };
  const endWithBet = (state: number, share: Rational): void => {
    [Rational.ONE.subtract(share), share].forEach((chance, outcome) => {
      if (chance.sign === 0) return;
      target[branches] = outcome;
      probability[branches++] = table.intern(Interval.exactly(chance));
    });
    branchStart[++choices] = branches;
    choiceStart[state + 1] = choices;
  };
  endWithBet(LOST, Rational.ZERO);
  endWithBet(WON, Rational.ONE);
  for (let index = 0; index < count; index++) {
    const members = cutter.statesOf(index);
    yield* forwards(members.length, (from, to) => members.subarray(from, to).forEach(addWaysOut));
    endWithBet(FIRST_COMPONENT + index, shareOf(index));
    if (index % 256 === 255) yield;
  }
  yield* forwards(mdp.states, (from, to) => {
    for (let state = from; state < to; state++) {
      if (component[state] >= 0) continue;
      addWaysOut(state);
      choiceStart[image[state] + 1] = choices;
    }
  });

  const quotient = new Mdp(
    { choiceStart, branchStart: branchStart.subarray(0, choices + 1), target: target.subarray(0, branches) },
    probability.subarray(0, branches),
    table,
  );
  const goal = new Uint8Array(states).fill(1, WON, WON + 1);
  const stage = yield* planStage(
    quotient,
    { kind: 'until', optimum: query.optimum, negated: false, stay: quotient.everyState(), goal },
    simplification,
  );
  const slot = new Int32Array(mdp.states);
  for (let state = 0; state < slot.length; state++) slot[state] = stage.slot[image[state]];
  return { ...stage, slot };
}
