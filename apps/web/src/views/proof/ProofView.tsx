import './proof.css';
import type { Proof } from '../../compute/proof/calls.ts';
import type { Inequality } from '../../compute/proof/inequalities.ts';
import { counted } from '../../text/format.ts';
import { FurtherRun } from '../../widgets/FurtherRun.tsx';
import { StatePicker } from '../../widgets/StatePicker.tsx';
import { askProof, downloadCertificate, useInequalities } from './use-proof.ts';

export default function ProofView() {
  return (
    <FurtherRun<Proof> noun="certificate" ask={askProof}>
      {(proof) => <Verified proof={proof} />}
    </FurtherRun>
  );
}

function Verified({ proof }: { proof: Proof }) {
  const { interval, verdict, contradicts, isNegated, states, branches } = proof;
  const inequalities = useInequalities();
  return (
    <>
      <div className="toolbar">
        <p role="status">
          <strong className="guaranteed">✓ Verified in exact arithmetic.</strong>{' '}
          {verdict && verdict !== 'unknown' ? `The property is ${verdict}. The` : 'The'} value{' '}
          {interval.startsWith('[') ? 'lies in' : 'is'}{' '}
          <span className="mono" data-testid="proven">
            {interval}
          </span>
        </p>
        {contradicts && <span className="badge caution">⚠ So the check’s verdict is wrong</span>}
      </div>
      <div className="toolbar">
        <StatePicker />
      </div>
      <div className="scroll proof" role="group" aria-label="Inequalities" tabIndex={0}>
        {isNegated && (
          <p className="muted">These are the values of the opposite event. The property is 1 less that.</p>
        )}
        {typeof inequalities === 'string' ? (
          <p>{inequalities}</p>
        ) : (
          inequalities?.map((inequality) => <Choices key={inequality.side} inequality={inequality} />)
        )}
        <p className="small muted">
          A value that one step does not move outwards is a bound. Ranks fall towards where a path ends, so a
          loop cannot vouch for itself.
        </p>
      </div>
      <div className="toolbar foot small">
        <span className="muted">
          {counted(states, 'state')} and {counted(branches, 'branch', 'branches')} were checked against the
          model’s text.
        </span>
        <button className="quiet push" onClick={() => void downloadCertificate()}>
          Download the certificate
        </button>
      </div>
    </>
  );
}

function Choices({ inequality: { side, value, rank, needs, choices, isCut } }: { inequality: Inequality }) {
  return (
    <table className="data">
      <caption>
        {side === 'lower' ? 'Lower' : 'Upper'} value <span className="mono">x = {value}</span>
        {rank && `, rank ${rank}`}: {needs ? `${needs} choice` : 'one step'} must give{' '}
        {side === 'lower' ? 'Q ≥ x' : 'Q ≤ x'}
      </caption>
      <thead>
        <tr>
          {needs && <th>Choice</th>}
          <th>Q</th>
          <th>Q − x</th>
          {rank && <th>Next rank</th>}
        </tr>
      </thead>
      <tbody>
        {choices.map(({ name, sum, margin, holds, leastRank }) => (
          <tr key={name} data-holds={holds}>
            {needs && <th scope="row">{name}</th>}
            <td className="mono sum">{sum}</td>
            <td className="mono margin">
              {margin} {holds ? '✓' : '✗'}
            </td>
            {rank && <td>{leastRank}</td>}
          </tr>
        ))}
        {isCut && (
          <tr>
            <td colSpan={4}>Only the first choices are listed.</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}
