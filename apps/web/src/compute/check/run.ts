import { checkProperties } from '@pincer/checker';
import type { Environment, Settings, Task } from '@pincer/checker';
import { InputError, type Model, type PropertyEntry } from '@pincer/language';
import { explore, type StateSpace } from '@pincer/statespace';
import { wayOf } from '../../text/naming.ts';
import { MAX_SPACE_BYTES, QUICK, TRACED_STATES } from '../../work/limits.ts';
import type { Work } from '../../work/work.ts';
import { faultsOf, type Fault } from './answer.ts';
import { Follower } from './follower.ts';
import { withFraction } from './fraction.ts';
import type { Report, RunEnd, RunRequest } from './run-event.ts';
import type { Session } from './session.ts';
import { checkOne } from './single.ts';
import { Slices } from './slices.ts';
import { solvingOf, Subject } from './subject.ts';
import { hasStrategies, projectOf, settingsOf, taskOf, type Job } from './task.ts';

export async function runCheck(
  request: RunRequest,
  session: Session,
  job: Job,
  report: Report,
): Promise<RunEnd> {
  const { work, isQuick, only, isPartial } = request;
  try {
    const project = projectOf(work);
    const indices = new Map(project.properties.map((entry, index) => [entry, index]));
    const indexOf = (entry: PropertyEntry): number => indices.get(entry) as number;
    const { task, blocked } = unblockedTask(
      work,
      project.properties.filter((_, index) => index === (only ?? index)),
    );
    const { model } = task.instance;
    const small = await exploreIfSmall(model, work, job.signal);
    if (job.signal.aborted) return { isTooLarge: false, faults: [] };
    if (isQuick && small === 'large') return { isTooLarge: true, faults: [] };
    const space = typeof small === 'object' ? small : undefined;

    const everyState = space !== undefined && space.states <= TRACED_STATES;
    const context = { project, instance: task.instance, way: wayOf(work.settings), everyState };
    // Another exploration of a larger model may number the states otherwise, and two may not fit in memory.
    if (only !== undefined && everyState && session.isAbout(work)) session.forget(only);
    else session.begin(work, space && new Subject(context, space));
    await report({
      kind: 'start',
      everyState,
      isLarge: small === 'large',
      properties: project.properties.map(({ name, text, comment }) => ({ name, text, comment })),
    });
    for (const [entry, faults] of blocked) {
      await report({ kind: 'reply', property: indexOf(entry), reply: { faults }, warnings: [] });
    }

    const settings = settingsOf(work, {
      everyState,
      partial: isPartial,
      strategy: work.settings.strategy && hasStrategies(model),
      ...(isQuick && { timeout: Math.min(work.settings.timeout ?? Infinity, QUICK.seconds) }),
    });
    await checkAll(task, settings, new Follower(context, session, report, task.properties.map(indexOf)), job);
    return { isTooLarge: false, faults: [] };
  } catch (error) {
    return { isTooLarge: false, faults: faultsOf(error) };
  }
}

/** A task of those properties that have their constants, and what each of the others lacks. */
function unblockedTask(work: Work, entries: readonly PropertyEntry[]) {
  const blocked = new Map<PropertyEntry, readonly Fault[]>();
  try {
    return { task: taskOf(work, entries), blocked };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  // What the model itself lacks is thrown here, and blocks them all.
  taskOf(work, []);
  for (const entry of entries) {
    try {
      taskOf(work, [entry]);
    } catch (error) {
      blocked.set(entry, faultsOf(error));
    }
  }
  return {
    task: taskOf(
      work,
      entries.filter((entry) => !blocked.has(entry)),
    ),
    blocked,
  };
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
  for await (let outcome of checkProperties(task, settings, environment)) {
    const alone = { ...task, properties: [outcome.entry] };
    let noStrategy: string | undefined;
    // A property that has no strategy still has an answer.
    if (outcome.kind === 'refusal' && settings.strategy) {
      noStrategy = outcome.diagnostics.at(-1)?.message;
      outcome = await checkOne(alone, { ...settings, strategy: false }, environment);
    }
    // What happens within a span of continuous time has no fraction for its value.
    if (outcome.kind === 'answer' && solvingOf(outcome.analysis) !== 'over time') {
      outcome = { ...outcome, result: await withFraction(outcome.result, alone, settings, job.signal) };
    }
    await follower.conclude(outcome, noStrategy);
  }
}
