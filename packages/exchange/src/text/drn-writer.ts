import { isContinuous } from '@pincer/language';
import { allLabels } from '../labels.ts';
import { asWords } from '../names.ts';
import type { Weights } from '../weights.ts';
import { LABELS, NO_ACTION, TYPE_NAMES } from './drn-header.ts';
import { valuesOf } from './prism-writer.ts';

/** Storm's format. A choice earns the mean of its branches' rewards, and the variables' values are comments. */
export function* drnLines(weights: Weights): Generator<string> {
  const { table, inDoubles } = weights;
  const { type, states, choiceStart, target, races, action, variables, rewards } = table;
  const labels = allLabels(table);
  const [labelNames, actions] = [asWords(labels.map(({ name }) => name)), asWords(table.actions)];
  const rewardNames = asWords(
    rewards.map(({ name }, index) => name || (rewards.length > 1 ? `${index + 1}` : '')),
  );
  const listOf = (amounts: number[]): string =>
    amounts.length > 0 ? ` [${amounts.map((amount) => weights.text(amount)).join(', ')}]` : '';
  yield `${LABELS} ${labelNames.join(' ')}`;
  yield* [
    `@type: ${TYPE_NAMES[type]}`,
    `@value_type: ${inDoubles ? 'double' : 'rational'}`,
    '@parameters',
    '',
  ];
  yield* ['@reward_models', rewardNames.map((name) => `${name} `).join('')];
  yield* ['@nr_states', `${states}`, '@nr_choices', `${action.length}`, '@model'];

  for (let state = 0; state < states; state++) {
    const [first, end] = [choiceStart[state], choiceStart[state + 1]];
    const rate = isContinuous(type) ? ` !${weights.text(first < end ? weights.exitRateOf(first) : 0)}` : '';
    const own = labels.reduce(
      (text, { holds }, index) => (holds[state] ? `${text} ${labelNames[index]}` : text),
      '',
    );
    yield `state ${state}${rate}${listOf(rewards.map(({ ofStates }) => ofStates?.[state] ?? 0))}${own}`;
    const values = valuesOf(weights, state).map((value, index) => {
      const { name, type } = variables[index];
      return type !== 'bool' ? `${name}=${value}` : value === 'true' ? name : `!${name}`;
    });
    if (values.length > 0) yield `//[${values.join('\t& ')}]`;

    for (let choice = first; choice < end; choice++) {
      const shares =
        type === 'ma' && races[choice] ? weights.probabilitiesOf(choice) : weights.ratesOf(choice);
      const earned = rewards.map(({ ofBranches }) =>
        ofBranches ? weights.mean(weights.slice(ofBranches, choice), shares) : 0,
      );
      yield `\taction ${actions[action[choice]] || NO_ACTION}${listOf(earned)}`;
      for (const [branch, to] of weights.slice(target, choice).entries())
        yield `\t\t${to} : ${weights.text(shares[branch])}`;
    }
  }
}
