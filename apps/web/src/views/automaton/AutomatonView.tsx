import './automaton.css';
import { useCallback, useState } from 'react';
import { pageMeasure } from '../../charts/measure.ts';
import { Painted } from '../../charts/Painted.tsx';
import type { Construction } from '../../compute/automaton/automaton.ts';
import type { Chart } from '../../compute/automaton/charts.ts';
import type { Advice } from '../../compute/check/answer.ts';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { Select } from '../../controls/Select.tsx';
import type { AskFurther } from '../../stores/use-further-run.ts';
import { useQuery } from '../../stores/use-query.ts';
import { FurtherRun } from '../../widgets/FurtherRun.tsx';
import { layoutWorker } from '../../workers/workers.ts';
import { paint, skeletonOf } from './painting.ts';

type Part = 'automaton' | 'product';

const PARTS = [
  { value: 'automaton', text: 'The automaton' },
  { value: 'product', text: 'Its product with the model' },
] as const;
/** A drawing shrinks to its frame by no more than this, and then scrolls. */
const SCALE = { least: 0.82, most: 1.4 };

const measure = pageMeasure();
const askConstruction: AskFurther<Construction | Advice> = (api, request, companion) =>
  api.construction(request, companion);

export default function AutomatonView() {
  const [part, setPart] = useState<Part>('automaton');
  return (
    <FurtherRun<Construction> noun="automaton" ask={askConstruction}>
      {(construction) => {
        const chart = construction[part];
        return (
          <>
            <div className="toolbar">
              <Select
                label="Show"
                options={PARTS}
                selected={PARTS.findIndex(({ value }) => value === part)}
                onChange={setPart}
              />
            </div>
            <div className="construction">
              {typeof chart === 'string' ? (
                <Placeholder>{chart} That is too many to draw.</Placeholder>
              ) : (
                <Drawing chart={chart} name={part} />
              )}
              <dl
                className="facts small scroll"
                aria-label="What each state asks of the rest of a path"
                tabIndex={0}
              >
                {construction.states.flatMap(({ name, asks }) => [
                  <dt key={name}>{name}</dt>,
                  <dd key={`${name} asks`} className="mono">
                    {asks}
                  </dd>,
                ])}
              </dl>
            </div>
            <p className="toolbar foot small muted">{captionOf(construction, part)}</p>
          </>
        );
      }}
    </FurtherRun>
  );
}

function captionOf({ isNegated, isOfPaths, automaton }: Construction, part: Part): string {
  const accepted = isNegated ? 'break' : 'satisfy';
  if (part === 'automaton') {
    const hasJumps = typeof automaton === 'object' && automaton.edges.some(({ isJump }) => isJump);
    const jumps = hasJumps ? ' A dashed ε is a guess, and reads nothing.' : '';
    return `It accepts the paths that ${accepted} the formula, by visiting a double circle again and again. A letter without an arrow is rejected.${jumps}`;
  }
  return isOfPaths
    ? `Green are the cycles with an accepting state. The paths that ${accepted} the formula end up there.`
    : `Green are the accepting end components. Reaching one is how to ${accepted} the formula.`;
}

function Drawing({ chart, name }: { chart: Chart; name: Part }) {
  const { value, error, isCurrent } = useQuery(
    useCallback(
      async (signal: AbortSignal) => {
        const skeleton = skeletonOf(chart, measure, 'right');
        const [layout] = await layoutWorker.job(signal, (api) => api.layOut([skeleton]));
        return paint(chart, skeleton, layout);
      },
      [chart],
    ),
  );
  if (!value || !isCurrent)
    return <Placeholder>{error ? `It cannot be drawn: ${error}` : 'Drawing…'}</Placeholder>;
  const { left, top, width, height, shapes, texts } = value;
  const [least, most] = [SCALE.least, SCALE.most].map((scale) => ({
    width: scale * width,
    height: scale * height,
  }));
  return (
    <div className="scroll blackboard" role="group" aria-label={`The ${name}`} tabIndex={0}>
      <svg
        viewBox={`${left} ${top} ${width} ${height}`}
        style={{
          minWidth: least.width,
          minHeight: least.height,
          maxWidth: most.width,
          maxHeight: most.height,
        }}
      >
        <Painted shapes={shapes} texts={texts} />
      </svg>
    </div>
  );
}
