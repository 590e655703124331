import { descriptionOf, ratesText } from '../../compute/graph/sketch.ts';
import type { Values } from '../../compute/graph/values.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { useTheme } from '../../stores/theme.ts';
import { useView } from '../../stores/view-store.ts';
import { counted } from '../../text/format.ts';
import { changeOverlays } from './Controls.tsx';
import { scaleText } from './drawing/paint-axes.ts';
import { paletteOf, SHADES } from '../../charts/picture.ts';
import type { Scene } from './drawing/scene.ts';
import { boundsText, variablesText } from './drawing/wording.ts';
import { useGraph } from './graph-store.ts';
import type { CameraControls } from './use-camera.ts';

/** The switches of the marks, each with its name and the colour of its sample. */
const MARKS = {
  probability: [
    ['goal', 'Goal', 'panel'],
    ['prob0', 'Prob0', 'rule'],
    ['prob1', 'Prob1', SHADES],
  ],
  reward: [
    ['goal', 'Goal', 'panel'],
    ['prob1', 'Infinite', 'rule'],
  ],
} as const;
const DIGITS = 7;

/** How to read the scene. */
function captionOf({ figure, detail, hasMore, labels }: Scene): string {
  const { sketch, wording, kind, groups } = figure;
  const { states, totalStates, isThinned, strategy, hasChoices } = sketch;
  const isUnfolding = sketch.kind === 'unfolding';
  const names = variablesText(wording);
  const size = `${isUnfolding ? `${states.length} of ` : ''}${counted(totalStates, 'state')}`;
  const arrows =
    strategy === 'drawn'
      ? 'Arrows: the strategy’s likeliest moves'
      : hasChoices
        ? strategy === 'none' && 'Tick Strategy ★ for its arrows'
        : 'Arrows: the likeliest moves';
  const parts = [
    detail === 'brief' || detail === 'name' ? `${size} ${names}` : size,
    labels.length > 0 && ratesText(sketch),
    isUnfolding && 'Select one to unfold it',
    isThinned && (isUnfolding ? 'Not all fit unfolded' : kind !== 'grid' && 'Only the likeliest arrows'),
    strategy === 'with memory' && 'This strategy needs memory: see the simulator',
    kind === 'grid' && arrows,
    kind === 'overview' &&
      (groups?.length ? 'Flow runs to the right; outlines are components' : 'Flow runs to the right'),
    hasMore && 'Zoom in for more',
  ];
  return parts.filter(Boolean).join(' · ');
}

/** The state under the pointer in words, and otherwise the caption. */
export function Readout({ scene, values }: { scene: Scene; values?: Values }) {
  const hovered = useGraph((graph) => graph.hovered);
  const { sketch } = scene.figure;
  const node = hovered === undefined ? undefined : sketch.states.at(hovered);
  const text =
    node && hovered !== undefined
      ? descriptionOf(sketch, node, values && boundsText(values, hovered, DIGITS))
      : captionOf(scene);
  return <p className={node ? 'readout' : 'readout muted'}>{text}</p>;
}

/** The scale of the shades, the marks with their switches, and the zoom. */
export function Legend({ values, controls }: { values?: Values; controls: CameraControls }) {
  const overlays = useView((view) => view.overlays);
  const palette = paletteOf(useTheme());
  const shades = Array.from({ length: SHADES + 1 }, (_, shade) => palette(shade));
  const marks = MARKS[values?.isReward ? 'reward' : 'probability'].slice(
    0,
    values?.lacksClasses ? 1 : undefined,
  );
  const top = values?.isReward ? `${scaleText(values.top)}+` : '1';
  return (
    <div className="toolbar graph-legend">
      <span className="field" role="img" aria-label={`Shades for the values from 0 to ${top}`}>
        {values?.isSound === false && '≈ '}0
        <span className="ramp" style={{ background: `linear-gradient(to right, ${shades.join()})` }} />
        {top}
      </span>
      {marks.map(([tag, name, colour]) => (
        <Checkbox
          key={tag}
          checked={overlays[tag]}
          onChange={(checked) => changeOverlays({ [tag]: checked })}
        >
          {name}
          <span className={`sample ${tag}`} style={{ background: palette(colour) }} />
        </Checkbox>
      ))}
      <span className="field push">
        <button className="quiet" aria-label="Zoom out" onClick={() => controls.zoomBy(-1)}>
          −
        </button>
        <button className="quiet" aria-label="Zoom in" onClick={() => controls.zoomBy(1)}>
          +
        </button>
        <button className="quiet" onClick={controls.showWhole}>
          Show all
        </button>
      </span>
    </div>
  );
}
