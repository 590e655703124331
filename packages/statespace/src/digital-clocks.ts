import { InputError } from '@pincer/language';
import type { Assignment, Automaton, Command, Expression, Model, Reward } from '@pincer/language';
import { clockConstraints, largestValue, refuseClocks } from './clock-constraints.ts';
import type { DiscreteModel } from './compile/network.ts';
import { idleClocks } from './idle-clocks.ts';
import { toInteger } from './ranges.ts';
import { timeUnit } from './time-unit.ts';
import { conjunctsOf, junction, literal, operation, postorder } from './walk.ts';

/**
 * Replaces the clocks of a PTA by counters that advance together, by `unit`, and stop one past the largest constant that
 * they are compared with. For closed, diagonal-free constraints this keeps reachability probabilities and
 * expected rewards (Kwiatkowska, Norman, Parker and Sproston, 2006). Other models pass unchanged.
 */
export function withDigitalClocks(model: Model, unit = timeUnit(model)): DiscreteModel {
  if (model.type !== 'pta') return model;
  const { at } = model;
  const invariants = model.automata.flatMap(({ invariant }) => invariant ?? []);
  const guards = model.automata.flatMap(({ commands }) => commands.map(({ guard }) => guard));
  const ceilings = new Map(
    model.variables.flatMap(({ isClock }, variable) => (isClock ? [[variable, 0]] : [])),
  );
  for (const condition of [...invariants, ...guards]) {
    for (const { clock, bound } of clockConstraints(model, condition)) {
      ceilings.set(clock, Math.max(ceilings.get(clock) ?? 0, largestValue(model, bound) + 1));
    }
  }

  const capped = (value: Expression, ceiling: number): Expression =>
    operation('min', value.type, [value, literal(ceiling, value.at)], value.at);
  const digitalAssignment = (assignment: Assignment): Assignment => {
    const { targets, selector, value } = assignment;
    refuseClocks(model, value, 'an assignment');
    if (selector) refuseClocks(model, selector, 'an assignment');
    const ceiling = ceilings.get(targets[0]);
    if (ceiling === undefined) return assignment;
    if (selector)
      throw InputError.of(
        'unsupported',
        'a clock picked by a variable index is not supported',
        assignment.at,
      );
    if (value.type === 'real') largestValue(model, value);
    // The value is whole, so `floor` only keeps the cap from absorbing a division by zero.
    const whole = value.type === 'real' ? operation('floor', 'int', [value], value.at) : value;
    return { ...assignment, value: capped(whole, ceiling) };
  };
  const digitalCommand = (command: Command): Command => ({
    ...command,
    destinations: command.destinations.map(({ probability, assignments }) => {
      refuseClocks(model, probability, 'a probability');
      return { probability, assignments: assignments.map(digitalAssignment) };
    }),
  });

  const idle = idleClocks(model);
  const advance = [...ceilings].map(([variable, ceiling]): Assignment => {
    const next = operation(
      'add',
      'int',
      [{ kind: 'variable', type: 'int', variable, at }, literal(unit, at)],
      at,
    );
    const isIdle = idle.get(variable);
    const later = capped(next, ceiling);
    const value = isIdle ? operation('if', 'int', [isIdle, literal(0, at), later], at) : later;
    return { targets: [variable], value, level: 0, at };
  });
  const guard = junction(
    'and',
    invariants.map((invariant) => halfATickLater(model, invariant)),
    at,
  );
  const time: Automaton = {
    name: 'time',
    commands: [
      { action: '', guard, destinations: [{ probability: literal(1, at), assignments: advance }], at },
    ],
  };
  const tick = { action: '', participants: [{ automaton: model.automata.length, action: '' }] };

  refuseClocksAtStart(model);
  return {
    ...model,
    variables: model.variables.map((variable, index) => {
      const ceiling = ceilings.get(index);
      if (ceiling === undefined) return variable;
      const start = variable.initial === undefined ? undefined : toInteger(variable.initial);
      if (start !== undefined && !(start >= 0)) {
        throw InputError.of('clock', `the clock ${variable.name} must start at a whole number`, variable.at);
      }
      const initial = start !== undefined && start > ceiling ? literal(ceiling, at).value : variable.initial;
      return { ...variable, type: 'int', lowest: 0, highest: ceiling, initial };
    }),
    automata: [
      ...model.automata.map((item) => ({ ...item, commands: item.commands.map(digitalCommand) })),
      time,
    ],
    synchronisations: [...model.synchronisations, tick],
    tick,
    invariants: model.invariantsBind ? invariants : undefined,
  };
}

/** The reward with its rates multiplied by the time that a tick takes. */
export function withScaledTime(reward: Reward, unit: number): Reward {
  const items = reward.items.map((item) => {
    const { on, value } = item;
    if (on !== 'time' || unit === 1) return item;
    return { ...item, value: operation('multiply', value.type, [value, literal(unit, value.at)], value.at) };
  });
  return { ...reward, items };
}

/** A clock without an initial value must be pinned by the initial condition, or it could start between ticks. */
function refuseClocksAtStart(model: Model): void {
  const pinned = new Set(
    conjunctsOf(model.initial).flatMap((conjunct) =>
      clockConstraints(model, conjunct).flatMap(({ node, clock, bound }) => {
        if (
          node === conjunct &&
          node.operator === '=' &&
          bound.kind === 'literal' &&
          toInteger(bound.value) === 0
        )
          return [clock];
        throw InputError.of('clock', 'the initial condition may only say that a clock is 0', node.at);
      }),
    ),
  );
  model.variables.forEach(({ name, isClock, initial, at }, variable) => {
    if (isClock && initial === undefined && !pinned.has(variable)) {
      throw InputError.of('clock', `the clock ${name} needs an initial value, such as ${name}=0`, at);
    }
  });
}

/**
 * The invariant with every clock advanced by ½. It is the same all the way between two ticks and, being
 * closed, then holds at both: so this says exactly whether time may pass, even if the invariant has a gap.
 */
export function halfATickLater(model: Model, invariant: Expression): Expression {
  const replaced = new Map<Expression, Expression>();
  for (const { node, bound } of clockConstraints(model, invariant)) {
    const doubled = node.operands.map((side) =>
      operation('add', side.type, side === bound ? [side, side] : [side, side, literal(1, side.at)], side.at),
    );
    replaced.set(node, { ...node, operands: doubled });
  }
  for (const node of postorder(invariant, replaced)) {
    if (node.kind !== 'operation') continue;
    replaced.set(node, {
      ...node,
      operands: node.operands.map((operand) => replaced.get(operand) ?? operand),
    });
  }
  return replaced.get(invariant) ?? invariant;
}
