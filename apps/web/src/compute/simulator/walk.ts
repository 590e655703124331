import type { Formula, Instance, Reward, Span } from '@pincer/language';
import { Rational, toFloat } from '@pincer/numeric';
import { createSimulator } from '@pincer/statespace';
import type { PackedState, Simulator, Step, Valuation } from '@pincer/statespace';
import { assignmentsText } from '../../text/format.ts';
import type { Work } from '../../work/work.ts';
import type { Session } from '../check/session.ts';
import type { Subject } from '../check/subject.ts';
import { projectOf, taskOf } from '../check/task.ts';
import { choiceNames } from '../states/choice-names.ts';
import { spellingOf } from '../states/spelling.ts';
import { labelsOf } from '../states/state-details.ts';

const LONGEST_CHANCE = 24;
const MOST_MOVES = 1000;
const MOST_INITIAL_STATES = 100;

/** By position among the choices of a state, and among the branches of that choice. */
export interface Move {
  readonly choice: number;
  readonly branch: number;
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
  /** The choice that led here, and the probability of the branch. */
  readonly via?: { readonly choice: string; readonly probability: string };
}

export interface Walk {
  readonly path: Path;
  readonly initialStates: readonly string[];
  readonly variables: readonly string[];
  readonly visits: readonly Visit[];
  /** Those of the last state. */
  readonly choices: readonly {
    readonly name: string;
    readonly commands: readonly Span[];
    readonly isInStrategy: boolean;
    /** `changes` has the variables that the branch gives another value. */
    readonly branches: readonly { readonly probability: string; readonly changes: Valuation }[];
  }[];
  readonly isAbsorbed: boolean;
  readonly isFull: boolean;
  readonly isMdp: boolean;
  readonly hasStrategy: boolean;
}

let kept: { key: string; instance: Instance; simulator: Simulator } | undefined;

function simulatorFor(work: Work): { instance: Instance; simulator: Simulator } {
  const key = JSON.stringify([work.model, work.properties, work.constants]);
  if (kept?.key !== key) {
    const { instance } = taskOf(work, []);
    kept = { key, instance, simulator: createSimulator(instance.model) };
  }
  return kept;
}

/** Follows a path from its start, which needs no state space, and goes on as asked. */
export function walk({ work, property, path, extend }: WalkRequest, session: Session): Walk {
  const { instance, simulator } = simulatorFor(work);
  const subject = session.isAbout(work) ? session.about(property, (it) => it) : undefined;
  const adviser = subject?.strategy && new Adviser(subject, property);
  const labels = labelsOf(projectOf(work), instance);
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
  });

  const initial = simulator.initialStates(MOST_INITIAL_STATES);
  let state = initial[path.start];
  let steps = simulator.steps(state);
  adviser?.start(state);
  const visits = [visit(state)];
  const moves: Move[] = [];
  const take = (move: Move): void => {
    const { probability, target } = steps[move.choice].branches[move.branch];
    moves.push(move);
    adviser?.follow(move.choice, target);
    visits.push(
      visit(target, { choice: namesOf(steps)[move.choice], probability: spell(probability, LONGEST_CHANCE) }),
    );
    state = target;
    steps = simulator.steps(state);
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
    choices: steps.map(({ origin, branches }, index) => ({
      name: names[index],
      commands: origin.commands.map(({ at }) => at),
      isInStrategy: steps.length > 1 && adviser?.choice === index,
      branches: branches.map(({ probability, target }) => ({
        probability: spell(probability, LONGEST_CHANCE),
        changes: changesTo(target),
      })),
    })),
    isAbsorbed: isAbsorbed(),
    isFull: moves.length === MOST_MOVES,
    isMdp: instance.model.type === 'mdp',
    hasStrategy: adviser !== undefined,
  };
}

/** The branch on which a number from [0, 1) falls. */
export function drawBranch({ branches }: Pick<Step, 'branches'>, random: number): number {
  let left = random;
  const index = branches.findIndex(({ probability }) => (left -= toFloat(probability.lower, 'nearest')) < 0);
  return index < 0 ? branches.length - 1 : index;
}

/** The reward that bounds the path of a property's outermost operator. */
function boundingReward(formula: Formula): Reward | undefined {
  if (formula.kind === 'filter') return boundingReward(formula.values);
  if (formula.kind === 'operation') return formula.operands.map(boundingReward).find(Boolean);
  const measure =
    formula.kind === 'probability' && formula.path.kind === 'until' && formula.path.bound?.measure;
  return typeof measure === 'object' ? measure : undefined;
}

/** Follows a path through the state space of a run, to say what the strategy would choose at its end. */
class Adviser {
  private state = 0;
  private spent = Rational.ZERO;
  private readonly earnings?: Uint32Array;

  constructor(
    private readonly subject: Subject,
    property: number,
  ) {
    const { project, instance } = subject.context;
    const reward = boundingReward(instance.property(project.properties[property]).formula);
    this.earnings = reward && subject.space.earnings(reward);
  }

  /** By position among the choices of the state. */
  get choice(): number | undefined {
    const { space, strategy } = this.subject;
    return strategy && strategy.choice(this.state, this.spent) - space.choiceStart[this.state];
  }

  start(state: PackedState): void {
    this.state = this.subject.space.find(state);
  }

  /** A space with a strategy is explored whole, and orders the choices as the simulator does. */
  follow(position: number, target: PackedState): void {
    const { space } = this.subject;
    let branch = space.branchStart[space.choiceStart[this.state] + position];
    while (space.packed(space.target[branch]).join() !== target.join()) branch++;
    this.spent = this.spent.add(this.earnings ? space.numbers[this.earnings[branch]].lower : Rational.ONE);
    this.state = space.target[branch];
  }
}
