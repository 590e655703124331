import { evaluate, InputError, type Expression, type Model, type Value } from '@pincer/language';
import { writeField, type Layout } from '../layout.ts';
import { inState } from '../state-error.ts';
import { EITHER, hullOf, type Hull } from './hulls.ts';
import { Propagation } from './propagation.ts';

/** In parts of expressions looked at: how long the search may find nothing, and how often it yields meanwhile. */
const WORK = { fruitless: 3e7, betweenYields: 1e4 };
const MAX_SORTED = 1 << 16;

/**
 * The packed initial states; each must be used before the next is asked for. Unless they are very many, they come in
 * the order of the variables' values. While the search finds nothing, it yields `undefined` now and then.
 */
export function* initialStates(model: Model, layout: Layout): Generator<Int32Array | undefined> {
  const search = new InitialSearch(model, layout);
  const states = search.states();
  const first: Int32Array[] = [];
  let step = states.next();
  for (; !step.done && first.length < MAX_SORTED; step = states.next()) {
    if (step.value) first.push(step.value.slice());
    else yield undefined;
  }
  if (first.length === 0)
    throw InputError.of('model', 'no state satisfies the initial condition', model.initial.at);
  yield* first.sort((a, b) => search.compare(a, b));
  for (; !step.done; step = states.next()) yield step.value;
}

/** Narrows the values of the variables by the initial condition, and halves them where that leaves it open. */
class InitialSearch {
  private readonly words: Int32Array;
  private readonly free: number[] = [];
  private readonly values: Propagation;

  constructor(
    private readonly model: Model,
    private readonly layout: Layout,
  ) {
    this.words = new Int32Array(layout.stateWords);
    const box = model.variables.map(
      ({ name, type, initial, isTransient, lowest, highest, at }, variable): Hull => {
        if (initial === undefined) {
          if (isTransient) return { lowest, highest };
          if (type === 'real')
            throw InputError.of('unsupported', `the real variable ${name} needs an initial value`, at);
          this.free.push(variable);
          return type === 'bool' ? EITHER : { lowest, highest };
        }
        if (isTransient) return hullOf(initial);
        const field = layout.field(variable);
        const value = layout.encode(variable, initial);
        if (!(value >= field.lowest && value <= field.highest)) {
          throw InputError.of('range', `the initial value of ${name} is outside its range`, at);
        }
        writeField(this.words, 0, field, value);
        return hullOf(initial);
      },
    );
    const free = new Set(this.free);
    this.values = new Propagation(
      model.initial,
      box,
      (variable) => free.has(variable),
      (conjunct) => this.decide(conjunct),
    );
  }

  compare(first: Int32Array, second: Int32Array): number {
    for (const variable of this.free) {
      const order = this.layout.read(first, 0, variable) - this.layout.read(second, 0, variable);
      if (order !== 0) return order;
    }
    return 0;
  }

  *states(): Generator<Int32Array | undefined> {
    const { values, model } = this;
    const stack: { mark: number; variable?: number; hull?: Hull }[] = [{ mark: 0 }];
    let [found, yielded] = [0, 0];
    for (let frame = stack.pop(); frame; frame = stack.pop()) {
      if (values.work - found > WORK.fruitless) {
        const message = 'finding the states that satisfy this takes too long; simplify it';
        throw InputError.of('limit', message, model.initial.at);
      }
      if (values.work - yielded > WORK.betweenYields) {
        yielded = values.work;
        yield undefined;
      }
      values.undo(frame.mark);
      if (frame.variable !== undefined && frame.hull) values.narrow(frame.variable, frame.hull);
      if (!values.propagate()) continue;
      const variable = values.pick((open) => this.partsOf(open).length > 1);
      if (variable === undefined) {
        for (const words of this.statesInBox()) {
          found = values.work;
          yield words;
        }
        continue;
      }
      const { mark } = values;
      for (const hull of this.partsOf(variable).reverse()) stack.push({ mark, variable, hull });
    }
  }

  /**
   * A variable's values in two halves. Values that a state cannot hold are set apart and come first, so that a
   * condition that allows them is refused at once.
   */
  private partsOf(variable: number): Hull[] {
    if (this.model.variables[variable].initial !== undefined || !this.layout.fields[variable]) return [];
    const { lowest, highest } = this.values.box[variable];
    const field = this.layout.field(variable);
    const middle = lowest + Math.floor((highest - lowest) / 2);
    const parts = this.fits(variable)
      ? [
          { lowest, highest: middle },
          { lowest: middle + 1, highest },
        ]
      : [
          { lowest, highest: Math.min(highest, field.lowest - 1) },
          { lowest: Math.max(lowest, field.highest + 1), highest },
          { lowest: Math.max(lowest, field.lowest), highest: Math.min(highest, field.highest) },
        ];
    return parts.filter((part) => part.lowest <= part.highest);
  }

  private fits(variable: number): boolean {
    const [hull, field] = [this.values.box[variable], this.layout.field(variable)];
    return hull.lowest >= field.lowest && hull.highest <= field.highest;
  }

  /** The states of a box in which no variable that an open conjunct reads can be split. */
  private *statesInBox(): Generator<Int32Array> {
    const { free, layout, words, model } = this;
    const { box, isCertain } = this.values;
    const beyond = free.find((variable) => !this.fits(variable));
    if (beyond !== undefined) {
      const { name, at } = model.variables[beyond];
      throw InputError.of(
        'limit',
        `${name} may start with any of too many values; give it bounds or an initial value`,
        at,
      );
    }
    for (const variable of free) writeField(words, 0, layout.field(variable), box[variable].lowest);
    // A conjunct that is still open has no value here, which is a fault unless another one decides.
    try {
      if (!isCertain && !this.valueOf(model.initial)) return;
    } catch (error) {
      throw inState(error, layout.valuation(words, 0), model.at);
    }
    const open = free.filter((variable) => box[variable].lowest < box[variable].highest);
    for (let place = 0; place >= 0;) {
      yield words;
      for (place = open.length - 1; place >= 0; place--) {
        const variable = open[place];
        const next = layout.read(words, 0, variable) + 1;
        const hasRoom = next <= box[variable].highest;
        writeField(words, 0, layout.field(variable), hasRoom ? next : box[variable].lowest);
        if (hasRoom) break;
      }
    }
  }

  private decide(conjunct: Expression): boolean | undefined {
    try {
      return this.valueOf(conjunct) === true;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** In the lowest corner of the box. */
  private valueOf(expression: Expression): Value {
    const { model, layout, values } = this;
    const read = (variable: number): Value =>
      model.variables[variable].initial ?? layout.decode(variable, values.box[variable].lowest);
    return evaluate(expression, read, layout);
  }
}
