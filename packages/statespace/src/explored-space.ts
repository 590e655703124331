import { evaluate, InputError } from '@pincer/language';
import type { Diagnostic, Expression, Model, Reward, Span, Value } from '@pincer/language';
import { refuseClocks } from './clock-constraints.ts';
import type { ExpressionCompiler } from './compile/expressions.ts';
import { compileReward } from './compile/rewards.ts';
import { tabulate } from './compile/tabulate.ts';
import { halfATickLater } from './digital-clocks.ts';
import type { Layout } from './layout.ts';
import type { Code } from './machine/instructions.ts';
import type { Matrix } from './matrix-builder.ts';
import type { NumberTable } from './number-table.ts';
import { RACE, type Origins } from './origins.ts';
import { PackedStates } from './packed-states.ts';
import type { Origin, PackedState, StateSpace, Valuation } from './space.ts';
import { inState } from './state-error.ts';
import type { Timing } from './timing.ts';

export interface Parts extends Matrix, Pick<StateSpace, 'initialStates' | 'frontier' | 'depth' | 'tick'> {
  readonly rates?: Timing;
  readonly origins: Origins;
  /** The commands that race in a Markovian state. */
  readonly racersOf: (state: number) => Origin;
  /** Lists that may still grow. */
  readonly warnings: readonly (readonly Diagnostic[])[];
  readonly earnings: ReadonlyMap<Reward, Uint32Array | InputError>;
}

/** The exact value of an expression in a packed state. */
export function evaluateIn(
  layout: Layout,
  words: ArrayLike<number>,
  offset: number,
  expression: Expression,
): Value {
  try {
    return evaluate(
      expression,
      (variable) => layout.decode(variable, layout.read(words, offset, variable)),
      layout,
    );
  } catch (error) {
    throw inState(error, layout.valuation(words, offset), expression.at);
  }
}

/** A finished state space, which answers questions from the packed states. */
export class ExploredSpace extends PackedStates implements StateSpace {
  readonly initialStates: number;
  readonly frontier?: Uint8Array;
  readonly depth: number;
  readonly tick: number;
  readonly choiceStart: Uint32Array;
  readonly branchStart: Uint32Array;
  readonly target: Uint32Array;
  readonly rates?: Timing;
  readonly table: NumberTable;
  private readonly weight: Uint32Array;
  private readonly origin: Uint32Array;
  private readonly origins: Origins;
  private readonly racersOf: Parts['racersOf'];
  private readonly warned: Parts['warnings'];
  private readonly earned: Parts['earnings'];

  constructor(model: Model, layout: Layout, words: Int32Array, parts: Parts) {
    super(model, layout, words, parts.choiceStart.length - 1);
    this.initialStates = parts.initialStates;
    this.frontier = parts.frontier;
    this.depth = parts.depth;
    this.tick = parts.tick;
    this.choiceStart = parts.choiceStart;
    this.branchStart = parts.branchStart;
    this.target = parts.target;
    this.weight = parts.probability;
    this.rates = parts.rates;
    this.racersOf = parts.racersOf;
    this.origin = parts.origin;
    this.origins = parts.origins;
    this.warned = parts.warnings;
    this.earned = parts.earnings;
    this.table = layout.table;
  }

  get probability(): Uint32Array {
    const work = this.probabilities();
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
    }
  }

  *probabilities(): Generator<void, Uint32Array> {
    return this.rates ? yield* this.rates.embed() : this.weight;
  }

  get warnings(): readonly Diagnostic[] {
    return this.warned.flat();
  }

  originOf(choice: number): Origin {
    if (this.origin[choice] !== RACE) return this.origins.describe(this.origin[choice]);
    let [state, end] = [0, this.states];
    while (end - state > 1) {
      const middle = (state + end) >>> 1;
      if (this.choiceStart[middle] <= choice) state = middle;
      else end = middle;
    }
    return this.racersOf(state);
  }

  kindOf(choice: number): Origin['kind'] {
    return this.origins.kindOf(this.origin[choice]);
  }

  actionOf(choice: number): string {
    return this.origins.actionOf(this.origin[choice]);
  }

  earnings(reward: Reward): Uint32Array {
    for (const { guard, value } of this.model.type === 'pta' ? reward.items : []) {
      for (const part of [guard, value]) refuseClocks(this.model, part, 'a reward');
    }
    const earned = this.earned.get(reward);
    if (!earned) throw new Error(`the reward "${reward.name}" was not gathered during exploration`);
    if (earned instanceof InputError) throw earned;
    return earned;
  }

  stateRewards({ name, items }: Reward, among?: Uint32Array): Uint32Array {
    const observed = { name, items: items.filter(({ on }) => on === (this.rates ? 'time' : 'state')) };
    const result = new Uint32Array(this.states);
    this.tabulate(result, (compiler) => compileReward(compiler, observed), among);
    return result;
  }

  satisfying(condition: Expression, among?: Uint32Array): Uint8Array {
    const result = new Uint8Array(this.states);
    if (condition.kind === 'literal' && !among) return result.fill(Number(condition.value === true));
    this.tabulate(result, (compiler) => compiler.condition(condition), among);
    return result;
  }

  private tabulate(
    result: Uint8Array | Uint32Array,
    generate: (compiler: ExpressionCompiler) => Code,
    among?: Uint32Array,
  ): void {
    tabulate(this.layout, this.words, generate, result, among, (error, state) =>
      inState(error, this.valuation(state), this.model.at),
    );
  }

  evaluate(expression: Expression, state: number): Value {
    return evaluateIn(this.layout, this.words, state * this.layout.stateWords, expression);
  }

  valuation(state: number): Valuation {
    return this.layout.valuation(this.words, state * this.layout.stateWords);
  }

  stoppingInvariant(state: number): Span | undefined {
    const invariants = this.model.automata.flatMap(({ invariant }) => invariant ?? []);
    return invariants.find((invariant) => !this.evaluate(halfATickLater(this.model, invariant), state))?.at;
  }

  packed(state: number): PackedState {
    const width = this.layout.stateWords;
    return [...this.words.subarray(state * width, (state + 1) * width)];
  }

  compare(first: number, second: number): number {
    const { layout, words } = this;
    for (const [variable, { isTransient }] of layout.variables.entries()) {
      if (isTransient) continue;
      const [a, b] = [first, second].map((state) => layout.read(words, state * layout.stateWords, variable));
      if (a === b) continue;
      return layout.variables[variable].type === 'real'
        ? this.numbers[a].lower.compare(this.numbers[b].lower)
        : a - b;
    }
    return 0;
  }

  find(packed: PackedState): number {
    const width = this.layout.stateWords;
    for (let state = 0; state < this.states; state++) {
      let word = 0;
      while (word < width && this.words[state * width + word] === packed[word]) word++;
      if (word === width) return state;
    }
    return -1;
  }
}
