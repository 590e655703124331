import type { StateSpace } from '@pincer/statespace';
import type { Result, Strategy } from '../result.ts';

/** A reader of the first version would take a controller for a table. */
const VERSIONS = { table: 1, controller: 2 };

/** A strategy as JSON, in pieces, with one line for each choice. */
export function* strategyJson(result: Result, space: StateSpace, strategy: Strategy): Generator<string> {
  const { property, constants, strategy: achieves } = result;
  const controller = strategy.measure === 'automaton' ? strategy.controller : undefined;
  const head = {
    format: 'pincer-strategy',
    version: controller ? VERSIONS.controller : VERSIONS.table,
    property,
    constants,
    achieves,
    measure: strategy.measure,
    negated: controller?.isNegated,
    memories: controller?.memories(),
  };
  yield `${JSON.stringify(head).slice(0, -1)},"choices":[`;
  let separator = '\n';
  for (const { state, choice, next, ...remembered } of entriesOf(space, strategy)) {
    const { action, commands } = space.originOf(choice);
    const entry = {
      state: space.valuation(state),
      ...remembered,
      action,
      choice: choice - space.choiceStart[state],
      lines: commands.map(({ at }) => at.line),
      next,
    };
    yield separator + JSON.stringify(entry);
    separator = ',\n';
  }
  yield '\n]}\n';
}

function* entriesOf(
  { choiceStart }: StateSpace,
  strategy: Strategy,
): Generator<{ state: number; choice: number; spent?: string; memory?: number; next?: number[] }> {
  if (strategy.measure !== 'automaton') {
    for (const { state, spent, choice } of strategy.entries())
      yield { state, choice, spent: spent?.toString() };
    return;
  }
  for (let index = 0; index < strategy.controller.size; index++) {
    const node = strategy.controller.node(index);
    yield { ...node, choice: choiceStart[node.state] + node.choice };
  }
}
