// Follows a path by the exact interpreter, which shares nothing with the compiled exploration.
import { evaluate, parseProject } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { expect } from 'vitest';

/** For a model of one module with integer variables. Gives the probability of the path, which must be positive. */
export function replay(text, { visits, loop }) {
  const { model } = parseProject({ model: { name: 'model', text }, properties: [] }).instantiate({}, []);
  const valuesOf = ({ state }) =>
    model.variables.map(({ name }) => Interval.exactly(Rational.parse(state[name])));
  const texts = (values) => values.map(({ lower }) => lower.toString()).join();
  const start = valuesOf(visits[0]);
  model.variables.forEach(({ initial }: any, index) => initial && expect(start[index]).toEqual(initial));
  expect(evaluate(model.initial, (variable) => start[variable])).toBe(true);

  const later = [...visits.slice(1), ...(loop === undefined ? [] : [visits[loop]])];
  return later.reduce((product, next, step) => {
    const values = valuesOf(visits[step]);
    const valueOf = (expression): any => evaluate(expression, (variable) => values[variable]);
    const command = model.automata[0].commands.filter(({ guard }) => valueOf(guard))[visits[step].choice];
    expect([command.action, [command.at.line]]).toEqual([visits[step].action, visits[step].lines]);
    const chance = command.destinations.reduce((sum, { probability, assignments }) => {
      const after = [...values];
      for (const { targets, value } of assignments) after[targets[0]] = valueOf(value);
      return texts(after) === texts(valuesOf(next)) ? sum.add(valueOf(probability).lower) : sum;
    }, Rational.ZERO);
    expect(chance.sign).toBe(1);
    return product.multiply(chance);
  }, Rational.ONE);
}

export const ATOMS = ['"stay"', '"goal"', '(s<2)'];

/** The letters of some states of a random MDP. */
export const wordOf = (mdp, states) => states.map((s) => [mdp[s].stay, mdp[s].goal, s < 2]);
