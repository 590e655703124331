import type { LabRuns } from '../../compute/lab/lab-runs.ts';

const NAMES = ['III', 'SR-III'];
/** In gaps between floats. The float at or below the true value is at 0. */
const [FROM, TO] = [-3.3, 4.3];

/** A far end stays at the edge. Positions are shares of the width, so that the text keeps its size. */
function xOf(position: number): string {
  return `${(100 * (Math.min(Math.max(position, FROM), TO) - FROM)) / (TO - FROM)}%`;
}

function NumberLine({ line }: { line: LabRuns['lines'][number] }) {
  const { precision, gap, floats, truth, intervals, isReplayed } = line;
  const verdicts = intervals.map(({ holdsTruth }) => (holdsTruth ? '✓ holds it' : '✗ misses it'));
  const truthLine = <line className="truth" x1={xOf(truth)} x2={xOf(truth)} y2="100%" />;
  return (
    <figure>
      <figcaption>
        <strong>{precision}</strong>{' '}
        <span className="muted small">
          floats {gap} apart above ½{isReplayed && ' (replayed)'}
        </span>
      </figcaption>
      <div
        role="img"
        aria-label={`${precision}: ${NAMES.map((name, index) => `${name} ${verdicts[index]}`).join(', ')}`}
      >
        <svg className="floats">
          <line x2="100%" y1="78%" y2="78%" />
          {floats.map(({ at, name }) => (
            <g key={at}>
              <line x1={xOf(at)} x2={xOf(at)} y1="58%" y2="98%" />
              <text x={xOf(at)} dx="-3" y="26%" textAnchor="end">
                {name}
              </text>
            </g>
          ))}
          {truthLine}
          <text className="truth" x={xOf(truth)} dx="5" y="26%" textAnchor="start">
            true value
          </text>
        </svg>
        {intervals.map(({ from, to, holdsTruth }, index) => (
          <div key={index} className={holdsTruth ? 'holds' : 'misses'}>
            <span>{NAMES[index]}</span>
            <svg>
              {truthLine}
              <g>
                <line x1={xOf(from)} x2={xOf(to)} y1="50%" y2="50%" />
                {[from, to].map((end, side) => (
                  <line key={side} x1={xOf(end)} x2={xOf(end)} y1="15%" y2="85%" />
                ))}
              </g>
            </svg>
            <span>{verdicts[index]}</span>
          </div>
        ))}
      </div>
    </figure>
  );
}

export function NumberLines({ lines }: Pick<LabRuns, 'lines'>) {
  return (
    <section className="panel number-lines" aria-label="Number lines">
      <h2>The floats around the true value</h2>
      {lines.map((line) => (
        <NumberLine key={line.precision} line={line} />
      ))}
      {lines.some(({ isReplayed }) => isReplayed) && (
        <p className="muted small">Replayed: imitated bit for bit, in fractions.</p>
      )}
    </section>
  );
}
