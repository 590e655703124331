import type { SweepStep } from '../../compute/stepper/step.ts';

const OPERATIONS = { weight: 'weight', product: 'product', sum: 'sum', stored: 'result' };

/** Says which rounding decides, in a sweep where one does: for both bounds, as either is half of the answer. */
export function DecisiveRounding({ updates, threshold }: Pick<SweepStep, 'updates' | 'threshold'>) {
  if (!updates.some(({ decisive }) => decisive?.consequence)) return null;
  const consequences = {
    below: ` Without rounding it would lie below ${threshold}.`,
    at: ` Without rounding it would be ${threshold} exactly.`,
    above: ` Without rounding it would lie above ${threshold}.`,
    stall: ' Without rounding it would tighten, but it stays.',
  };
  return (
    <div className="deciding" role="note" aria-label="The rounding that decides">
      <strong>◆ The rounding that decides</strong>
      {updates.map(
        ({ side, decisive }) =>
          decisive && (
            <p key={side}>
              {side === 'lower' ? 'Lower' : 'Upper'} bound: the {OPERATIONS[decisive.operation]}{' '}
              <code>{decisive.exact}</code> is rounded {decisive.moved?.direction} by {decisive.moved?.by}, to{' '}
              <code>{decisive.rounded}</code>.{decisive.consequence && consequences[decisive.consequence]}
            </p>
          ),
      )}
    </div>
  );
}
