import { InputError } from '@pincer/language';
import { allLabels } from '../labels.ts';
import { asWords } from '../names.ts';
import type { Weights } from '../weights.ts';
import { HEADINGS } from './sections.ts';

export interface Part {
  /** What follows the stem of its file's name, as `.lab` or `2.srew`. */
  readonly suffix: string;
  readonly lines: Iterable<string>;
}

/** The parts of PRISM's format. One after the other, they are a `.pexp` file. */
export function partsOf(weights: Weights): Part[] {
  const { type, variables, rewards, at } = weights.table;
  if (type === 'ma')
    throw InputError.of('unsupported', "PRISM's format has no Markov automata; export to .umb or .drn", at);
  const names = asWords(rewards.map(({ name }) => name));
  return [
    { suffix: '.tra', lines: transitionLines(weights) },
    ...(variables.length > 0 ? [{ suffix: '.sta', lines: stateLines(weights) }] : []),
    { suffix: '.lab', lines: labelLines(weights) },
    ...rewards.flatMap(({ ofStates, ofBranches }, index) => {
      const [number, title] = [
        rewards.length > 1 ? index + 1 : '',
        `# Reward structure${names[index] && ` "${names[index]}"`}`,
      ];
      return [
        { suffix: `${number}.srew`, lines: stateRewardLines(weights, title, ofStates) },
        { suffix: `${number}.trew`, lines: transitionRewardLines(weights, title, ofBranches) },
      ];
    }),
  ];
}

interface Transition {
  /** `state target`, with the choice between them in an MDP. */
  readonly start: string;
  readonly choice: number;
  readonly value: number;
}

/** A transition is known by its target, so branches into one state become one: with their weight, or their mean reward. */
function* transitionsOf(weights: Weights, amounts?: Uint32Array): Generator<Transition> {
  const { type, states, choiceStart, target } = weights.table;
  for (let state = 0; state < states; state++) {
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      const [rates, targets] = [weights.ratesOf(choice), weights.slice(target, choice)];
      const earned = amounts && weights.slice(amounts, choice);
      const from = type === 'mdp' ? `${state} ${choice - choiceStart[state]}` : state;
      const order = Array.from(targets.keys()).sort((a, b) => targets[a] - targets[b]);
      for (let first = 0, end = 1; first < order.length; first = end++) {
        while (targets[order[end]] === targets[order[first]]) end++;
        const pick = (values: Uint32Array): Uint32Array =>
          Uint32Array.from(order.slice(first, end), (branch) => values[branch]);
        const value =
          end === first + 1
            ? (earned ?? rates)[order[first]]
            : earned
              ? weights.mean(pick(earned), pick(rates))
              : weights.sum(pick(rates));
        if (value !== 0 || !earned) yield { start: `${from} ${targets[order[first]]}`, choice, value };
      }
    }
  }
}

function sizesOf(weights: Weights, transitions: Iterable<Transition>): string {
  const { type, states, action } = weights.table;
  let count = 0;
  for (const iterator = transitions[Symbol.iterator](); !iterator.next().done;) count++;
  return `${states} ${type === 'mdp' ? `${action.length} ` : ''}${count}`;
}

function* transitionLines(weights: Weights): Generator<string> {
  const { type, action, actions } = weights.table;
  const endings = asWords(actions).map((name) => name && ` ${name}`);
  yield `# ${HEADINGS.tra} (${type.toUpperCase()})`;
  yield sizesOf(weights, transitionsOf(weights));
  for (const { start, choice, value } of transitionsOf(weights))
    yield `${start} ${weights.text(value)}${endings[action[choice]]}`;
}

/** The value of each variable in a state. */
export function valuesOf(weights: Weights, state: number): string[] {
  return weights.table.variables.map(({ type, values }) =>
    type === 'real'
      ? weights.text(values[state])
      : `${type === 'bool' ? values[state] === 1 : values[state]}`,
  );
}

function* stateLines(weights: Weights): Generator<string> {
  const { states, variables } = weights.table;
  yield `# ${HEADINGS.sta}`;
  yield `(${variables.map(({ name }) => name).join()})`;
  for (let state = 0; state < states; state++) yield `${state}:(${valuesOf(weights, state).join()})`;
}

function* labelLines({ table }: Weights): Generator<string> {
  const labels = allLabels(table);
  yield `# ${HEADINGS.lab}`;
  yield asWords(labels.map(({ name }) => name))
    .map((name, index) => `${index}="${name}"`)
    .join(' ');
  for (let state = 0; state < table.states; state++) {
    const own = labels.reduce((text, { holds }, index) => (holds[state] ? `${text} ${index}` : text), '');
    if (own) yield `${state}:${own}`;
  }
}

function* stateRewardLines(
  weights: Weights,
  title: string,
  amounts: Uint32Array = new Uint32Array(0),
): Generator<string> {
  yield* [title, `# ${HEADINGS.srew}`, `${weights.table.states} ${amounts.filter(Boolean).length}`];
  for (const [state, amount] of amounts.entries()) if (amount !== 0) yield `${state} ${weights.text(amount)}`;
}

function* transitionRewardLines(weights: Weights, title: string, amounts?: Uint32Array): Generator<string> {
  const earning = (): Iterable<Transition> => (amounts ? transitionsOf(weights, amounts) : []);
  yield* [title, `# ${HEADINGS.trew}`, sizesOf(weights, earning())];
  for (const { start, value } of earning()) yield `${start} ${weights.text(value)}`;
}
