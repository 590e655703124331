import { cellOf, fits, InputError, Interpreter, numberOf, outcomesOf, readerOf } from '@pincer/language';
import type {
  Assignment,
  Command,
  Expression,
  Model,
  Read,
  Reward,
  RewardItem,
  Span,
  State,
} from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';

/** The weights of a choice are in proportion to its probabilities. In a race they are the rates. */
export type Branch = { readonly weight: Interval; readonly reward: Interval; readonly target: State };
export type Choice = { readonly branches: Branch[]; readonly perTime: Interval };
type Outcome = { readonly weight: Interval; readonly assignments: readonly Assignment[] };
type Move = { readonly command: Command; readonly outcomes: (read: Read) => Outcome[] };

const { ZERO, ONE } = Interval;
const NEARLY_ONE = Interval.between(Rational.of(99_999, 100_000), Rational.of(100_001, 100_000));

function combinations<T>(lists: readonly T[][]): T[][] {
  if (lists.every((list) => list.length === 1)) return [lists.map((list) => list[0])];
  return lists.reduce<T[][]>(
    (all, list) => joined(all.map((some) => list.map((one) => [...some, one]))),
    [[]],
  );
}

/** Much quicker than `flat`. */
function joined<T>(lists: (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}

/** Chance picks one of the parts, so a choice of the whole is a choice in each part. */
const byChance = (parts: Branch[][][]): Branch[][] => combinations(parts).map(joined);

function checked(amount: Interval, at: Span): Interval {
  if (amount.lower.sign >= 0 && amount.lower.sign === amount.upper.sign && amount.upper.isFinite)
    return amount;
  throw InputError.of('model', 'this is neither surely 0 nor a positive number', at);
}

/** The choices of a state, straight from the commands. A fault of the model is an `InputError`. */
export class Semantics extends Interpreter {
  /** For steps without and with a rate: by synchronisation and participant, its commands that are enabled. */
  private readonly enabled: ((read: Read) => Move[])[][][];

  constructor(
    model: Model,
    private readonly reward?: Reward,
  ) {
    super(model);
    const moves = model.automata.map(({ commands }) =>
      commands.map((command) => ({
        command,
        outcomes: this.remembered((read) => this.spread(command, read)),
      })),
    );
    this.enabled = [false, true].map((races) =>
      model.synchronisations.map(({ participants }) =>
        participants.map(({ automaton, action }) => {
          const own = moves[automaton].filter(({ command: c }) => c.action === action && !c.rate !== races);
          return this.remembered((read) => own.filter(({ command }) => this.valueOf(command.guard, read)));
        }),
      ),
    );
  }

  /** A step without a rate takes no time, so it comes before any with one. A deadlock has a self-loop of rate 1. */
  choicesOf(state: State): Choice[] {
    const [immediate, read] = [this.steps(state, false), readerOf(state)];
    if (immediate.length > 0 && this.model.type !== 'dtmc') return immediate;
    const branches = joined(
      (immediate.length > 0 ? immediate : this.steps(state, true)).map((c) => c.branches),
    );
    if (branches.length === 0)
      branches.push({ weight: ONE, reward: this.sum(read, ({ on }) => on === 'state'), target: state });
    const isTimed = this.model.type === 'ctmc' || this.model.type === 'ma';
    const perTime = checked(isTimed ? this.sum(read, ({ on }) => on === 'time') : ZERO, this.model.at);
    for (const { reward } of branches) checked(reward, this.model.at);
    return [{ branches, perTime }];
  }

  steps(state: State, races: boolean): Choice[] {
    const [choices, read] = [[] as Choice[], readerOf(state)];
    this.enabled[Number(races)].forEach((participants, index) => {
      if (participants.some((enabled) => enabled(read).length === 0)) return;
      const { action } = this.model.synchronisations[index];
      const isEarned = (item: RewardItem) =>
        item.on === 'action' ? (item.action ?? '') === action : item.on === 'state';
      const reward = this.sum(read, isEarned);
      for (const moves of combinations(participants.map((enabled) => enabled(read)))) {
        const parts = combinations(moves.map(({ outcomes }) => outcomes(read))).map((taken) => {
          const weight = taken.reduce((product, outcome) => outcome.weight.multiply(product), ONE);
          const all = joined(taken.map((outcome) => outcome.assignments));
          if (all.some(({ level }) => level !== all[0].level)) all.sort((a, b) => a.level - b.level);
          return this.perform(all, { weight, reward, target: state });
        });
        const ways = parts.length > 0 ? byChance(parts) : [];
        if (races && ways.length > 1) throw InputError.of('model', 'a race selects', moves[0].command.at);
        for (const branches of ways) choices.push({ branches, perTime: ZERO });
      }
    });
    return choices;
  }

  /** A command's destinations of positive weight. Probabilities that nearly sum to 1 are rescaled. */
  private spread({ rate, weight, destinations, at }: Command, read: Read): Outcome[] {
    const amount = (given: Expression): Interval => checked(numberOf(this.valueOf(given, read)), given.at);
    const factor = typeof rate === 'object' ? amount(rate) : weight ? amount(weight) : ONE;
    if (factor.upper.sign === 0) return [];
    const weights = destinations.map(({ probability }) => amount(probability));
    const sum = rate === 'destinations' ? ONE : weights.reduce((a, b) => a.add(b));
    if (!NEARLY_ONE.contains(sum.lower) || !NEARLY_ONE.contains(sum.upper))
      throw InputError.of('distribution', 'the probabilities of this command do not sum to 1', at);
    return destinations
      .map(({ assignments }, index) => ({ assignments, weight: weights[index].multiply(factor).divide(sum) }))
      .filter((outcome) => outcome.weight.upper.sign > 0);
  }

  /** Takes a branch through the assignments, level by level. It splits where they sample, and the choice where they select. */
  private perform(assignments: readonly Assignment[], { weight, reward, target }: Branch): Branch[][] {
    const read = readerOf(target);
    if (assignments.length === 0) {
      const earned = checked(reward.add(this.sum(read, ({ on }) => on === 'step')), this.model.at);
      return [[{ weight, reward: earned, target }]];
    }
    const [{ draw, targets, level, at }] = assignments;
    if (!draw) {
      const count = assignments.findLastIndex((assignment) => assignment.level === level) + 1;
      const after = this.assign(assignments.slice(0, count), target);
      return this.perform(assignments.slice(count), { weight, reward, target: after });
    }
    const parts = outcomesOf(draw, targets[0], (v) => numberOf(read(v)), this.model, at).map((drawn) => {
      const after = target.with(targets[0], cellOf(drawn.value));
      return this.perform(assignments.slice(1), {
        weight: weight.multiply(drawn.probability),
        reward,
        target: after,
      });
    });
    return draw.kind === 'sample' ? byChance(parts) : parts.flat();
  }

  private assign(assignments: readonly Assignment[], before: State): State {
    const [after, read, written] = [before.slice(), readerOf(before), [] as number[]];
    for (const { targets, selector, value, at } of assignments) {
      const target: number | undefined = targets[selector ? (this.valueOf(selector, read) as number) : 0];
      if (target === undefined) throw InputError.of('range', 'the index is outside the array', at);
      const variable = this.model.variables[target];
      try {
        const cell = this.valueOf(value, read);
        if (!fits(variable, cell)) throw InputError.of('range', `${variable.name} would leave its range`, at);
        if (written.includes(target) && String(after[target]) !== String(cell))
          throw InputError.of('model', `${variable.name} is given two different values in one step`, at);
        after[target] = cell;
      } catch (error) {
        if (!variable.isTransient || !(error instanceof InputError)) throw error;
        after[target] = error;
      }
      written.push(target);
    }
    return after;
  }

  private sum(read: Read, isEarned: (item: RewardItem) => boolean): Interval {
    let sum = ZERO;
    for (const item of this.reward?.items ?? [])
      if (isEarned(item) && this.valueOf(item.guard, read))
        sum = sum.add(numberOf(this.valueOf(item.value, read)));
    return sum;
  }
}
