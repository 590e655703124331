import type { VerdictMap } from '../../compute/lab/lab-runs.ts';
import { MAP_GAMMAS, MAP_NS, type ChainParameters } from '../../compute/lab/parameters.ts';
import { GRADE_SIGNS } from './grades.ts';

const ROUNDINGS = ['III', 'SR-III'];

interface Props {
  readonly maps: readonly VerdictMap[];
  readonly at: ChainParameters;
  /** A click on a cell is a short cut for typing its n and γ. */
  readonly onPick: (at: ChainParameters) => void;
}

export function VerdictMaps({ maps, at, onPick }: Props) {
  return (
    <section className="panel maps" aria-label="Map">
      <h2>
        Where each precision is right <span className="muted small">✓ right · ? unknown · ✗ wrong</span>
      </h2>
      <div>
        {ROUNDINGS.flatMap((rounding, index) =>
          maps.map(({ precision, grades, isReplayed }) => (
            <table key={`${rounding} ${precision}`}>
              <caption>
                <strong>{precision}</strong>, {rounding}
                {isReplayed && <span className="muted"> (replayed)</span>}
              </caption>
              <thead>
                <tr>
                  <th>γ \ n</th>
                  {MAP_NS.map((n) => (
                    <th key={n}>{n}</th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {MAP_GAMMAS.map((gamma, row) => (
                  <tr key={gamma}>
                    <th scope="row">{gamma}</th>
                    {MAP_NS.map((n, column) => {
                      const grade = grades[index][row][column];
                      return (
                        <td
                          key={n}
                          className={`grade ${grade === 'right' && index === 0 ? 'lucky' : grade}`}
                          aria-label={grade}
                          aria-current={n === at.n && gamma === at.gamma}
                          onClick={() => onPick({ n, gamma })}
                        >
                          {GRADE_SIGNS[grade]}
                        </td>
                      );
                    })}
                  </tr>
                ))}
              </tbody>
            </table>
          )),
        )}
      </div>
    </section>
  );
}
