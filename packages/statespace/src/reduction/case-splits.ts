import type { Assignment, Command, Destination, Expression } from '@pincer/language';
import { conjunctsOf, junction } from '../walk.ts';
import { isWithin, members, only, union, type Variables } from './facts.ts';
import { assignmentsOf, withAssignments, type Outline } from './outline.ts';

interface Case {
  readonly command: Command;
  /** What its guard says of the cluster. */
  readonly test: Expression;
}

const MAX_CLUSTER = 8;
/** Of the commands of a group that test a cluster, and of those that are cases of one another. */
const MAX_COMMANDS = { testing: 256, alike: 16 };
/** In guards that are looked at. Comparing a command counts as `COMPARISON` of them. */
const MAX_EFFORT = 500_000;
const COMPARISON = 200;

/**
 * Disjoint clusters of the candidates that guards test only to pick the cluster's own next values, as with a timer that
 * counts while `t<N` and stays once `t=N`. For any values exactly one such case is enabled, and its assignments to the
 * cluster cannot fail, so nothing outside the cluster depends on the tests.
 */
export function* selfContained(outline: Outline, candidates: Variables): Generator<void, Variables[]> {
  const { facts, groups } = outline;
  const clusters: Variables[] = [];
  const tried = new Set<Variables>();
  let effort = 0;
  /** The commands that test the cluster, of the first group in which they are no cases. */
  function* obstacleTo(cluster: Variables): Generator<void, Command[] | undefined> {
    for (const group of groups) {
      const testing = group.filter(({ guard }) => facts.reads(guard) & cluster);
      effort += group.length;
      if (testing.length === 0) continue;
      if (testing.length > MAX_COMMANDS.testing || effort > MAX_EFFORT) return testing;
      effort += COMPARISON * testing.length;
      if (!areCases(outline, testing, cluster)) return testing;
      yield;
    }
    return undefined;
  }

  let free = candidates & ~outline.contested;
  for (const seed of members(free)) {
    for (let cluster = only(seed); !(cluster & ~free) && !tried.has(cluster) && effort <= MAX_EFFORT;) {
      tried.add(cluster);
      const obstacle = yield* obstacleTo(cluster);
      yield;
      if (!obstacle) {
        clusters.push(cluster);
        free &= ~cluster;
        break;
      }
      // The cases may differ in other variables, which then have to be as irrelevant.
      cluster |= union(obstacle.flatMap(assignmentsOf).flatMap(({ targets }) => targets.map(only)));
      if (members(cluster).length > MAX_CLUSTER) break;
    }
  }
  return clusters;
}

function areCases(outline: Outline, commands: readonly Command[], cluster: Variables): boolean {
  const { facts, terms } = outline;
  /** By what is left of a command without the cluster. */
  const alike = new Map<number, Case[]>();
  for (const command of commands) {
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
    splits.every(({ length }) => length > 1 && length <= MAX_COMMANDS.alike) &&
    splits.every((cases) => isPartition(outline, cases, cluster))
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
