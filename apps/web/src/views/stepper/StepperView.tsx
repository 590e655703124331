import './stepper.css';
import type { Variant } from '@pincer/solver';
import { useState } from 'react';
import { counted } from '../../common/format.ts';
import { TRACED_STATES } from '../../common/limits.ts';
import { hasFormats, isSoundWay, wayOf } from '../../common/naming.ts';
import type { Work } from '../../common/work.ts';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { useRun } from '../../stores/run-store.ts';
import { NoRun } from '../../widgets/NoRun.tsx';
import { StatePicker } from '../../widgets/StatePicker.tsx';
import { PAPER_METHODS, WayPicker } from '../../widgets/WayPicker.tsx';
import { UpdateTable } from './UpdateTable.tsx';
import { LAST_SWEEP, useStepper } from './use-stepper.ts';

const SAFE: Variant = { method: 'sr-iii', isa: 'default', precision: 'double' };

export default function StepperView() {
  const work = useRun(({ run }) => run?.work);
  const everyState = useRun(({ run }) => run?.everyState);
  if (!work) return <NoRun />;
  if (!everyState) {
    return (
      <Placeholder>
        The stepper takes models of up to {counted(TRACED_STATES, 'state')}. Try smaller constants.
      </Placeholder>
    );
  }
  return <Stepper key={JSON.stringify(wayOf(work.settings))} work={work} />;
}

/** It steps the variant of the run. The other methods have no update of the paper's form, so SR-III stands in. */
function Stepper({ work }: { work: Work }) {
  const [variant, setVariant] = useState(
    hasFormats(work.settings.method) ? (wayOf(work.settings) as Variant) : SAFE,
  );
  const stepper = useStepper(work, variant);
  const { step, error, sweep, isAtEnd } = stepper;
  const move = (label: string, to: number, isBlocked: boolean) => (
    <button aria-disabled={isBlocked} onClick={() => isBlocked || stepper.goTo(to)}>
      {label}
    </button>
  );
  return (
    <>
      <div className="toolbar">
        <div className="row">
          {move('Start', 0, sweep === 0)}
          {move('Back', sweep - 1, sweep === 0)}
          <button className="primary play" onClick={() => stepper.togglePlaying()}>
            {stepper.isPlaying ? 'Pause' : 'Play'}
          </button>
          {move('Step', sweep + 1, isAtEnd)}
          {move('End', LAST_SWEEP, isAtEnd)}
        </div>
        <span className="push" />
        <WayPicker
          label="Variant"
          way={variant}
          methods={PAPER_METHODS}
          onChange={(way) => setVariant(way as Variant)}
        />
      </div>
      {error !== undefined && <Placeholder>There is nothing to step through: {error}.</Placeholder>}
      {step && (
        <>
          <div className="toolbar sweep">
            <h3 role="status">
              Sweep {step.sweep.toLocaleString('en')}
              {step.ending && `, the last: ${step.ending}`}
            </h3>
            <StatePicker />
            {!isSoundWay(variant) && <span className="badge caution">⚠ Not guaranteed</span>}
          </div>
          <div className="scroll updates" role="group" aria-label="Bellman update" tabIndex={0}>
            <dl className="facts">
              {step.before && <dt>Before</dt>}
              {step.before && <dd className="mono">{step.before}</dd>}
              <dt>Now</dt>
              <dd className="mono" data-testid="after">
                {step.after}
              </dd>
            </dl>
            {step.remark && <p className="muted">{step.remark}</p>}
            {step.updates.map((update) => (
              <UpdateTable key={update.side} update={update} optimum={step.optimum} />
            ))}
          </div>
          <p className="toolbar foot small muted">
            The bounds come from the engine ({step.engine}). Each operation is replayed exactly, and ends on
            the same bits.
          </p>
        </>
      )}
    </>
  );
}
