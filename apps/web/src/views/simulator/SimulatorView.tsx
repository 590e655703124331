import './simulator.css';
import { useEffect, useRef, useState } from 'react';
import type { Move, Visit, Walk } from '../../compute/simulator/walk.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { Select } from '../../controls/Select.tsx';
import { markInEditor } from '../../stores/view-store.ts';
import { editSettings } from '../../stores/work-store.ts';
import { useWalk } from './use-walk.ts';

const RUN_MOVES = 50;

export default function SimulatorView() {
  const { walk, error, refusal, go, canUndo, undo } = useWalk();
  const [byStrategy, setByStrategy] = useState(false);
  if (!walk) return <Placeholder>{error ?? 'Loading…'}</Placeholder>;
  const { path, initialStates, isAbsorbed, isFull, isMdp, hasStrategy } = walk;
  const lacksStrategy = byStrategy && isMdp && !hasStrategy;
  const choosing = byStrategy && isMdp ? 'by strategy' : 'at random';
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
        {isMdp && (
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
        <PathTable visits={walk.visits} />
        <Choices walk={walk} take={(move) => go({ ...path, moves: [...path.moves, move] })} />
      </div>
      <p className={`toolbar foot small ${refusal ? 'error' : 'muted'}`} role="status">
        {refusal ??
          (lacksStrategy ? 'The selected property has no strategy yet: see its result.' : statusOf(walk))}
      </p>
    </>
  );
}

function statusOf({ visits, isAbsorbed, isFull }: Walk): string {
  const place = `Step ${visits.length - 1}: ${visits[visits.length - 1].state}.`;
  if (isFull) return `${place} A path can be no longer.`;
  return isAbsorbed ? `${place} The path can only stay here.` : place;
}

function PathTable({ visits }: { visits: readonly Visit[] }) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => void frame.current?.scrollTo({ top: frame.current.scrollHeight }), [visits.length]);
  return (
    <div ref={frame} className="scroll path" role="group" aria-label="Path" tabIndex={0}>
      <table className="data">
        <thead>
          <tr>
            <th>Step</th>
            <th>Choice</th>
            <th>Chance</th>
            <th>State</th>
          </tr>
        </thead>
        <tbody>
          {visits.map(({ state, labels, via }, step) => (
            <tr key={step}>
              <td>{step}</td>
              <td>{via?.choice}</td>
              <td className="mono">{via?.probability}</td>
              <td>
                <span className="mono">{state}</span>{' '}
                {labels.map((label) => (
                  <span key={label} className="badge">
                    {label}
                  </span>
                ))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Choices({ walk, take }: { walk: Walk; take: (move: Move) => void }) {
  return (
    <div className="scroll next" role="group" aria-label="Next step">
      <h3>Take a branch by hand</h3>
      {walk.choices.map(({ name, commands, isInStrategy, branches }, choice) => (
        <div key={choice} role="group" aria-label={name}>
          <button className="quiet" title="Show its command" onClick={() => markInEditor(commands)}>
            <strong>● {name}</strong> {isInStrategy && '★ strategy'}
          </button>
          {branches.map(({ probability, state }, branch) => (
            <button key={branch} className="branch mono" onClick={() => take({ choice, branch })}>
              {probability} → {state}
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}
