import type { Overlays } from '../../compute/graph/overlays.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { Select } from '../../controls/Select.tsx';
import { useView } from '../../stores/view-store.ts';
import { editSettings, useWork } from '../../stores/work-store.ts';

const TAGS = { goal: 'Goal', prob0: 'Prob0', prob1: 'Prob1' } as const;
const END_COMPONENTS = ['hidden', 'marked', 'collapsed'] as const;

export function OverlayControls({ hasChoices }: { hasChoices: boolean }) {
  const overlays = useView((view) => view.overlays);
  const strategy = useWork(({ work }) => work.settings.strategy);
  const change = (changed: Partial<Overlays>): void =>
    useView.setState({ overlays: { ...overlays, ...changed } });
  return (
    <>
      {(Object.keys(TAGS) as (keyof typeof TAGS)[]).map((tag) => (
        <Checkbox key={tag} checked={overlays[tag]} onChange={(checked) => change({ [tag]: checked })}>
          {TAGS[tag]}
        </Checkbox>
      ))}
      {hasChoices && (
        <>
          <Checkbox checked={strategy} onChange={(checked) => editSettings({ strategy: checked })}>
            Strategy ★
          </Checkbox>
          <Select
            label="End components"
            options={END_COMPONENTS.map((value) => ({ value, text: value }))}
            selected={END_COMPONENTS.indexOf(overlays.endComponents)}
            onChange={(endComponents) => change({ endComponents })}
          />
        </>
      )}
    </>
  );
}
