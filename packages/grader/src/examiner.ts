import { checkProperties, DEFAULT_SETTINGS } from '@pincer/checker';
import type { Environment, Result, Settings, Task } from '@pincer/checker';
import { openProject } from '@pincer/exchange';
import { InputError, startOf } from '@pincer/language';
import type { Formula, Instance, Model, Project, SourceFile } from '@pincer/language';
import type { Constants } from '@pincer/sheet';
import { literal, type StateSpace } from '@pincer/statespace';
import type { Limits } from './limits.ts';
import { ofLecturer, Undecided } from './rulings.ts';

/** Far below any tolerance that a person is held to. */
const EPSILON = 1e-9;
/** The operations of a try in fractions, about a second's. */
const EXACT_WORK = 1e8;

export interface Question {
  readonly model: SourceFile;
  readonly constants: Constants;
  /** One property. */
  readonly property: SourceFile;
  /** Asks for its value in each state, as the result's `printed`. */
  readonly everyState?: boolean;
  readonly witness?: boolean;
}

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

  /** In fractions, where those are within reach. */
  async askExactly(question: Question): Promise<Finding | undefined> {
    try {
      const finding = await this.check(question, { method: 'exact', maxWork: EXACT_WORK });
      return finding.result.status === 'exact' ? finding : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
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
    if (!this.memory.has(text)) this.memory.set(text, await find());
    return this.memory.get(text);
  }

  private async check(question: Question, changes: Partial<Settings>): Promise<Finding> {
    const { everyState = false, witness } = question;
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

function taskOf({ model, constants, property, everyState }: Question): Task {
  const project = openProject(model, [property]);
  if (project.diagnostics.some(({ severity }) => severity === 'error'))
    throw new InputError(project.diagnostics);
  const properties = project.properties.filter(({ at }) => at.file === property.name);
  if (properties.length !== 1)
    throw InputError.of(
      'syntax',
      `expected one property, but found ${properties.length}`,
      startOf(property.name),
    );
  return { project: everyState ? listing(project) : project, constants, properties };
}

/** The filter goes around the parsed formula. Around its text, it could be closed early by what a student writes. */
function listing(project: Project): Project {
  const listed = (values: Formula): Formula => {
    const { type, at } = values;
    const states: Formula = { kind: 'expression', type: 'bool', expression: literal(true, at), at };
    return { kind: 'filter', filter: 'printall', values, states, type, at };
  };
  const wrapped = (instance: Instance): Instance => ({
    ...instance,
    property(entry) {
      const property = instance.property(entry);
      return { ...property, formula: listed(unlisted(property.formula)) };
    },
  });
  return { ...project, instantiate: (...values) => wrapped(project.instantiate(...values)) };
}

/** `print` and `printall` have the value of their operand, and would add rows of their own. */
function unlisted(formula: Formula): Formula {
  const isListing = formula.kind === 'filter' && formula.filter.startsWith('print');
  return isListing ? unlisted(formula.values) : formula;
}
