import { create } from 'zustand';
import type { Fault, Reply } from '../compute/check/answer.ts';
import type { RunEnd, RunEvent, RunRequest } from '../compute/check/run-event.ts';
import { sameModel, sameQuestion } from '../work/work.ts';
import { messageOf, WorkerStopped } from '../workers/handle.ts';
import { runWorker } from '../workers/workers.ts';
import { useCompanion } from './companion-store.ts';
import { offerFor } from './offer-store.ts';
import { useView } from './view-store.ts';
import { onOpening, useWork } from './work-store.ts';

const TICK_MILLISECONDS = 150;

type Start = Extract<RunEvent, { kind: 'start' }>;

/** The run whose results are shown. */
export interface Run extends RunRequest, Start {
  /** By the index of the property. */
  readonly replies: readonly (Reply | undefined)[];
  readonly warnings: readonly Fault[];
  /** It stays if the worker is terminated, as its bounds still hold. */
  readonly activity?: Extract<RunEvent, { kind: 'activity' }>;
}

/** The latest request. It replaces the shown run only once its model is found fit to check. */
export interface Attempt extends RunRequest {
  readonly companion?: string;
  readonly hasStarted?: boolean;
  readonly isCancelled: boolean;
  readonly end?: RunEnd;
}

interface RunState {
  readonly run?: Run;
  readonly attempt?: Attempt;
  /** Changes when the states are numbered anew, as the model is another. */
  readonly numbering: number;
  /** Changes when the worker holds another graph, strategy or final bounds. */
  readonly revision: number;
  /** Changes with the progress too, as often as a view is worth drawing. */
  readonly tick: number;
}

export const useRun = create<RunState>(() => ({ numbering: 0, revision: 0, tick: 0 }));

let job = new AbortController();

export function isRunning({ attempt }: RunState): boolean {
  return attempt !== undefined && !attempt.end;
}

/** Whether the shown run was for other texts, constants or settings than the present ones. */
export function useIsStale(): boolean {
  const checked = useRun(({ run }) => run?.work);
  return useWork(({ work }) => checked !== undefined && !sameQuestion(checked, work));
}

/** A run of one property keeps what the run before said of the others, if that was on the same question. */
function started(before: Run | undefined, request: RunRequest, start: Start): Run {
  const kept =
    request.only !== undefined && before && sameQuestion(before.work, request.work) ? before : undefined;
  const replies = start.properties.map((_, index) =>
    index === request.only ? undefined : kept?.replies[index],
  );
  return { ...request, ...start, replies, warnings: kept?.warnings ?? [] };
}

function advanced(run: Run | undefined, request: RunRequest, event: RunEvent): Run | undefined {
  if (event.kind === 'start') return started(run, request, event);
  if (!run || event.kind === 'subject') return run;
  if (event.kind === 'activity') return { ...run, activity: event };
  const warnings = new Map(
    [...run.warnings, ...event.warnings].map((fault) => [JSON.stringify(fault), fault]),
  );
  return {
    ...run,
    replies: run.replies.with(event.property, event.reply),
    warnings: [...warnings.values()],
    activity: undefined,
  };
}

/** States keep their numbers in a model that is explored whole, whatever is asked. */
function keepStateValid(before: Run | undefined, request: RunRequest, { everyState }: Start): void {
  const isAskedAlike = before?.only === request.only && before?.isPartial === request.isPartial;
  if (
    !before ||
    !(everyState
      ? sameModel(before.work, request.work)
      : isAskedAlike && sameQuestion(before.work, request.work))
  ) {
    useView.setState({ state: 0, marked: [] });
    useRun.setState(({ numbering }) => ({ numbering: numbering + 1 }));
  }
}

export async function check(options: Omit<RunRequest, 'work'> = {}): Promise<void> {
  job.abort();
  const mine = (job = new AbortController());
  const request = { ...options, work: useWork.getState().work };
  const companion = useCompanion.getState().url;
  const update = (change: Partial<Attempt>): void => {
    if (job === mine) useRun.setState(({ attempt }) => ({ attempt: attempt && { ...attempt, ...change } }));
  };
  useRun.setState({ attempt: { ...request, companion, isCancelled: false } });
  mine.signal.addEventListener('abort', () => update({ isCancelled: true }));

  // A run that has been superseded still reports, since the views draw whatever its worker holds.
  const { opening } = useWork.getState();
  let nextTick = 0;
  const report = (event: RunEvent): void => {
    if (useWork.getState().opening !== opening) return;
    const { run, revision, tick } = useRun.getState();
    if (event.kind === 'start') {
      keepStateValid(run, request, event);
      update({ hasStarted: true });
    }
    const isNews = event.kind !== 'activity';
    const isTick = isNews || performance.now() >= nextTick;
    if (isTick) nextTick = performance.now() + TICK_MILLISECONDS;
    useRun.setState({
      run: advanced(run, request, event),
      revision: revision + Number(isNews),
      tick: tick + Number(isTick),
    });
  };
  try {
    update({
      end: await runWorker.job(mine.signal, (api, relay) =>
        api.check(request, companion, relay(offerFor(mine)), relay(report)),
      ),
    });
  } catch (error) {
    const message = `Pincer itself failed, and your work is not at fault: ${messageOf(error)}`;
    const faults: Fault[] = error instanceof WorkerStopped ? [] : [{ severity: 'error', message }];
    update({ end: { isTooLarge: false, faults } });
  }
}

export function cancel(): void {
  job.abort();
}

onOpening(() => {
  job.abort();
  job = new AbortController();
  useRun.setState({ run: undefined, attempt: undefined });
});
