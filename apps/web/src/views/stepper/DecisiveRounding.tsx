import type { SweepStep } from '../../compute/stepper/step.ts';

const OPERATIONS = { weight: 'weight', product: 'product', sum: 'sum', stored: 'result' };

/** Says which rounding decides, in a sweep where one does: for both bounds, as either is half of the answer. */
export function DecisiveRounding({ updates, threshold }: Pick<SweepStep, 'updates' | 'threshold'>) {
  if (!updates.some(({ decisive }) => decisive?.consequence)) return null;
  const consequences = {
    threshold: ` Unrounded, the bound would compare otherwise with ${threshold}.`,
    stall: ' Unrounded, the bound would tighten, but it stays where it was.',
  };
  return (
    <div className="deciding" role="note" aria-label="The rounding that decides">
      <strong>◆ The rounding that decides</strong>
      {updates.map(
        ({ side, decisive }) =>
          decisive && (
            <p key={side}>
              {side === 'lower' ? 'Lower' : 'Upper'} bound: the {OPERATIONS[decisive.operation]}{' '}
              <code>{decisive.exact}</code> is rounded {decisive.moved?.direction} to{' '}
              <code>{decisive.rounded}</code>.{decisive.consequence && consequences[decisive.consequence]}
            </p>
          ),
      )}
    </div>
  );
}
