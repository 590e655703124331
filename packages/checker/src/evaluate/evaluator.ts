import { indices, members, type Steps } from '@pincer/graph';
import { applyOperator, InputError, type Formula, type LtlPath, type Span } from '@pincer/language';
import { ArithmeticError, Rational, type Interval } from '@pincer/numeric';
import { describeState, type StateSpace } from '@pincer/statespace';
import type { Answer } from '../answer/answer.ts';
import { ceilingOf, unanswered } from '../answer/discrete.ts';
import type { Factors } from '../automata/product.ts';
import { everyPath, quantify } from '../automata/quantifiers.ts';
import { isDiscrete, type Mdp } from '../reduce/query.ts';
import type { Run } from '../run.ts';
import { refuseZeno } from '../zeno.ts';
import { between, isLoose, raised } from './between.ts';
import { comparand } from './comparands.ts';
import { checkedSelection, countTruths, extremeStates, filterNumbers, filterTruths } from './filters.ts';
import type { Selection } from './filters.ts';
import { acrossFrontier } from './frontier.ts';
import { liftedQueries, onModel } from './lifted.ts';
import { listingOf, type Listing } from './listing.ts';
import { answerOperator } from './operators.ts';
import { inMeasure, queriesOf, type Queries } from './queries.ts';
import { ANY_NUMBER, asThreshold, isRelation, ltlPathOf, rangeOf } from './shape.ts';
import type { Quantifier, Quantity, Threshold } from './shape.ts';
import {
  FALSE,
  satisfying,
  TRUE,
  truthOf,
  UNKNOWN,
  type Numbers,
  type Satisfying,
  type Truths,
} from '../answer/truth.ts';

type Operation = Extract<Formula, { kind: 'operation' }>;
type FilterFormula = Extract<Formula, { kind: 'filter' }>;

/** Where two queries bound an operator, each gets this share of the width. */
const SHARE_OF_TWO = 1 / 4;

/** Evaluates formulas from the inside out, each part only in the states where it is needed. */
export class Evaluator {
  /** What became of the operator that the property is about. */
  main?: Answer & { readonly queries: Queries };
  /** Whether a narrower width for the operators could improve the result. */
  hasSlack = false;
  /** What each `print` and `printall` shows. */
  readonly listings = new Map<Formula, Listing>();
  private all?: Uint32Array;

  constructor(
    private readonly run: Run,
    private readonly space: StateSpace,
    private readonly mdp: Mdp,
    private readonly epsilon: number,
    private readonly outermost?: Quantity,
  ) {}

  private get everyState(): Uint32Array {
    return (this.all ??= indices(this.space.states));
  }

  async truths(formula: Formula, states: Uint32Array): Promise<Truths> {
    const { space } = this;
    const result = new Uint8Array(space.states);
    if (states.length === 0) return result;
    switch (formula.kind) {
      case 'expression': {
        const among = states.length === space.states ? undefined : states;
        const mask = await this.run.timed('preprocess', () => space.satisfying(formula.expression, among));
        for (let state = 0; state < mask.length; state++) mask[state] *= TRUE;
        return mask;
      }
      case 'initial':
        return result.fill(TRUE, 0, space.initialStates);
      case 'deadlock':
        return result.map((_, state) =>
          space.frontier?.[state] ? UNKNOWN : truthOf(space.kindOf(space.choiceStart[state]) === 'deadlock'),
        );
      case 'filter': {
        const { filter, values } = formula;
        if (filter === 'print' || filter === 'printall')
          return this.printing(formula, filter, states, (among) => this.truths(values, among));
        const selection = await this.selection(formula);
        return filter === 'argmin' || filter === 'argmax'
          ? extremeStates(filter, selection, await this.numbers(values, selection.states))
          : result.fill(filterTruths(filter, selection, await this.truths(values, selection.states)));
      }
      case 'operation':
        return this.logical(formula, states, result);
      case 'quantifier':
        return (await this.quantified(formula, states)) ?? result.fill(UNKNOWN);
      default:
        throw new Error('an operator without a threshold is no condition');
    }
  }

  async numbers(formula: Formula, states: Uint32Array): Promise<Numbers> {
    if (states.length === 0) return () => ANY_NUMBER;
    switch (formula.kind) {
      case 'expression':
        return (state) => this.space.evaluate(formula.expression, state) as Interval;
      case 'probability':
      case 'reward':
        return (await this.quantity(formula, states)).numbers;
      case 'filter': {
        const { filter, values } = formula;
        if (filter === 'print' || filter === 'printall')
          return this.printing(formula, filter, states, (among) => this.numbers(values, among));
        const selection = await this.selection(formula);
        const value =
          filter === 'count'
            ? countTruths(selection, await this.truths(values, selection.states))
            : filterNumbers(filter, selection, await this.numbers(values, selection.states));
        return () => value;
      }
      case 'operation':
        return this.arithmetic(formula, states);
      default:
        throw new Error('a condition is no number');
    }
  }

  private async compared(formula: Formula, states: Uint32Array): Promise<Numbers> {
    if (formula.kind !== 'expression') return this.numbers(formula, states);
    return (state) => comparand(this.space, formula.expression, state);
  }

