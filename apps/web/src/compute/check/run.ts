import { checkProperties } from '@pincer/checker';
import type { Activity, Analysis, Environment, Outcome, Settings, Task } from '@pincer/checker';
import { InputError, type Model, type PropertyEntry } from '@pincer/language';
import { explore, type StateSpace } from '@pincer/statespace';
import { counted } from '../../common/format.ts';
import { MAX_SPACE_BYTES, QUICK, TRACED_STATES } from '../../common/limits.ts';
import { wayOf } from '../../common/naming.ts';
import type { Work } from '../../common/work.ts';
import { faultsOf, replyOf, type Fault, type Reply } from './answer.ts';
import type { Session } from './session.ts';
import { checkOne } from './single.ts';
import { Slices } from './slices.ts';
import { Subject, type Context } from './subject.ts';
import { projectOf, settingsOf, taskOf, type Job } from './task.ts';

const LIVE_DIGITS = 10;

export interface RunRequest {
  readonly work: Work;
  /** A recheck that nobody asked for, which leaves a large model alone. */
  readonly isQuick: boolean;
}

export type RunEvent =
  | {
      readonly kind: 'start';
      readonly properties: readonly Pick<PropertyEntry, 'name' | 'text'>[];
      readonly everyState: boolean;
    }
  /** `bounds` are those of the first initial state. */
  | { readonly kind: 'activity'; readonly text: string; readonly bounds?: string }
  /** The views have something new to draw. */
  | { readonly kind: 'subject' }
  | { readonly kind: 'reply'; readonly reply: Reply; readonly warnings: readonly Fault[] };

export type RunEnd = { readonly isTooLarge: boolean; readonly faults: readonly Fault[] };

type Report = (event: RunEvent) => Promise<void> | void;

export async function runCheck(
  request: RunRequest,
  session: Session,
  job: Job,
  report: Report,
): Promise<RunEnd> {
  const { work, isQuick } = request;
  try {
    const project = projectOf(work);
    const task = taskOf(work, project.properties);
    const { model } = task.instance;
    const small = await exploreIfSmall(model, work, job.signal);
    if (job.signal.aborted) return { isTooLarge: false, faults: [] };
    if (isQuick && small === 'large') return { isTooLarge: true, faults: [] };
    const space = typeof small === 'object' ? small : undefined;

    const everyState = space !== undefined && space.states <= TRACED_STATES;
    const context = { project, instance: task.instance, way: wayOf(work.settings), everyState };
    session.begin(work, space && new Subject(context, space));
    await report({
      kind: 'start',
      everyState,
      properties: project.properties.map(({ name, text }) => ({ name, text })),
    });

    const settings = settingsOf(work, {
      everyState,
      strategy: work.settings.strategy && model.type === 'mdp',
      ...(isQuick && { timeout: Math.min(work.settings.timeout ?? Infinity, QUICK.seconds) }),
    });
    await checkAll(task, settings, new Follower(context, session, report), job);
    return { isTooLarge: false, faults: [] };
  } catch (error) {
    return { isTooLarge: false, faults: faultsOf(error) };
  }
}

/** A fault is left for the check to report: it may lie beyond the goal states, where a check need not go. */
async function exploreIfSmall(
  model: Model,
  { settings }: Work,
  signal: AbortSignal,
): Promise<StateSpace | 'large' | 'faulty'> {
  const deadline = performance.now() + 1000 * QUICK.seconds;
  const maxStates = Math.min(QUICK.states, settings.maxStates);
  try {
    const exploration = explore(model, { maxStates, maxBytes: QUICK.bytes, strict: settings.strict });
    for (const slices = new Slices(); !signal.aborted && performance.now() < deadline;) {
      const step = exploration.next();
      if (step.done) return step.value;
      if (slices.isOver) await slices.next();
    }
    return 'large';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics[0].code === 'limit' ? 'large' : 'faulty';
  }
}

async function checkAll(task: Task, settings: Settings, follower: Follower, job: Job): Promise<void> {
  const environment: Environment = {
    ...job,
    maxBytes: MAX_SPACE_BYTES,
    trace: (analysis) => follower.trace(analysis),
    onActivity: (activity) => follower.show(activity),
  };
  for await (const first of checkProperties(task, settings, environment)) {
    if (first.kind === 'answer' || !settings.strategy) {
      await follower.conclude(first);
      continue;
    }
    // A property that has no strategy still has an answer.
    const alone = { ...task, properties: [first.entry] };
    const second = await checkOne(alone, { ...settings, strategy: false }, environment);
    await follower.conclude(second, first.diagnostics.at(-1)?.message);
  }
}

const PHASES = {
  preprocess: 'Analysing the graph',
  elimination: 'Eliminating states',
  exact: 'Solving exactly',
  strategy: 'Finding a strategy',
};

/** Follows the properties of a run in turn, for the session and for the page. */
class Follower {
  private property = 0;
  private subject?: Subject;

  constructor(
    private readonly context: Context,
    private readonly session: Session,
    private readonly report: Report,
  ) {}

  trace(analysis: Analysis): Uint32Array {
    this.subject = new Subject(this.context, analysis.space, analysis);
    this.session.set(this.property, this.subject);
    void this.report({ kind: 'subject' });
    return this.subject.traced;
  }

  show(activity: Activity): void {
    this.subject?.follow(activity);
    let text: string;
    if (activity.phase === 'explore') text = `Exploring: ${counted(activity.states, 'state')}`;
    else if (activity.phase !== 'iteration') text = PHASES[activity.phase];
    else {
      const { samples, epoch } = activity.progress;
      const [unit, count] = epoch === undefined ? ['Sweep', samples.at(-1)?.sweep ?? 0] : ['Step', epoch];
      text = `${unit} ${count.toLocaleString('en')}`;
    }
    void this.report({ kind: 'activity', text, bounds: this.subject?.boundsText(0, LIVE_DIGITS) });
  }

  async conclude(outcome: Outcome, noStrategy?: string): Promise<void> {
    if (outcome.kind === 'answer' && outcome.space) {
      const subject = this.subject ?? new Subject(this.context, outcome.space);
      subject.finish(outcome);
      this.session.set(this.property, subject);
    }
    this.property++;
    this.subject = undefined;
    const reply = replyOf(outcome, this.context.way, noStrategy);
    await this.report({ kind: 'reply', reply, warnings: outcome.kind === 'answer' ? outcome.warnings : [] });
  }
}
