import { isSound } from '@pincer/solver';
import type { LabRuns, VariantRun } from '../../compute/lab/lab-runs.ts';
import { intervalText } from '../../text/format.ts';
import { ENGINE_NAMES, formatName, methodName } from '../../text/naming.ts';
import { GRADE_SIGNS } from './grades.ts';

/** An unsafe variant that is right does not get the look of a guarantee. */
function isLucky(run: VariantRun): boolean {
  return 'grade' in run && run.grade === 'right' && !run.result.sound;
}

function Cell({ run }: { run: VariantRun }) {
  if ('unavailable' in run) return <td className="muted">not run *</td>;
  const { grade, result } = run;
  return (
    <td className={`grade ${isLucky(run) ? 'lucky' : grade}`} title={intervalText(result, result.sound)}>
      {isLucky(run) ? '⚠' : GRADE_SIGNS[grade]} {result.verdict}
      {grade === 'wrong' && <strong>: wrong</strong>}
    </td>
  );
}

export function VariantTable({ runs, engine }: Pick<LabRuns, 'runs' | 'engine'>) {
  const methods = [...new Set(runs.map(({ variant }) => variant.method))];
  const formats = [...new Set(runs.map(({ variant }) => formatName(variant)))];
  const reasons = new Set(runs.flatMap((run) => ('unavailable' in run ? [run.unavailable] : [])));
  return (
    <section className="panel variants" aria-label="Variants">
      <h2>
        What the 28 variants answer <span className="muted small">({ENGINE_NAMES[engine]})</span>
      </h2>
      <table className="data">
        <thead>
          <tr>
            <th>Format</th>
            {methods.map((method) => (
              <th key={method}>
                {methodName(method)} <span className="small">{isSound({ method }) ? 'safe' : 'unsafe'}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {formats.map((format) => (
            <tr key={format}>
              <th scope="row">{format}</th>
              {runs
                .filter(({ variant }) => formatName(variant) === format)
                .map((run) => (
                  <Cell key={run.variant.method} run={run} />
                ))}
            </tr>
          ))}
        </tbody>
      </table>
      {runs.some(isLucky) && <p className="muted small">⚠ Right this time, but not guaranteed.</p>}
      {[...reasons].map((reason) => (
        <p key={reason} className="muted small">
          * {reason}.
        </p>
      ))}
    </section>
  );
}
