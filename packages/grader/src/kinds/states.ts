import { endComponents, members, type Mask } from '@pincer/graph';
import { abridged, type SourceFile } from '@pincer/language';
import type { Judgement, Setup, WantedStates } from '@pincer/sheet';
import type { StateSpace } from '@pincer/statespace';
import type { Examiner } from '../examiner.ts';
import { FaultyExercise, RIGHT, Undecided, wrong } from '../rulings.ts';
import { describeValues } from '../values.ts';
import type { Kind, TaskOf } from './kind.ts';

const EVERYWHERE: SourceFile = { name: 'every state', text: 'true' };
const SHOWN_STATES = 4;

const keyOf = (name: string): string => name.replace(/\s/g, '');

/** The states of a model by their names, with where a property surely holds and where it may. */
class Survey {
  readonly names: readonly string[];
  readonly numbers: ReadonlyMap<string, number>;
  readonly surely: Mask;
  readonly possibly: Mask;

  static async of(setup: Setup, wanted: WantedStates, examiner: Examiner): Promise<Survey> {
    const property = wanted.kind === 'satisfying' ? wanted.property : (wanted.containing ?? EVERYWHERE);
    const { result, space, type } = await examiner.know({ ...setup, property, part: 'every state' });
    if (type === 'pta') throw new FaultyExercise('the states of a timed automaton cannot be selected');
    if (!result.verdict) throw new FaultyExercise('this property has a number; compare it with a threshold');
    const verdicts = result.printed?.map(({ state, verdict }) => [describeValues(state), verdict] as const);
    return new Survey(space as StateSpace, new Map(verdicts));
  }

  private constructor(
    readonly space: StateSpace,
    verdicts: ReadonlyMap<string, string | undefined>,
  ) {
    this.names = Array.from({ length: space.states }, (_, state) => describeValues(space.valuation(state)));
    this.numbers = new Map(this.names.map((name, state) => [keyOf(name), state]));
    this.surely = Uint8Array.from(this.names, (name) => Number(verdicts.get(name) === 'true'));
    this.possibly = Uint8Array.from(this.names, (name) => Number(verdicts.get(name) !== 'false'));
  }

  refuseUnknown(): void {
    const state = this.possibly.findIndex((may, index) => may !== this.surely[index]);
    if (state >= 0) throw new Undecided(`The checker cannot decide the state ${this.names[state]}.`);
  }

  /** For each state, the number of its maximal end component if the property holds somewhere in that, else −1. */
  async components(examiner: Examiner): Promise<Int32Array> {
    this.refuseUnknown();
    const all = new Uint8Array(this.space.states).fill(1);
    const found = await examiner.drive(endComponents(this.space, all));
    const component = found?.component ?? new Int32Array(all.length).fill(-1);
    const kept = new Set(component.filter((_, state) => this.surely[state] === 1));
    return component.map((number) => (kept.has(number) ? number : -1));
  }
}

function compared(chosen: Mask, surely: Mask, possibly: Mask, { names }: Survey): Judgement | undefined {
  const extra = chosen.findIndex((isChosen, state) => isChosen > possibly[state]);
  if (extra >= 0) return wrong(`The state ${names[extra]} should not be selected.`);
  const left = chosen.findIndex((isChosen, state) => isChosen < surely[state]);
  return left < 0 ? undefined : wrong(`The state ${names[left]} is missing.`);
}

/** By the definition: each state can stay inside, and they all reach each other by the choices that do. */
async function asEndComponent(chosen: Mask, survey: Survey, examiner: Examiner): Promise<Judgement> {
  const { space, names } = survey;
  const { choiceStart, branchStart, target } = space;
  const states = members(chosen);
  if (states.length === 0) return wrong('An end component has at least one state.');
  const stays = new Uint8Array(branchStart.length - 1).map((_, choice) =>
    Number(target.subarray(branchStart[choice], branchStart[choice + 1]).every((to) => chosen[to])),
  );
  const stuck = states.find(
    (state) => !stays.subarray(choiceStart[state], choiceStart[state + 1]).includes(1),
  );
  if (stuck !== undefined) return wrong(`Each choice of the state ${names[stuck]} may leave these states.`);

  // With a choice that stays in every state, the selection holds an end component. Is that all of it?
  const found = await examiner.drive(endComponents(space, chosen));
  const component = found?.component as Int32Array;
  const inner = states.find((state) => component[state] >= 0) as number;
  const apart = states.find((state) => component[state] !== component[inner]);
  if (apart !== undefined)
    return wrong(
      `No strategy goes to and fro between ${names[inner]} and ${names[apart]} within these states.`,
    );
  if (states.some((state) => survey.surely[state])) return RIGHT;
  survey.refuseUnknown();
  return wrong('That is an end component, but it has no state that the exercise asks for.');
}

const maskOf = (component: Int32Array): Mask => Uint8Array.from(component, (number) => Number(number >= 0));

export const states: Kind<TaskOf<'states'>, readonly string[]> = {
  async judge({ setup, wanted }, answer, examiner) {
    const survey = await Survey.of(setup, wanted, examiner);
    const chosen = new Uint8Array(survey.space.states);
    for (const name of answer) {
      const state = survey.numbers.get(keyOf(name));
      if (state === undefined) return wrong(`The model has no state ${abridged(name)}.`);
      chosen[state] = 1;
    }
    if (wanted.kind === 'an end component') return asEndComponent(chosen, survey, examiner);
    const inside = wanted.kind === 'satisfying' ? undefined : maskOf(await survey.components(examiner));
    const judgement = compared(chosen, inside ?? survey.surely, inside ?? survey.possibly, survey);
    if (!judgement) survey.refuseUnknown();
    return judgement ?? RIGHT;
  },

  async solve({ setup, wanted }, examiner) {
    const survey = await Survey.of(setup, wanted, examiner);
    let chosen = survey.surely;
    if (wanted.kind !== 'satisfying') {
      const component = await survey.components(examiner);
      const first = component.find((number) => number >= 0);
      const isOne = wanted.kind === 'an end component';
      chosen = maskOf(component.map((number) => (isOne && number !== first ? -1 : number)));
    }
    const answer = Array.from(members(chosen), (state) => survey.names[state]);
    const shown = answer.slice(0, SHOWN_STATES).join('; ') + (answer.length > SHOWN_STATES ? '; …' : '');
    return { answer, summary: `${answer.length} of ${chosen.length} states${shown && `: ${shown}`}` };
  },
};
