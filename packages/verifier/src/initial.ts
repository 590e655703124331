import { cellOf, evaluate, InputError, numberOf } from '@pincer/language';
import type { Model, State } from '@pincer/language';

const MAX_BOXES = 2 ** 24;
const SAFE = Number.MAX_SAFE_INTEGER;

/** Halves the ranges of the variables without an initial value, and drops each box in which the condition is false. */
export function* initialStates({ variables, initial: condition }: Model): Generator<State> {
  const ranges = variables.map(({ initial, lowest, highest }) =>
    initial === undefined ? [Math.max(lowest, -SAFE), Math.min(highest, SAFE)] : [0, 0],
  );
  const boxes = [ranges];
  for (let count = 0, box = boxes.pop(); box; box = boxes.pop()) {
    if (++count > MAX_BOXES) throw InputError.of('limit', 'the initial states take too long', condition.at);
    let open = box.findIndex(([from, to]) => from < to);
    const read = (variable: number) => {
      const [[from, to], { initial, type, at }] = [box[variable], variables[variable]];
      if (initial !== undefined || type !== 'bool') return initial ?? numberOf(from).hull(numberOf(to));
      if (from === to) return from === 1;
      open = variable;
      throw InputError.of('arithmetic', 'it may be either', at);
    };
    try {
      if (!evaluate(condition, read)) continue;
    } catch (error) {
      if (open < 0 || !(error instanceof InputError)) throw error;
    }
    if (open < 0) {
      yield variables.map((_, variable) => cellOf(read(variable)));
      continue;
    }
    const [from, to] = box[open];
    const middle = Math.min(Math.floor(from / 2 + to / 2), to - 1);
    boxes.push(box.with(open, [middle + 1, to]), box.with(open, [from, middle]));
  }
}
