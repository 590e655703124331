import type { Fault, Reply } from '../../compute/check/answer.ts';
import type { PropertyText } from '../../compute/check/run-event.ts';
import { useOutline } from '../../stores/outline-store.ts';
import { isRunning, useRun, type Run } from '../../stores/run-store.ts';

/** A property, with what the latest run says of that very text. */
export interface Row extends PropertyText {
  readonly reply?: Reply;
  readonly activity?: Run['activity'];
  /** Without a reply. */
  readonly standing: 'running' | 'waiting' | 'not checked';
  /** Its index in the run, whose properties may since have moved. */
  readonly inRun: number;
}

/** The properties as they are typed, or those of the run while the text has errors. */
export function useRows(): Row[] {
  const typed = useOutline(({ outline }) => (outline?.isFaulty ? undefined : outline?.properties));
  const run = useRun((state) => state.run);
  const isUnderWay = useRun((state) => isRunning(state) && state.attempt?.hasStarted);
  return (typed ?? run?.properties ?? []).map((property, index) => {
    const isSame = (other?: PropertyText): boolean =>
      other?.text === property.text && other.name === property.name;
    const inRun = !run ? -1 : isSame(run.properties.at(index)) ? index : run.properties.findIndex(isSame);
    if (!run || inRun < 0) return { ...property, standing: 'not checked', inRun };
    const activity = run.activity?.property === inRun ? run.activity : undefined;
    const isDue = isUnderWay && (run.only ?? inRun) === inRun;
    return {
      ...property,
      reply: run.replies.at(inRun),
      activity: isDue || activity?.bounds ? activity : undefined,
      standing: !isDue ? 'not checked' : activity ? 'running' : 'waiting',
      inRun,
    };
  });
}

export function faultsIn(reply?: Reply): readonly Fault[] {
  return reply && 'faults' in reply ? reply.faults : [];
}