  async selection({ filter, values, states: condition, at }: FilterFormula): Promise<Selection> {
    const among = condition.kind === 'initial' ? indices(this.space.initialStates) : this.everyState;
    const membership = await this.truths(condition, among);
    const states = among.filter((state) => membership[state] !== FALSE);
    const unseen = this.space.frontier && condition.kind !== 'initial' ? rangeOf(values) : undefined;
    return checkedSelection(this.space, filter, { states, membership, unseen, at });
  }

  /** Evaluates the operand where it is needed and where it is shown. */
  private async printing<Values extends Numbers | Truths>(
    formula: FilterFormula,
    filter: 'print' | 'printall',
    states: Uint32Array,
    evaluate: (among: Uint32Array) => Promise<Values>,
  ): Promise<Values> {
    const selection = await this.selection(formula);
    const isNeeded = new Uint8Array(this.space.states);
    for (const some of [states, selection.states]) for (const state of some) isNeeded[state] = 1;
    const values = await evaluate(members(isNeeded));
    this.listings.set(formula, listingOf(this.space, filter, selection, values));
    return values;
  }

  private async statesOf(formula: Formula): Promise<Satisfying> {
    if (formula.kind !== 'expression') return satisfying(await this.truths(formula, this.everyState));
    const mask = await this.run.timed('preprocess', () => this.space.satisfying(formula.expression));
    return { surely: mask, possibly: mask };
  }

  private prepare<T>(work: Steps<T>): Promise<T | undefined> {
    return this.run.timed('preprocess', () => this.run.drive(work));
  }

  private async factorsOf(path: LtlPath, roots: Uint32Array, at: Span): Promise<Omit<Factors, 'isNegated'>> {
    const { run, space } = this;
    const atoms = [];
    for (const atom of path.atoms) atoms.push(await this.statesOf(atom));
    run.report({ phase: 'preprocess', entry: run.entry });
    run.note('graph');
    return { run, graph: space, frontier: space.frontier, path, atoms, roots, at };
  }

  /** Those of the product in which a path is looked for: one that satisfies an `E`, or breaks an `A`. */
  async factors({ quantifier, path, at }: Quantifier, roots: Uint32Array): Promise<Factors> {
    const factors = await this.factorsOf(path, roots, at);
    return { ...factors, graph: everyPath(this.space), isNegated: quantifier === 'A' };
  }

  private async quantified(formula: Quantifier, states: Uint32Array): Promise<Truths | undefined> {
    const { quantifier, bounded: path, at } = formula;
    if (!path) return this.prepare(quantify(await this.factors(formula, states)));
    // A finite path has a positive probability, and this takes no memory for the steps.
    const [optimum, relation, value] =
      quantifier === 'E' ? (['max', '>', Rational.ZERO] as const) : (['min', '>=', Rational.ONE] as const);
    const quantity = { kind: 'probability', type: 'real', optimum, path, at } as const;
    return (await this.quantity(quantity, states, { quantity, relation, value })).truths;
  }

  /** Undefined if the run was interrupted before there were any. */
  async queries(quantity: Quantity, states: Uint32Array): Promise<Queries | undefined> {
    const { space, mdp } = this;
    const path = ltlPathOf(quantity);
    if (path) {
      const factors = await this.factorsOf(path, indices(this.rootsFor(quantity, states)), quantity.at);
      return this.prepare(liftedQueries(space, mdp, quantity, factors));
    }
    const explored = await queriesOf(space, mdp, quantity, (operand) => this.statesOf(operand));
    if (!isDiscrete(explored.least)) await this.prepare(refuseZeno(space, mdp));
    // Should this be interrupted, so is all that follows.
    return (await this.prepare(acrossFrontier(space, mdp, explored, states))) ?? explored;
  }

  /** A product starts from so many first states, which thus keep their numbers. Any of them may be shown. */
  private rootsFor(quantity: Quantity, states: Uint32Array): number {
    const { settings, environment } = this.run;
    if (quantity === this.outermost && (settings.everyState || environment.trace)) return this.space.states;
    return states.reduce((most, state) => Math.max(most, state + 1), this.space.initialStates);
  }

  private async quantity(quantity: Quantity, states: Uint32Array, threshold?: Threshold): Promise<Answer> {
    const { run, space, mdp } = this;
    const goal =
      threshold && ({ kind: 'threshold', relation: threshold.relation, value: threshold.value } as const);
    const queries = await this.queries(quantity, states);
    if (!queries) return unanswered(space.states, rangeOf(quantity).upper, goal);
    const { unbounded, lifted } = queries;
    const isMain = quantity === this.outermost;
    const isOne = queries.least === queries.most;
    const epsilon = isOne ? this.epsilon : this.epsilon * SHARE_OF_TWO;
    const shown = isMain && isOne && !space.frontier ? space : undefined;
    const demand = {
      states,
      epsilon,
      threshold: goal,
      shown,
      roots: lifted && this.rootsFor(quantity, states),
    };
    const answerTo = async (side: 'least' | 'most'): Promise<Answer> => {
      const answer = await answerOperator(run, lifted?.[side].mdp ?? mdp, queries[side], demand);
      return lifted ? onModel(answer, space.states) : answer;
    };

    const least = await answerTo('least');
    let most = isOne ? least : await answerTo('most');
    if (unbounded) most = raised(most, unbounded, ceilingOf(queries.most), threshold);
    this.hasSlack ||=
      !threshold && (least.hasSlack || most.hasSlack) && (least === most || isLoose(least, most, states));
    const answer = least === most ? least : between(least, most, threshold);
    if (isMain) this.main = { ...answer, queries, curve: answer.curve && inMeasure(answer.curve, queries) };
    return answer;
  }

