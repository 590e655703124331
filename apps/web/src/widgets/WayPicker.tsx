import type { Method } from '@pincer/checker';
import { PAPER_VARIANTS } from '@pincer/solver';
import { Select } from '../controls/Select.tsx';
import { obstacleTo, useCompanion } from '../stores/companion-store.ts';
import { formatName, hasFormats, isSoundWay, methodName, type Way } from '../text/naming.ts';

export const PAPER_METHODS: readonly Method[] = ['sr-iii', 'sr-sii', 'iii', 'sii'];
const METHODS: readonly Method[] = ['auto', 'exact', 'svi', 'ovi', ...PAPER_METHODS];

interface Props {
  readonly label: string;
  readonly way: Way;
  readonly onChange: (way: Way) => void;
  readonly methods?: readonly Method[];
}

/** A method and, for those of the paper, a format. */
export function WayPicker({ label, way, onChange, methods = METHODS }: Props) {
  const companion = useCompanion();
  const { method, isa, precision } = way;
  const formats = PAPER_VARIANTS.filter((variant) => variant.method === method);
  return (
    <div className="row">
      <Select
        label={label}
        options={methods.map((value) => ({
          value,
          text: `${methodName(value)}${isSoundWay({ method: value }) ? '' : ', unsafe'}`,
        }))}
        selected={methods.indexOf(method)}
        onChange={(chosen) => onChange({ method: chosen, isa, precision })}
      />
      {hasFormats(method) && (
        <div className="format">
          <Select
            label={`${label}: format`}
            isLabelHidden
            options={formats.map((value) => {
              const obstacle = obstacleTo(value, companion);
              return {
                value,
                text: formatName(value) + (obstacle ? ` (${obstacle})` : ''),
                disabled: !!obstacle,
              };
            })}
            selected={formats.findIndex((variant) => variant.isa === isa && variant.precision === precision)}
            onChange={onChange}
          />
        </div>
      )}
    </div>
  );
}
