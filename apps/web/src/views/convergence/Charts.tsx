import { decadesOver, decadeText } from '../../charts/log-scale.ts';
import type { Stroke } from '../../charts/style.ts';
import type { Milestone, Series } from '../../compute/check/series.ts';
import type { WorkSettings } from '../../work/work.ts';
import { Figure } from './Figure.tsx';
import {
  boundLabels,
  flagsOf,
  lastTreadOf,
  levelLabel,
  stairsOf,
  type Frame,
  type Label,
  type Stairs,
} from './geometry.ts';
import { boundsPlotOf, widthPlotOf, type Level, type Sweeps, type Vertex } from './plot.ts';

interface Props {
  /** The run itself comes first. */
  readonly series: readonly Series[];
  readonly strokes: readonly Stroke[];
  readonly milestones: readonly Milestone[];
}

/** A line that ends before the others gets no more than its last sweep's tread. */
function stairsIn(frame: Frame, sweeps: Sweeps, vertices: readonly Vertex[]): Stairs {
  const last = vertices.at(-1)?.sweep ?? 0;
  const fillsView = last >= sweeps[1] || last === 0;
  return stairsOf(vertices, fillsView ? sweeps[1] + lastTreadOf(sweeps) : last + 1, frame);
}

function Line({ stairs: { known, unknown }, stroke }: { stairs: Stairs; stroke: Stroke }) {
  return (
    <>
      <path className="stairs" d={known} {...stroke} />
      {unknown && <path className="unsampled" d={unknown} stroke={stroke.stroke} />}
    </>
  );
}

function Name({ label: { text, x, y }, className }: { label: Label; className?: string }) {
  return (
    <text className={className} x={x} y={y} dy="0.35em">
      {text}
    </text>
  );
}

function LevelLine({ level, label, frame }: { level: Level; label: Label; frame: Frame }) {
  return (
    <>
      <path className="level" d={`M${frame.left},${frame.y(level.at)} H${frame.right}`} />
      <Name label={label} />
    </>
  );
}

function Flags({
  milestones,
  frame,
  hasNames,
}: Pick<Props, 'milestones'> & { frame: Frame; hasNames: boolean }) {
  return flagsOf(milestones, frame).map(({ x, isMinor, label }) => (
    <g key={x} className={isMinor ? 'flag minor' : 'flag'}>
      <path d={`M${x},${frame.top - 3} V${frame.bottom}`} />
      {hasNames && label && (
        <text x={label.x} y={frame.top - 7} textAnchor="middle">
          {label.text}
        </text>
      )}
    </g>
  ));
}

/** Where an estimate has stopped, which the bounds may be hiding. */
function Stop({ at: { sweep, at }, frame, stroke }: { at: Vertex; frame: Frame; stroke: Stroke }) {
  const [x, y] = [frame.x(sweep), frame.y(at)];
  if (x < frame.left || y < frame.top || y > frame.bottom) return null;
  const isLeft = x < (frame.left + frame.right) / 2;
  return (
    <>
      <circle cx={x} cy={y} r={6} fill={stroke.stroke} />
      <text
        x={x + (isLeft ? 10 : -10)}
        y={y}
        dy="0.35em"
        textAnchor={isLeft ? 'start' : 'end'}
        style={{ fill: stroke.stroke }}
      >
        value iteration stops here
      </text>
    </>
  );
}

interface BoundsProps extends Props {
  readonly threshold?: string;
  readonly exact?: string;
  readonly zoom: number;
}

export function BoundsChart(props: BoundsProps) {
  const { series, strokes, milestones, threshold, exact, zoom } = props;
  const { axis, sweeps, bands, levels } = boundsPlotOf(series, { threshold, 'exact value': exact }, zoom);
  const offset = axis.origin === undefined ? '' : ` minus ${axis.origin}`;
  const floats = axis.ticksAreFloats ? ', with a line at each float' : '';
  const draw = (frame: Frame) => {
    const drawn = bands.map(({ lower, upper }) => ({
      lower: stairsIn(frame, sweeps, lower),
      upper: stairsIn(frame, sweeps, upper),
    }));
    const lines = drawn.map(({ lower, upper }, index) => (
      <g key={index}>
        <polygon
          className="band"
          points={[...upper.corners, ...lower.corners.toReversed()].join(' ')}
          fill={strokes[index].stroke}
          fillOpacity={index === 0 ? 0.18 : 0.08}
        />
        <Line stairs={lower} stroke={strokes[index]} />
        {!series[index].isEstimate && <Line stairs={upper} stroke={strokes[index]} />}
      </g>
    ));
    const names = levels.map((level) =>
      levelLabel(
        level,
        levels.some(({ at }) => at > level.at) ? 'below' : 'above',
        frame,
        frame.x(sweeps[1]),
      ),
    );
    const isNamed = drawn.length > 0 && drawn[0].lower.corners.length > 0 && !series[0].isEstimate;
    const notes = (
      <>
        <Flags milestones={milestones} frame={frame} hasNames />
        {levels.map((level, index) => (
          <LevelLine key={index} level={level} label={names[index]} frame={frame} />
        ))}
        {isNamed &&
          boundLabels(drawn[0], names, frame).map((label) => (
            <Name key={label.text} className="bound-name" label={label} />
          ))}
        {series.map(({ isEstimate, ending }, index) => {
          const last = bands[index].lower.at(-1);
          return (
            isEstimate &&
            ending &&
            last && <Stop key={index} at={last} frame={frame} stroke={strokes[index]} />
          );
        })}
      </>
    );
    return { lines, notes };
  };
  return (
    <Figure
      {...{ sweeps, series, milestones, draw }}
      caption={`Bounds${offset}${floats}`}
      domain={[-0.02, 1.02]}
      ticks={axis.ticks}
    />
  );
}

export function WidthChart(props: Props & { width?: WorkSettings }) {
  const { series, strokes, milestones, width } = props;
  const { sweeps, lines, goal } = widthPlotOf(series, width);
  const positions = [...lines.flat(), ...(goal ? [goal] : [])].map(({ at }) => at).filter(Number.isFinite);
  const decades = decadesOver(positions);
  const draw = (frame: Frame) => ({
    lines: lines.map((line, index) => (
      <Line key={index} stairs={stairsIn(frame, sweeps, line)} stroke={strokes[index]} />
    )),
    notes: (
      <>
        <Flags milestones={milestones} frame={frame} hasNames={false} />
        {goal && <LevelLine level={goal} label={levelLabel(goal, 'below', frame)} frame={frame} />}
      </>
    ),
  });
  return (
    <Figure
      {...{ sweeps, series, milestones, draw }}
      caption="Width, on a log scale"
      domain={[decades[0], decades[decades.length - 1]]}
      ticks={decades.map((at) => ({ at, label: decadeText(at) }))}
    />
  );
}
