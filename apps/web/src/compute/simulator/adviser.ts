import type { Formula, Reward } from '@pincer/language';
import { Rational } from '@pincer/numeric';
import type { PackedState } from '@pincer/statespace';
import type { Subject } from '../check/subject.ts';

/** The reward that bounds the path of a property's outermost operator. */
function boundingReward(formula: Formula): Reward | undefined {
  if (formula.kind === 'filter') return boundingReward(formula.values);
  if (formula.kind === 'operation') return formula.operands.map(boundingReward).find(Boolean);
  const measure =
    formula.kind === 'probability' && formula.path.kind === 'until' && formula.path.bound?.measure;
  return typeof measure === 'object' ? measure : undefined;
}

/** Follows a path through the state space of a run, to say what the strategy would choose at its end. */
export class Adviser {
  private state = 0;
  private spent = Rational.ZERO;
  /** Of a controller, until nothing matters any more. */
  private node?: number;
  /** A controller knows only the paths that keep to it. */
  private isLost = false;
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
    if (this.isLost) return undefined;
    if (strategy?.measure === 'automaton')
      return this.node === undefined ? 0 : strategy.controller.node(this.node).choice;
    return strategy && strategy.choice(this.state, this.spent) - space.choiceStart[this.state];
  }

  start(state: PackedState): void {
    this.node = this.state = this.subject.space.find(state);
  }

  /** A space with a strategy is explored whole, and orders the choices as the simulator does. */
  follow(position: number, target: PackedState): void {
    const { space, strategy } = this.subject;
    const first = space.branchStart[space.choiceStart[this.state] + position];
    let branch = first;
    while (space.packed(space.target[branch]).join() !== target.join()) branch++;
    this.spent = this.spent.add(this.earnings ? space.numbers[this.earnings[branch]].lower : Rational.ONE);
    this.state = space.target[branch];
    if (strategy?.measure !== 'automaton' || this.node === undefined) return;
    const { choice, next } = strategy.controller.node(this.node);
    this.isLost ||= next.length > 0 && choice !== position;
    this.node = next.at(branch - first);
  }
}
