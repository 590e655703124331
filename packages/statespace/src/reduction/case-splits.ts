import type { Assignment, Command, Destination, Expression } from '@pincer/language';
import { conjunctsOf, junction } from '../walk.ts';
import { isWithin, members, only, union, type Variables } from './facts.ts';
import { assignmentsOf, withAssignments, type Group, type Outline } from './outline.ts';

interface Case {
  readonly command: Command;
  /** What its guard says of the cluster. */
  readonly test: Expression;
}

const MAX_CLUSTER = 8;

/**
 * Disjoint clusters of the candidates that guards test only to pick the cluster's own next values, as with a timer that
 * counts while `t<N` and stays once `t=N`. For any values exactly one such case is enabled, and its assignments to the
 * cluster cannot fail, so nothing outside the cluster depends on the tests.
 */
export function* selfContained(outline: Outline, candidates: Variables): Generator<void, Variables[]> {
  const clusters: Variables[] = [];
  const tried = new Set<Variables>();
  let free = candidates & ~outline.contested;
  for (const seed of members(free)) {
    for (let cluster = only(seed); !(cluster & ~free) && !tried.has(cluster);) {
      tried.add(cluster);
      const obstacle = outline.groups.find((group) => !splitsIntoCases(outline, group, cluster));
      yield;
      if (!obstacle) {
        clusters.push(cluster);
        free &= ~cluster;
        break;
      }
      // The cases may differ in other variables, which then have to be as irrelevant.
      const assignments = testing(outline, obstacle, cluster).flatMap(assignmentsOf);
      cluster |= union(assignments.flatMap(({ targets }) => targets.map(only)));
      if (members(cluster).length > MAX_CLUSTER) break;
    }
  }
  return clusters;
}

function testing({ facts }: Outline, group: Group, cluster: Variables): Command[] {
  return group.filter(({ guard }) => facts.reads(guard) & cluster);
}

function splitsIntoCases(outline: Outline, group: Group, cluster: Variables): boolean {
  const { facts, terms } = outline;
  /** By what is left of a command without the cluster. */
  const alike = new Map<number, Case[]>();
  for (const command of testing(outline, group, cluster)) {
    const conjuncts = conjunctsOf(command.guard);
    const tests = conjuncts.filter((conjunct) => facts.reads(conjunct) & cluster);
    if (tests.some((test) => facts.reads(test) & ~cluster)) return false;
    const others = conjuncts.filter((conjunct) => !tests.includes(conjunct));
    const { destinations } = withAssignments(command, (assignment) => !assigns(assignment, cluster));
    const rest = terms.command({
      ...command,
      guard: junction('and', others, command.at),
      destinations: merged(outline, destinations),
    });
    const found = { command, test: junction('and', tests, command.at) };
    if (!alike.get(rest)?.push(found)) alike.set(rest, [found]);
  }
  const splits = [...alike.values()];
  return (
    splits.every(({ length }) => length > 1) && splits.every((cases) => isPartition(outline, cases, cluster))
  );
}

function assigns({ targets }: Assignment, cluster: Variables): boolean {
  return targets.some((target) => cluster & only(target));
}

/** Adds up the probabilities of destinations that assign the same, if they are constants that cannot be at fault. */
function merged({ terms }: Outline, destinations: readonly Destination[]): readonly Destination[] {
  const sums = new Map<number, Destination>();
  for (const { probability, assignments } of destinations) {
    if (probability.kind !== 'literal') return destinations;
    const { value } = probability;
    if (typeof value === 'boolean' || !value.isExact || value.lower.sign < 0) return destinations;
    const effect = terms.effect(assignments);
    const before = sums.get(effect)?.probability;
    const sum =
      before?.kind === 'literal' && typeof before.value !== 'boolean' ? before.value.add(value) : value;
    sums.set(effect, { probability: { ...probability, value: sum }, assignments });
  }
  return [...sums.values()];
}

function isPartition({ facts }: Outline, cases: readonly Case[], cluster: Variables): boolean {
  const pieces = facts.pieces(cases.map(({ test }) => test));
  return (
    pieces?.every(({ box, holds }) => {
      const enabled = cases.filter((_, index) => holds[index]);
      const cannotFail = ({ targets, selector, value }: Assignment): boolean =>
        !selector && isWithin(facts.rangeWhere(value, box), facts.rangeOfVariable(targets[0]));
      return (
        enabled.length === 1 &&
        assignmentsOf(enabled[0].command).every(
          (assignment) => !assigns(assignment, cluster) || cannotFail(assignment),
        )
      );
    }) ?? false
  );
}
