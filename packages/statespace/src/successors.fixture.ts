import { evaluate, InputError } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';

const products = (lists) =>
  lists.reduce((all, list) => all.flatMap((head) => list.map((item) => [...head, item])), [[]]);
const numberOf = (value) => Number(typeof value === 'boolean' ? value : value.lower.numerator);

/**
 * The choices of a state of a model of integer variables, straight from the definitions, as lines like
 * `a 3,4 1/2>0,1$2 1/2>1,1$0`. A race has rates, and `race` for its action. It throws an `InputError` for a faulty state.
 */
export function definedChoices(model, reward, state: number[]): string[] {
  const valueIn = (values, expression): any =>
    evaluate(expression, (variable) => Interval.exactly(Rational.of(values[variable])));
  const refuse = () => {
    throw InputError.of('model', 'refused', model.at);
  };
  const sumOf = (values, isEarned) =>
    reward.items
      .filter((item) => isEarned(item) && valueIn(values, item.guard))
      .reduce((sum, { value }) => sum.add(valueIn(values, value)), Interval.ZERO);

  function targetOf(assignments) {
    let values = state;
    for (const level of [...new Set<number>(assignments.map(({ level }) => level))].sort()) {
      const written = new Map();
      for (const { targets, value } of assignments.filter((assignment) => assignment.level === level)) {
        const [variable, number] = [targets[0], numberOf(valueIn(values, value))];
        const { lowest, highest } = model.variables[variable];
        if (number < lowest || number > highest || (written.get(variable) ?? number) !== number) refuse();
        written.set(variable, number);
      }
      values = values.map((value, variable) => written.get(variable) ?? value);
    }
    return values;
  }

  function distributionOf({ rate, destinations }) {
    const factor = typeof rate === 'object' ? valueIn(state, rate) : Interval.ONE;
    if (factor.lower.sign < 0) refuse();
    if (factor.lower.sign === 0) return [];
    const weights = destinations.map(({ probability }) => valueIn(state, probability));
    if (weights.some(({ lower }) => lower.sign < 0)) refuse();
    const sum = rate === 'destinations' ? Interval.ONE : weights.reduce((a, b) => a.add(b));
    return destinations
      .map(({ assignments }, index) => ({ assignments, weight: weights[index].divide(sum).multiply(factor) }))
      .filter(({ weight }) => weight.lower.sign > 0);
  }

  const inState = sumOf(state, ({ on }) => on === 'state');
  function stepOf(action, commands) {
    const inStep = inState.add(sumOf(state, (item) => item.on === 'action' && item.action === action));
    const branches = products(commands.map(distributionOf)).map((taken) => {
      const target = targetOf(taken.flatMap(({ assignments }) => assignments));
      const probability = taken.reduce((product, { weight }) => product.multiply(weight), Interval.ONE);
      return `${probability}>${target}$${inStep.add(sumOf(target, ({ on }) => on === 'step'))}`;
    });
    return { action, commands, branches };
  }

  function stepsOf(isRace: boolean) {
    const enabled = model.automata.map(({ commands }) =>
      commands.filter(({ rate, guard }) => Boolean(rate) === isRace && valueIn(state, guard)),
    );
    return enabled.flatMap((commands, automaton) =>
      commands.flatMap((leader) =>
        model.synchronisations.flatMap(({ action, participants: [first, ...others] }) => {
          if (first.automaton !== automaton || first.action !== leader.action) return [];
          const partners = others.map((other) =>
            enabled[other.automaton].filter((own) => own.action === other.action),
          );
          return products([[leader], ...partners]).map((picked) => stepOf(action, picked));
        }),
      ),
    );
  }
  const lineOf = ({ action, commands, branches }) =>
    `${action} ${commands.map(({ at }) => at.line)} ${branches.join(' ')}`;

  const immediate = stepsOf(false);
  if (immediate.length > 0) return immediate.map(lineOf);
  const racing = stepsOf(true).filter(({ branches }) => branches.length > 0);
  if (racing.length === 0) return [`  1>${state}$${inState}`];
  const commands = [...new Set(racing.flatMap((step) => step.commands))];
  return [lineOf({ action: 'race', commands, branches: racing.flatMap((step) => step.branches) })];
}
