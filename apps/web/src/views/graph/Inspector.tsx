import { useCallback } from 'react';
import type { StateDetails } from '../../compute/states/state-details.ts';
import { useSweep } from '../../stores/sweep-store.ts';
import { useSelectedState, type Ask } from '../../stores/use-selected-state.ts';
import { markInEditor, useView } from '../../stores/view-store.ts';

/** The selected state in full: all its digits, and its choices as a list to walk along. */
export function Inspector() {
  const sweep = useSweep((it) => it.sweep);
  const ask = useCallback<Ask<StateDetails>>(
    (api, property, state) => api.state(property, state, sweep),
    [sweep],
  );
  const details = useSelectedState(ask).value;
  if (!details) return <div className="inspector" />;
  return (
    <div className="scroll inspector small" role="group" aria-label="Selected state" tabIndex={0}>
      <h3 className="mono">{details.name}</h3>
      <p className="mono">{details.bounds}</p>
      {details.exitRate && (
        <p>
          Exit rate <span className="mono">{details.exitRate}</span>
        </p>
      )}
      {details.isImmediate && <p>Immediate: no time passes here.</p>}
      <ul>
        {details.choices.map(({ name, commands, isInStrategy, branches }, index) => (
          <li key={index}>
            <button className="quiet" title="Show its command" onClick={() => markInEditor(commands)}>
              <strong>● {name}</strong> {isInStrategy && '★ strategy'}
            </button>
            <ul>
              {branches.map(({ weight, name: target, state }, branch) => (
                <li key={branch} className="mono">
                  {details.exitRate && 'rate '}
                  {weight} →
                  <button className="quiet" onClick={() => useView.setState({ state })}>
                    {target}
                  </button>
                </li>
              ))}
            </ul>
          </li>
        ))}
      </ul>
      {details.isUnexplored && <p className="muted">This state was not explored.</p>}
      {details.isCut && <p className="muted">Only the first choices and branches are listed.</p>}
      <p className="credit muted">
        Arrows are routed by Graphviz.{' '}
        <a href="licences.txt" target="_blank">
          Licences
        </a>
      </p>
    </div>
  );
}