  private async logical(formula: Operation, states: Uint32Array, result: Truths): Promise<Truths> {
    const { operator, operands } = formula;
    const threshold = asThreshold(formula);
    if (threshold) return (await this.quantity(threshold.quantity, states, threshold)).truths ?? result;

    if (operator === 'and' || operator === 'or') {
      const settled = operator === 'and' ? FALSE : TRUE;
      const combine = operator === 'and' ? Math.min : Math.max;
      result.fill(TRUE - settled);
      let open = states;
      // An operand that is undefined somewhere is put off, as the others may decide there.
      const pending = [...operands];
      for (const [index, operand] of pending.entries()) {
        const truths = await this.truths(operand, open).catch((error: unknown) => {
          const isUndefined = error instanceof InputError && error.diagnostics[0].code === 'arithmetic';
          if (!isUndefined || index >= operands.length) throw error;
          pending.push(operand);
        });
        if (!truths) continue;
        for (const state of open) result[state] = combine(result[state], truths[state]);
        open = open.filter((state) => result[state] !== settled);
      }
    } else if (operator === 'not') {
      const truths = await this.truths(operands[0], states);
      for (const state of states) result[state] = TRUE - truths[state];
    } else if (operator === 'if') {
      const isSet = new Uint8Array(result.length);
      for (const { value, among } of await this.cases(formula, states)) {
        const truths = await this.truths(value, among);
        for (const state of among) {
          result[state] = isSet[state] && result[state] !== truths[state] ? UNKNOWN : truths[state];
          isSet[state] = 1;
        }
      }
    } else if (!isRelation(operator)) {
      throw unsupported(formula);
    } else if (operands[0].type === 'bool') {
      const [left, right] = [await this.truths(operands[0], states), await this.truths(operands[1], states)];
      for (const state of states) {
        const isKnown = left[state] !== UNKNOWN && right[state] !== UNKNOWN;
        result[state] = isKnown ? truthOf((left[state] === right[state]) === (operator === '=')) : UNKNOWN;
      }
    } else {
      const [left, right] = [
        await this.compared(operands[0], states),
        await this.compared(operands[1], states),
      ];
      for (const state of states) result[state] = truthOf(left(state).satisfies(operator, right(state)));
    }
    return result;
  }

  /** Each value of an `if` with the states in which it may be the one that is taken. */
  private async cases(
    { operands }: Operation,
    states: Uint32Array,
  ): Promise<{ value: Formula; among: Uint32Array }[]> {
    const cases = [];
    let open = states;
    for (let index = 0; index + 1 < operands.length; index += 2) {
      const condition = await this.truths(operands[index], open);
      cases.push({ value: operands[index + 1], among: open.filter((state) => condition[state] !== FALSE) });
      open = open.filter((state) => condition[state] !== TRUE);
    }
    return [...cases, { value: operands[operands.length - 1], among: open }];
  }

  private async arithmetic(formula: Operation, states: Uint32Array): Promise<Numbers> {
    const { operator, operands, type, at } = formula;
    if (operator === 'select') throw unsupported(formula);
    if (operator === 'if') {
      const values = new Map<number, Interval>();
      for (const { value, among } of await this.cases(formula, states)) {
        const numbers = await this.numbers(value, among);
        for (const state of among)
          values.set(state, values.get(state)?.hull(numbers(state)) ?? numbers(state));
      }
      return (state) => values.get(state) ?? ANY_NUMBER;
    }
    const evaluated: Numbers[] = [];
    const compares = operator === 'min' || operator === 'max';
    for (const operand of operands)
      evaluated.push(await (compares ? this.compared(operand, states) : this.numbers(operand, states)));
    return (state) => {
      const values = evaluated.map((numbers) => numbers(state));
      try {
        return applyOperator(operator, type, values, formula.enclosureBits) as Interval;
      } catch (error) {
        if (!(error instanceof ArithmeticError)) throw error;
        // An interval may reach into the undefined though its value does not.
        if (values.some((value) => !value.isExact)) return ANY_NUMBER;
        throw this.inState(error, state, at);
      }
    };
  }

  private inState({ message }: ArithmeticError, state: number, at: Span): InputError {
    return InputError.of(
      'arithmetic',
      `${message}, in state ${describeState(this.space.valuation(state))}`,
      at,
    );
  }
}

function unsupported({ at }: Operation): InputError {
  return InputError.of(
    'unsupported',
    'an array that is indexed by, or holds, the result of an operator is not supported',
    at,
  );
}
