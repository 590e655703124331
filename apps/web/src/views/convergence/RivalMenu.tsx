import { PAPER_VARIANTS, VARIANTS } from '@pincer/solver';
import { rivalName, type Rival } from '../../compute/convergence/rivals.ts';
import { Select } from '../../controls/Select.tsx';
import { obstacleTo, useCompanion } from '../../stores/companion-store.ts';
import { useView } from '../../stores/view-store.ts';
import { isSoundWay } from '../../text/naming.ts';
import { MOST_RIVALS } from '../../work/limits.ts';

const RIVALS: readonly Rival[] = [
  'classic',
  ...VARIANTS.filter((variant) => !PAPER_VARIANTS.includes(variant)),
  ...PAPER_VARIANTS,
];

export function RivalMenu() {
  const companion = useCompanion();
  const rivals = useView((view) => view.rivals);
  const drawn = rivals.map(rivalName);
  const options = RIVALS.filter((rival) => rival === 'classic' || !obstacleTo(rival, companion)).map(
    (rival) => ({
      value: rival,
      text: rivalName(rival) + (rival === 'classic' || !isSoundWay(rival) ? ', unsound' : ''),
      disabled: drawn.length >= MOST_RIVALS || drawn.includes(rivalName(rival)),
    }),
  );
  return (
    <div className="rival-menu push">
      <Select<Rival | undefined>
        label="Compare with"
        isLabelHidden
        options={[{ value: undefined, text: 'Compare with…' }, ...options]}
        selected={0}
        onChange={(rival) => rival && useView.setState({ rivals: [...rivals, rival] })}
      />
    </div>
  );
}
