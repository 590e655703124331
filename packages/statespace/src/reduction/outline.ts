import type { Assignment, Command, Expression, Model, Reward } from '@pincer/language';
import { contestedVariables, liveTransients } from '../compile/assignments.ts';
import { Facts, only, union, type Variables } from './facts.ts';
import { Terms } from './terms.ts';

/** All that the properties read of a state or a step. A reduction keeps it. */
export interface Observed {
  readonly expressions: readonly Expression[];
  readonly rewards: readonly Reward[];
}

/** The commands of one automaton with one action. */
export type Group = readonly Command[];

/** A synchronisation: it takes one command of each group. */
export interface JointStep {
  readonly action: string;
  readonly groups: readonly Group[];
}

/** A model as the analyses see it: without its automata, and without assignments that are never carried out. */
export class Outline {
  readonly groups: Group[] = [];
  readonly steps: readonly JointStep[];
  readonly facts: Facts;
  readonly terms: Terms;
  /** What one step may assign twice, which is a fault unless the values agree. */
  readonly contested: Variables;

  constructor(
    readonly model: Model,
    readonly observed: Observed,
  ) {
    const { variables } = model;
    this.facts = new Facts(variables);
    this.terms = new Terms(variables);
    this.contested = union([...contestedVariables(model)].map(only));
    const transients = liveTransients(model, observed.rewards);
    const isCarriedOut = ({ targets }: Assignment): boolean =>
      targets.some((target) => !variables[target].isTransient || transients.has(target));

    const byAction = model.automata.map(() => new Map<string, Command[]>());
    this.steps = model.synchronisations.map(({ action, participants }) => ({
      action,
      groups: participants.map(({ automaton, action }) => {
        const group = byAction[automaton].get(action) ?? [];
        if (!byAction[automaton].has(action)) this.groups.push(group);
        byAction[automaton].set(action, group);
        return group;
      }),
    }));
    model.automata.forEach(({ commands }, automaton) => {
      for (const command of commands)
        byAction[automaton].get(command.action)?.push(withAssignments(command, isCarriedOut));
    });
  }
}

export function withAssignments(command: Command, isKept: (assignment: Assignment) => boolean): Command {
  const destinations = command.destinations.map(({ probability, assignments }) => ({
    probability,
    assignments: assignments.filter(isKept),
  }));
  return { ...command, destinations };
}

export function assignmentsOf({ destinations }: Command): Assignment[] {
  return destinations.flatMap(({ assignments }) => assignments);
}
