import './stepper.css';
import type { Variant } from '@pincer/solver';
import { useState } from 'react';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { useRun } from '../../stores/run-store.ts';
import { counted } from '../../text/format.ts';
import { hasFormats, isSoundWay, wayName, wayOf } from '../../text/naming.ts';
import { NoRun } from '../../widgets/NoRun.tsx';
import { StatePicker } from '../../widgets/StatePicker.tsx';
import { SweepControls } from '../../widgets/SweepSlider.tsx';
import { PAPER_METHODS, WayPicker } from '../../widgets/WayPicker.tsx';
import { TRACED_STATES } from '../../work/limits.ts';
import type { Work } from '../../work/work.ts';
import { DecisiveRounding } from './DecisiveRounding.tsx';
import { SweepTable } from './SweepTable.tsx';
import { UpdateTable } from './UpdateTable.tsx';
import { FIRST_SWEEP, useStepper } from './use-stepper.ts';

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
  const { value: step, error, isCurrent } = useStepper(work, variant);
  const isSound = isSoundWay(variant);
  const [ran, stepped] = [wayName(wayOf(work.settings)), wayName(variant)];
  return (
    <>
      <div className="toolbar">
        <StatePicker />
        <span className="push" />
        {!isSound && <span className="badge caution">⚠ Not guaranteed</span>}
        <WayPicker
          label="Variant"
          way={variant}
          methods={PAPER_METHODS}
          onChange={(way) => setVariant(way as Variant)}
        />
      </div>
      {!step && (
        <Placeholder>
          {error === undefined ? 'Sweeping…' : `There is nothing to step through: ${error}.`}
        </Placeholder>
      )}
      {step && (
        <>
          <div className="scroll updates" role="group" aria-label="Bellman update" tabIndex={0}>
            <SweepTable tableau={step.tableau} sweep={step.sweep} isSound={isSound} />
            <div className="row outcome">
              <h3 role="status">
                Sweep {step.sweep.toLocaleString('en')}
                {step.ending && `, the last: ${step.ending}`}
              </h3>
              {step.before === step.after
                ? 'stays at'
                : step.before && (
                    <>
                      <code data-testid="before">{step.before}</code> becomes
                    </>
                  )}
              <code data-testid="after">{step.after}</code>
            </div>
            <DecisiveRounding {...step} />
            {step.remark && <p className="muted">{step.remark}</p>}
            {step.updates.map((update) => (
              <UpdateTable key={update.side} update={update} optimum={step.optimum} />
            ))}
            <p className="small muted">
              The bounds come from the engine ({step.engine}). Each operation is replayed exactly, and ends on
              the same bits.
              {step.isEmbedded &&
                ' A rate counts as its share of the exit rate, and a reward for time as that of a mean stay.'}
            </p>
          </div>
          <div className="toolbar foot">
            <SweepControls stops={step.stops} resting={FIRST_SWEEP} isReady={isCurrent} hasEverySweep />
            {ran !== stepped && (
              <span className="small muted">The run was by {ran}, with sweeps of its own.</span>
            )}
          </div>
        </>
      )}
    </>
  );
}
