import './simulator.css';
import { useState } from 'react';
import type { Move, Walk } from '../../compute/simulator/walk.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { Select } from '../../controls/Select.tsx';
import { markInEditor } from '../../stores/view-store.ts';
import { editSettings } from '../../stores/work-store.ts';
import { assignmentsText, sampleText } from '../../text/format.ts';
import { PathTable } from './PathTable.tsx';
import { useWalk } from './use-walk.ts';

const RUN_MOVES = 50;
const FEW_VARIABLES = 4;

export default function SimulatorView() {
  const { walk, error, refusal, go, canUndo, undo } = useWalk();
  const [byStrategy, setByStrategy] = useState(false);
  const [hidesConstant, setHidesConstant] = useState(false);
  if (!walk) return <Placeholder>{error ?? 'Loading…'}</Placeholder>;
  const { path, initialStates, isAbsorbed, isFull, takesStrategy, hasStrategy } = walk;
  const lacksStrategy = byStrategy && takesStrategy && !hasStrategy;
  const choosing = byStrategy && takesStrategy ? 'by strategy' : 'at random';
  const hasMany = walk.variables.length > FEW_VARIABLES;
  const isStuck = isAbsorbed || isFull || lacksStrategy;
  return (
    <>
      <div className="toolbar">
        <div className="row">
          <button
            className="primary"
            aria-disabled={isStuck}
            onClick={() => isStuck || go(path, { moves: 1, choosing })}
          >
            Random step
          </button>
          <button aria-disabled={isStuck} onClick={() => isStuck || go(path, { moves: RUN_MOVES, choosing })}>
            {RUN_MOVES} steps
          </button>
          <button aria-disabled={!canUndo} onClick={undo}>
            Undo
          </button>
          <button onClick={() => go({ start: path.start, moves: [] })}>Restart</button>
        </div>
        {takesStrategy && (
          <Checkbox
            checked={byStrategy}
            onChange={(checked) => {
              setByStrategy(checked);
              if (checked && !hasStrategy) editSettings({ strategy: true });
            }}
          >
            Under the strategy ★
          </Checkbox>
        )}
        {hasMany && (
          <Checkbox checked={hidesConstant} onChange={setHidesConstant}>
            Only variables that changed
          </Checkbox>
        )}
        {initialStates.length > 1 && (
          <Select
            label="Start in"
            options={initialStates.map((text, value) => ({ value, text }))}
            selected={path.start}
            onChange={(start) => go({ start, moves: [] })}
          />
        )}
      </div>
      <div className="simulator">
        <PathTable walk={walk} hidesConstant={hasMany && hidesConstant} />
        <Choices walk={walk} take={(move) => go({ ...path, moves: [...path.moves, move] })} />
      </div>
      <p className={`toolbar foot small ${(refusal ?? walk.fault) ? 'error' : 'muted'}`} role="status">
        {refusal ??
          walk.fault ??
          (lacksStrategy ? 'The selected property has no strategy yet: see its result.' : statusOf(walk))}
      </p>
    </>
  );
}

function statusOf({ variables, visits, isAbsorbed, isFull, hasLeftStrategy }: Walk): string {
  const [before, now] = [visits.at(-2), visits[visits.length - 1]];
  const changed = variables.flatMap((name, index) =>
    now.values[index] === before?.values[index] ? [] : `${name}=${now.values[index]}`,
  );
  const when = now.clock ? `, at time ${sampleText(now.clock.time)}` : '';
  const place = `Step ${visits.length - 1}${when}: ${before ? changed.join(', ') || 'no change' : 'the start'}.`;
  if (isFull) return `${place} A path can be no longer.`;
  if (hasLeftStrategy && !isAbsorbed)
    return `${place} The strategy has no advice on a path that has left it.`;
  return isAbsorbed ? `${place} The path can only stay here.` : place;
}

function Choices({ walk, take }: { walk: Walk; take: (move: Move) => void }) {
  return (
    <div className="scroll next" role="group" aria-label="Next step">
      <h3>Take a branch</h3>
      {walk.visits[0].clock && !walk.isAbsorbed && (
        <p className="muted small">
          {walk.exitRate
            ? `The delay is drawn at random, with the exit rate ${walk.exitRate}.`
            : 'No time passes in this state.'}
        </p>
      )}
      {walk.choices.map(({ name, commands, isInStrategy, branches }, choice) => (
        <div key={choice} role="group" aria-label={name}>
          <button className="quiet" title="Show its command" onClick={() => markInEditor(commands)}>
            <strong>● {name}</strong> {isInStrategy && '★ strategy'}
          </button>
          {branches.map(({ probability, rate, changes }, branch) => (
            <button key={branch} className="branch mono" onClick={() => take({ choice, branch })}>
              <strong>{rate ? `rate ${rate}` : probability}</strong> →{' '}
              {assignmentsText(changes) || 'no change'}
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}
