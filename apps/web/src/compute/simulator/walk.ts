import { InputError, type Span } from '@pincer/language';
import { toFloat, type Interval } from '@pincer/numeric';
import type { PackedState, Step, Valuation } from '@pincer/statespace';
import { assignmentsText } from '../../text/format.ts';
import type { Work } from '../../work/work.ts';
import type { Session } from '../check/session.ts';
import { hasStrategies } from '../check/task.ts';
import { choiceNames } from '../states/choice-names.ts';
import { spellingOf } from '../states/spelling.ts';
import { labelsOf } from '../states/state-details.ts';
import { Adviser } from './adviser.ts';
import { Clock, drawDelay, type Reading } from './clock.ts';
import { MOST_INITIAL_STATES, MOST_MOVES, simulatorFor } from './setting.ts';

const LONGEST_CHANCE = 24;

/** By position among the choices of a state, and among the branches of that choice. */
export interface Move {
  readonly choice: number;
  readonly branch: number;
  /** The time spent before it, where rates race. It is drawn when the move is first taken. */
  readonly delay?: number;
}

export interface Path {
  /** By position among the initial states. */
  readonly start: number;
  readonly moves: readonly Move[];
}

export interface WalkRequest {
  readonly work: Work;
  /** The property whose strategy to show and follow. */
  readonly property: number;
  readonly path: Path;
  /** Further moves to draw at random, until the path can only loop. */
  readonly extend?: { readonly moves: number; readonly choosing: 'at random' | 'by strategy' };
}

export interface Visit {
  /** In the order of the walk's `variables`. */
  readonly values: readonly string[];
  readonly labels: readonly string[];
  /** The choice that led here, and its branch. */
  readonly via?: Odds & { readonly choice: string };
  /** Set in continuous time. */
  readonly clock?: Reading;
}

export interface Odds {
  readonly probability: string;
  /** Set in a race. */
  readonly rate?: string;
}

export interface Walk {
  readonly path: Path;
  readonly initialStates: readonly string[];
  readonly variables: readonly string[];
  readonly visits: readonly Visit[];
  /** The names of the rewards on the clock. */
  readonly rewards: readonly string[];
  /** Of the last state, if rates race there. */
  readonly exitRate?: string;
  /** Those of the last state. */
  readonly choices: readonly {
    readonly name: string;
    readonly commands: readonly Span[];
    readonly isInStrategy: boolean;
    /** `changes` has the variables that the branch gives another value. */
    readonly branches: readonly (Odds & { readonly changes: Valuation })[];
  }[];
  /** What is wrong with the model in the last state, which then has no choices. */
  readonly fault?: string;
  readonly isAbsorbed: boolean;
  readonly isFull: boolean;
  readonly takesStrategy: boolean;
  readonly hasStrategy: boolean;
  /** Whether the strategy has nothing more to say, as the path has not kept to it. */
  readonly hasLeftStrategy: boolean;
}

/** Follows a path from its start, which needs no state space, and goes on as asked. */
export function walk({ work, property, path, extend }: WalkRequest, session: Session): Walk {
  const { instance, simulator, rewards } = simulatorFor(work);
  const clock = rewards && new Clock(simulator, rewards);
  const subject = session.isAbout(work) ? session.about(property, (it) => it) : undefined;
  const adviser = subject?.strategy && new Adviser(subject, property);
  const labels = labelsOf(instance);
  const spell = spellingOf(work);
  const namesOf = (choices: readonly Step[]): string[] =>
    choiceNames(
      simulator.model,
      choices.map(({ origin }) => origin),
    ).map(({ brief }) => brief);
  const nameOf = (state: PackedState): string => assignmentsText(simulator.valuation(state));
  const visit = (state: PackedState, via?: Visit['via']): Visit => ({
    values: Object.values(simulator.valuation(state)),
    labels: labels.filter(({ holds }) => simulator.evaluate(holds, state) === true).map(({ name }) => name),
    via,
    clock: clock?.reading,
  });
  const oddsOf = (step: Step, probability: Interval): Odds => {
    const exit = exitOf(step);
    return {
      probability: spell(probability, LONGEST_CHANCE),
      rate: exit && spell(probability.multiply(exit), LONGEST_CHANCE),
    };
  };

  let fault: string | undefined;
  const stepsOf = (state: PackedState): Step[] => {
    try {
      return simulator.steps(state);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = error.message;
      return [];
    }
  };

  const initial = simulator.initialStates(MOST_INITIAL_STATES);
  let state = initial[path.start];
  let steps = stepsOf(state);
  adviser?.start(state);
  const visits = [visit(state)];
  const moves: Move[] = [];
  const take = (move: Move): void => {
    const step = steps[move.choice];
    const { probability, target } = step.branches[move.branch];
    const delay = step.rate && (move.delay ?? drawDelay(step.rate, Math.random()));
    moves.push(delay === undefined ? move : { ...move, delay });
    if (delay) clock?.stay(state, delay);
    adviser?.follow(move.choice, target);
    visits.push(visit(target, { choice: namesOf(steps)[move.choice], ...oddsOf(step, probability) }));
    state = target;
    steps = stepsOf(state);
  };
  const isAbsorbed = (): boolean =>
    steps.every(({ branches }) => branches.every(({ target }) => target.join() === state.join()));

  path.moves.slice(0, MOST_MOVES).forEach(take);
  const length = Math.min(moves.length + (extend?.moves ?? 0), MOST_MOVES);
  while (moves.length < length && !isAbsorbed()) {
    const choice =
      extend?.choosing === 'by strategy' ? adviser?.choice : Math.floor(Math.random() * steps.length);
    if (choice === undefined) break;
    take({ choice, branch: drawBranch(steps[choice], Math.random()) });
  }

  const names = namesOf(steps);
  const exit = fault ? undefined : exitOf(steps[0]);
  const last = simulator.valuation(state);
  const changesTo = (target: PackedState): Valuation =>
    Object.fromEntries(
      Object.entries(simulator.valuation(target)).filter(([name, value]) => value !== last[name]),
    );
  return {
    path: { start: path.start, moves },
    initialStates: initial.map(nameOf),
    variables: Object.keys(last),
    visits,
    rewards: rewards?.map(({ name }) => name) ?? [],
    exitRate: exit && spell(exit, LONGEST_CHANCE),
    choices: steps.map((step, index) => ({
      name: names[index],
      commands: step.origin.commands.map(({ at }) => at),
      isInStrategy: steps.length > 1 && adviser?.choice === index,
      branches: step.branches.map(({ probability, target }) => ({
        ...oddsOf(step, probability),
        changes: changesTo(target),
      })),
    })),
    fault,
    isAbsorbed: isAbsorbed(),
    isFull: moves.length === MOST_MOVES,
    takesStrategy: hasStrategies(instance.model),
    hasStrategy: adviser !== undefined,
    hasLeftStrategy: adviser !== undefined && adviser.choice === undefined,
  };
}

/** The loop of a deadlock has a rate that is none of the model's. */
function exitOf({ origin, rate }: Step): Interval | undefined {
  return origin.kind === 'commands' ? rate : undefined;
}

/** The branch on which a number from [0, 1) falls. */
export function drawBranch({ branches }: Pick<Step, 'branches'>, random: number): number {
  let left = random;
  const index = branches.findIndex(({ probability }) => (left -= toFloat(probability.lower, 'nearest')) < 0);
  return index < 0 ? branches.length - 1 : index;
}
