import type { Assignment, Command, Expression } from '@pincer/language';
import { conjunctsOf } from '../walk.ts';
import { selfContained } from './case-splits.ts';
import { isWithin, only, soleMember, union, type Facts, type Variables } from './facts.ts';
import { assignmentsOf, type Outline } from './outline.ts';

/** Variables that matter in a state unless one of the tests is false there. */
export interface Use {
  /** By variable, the conjuncts that read it alone. */
  readonly tests: ReadonlyMap<number, readonly Expression[]>;
  readonly reads: Variables;
}

/** What an assignment reads matters if any of its target does afterwards. */
export interface Flow {
  readonly target: Variables;
  readonly reads: Variables;
}

/** Of a destination. */
export interface Effect {
  readonly assignments: readonly Assignment[];
  /** What it surely overwrites. */
  readonly assigned: Variables;
  /** What it may overwrite. */
  readonly touched: Variables;
  readonly flows: readonly Flow[];
}

/** Of a command. Its `reads` matter only where a step that it takes part in can fire. */
export interface Move extends Use {
  readonly effects: readonly Effect[];
}

/** What depends on which variables, faults included. */
export interface Dependences {
  /** The groups of each synchronisation. */
  readonly steps: readonly (readonly (readonly Move[])[])[];
  readonly uses: readonly Use[];
  /** What is read in the course of a step, after it may have been assigned. This is taken to matter always. */
  readonly pinned: Variables;
}

export function* dependencesOf(outline: Outline): Generator<void, Dependences> {
  const { facts, groups, observed, model } = outline;
  const useOf = (condition: Expression, ...values: Expression[]): Use => ({
    tests: testsOf(facts, condition),
    reads: union([condition, ...values].map((read) => facts.reads(read))),
  });
  const uses = [
    ...observed.expressions.flatMap(disjunctsOf).map((part) => useOf(part)),
    // A reward that is read after a step reads the state that the step leads to.
    ...observed.rewards.flatMap(({ items }) => items.map(({ guard, value }) => useOf(guard, value))),
  ];
  const pinned = readWithinSteps(outline);
  const whole = model.variables.flatMap(({ type }, variable) => (type === 'real' ? [] : [only(variable)]));
  for (const { guard } of groups.flat()) {
    // A guard is evaluated, and may fail, even where its partners are not ready.
    if (!facts.range(guard)) uses.push(useOf(guard));
    yield;
  }
  const unobserved = union(whole) & ~pinned & ~union(uses.map(({ reads }) => reads));
  const clusters = yield* selfContained(outline, unobserved);
  const moves = new Map(groups.map((group) => [group, [] as Move[]]));
  for (const [group, own] of moves) {
    for (const command of group) {
      const tested = clusters.filter((cluster) => cluster & facts.reads(command.guard));
      own.push(moveOf(outline, command, tested));
      yield;
    }
  }
  return {
    steps: outline.steps.map((step) => step.groups.map((group) => moves.get(group) ?? [])),
    uses,
    pinned,
  };
}

function disjunctsOf(expression: Expression): readonly Expression[] {
  return expression.kind === 'operation' && expression.operator === 'or' ? expression.operands : [expression];
}

function testsOf(facts: Facts, condition: Expression): Use['tests'] {
  const tests = new Map<number, Expression[]>();
  for (const conjunct of condition.type === 'bool' ? conjunctsOf(condition) : []) {
    const variable = soleMember(facts.reads(conjunct));
    if (variable !== undefined && !tests.get(variable)?.push(conjunct)) tests.set(variable, [conjunct]);
  }
  return tests;
}

function readsOf(facts: Facts, { value, selector, draw }: Assignment): Variables {
  const drawn = draw ? union([draw.isNeeded, ...draw.operands].map((operand) => facts.reads(operand))) : 0n;
  return facts.reads(value) | (selector ? facts.reads(selector) : 0n) | drawn;
}

/** Transient variables, and what is read at a higher level than it may be assigned at. */
function readWithinSteps({ facts, groups, model }: Outline): Variables {
  let pinned = union(model.variables.map(({ isTransient }, variable) => (isTransient ? only(variable) : 0n)));
  const assignments = groups.flat().flatMap(assignmentsOf);
  let [earlier, assigned, current] = [0n, 0n, -Infinity];
  for (const assignment of assignments.sort((a, b) => a.level - b.level)) {
    if (assignment.level > current) [earlier, current] = [assigned, assignment.level];
    if (earlier) pinned |= earlier & readsOf(facts, assignment);
    assigned |= union(assignment.targets.map(only));
  }
  return pinned;
}

/** The guard tests the given sets of variables only to pick their own next values. */
function moveOf({ facts, contested }: Outline, command: Command, clusters: readonly Variables[]): Move {
  const split = union(clusters);
  const { guard, weight, rate, destinations } = command;
  const cannotFail = ({ targets: [target], selector, draw, value }: Assignment): boolean =>
    !selector &&
    !draw &&
    !(contested & only(target)) &&
    ((split & only(target)) !== 0n || isWithin(facts.range(value), facts.rangeOfVariable(target)));
  const ownFlows = clusters.map((cluster) => ({ target: cluster, reads: cluster }));
  let reads = (facts.reads(guard) & ~split) | (weight ? facts.reads(weight) : 0n);
  if (typeof rate === 'object') reads |= facts.reads(rate);
  const effects = destinations.map(({ probability, assignments }): Effect => {
    reads |= facts.reads(probability);
    const flows = [...ownFlows];
    let [assigned, touched] = [0n, 0n];
    for (const assignment of assignments) {
      const [target, read] = [only(assignment.targets[0]), readsOf(facts, assignment)];
      if (!assignment.selector) assigned |= target;
      touched |= assignment.selector ? union(assignment.targets.map(only)) : target;
      if (!cannotFail(assignment)) reads |= read;
      else if (read) flows.push({ target, reads: read });
    }
    return { assignments, assigned, touched, flows };
  });
  return { tests: testsOf(facts, guard), reads, effects };
}
