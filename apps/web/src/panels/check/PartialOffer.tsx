import type { Fault } from '../../compute/check/answer.ts';
import { check, useRun } from '../../stores/run-store.ts';

/** Shown if the faults say that a large model has met a limit. */
export function PartialOffer({ faults, only }: { faults: readonly Fault[]; only?: number }) {
  const mayHelp = useRun(({ run }) => run?.isLarge && !run.isPartial);
  if (!mayHelp || !faults.some(({ code }) => code === 'limit')) return null;
  return (
    <p className="offer small">
      <button className="primary" onClick={() => void check({ only, isPartial: true })}>
        Get bounds from the explored part
      </button>
      The other states count as unknown, so the interval may be wide, but it holds.
    </p>
  );
}
