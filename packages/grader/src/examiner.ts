import { checkProperties, DEFAULT_SETTINGS } from '@pincer/checker';
import type { Environment, Result, Settings } from '@pincer/checker';
import { InputError, type Model } from '@pincer/language';
import type { StateSpace } from '@pincer/statespace';
import type { Limits } from './limits.ts';
import { taskOf, type Question } from './question.ts';
import { ofLecturer, Undecided } from './rulings.ts';

/** Far below any tolerance that a person is held to. */
const EPSILON = 1e-9;
/** The operations of a try in fractions, about a second's. */
const EXACT_WORK = 1e8;

export interface Finding {
  readonly result: Result;
  readonly type: Model['type'];
  /** Kept only if every state was asked for. */
  readonly space?: StateSpace;
}

/** What the lecturer's texts gave, which is the same for every student. */
export type Memory = Map<string, Finding | undefined>;

/** Puts the questions about one answer to the checker, always by a sound method, and under one deadline. */
export class Examiner {
  constructor(
    private readonly environment: Environment & { readonly signal: AbortSignal },
    private readonly limits: Limits,
    private readonly memory: Memory,
  ) {}

  /** Throws an `InputError` for a fault in the texts. */
  ask(question: Question): Promise<Finding> {
    return this.check(question, {});
  }

  /** In fractions, where those are within reach and there is time. */
  async askExactly(question: Question): Promise<Finding | undefined> {
    const finding = await ifPossible(this.check(question, { method: 'exact', maxWork: EXACT_WORK }));
    return finding?.result.status === 'exact' ? finding : undefined;
  }

  /** The number behind a verdict, which itself may rest on the widest of bounds. It only serves a reason. */
  async comparedIn(question: Question): Promise<Result | undefined> {
    const compared = { ...question, part: 'compared', witness: false } as const;
    const finding = (await this.askExactly(compared)) ?? (await ifPossible(this.ask(compared)));
    return finding?.result.verdict ? undefined : finding?.result;
  }

  /** The same two, for a question that has only the lecturer's texts. */
  async know(question: Question): Promise<Finding> {
    return (await this.remembered([question], () => ofLecturer(this.ask(question)))) as Finding;
  }

  knowExactly(question: Question): Promise<Finding | undefined> {
    return this.remembered([question, 'exactly'], () => this.askExactly(question));
  }

  /** Runs long work of the grader's own, between whose steps the deadline can arrive. */
  async drive<T>(work: Generator<void, T>): Promise<T> {
    for (let step = work.next(); ; step = work.next()) {
      if (step.done) return step.value;
      await new Promise((resume) => setTimeout(resume));
      this.heedDeadline();
    }
  }

  private async remembered(key: unknown[], find: () => Promise<Finding | undefined>) {
    const text = JSON.stringify(key);
    if (this.memory.has(text)) return this.memory.get(text);
    const finding = await find();
    if (finding || !this.environment.signal.aborted) this.memory.set(text, finding);
    return finding;
  }

  private async check(question: Question, changes: Partial<Settings>): Promise<Finding> {
    const { part, witness } = question;
    const everyState = part === 'every state';
    const settings = {
      ...DEFAULT_SETTINGS,
      epsilon: EPSILON,
      maxStates: this.limits.states,
      everyState,
      witness,
    };
    for await (const outcome of checkProperties(
      taskOf(question),
      { ...settings, ...changes },
      this.environment,
    )) {
      this.heedDeadline();
      if (outcome.kind === 'refusal') throw new InputError(outcome.diagnostics);
      const { result, space } = outcome;
      if (!space) break;
      if (everyState && result.printed?.length !== space.states)
        throw new Undecided('The model has too many states to look at each.');
      return { result, type: space.model.type, ...(everyState && { space }) };
    }
    throw new Undecided('The model could not be explored.');
  }

  private heedDeadline(): void {
    if (this.environment.signal.aborted)
      throw new Undecided(`The limit of ${this.limits.seconds} s ran out.`);
  }
}

async function ifPossible(work: Promise<Finding>): Promise<Finding | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError || error instanceof Undecided) return undefined;
    throw error;
  }
}
