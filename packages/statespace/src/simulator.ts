import { isContinuous, type Model } from '@pincer/language';
import { withDigitalClocks } from './digital-clocks.ts';
import { evaluateIn } from './explored-space.ts';
import { RACE } from './origins.ts';
import type { PackedState, Simulator, Step } from './space.ts';
import { expanderOf } from './successors.ts';
import { isMarkovian, shareOf } from './timing.ts';

export function createSimulator(model: Model): Simulator {
  const discrete = withDigitalClocks(model);
  const successors = expanderOf(discrete, {});
  const { layout } = successors;
  const width = layout.stateWords;

  const stepOf = (state: PackedState, choice: number): Step => {
    const merged = new Map<string, { probability: number; target: PackedState }>();
    for (
      let branch = choice > 0 ? successors.branchEnd[choice - 1] : 0;
      branch < successors.branchEnd[choice];
      branch++
    ) {
      const target = [...successors.target.subarray(branch * width, (branch + 1) * width)];
      const probability = layout.table.sum(
        merged.get(target.join())?.probability ?? 0,
        successors.probability[branch],
      );
      merged.set(target.join(), { probability, target });
    }
    const { table } = layout;
    const origin = successors.origin[choice];
    const branches = [...merged.values()];
    const exit =
      isContinuous(model.type) && isMarkovian(origin)
        ? branches.reduce((sum, { probability }) => table.sum(sum, probability), 0)
        : undefined;
    return {
      origin: origin === RACE ? successors.racersOf(state, 0) : successors.origins.describe(origin),
      ...(exit && { rate: table.values[exit] }),
      branches: branches.map(({ probability, target }) => ({
        probability: table.values[exit ? shareOf(table, probability, exit) : probability],
        target,
      })),
    };
  };

  return {
    model: discrete,
    initialStates(limit) {
      const states: PackedState[] = [];
      for (const words of successors.initialStates()) {
        if (words && states.push([...words]) >= limit) break;
      }
      return states;
    },
    steps(state) {
      successors.clear();
      successors.expand(state, 0);
      return Array.from({ length: successors.choices }, (_, choice) => stepOf(state, choice));
    },
    evaluate: (expression, state) => evaluateIn(layout, state, 0, expression),
    valuation: (state) => layout.valuation(state, 0),
  };
}
