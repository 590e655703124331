import type { Model } from '@pincer/language';
import type { Interval } from '@pincer/numeric';
import { maskOf, type Field, type Layout } from './layout.ts';
import type { Bundle, StateList } from './space.ts';

/** The values of variables in many packed states at once. */
export class PackedStates implements StateList {
  readonly numbers: readonly Interval[];

  constructor(
    readonly model: Model,
    protected readonly layout: Layout,
    protected readonly words: Int32Array,
    readonly states: number,
  ) {
    this.numbers = layout.table.values;
  }

  column(variable: number): Float64Array {
    const { words, layout } = this;
    const values = new Float64Array(this.states);
    const field = layout.field(variable);
    const { word, shift, lowest } = field;
    const mask = maskOf(field);
    const width = layout.stateWords;
    for (let state = 0; state < values.length; state++)
      values[state] = (((words[state * width + word] >>> shift) & mask) >>> 0) + lowest;
    return values;
  }

  bundles(most: number): Bundle[] {
    const { layout } = this;
    const runs: { variables: number[]; field: Field }[] = [];
    layout.variables.forEach(({ isTransient }, variable) => {
      if (isTransient) return;
      const field = layout.field(variable);
      const last = runs.at(-1);
      const adjoins = last?.field.word === field.word && last.field.shift + last.field.bits === field.shift;
      if (adjoins && last.field.bits + field.bits <= most) {
        last.variables.push(variable);
        last.field = { ...last.field, bits: last.field.bits + field.bits };
      } else runs.push({ variables: [variable], field });
    });
    return runs.map(({ variables, field }) => ({
      variables,
      keys: (states, into) => this.extract(field, states, into),
      valuesOf: (key) =>
        variables.map((variable) => {
          const own = layout.field(variable);
          return (((key >>> (own.shift - field.shift)) & maskOf(own)) >>> 0) + own.lowest;
        }),
    }));
  }

  private extract(field: Field, states: Int32Array, into: Float64Array): void {
    const { words } = this;
    const { word, shift } = field;
    const [mask, width] = [maskOf(field) | 0, this.layout.stateWords];
    for (let index = 0; index < states.length; index++)
      into[index] = (words[states[index] * width + word] >>> shift) & mask;
  }
}
