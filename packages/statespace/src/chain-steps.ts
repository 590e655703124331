import { InputError, type Model, type Span } from '@pincer/language';
import type { Network } from './compile/network.ts';
import { describeState, describeValue } from './layout.ts';

/** How a DTMC picks among the steps that are enabled in a state: by their weights, and without any uniformly. */
export class ChainSteps {
  private count = 0;
  /** The table index of each step's weight, if the model has weights. */
  private readonly weights: number[] = [];
  private readonly isWeighted: boolean;
  private readonly automatonOf: Int32Array;
  /** By automaton, the first of its commands to fire, which holds while `firedIn` is the number of the state. */
  private readonly fired: Int32Array;
  private readonly firedIn: Float64Array;
  private readonly hasOverlapped: Uint8Array;
  /** The copies of a module share one warning. */
  private readonly blamed = new Set<Span>();
  private state = 0;

  constructor(
    private readonly network: Network,
    private readonly model: Model,
  ) {
    this.isWeighted = network.commands.some(({ share }) => share);
    this.automatonOf = Int32Array.from(network.commands, ({ automaton }) => automaton);
    this.fired = new Int32Array(model.automata.length);
    this.firedIn = new Float64Array(model.automata.length);
    this.hasOverlapped = new Uint8Array(model.automata.length);
  }

  /**
   * Counts the step of the first `parts` picked commands, unless its weight is 0. Returns whether it did.
   * `isFirst` says that the state has no step yet.
   */
  add(picked: Int32Array, parts: number, isFirst: boolean): boolean {
    if (isFirst) {
      this.state++;
      this.count = 0;
    }
    if (this.isWeighted && (this.weights[this.count] = this.weightOf(picked, parts)) === 0) return false;
    this.count++;
    const { automatonOf, fired, firedIn } = this;
    for (let part = 0; part < parts; part++) {
      const command = picked[part];
      const automaton = automatonOf[command];
      if (firedIn[automaton] < this.state) {
        firedIn[automaton] = this.state;
        fired[automaton] = command;
      } else if (fired[automaton] !== command && !this.hasOverlapped[automaton]) {
        this.warnOfOverlap(automaton, command);
      }
    }
    return true;
  }

  /** The table index of what `weight` is divided by to give a step's probability. */
  total(): number {
    const { table } = this.network.layout;
    if (!this.isWeighted) return table.ofInteger(this.count);
    let sum = 0;
    for (let step = 0; step < this.count; step++) sum = table.sum(sum, this.weights[step]);
    return sum;
  }

  weight(step: number): number {
    return this.isWeighted ? this.weights[step] : 1;
  }

  private weightOf(picked: Int32Array, parts: number): number {
    const { program, layout, commands } = this.network;
    const { table } = layout;
    let product = 1;
    for (let part = 0; part < parts; part++) {
      const { share, source } = commands[picked[part]];
      const weight = share ? program.entry(program.read(share))(this.network.source, 0, share) : 1;
      const sign = table.signs[weight];
      if (!(sign >= 0)) {
        const cause =
          sign < 0 ? `is negative: ${describeValue(table.values[weight])}` : 'cannot be told from zero';
        const { at } = source.weight ?? source;
        throw InputError.of('distribution', `this weight ${cause}`, at, { isImprecise: Number.isNaN(sign) });
      }
      product = table.product(product, weight);
    }
    return product;
  }

  private warnOfOverlap(automaton: number, command: number): void {
    const { commands, layout } = this.network;
    const [first, second] = [this.fired[automaton], command]
      .sort((a, b) => a - b)
      .map((index) => commands[index].source);
    // Weights say that the choice is meant.
    if (first.weight ?? second.weight) return;
    this.hasOverlapped[automaton] = 1;
    if (this.blamed.has(second.at)) return;
    this.blamed.add(second.at);
    const { line, column } = first.at;
    const message =
      `this command of '${this.model.automata[automaton].name}' and that on line ${line}` +
      `${line === second.at.line ? `, column ${column},` : ''} are both enabled in state ` +
      `${describeState(this.network.valuation())}, so the DTMC picks one uniformly; ` +
      'make their guards exclude each other, or write mdp for a free choice';
    layout.warnings.push({ severity: 'warning', code: 'model', message, at: second.at });
  }
}
