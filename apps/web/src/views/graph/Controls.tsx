import type { Overlays } from '../../compute/graph/overlays.ts';
import { LIMITS } from '../../compute/graph/sketch.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { Select, type Option } from '../../controls/Select.tsx';
import { useView } from '../../stores/view-store.ts';
import { editSettings, useWork } from '../../stores/work-store.ts';
import { StateSearch } from '../../widgets/StateSearch.tsx';
import { useGraph, type Placing } from './graph-store.ts';
import type { Drawing } from './use-drawing.ts';

const END_COMPONENTS = ['hidden', 'marked', 'collapsed'] as const;

export function changeOverlays(changed: Partial<Overlays>): void {
  useView.setState(({ overlays }) => ({ overlays: { ...overlays, ...changed } }));
}

function PlacingControls({ drawing: { sketch, axes } }: { drawing: Drawing }) {
  const { kind, variables, totalStates } = sketch;
  const [first, second] = axes.map((index) => variables[index]) as (string | undefined)[];
  const limited = (value: Placing, text: string, most: number): Option<Placing> => {
    const disabled = totalStates > most;
    return { value, disabled, text: disabled ? `${text} (up to ${most.toLocaleString('en')} states)` : text };
  };
  const options = [
    limited('flow', 'by flow', LIMITS.overview.states),
    limited('unfolding', 'by unfolding', Infinity),
    ...variables.map((name) =>
      limited(second && second !== name ? [name, second] : [name], `by ${name}`, LIMITS.cells.states),
    ),
  ];
  const others = variables.filter((name) => name !== first);
  const place = (placing: Placing): void => useGraph.setState({ placing });
  return (
    <div className="field placing">
      <Select
        label="Place"
        options={options}
        selected={axes.length > 0 ? 2 + axes[0] : Number(kind === 'unfolding')}
        onChange={place}
      />
      {first !== undefined && others.length > 0 && (
        <Select<Placing>
          label="Second variable"
          isLabelHidden
          options={[
            { value: [first], text: 'alone' },
            ...others.map((name) => ({ value: [first, name], text: `and ${name}` })),
          ]}
          selected={second === undefined ? 0 : 1 + others.indexOf(second)}
          onChange={place}
        />
      )}
    </div>
  );
}

export function Controls({ drawing }: { drawing: Drawing }) {
  const endComponents = useView((view) => view.overlays.endComponents);
  const strategy = useWork(({ work }) => work.settings.strategy);
  const isInspecting = useGraph((graph) => graph.isInspecting);
  const { hasChoices, hasEndComponents } = drawing.sketch;
  return (
    <div className="toolbar small">
      <PlacingControls drawing={drawing} />
      {hasChoices && (
        <Checkbox checked={strategy} onChange={(checked) => editSettings({ strategy: checked })}>
          Strategy ★
        </Checkbox>
      )}
      {hasEndComponents && (
        <Select
          label="End components"
          options={END_COMPONENTS.map((value) => ({ value, text: value }))}
          selected={END_COMPONENTS.indexOf(endComponents)}
          onChange={(value) => changeOverlays({ endComponents: value })}
        />
      )}
      <div className="field push">
        <StateSearch label="Find state" />
        <button
          aria-expanded={isInspecting}
          onClick={() => useGraph.setState({ isInspecting: !isInspecting })}
        >
          Details
        </button>
      </div>
    </div>
  );
}
