import './lab.css';
import { isGamma, MOST_N } from '../../compute/lab/parameters.ts';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { ValidatedField } from '../../controls/ValidatedField.tsx';
import { Chain } from './Chain.tsx';
import { NumberLines } from './NumberLines.tsx';
import { useLab } from './use-lab.ts';
import { VariantTable } from './VariantTable.tsx';
import { VerdictMaps } from './VerdictMaps.tsx';

export default function Lab() {
  const { at, setAt, runs, maps, error, decision, decide } = useLab();
  const excess = runs.isCurrent ? runs.value?.excess : undefined;
  const running = (
    <div className="panel">
      <Placeholder>{error ?? 'Running…'}</Placeholder>
    </div>
  );
  return (
    <div className="lab scroll" aria-busy={!runs.isCurrent}>
      <section className="panel" aria-label="The chain">
        <h2>
          Is s<sub>+</sub> reached with probability at most ½?
        </h2>
        <div className="toolbar">
          <ValidatedField
            label="n"
            value={String(at.n)}
            isValid={(text) => /^\d+$/.test(text) && Number(text) <= MOST_N}
            onChange={(text) => setAt({ ...at, n: Number(text) })}
            rule={`0 to ${MOST_N}`}
          />
          <ValidatedField
            label="γ"
            value={at.gamma}
            isValid={isGamma}
            onChange={(gamma) => setAt({ ...at, gamma })}
            rule="between 0 and 0.5"
          />
        </div>
        <Chain n={at.n} />
        <p data-testid="true-value">
          The true value is ½ + γ<sup>n+2</sup>
          {excess && (
            <strong> {excess.startsWith('≈') ? `≈ ½ + ${excess.slice(1)}` : `= ½ + ${excess}`}</strong>
          )}
          , so the right answer is <strong>false</strong>.
        </p>
        <div className="row">
          <button className="primary" onClick={decide}>
            Decide exactly
          </button>
          <span role="status">
            {decision && (
              <>
                <strong>{decision.result.verdict}</strong>: computed in fractions, the value exceeds ½ by{' '}
                <span className="mono">{decision.excess}</span>
              </>
            )}
          </span>
        </div>
      </section>
      {runs.value ? <VariantTable {...runs.value} /> : running}
      {runs.value ? <NumberLines lines={runs.value.lines} /> : running}
      {maps ? <VerdictMaps maps={maps} at={at} onPick={setAt} /> : running}
    </div>
  );
}
