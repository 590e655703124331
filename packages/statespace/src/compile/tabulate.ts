import type { Layout } from '../layout.ts';
import {
  add,
  increase,
  int,
  less,
  multiply,
  repeat,
  store,
  WORD,
  type Code,
} from '../machine/instructions.ts';
import { copyWords } from '../machine/memory.ts';
import { ExpressionCompiler } from './expressions.ts';

const MOST_WORDS = 1 << 13;

/**
 * Runs the code of a routine on packed states: those listed in `among`, or as many as `result` has room for.
 * What is thrown on the way is handed to `blame`, with the state.
 */
export function tabulate(
  layout: Layout,
  states: Int32Array,
  generate: (compiler: ExpressionCompiler) => Code,
  result: Uint8Array | Uint32Array,
  among: Uint32Array | undefined,
  blame: (error: unknown, state: number) => Error,
): void {
  const compiler = new ExpressionCompiler(layout);
  const { program } = compiler;
  const width = layout.stateWords;
  const total = among?.length ?? result.length;
  if (total === 0) return;
  const capacity = Math.min(total, Math.ceil(MOST_WORDS / width));
  const [inbox, outbox] = [width, 1].map((words) => program.allocate(capacity * words * WORD));
  const routine = program.routine(generate(compiler), 'int');
  const done = program.cell();
  const all = program.procedure('nothing', (count) => {
    const [index] = program.variables(1);
    const state = add(int(inbox), multiply(index.value, int(width * WORD)));
    const keep = store(multiply(index.value, int(WORD)), outbox, program.run(routine, state));
    return [repeat([done.set(index.value), keep, increase(index, 1)], less(index.value, count.value))];
  });
  program.link();
  const [run, words] = [program.entry(all.number), program.words];
  for (let first = 0; first < total; first += capacity) {
    const count = Math.min(capacity, total - first);
    if (!among) copyWords(states, first * width, words, inbox / WORD, count * width);
    for (let index = 0; among && index < count; index++)
      copyWords(states, among[first + index] * width, words, inbox / WORD + index * width, width);
    try {
      run(count);
    } catch (error) {
      const index = first + words[done.index];
      throw blame(error, among ? among[index] : index);
    }
    const values = words.subarray(outbox / WORD, outbox / WORD + count);
    if (among) for (let index = 0; index < count; index++) result[among[first + index]] = values[index];
    else result.set(values, first);
  }
}
