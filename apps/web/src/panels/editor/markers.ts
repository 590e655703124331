import type { Fault } from '../../compute/check/answer.ts';
import { useOutline } from '../../stores/outline-store.ts';
import { useRun } from '../../stores/run-store.ts';
import { useWork } from '../../stores/work-store.ts';
import { sameQuestion } from '../../work/work.ts';
import { partAt, PARTS, rangeOf, uriOf } from './documents.ts';
import { monaco } from './monaco.ts';

/** Those of the parser, and those that only a run finds, for as long as that run is not stale. */
function presentFaults(): Fault[] {
  const { work } = useWork.getState();
  const { attempt, run } = useRun.getState();
  const refusals = run?.replies.flatMap((reply) => (reply && 'faults' in reply ? reply.faults : [])) ?? [];
  const faults = [
    ...(useOutline.getState().outline?.diagnostics ?? []),
    ...(attempt?.end && sameQuestion(attempt.work, work) ? attempt.end.faults : []),
    ...(run && sameQuestion(run.work, work) ? [...refusals, ...run.warnings] : []),
  ];
  return [...new Map(faults.map((fault) => [JSON.stringify([fault.at, fault.message]), fault])).values()];
}

export function showMarkers(): void {
  const faults = presentFaults();
  for (const part of PARTS) {
    const text = monaco.editor.getModel(uriOf(part));
    const markers = faults.flatMap(({ severity, message, at }) => {
      const level = severity === 'error' ? monaco.MarkerSeverity.Error : monaco.MarkerSeverity.Warning;
      return at && partAt(at) === part ? [{ ...rangeOf(at), message, severity: level }] : [];
    });
    if (text) monaco.editor.setModelMarkers(text, 'pincer', markers);
  }
}

export function registerMarkers(): void {
  useOutline.subscribe(showMarkers);
  useRun.subscribe(({ attempt }, before) => attempt !== before.attempt && showMarkers());
}
