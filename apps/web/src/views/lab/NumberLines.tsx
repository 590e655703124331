import type { LabRuns } from '../../compute/lab/lab-runs.ts';

const NAMES = ['III', 'SR-III'];
const [LEFT, UNIT, WIDTH] = [76, 66, 680];
const LINE = 44;

/** The float at or below the true value is the fourth from the left. A far end stays at the edge. */
function xOf(position: number): number {
  return LEFT + UNIT * (Math.min(Math.max(position, -3.3), 4.3) + 3.3) - 12;
}

function NumberLine({ line }: { line: LabRuns['lines'][number] }) {
  const { precision, gap, floats, truth, intervals, isReplayed } = line;
  const verdicts = intervals.map(({ holdsTruth }) => (holdsTruth ? '✓ holds it' : '✗ misses it'));
  return (
    <figure>
      <figcaption>
        <strong>{precision}</strong>{' '}
        <span className="muted small">
          floats {gap} apart above ½{isReplayed && ' (replayed)'}
        </span>
      </figcaption>
      <svg
        viewBox={`0 0 ${WIDTH} 92`}
        role="img"
        aria-label={`${precision}: ${NAMES.map((name, index) => `${name} ${verdicts[index]}`).join(', ')}`}
      >
        <path d={`M${xOf(-4)},${LINE - 14} H${xOf(5)}`} />
        {floats.map(({ at, name }) => (
          <g key={at}>
            <path d={`M${xOf(at)},${LINE - 21} v14`} />
            <text x={xOf(at) - 5} y={12} textAnchor="end">
              {name}
            </text>
          </g>
        ))}
        <path className="truth" d={`M${xOf(truth)},4 V90`} />
        <text className="truth" x={xOf(truth) + 6} y={12} textAnchor="start">
          true value
        </text>
        {intervals.map(({ from, to, holdsTruth }, index) => {
          const y = LINE + 10 + 24 * index;
          return (
            <g key={index} className={holdsTruth ? 'holds' : 'misses'}>
              <text x={0} y={y} textAnchor="start">
                {NAMES[index]}
              </text>
              <path d={`M${xOf(from)},${y - 7} v14 m0,-7 H${xOf(to)} m0,-7 v14`} />
              <text x={WIDTH} y={y} textAnchor="end">
                {verdicts[index]}
              </text>
            </g>
          );
        })}
      </svg>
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
        <p className="muted small">
          Replayed: no engine here has the format, so fractions imitate it bit for bit.
        </p>
      )}
    </section>
  );
}
