import type { Expression, Instance, Span } from '@pincer/language';
import { assignmentsText } from '../../text/format.ts';
import type { Subject } from '../check/subject.ts';
import { choiceNames } from './choice-names.ts';
import type { Spelling } from './spelling.ts';
import { exitRateOf, isImmediate, weightsOf } from './timing.ts';

const MOST_LISTED = 50;

export interface StateName {
  readonly state: number;
  readonly name: string;
}

export interface StateDetails extends StateName {
  readonly bounds?: string;
  /** Set where the branches race, and so have rates in place of probabilities. */
  readonly exitRate?: string;
  readonly isImmediate: boolean;
  readonly choices: readonly {
    readonly name: string;
    readonly commands: readonly Span[];
    readonly isInStrategy: boolean;
    readonly branches: readonly (StateName & { readonly weight: string })[];
  }[];
  /** Whether some choices or branches are left out. */
  readonly isCut: boolean;
  readonly isUnexplored: boolean;
}

export function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, index) => from + index);
}

export function stateName({ space }: Pick<Subject, 'space'>, state: number): string {
  return assignmentsText(space.valuation(state));
}

/** The first labels of a model, with their conditions. */
export function labelsOf(instance: Instance): { name: string; holds: Expression }[] {
  return instance.labels().slice(0, MOST_LISTED);
}

/** Whether a strategy takes this choice, and had others. One with memory has no single choice to show. */
export function isInStrategy({ space, strategy }: Subject, state: number, choice: number): boolean {
  if (!strategy || space.choiceStart[state + 1] - space.choiceStart[state] < 2) return false;
  return !strategy.measure && strategy.choice(state) === choice;
}

export function describeState(
  subject: Subject,
  state: number,
  spelling: Spelling,
  sweep?: number,
): StateDetails | undefined {
  const { space } = subject;
  if (state >= space.states) return undefined;
  let isCut = false;
  const listed = (starts: Uint32Array, index: number): number[] => {
    isCut ||= starts[index + 1] - starts[index] > MOST_LISTED;
    return range(starts[index], Math.min(starts[index + 1], starts[index] + MOST_LISTED));
  };
  const isUnexplored = space.kindOf(space.choiceStart[state]) === 'unexplored';
  const numbers = isUnexplored ? [] : listed(space.choiceStart, state);
  const origins = numbers.map((choice) => space.originOf(choice));
  const names = choiceNames(space.model, origins);
  const choices = numbers.map((choice, index) => {
    return {
      name: names[index].full,
      commands: origins[index].commands.map(({ at }) => at),
      isInStrategy: isInStrategy(subject, state, choice),
      branches: listed(space.branchStart, choice).map((branch) => ({
        state: space.target[branch],
        name: stateName(subject, space.target[branch]),
        weight: spelling(space.numbers[weightsOf(space)[branch]], 200),
      })),
    };
  });
  const bounds = subject.boundsText(state, undefined, sweep);
  const exit = exitRateOf(space, state);
  const timing = { exitRate: exit && spelling(exit, 200), isImmediate: isImmediate(space, state) };
  return { state, name: stateName(subject, state), bounds, ...timing, choices, isCut, isUnexplored };
}

/** The first states that satisfy a condition, and how many do. States are shown as `x=1, y=2`, so that is one too. */
export function searchStates(subject: Subject, condition: string): { found: StateName[]; count: number } {
  const text = condition.includes('(') ? condition : condition.replaceAll(',', '&');
  const holds = subject.space.satisfying(subject.context.instance.condition({ name: 'search', text }));
  const found: StateName[] = [];
  let count = 0;
  for (let state = holds.indexOf(1); state >= 0; state = holds.indexOf(1, state + 1)) {
    if (count++ < MOST_LISTED) found.push({ state, name: stateName(subject, state) });
  }
  return { found, count };
}
