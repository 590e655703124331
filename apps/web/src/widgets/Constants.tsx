import type { OpenConstant } from '@pincer/language';
import { useOutline } from '../stores/outline-store.ts';
import { editWork, useWork } from '../stores/work-store.ts';
import { textFor } from '../work/work.ts';

interface FieldsProps {
  readonly kind: 'constants' | 'ranges';
  readonly placeholder: (constant: OpenConstant) => string;
}

/** A field for each open constant: for its value, or for the range that an experiment sweeps it over. */
export function ConstantFields({ kind, placeholder }: FieldsProps) {
  const open = useOutline(({ outline }) => outline?.openConstants);
  const values = useWork(({ work }) => work[kind]);
  return open?.map((constant) => (
    <label key={constant.name} className="field mono">
      {constant.name}
      <input
        size={kind === 'ranges' ? 14 : 6}
        spellCheck={false}
        autoCapitalize="off"
        placeholder={placeholder(constant)}
        value={textFor(values, constant.name)}
        onChange={({ target }) => editWork({ [kind]: { ...values, [constant.name]: target.value } })}
      />
    </label>
  ));
}

export function Constants() {
  const hasAny = useOutline(({ outline }) => Boolean(outline?.openConstants.length));
  if (!hasAny) return null;
  return (
    <div className="toolbar constants" role="group" aria-label="Constants">
      <span className="muted">Constants</span>
      <ConstantFields kind="constants" placeholder={({ type }) => (type === 'real' ? 'double' : type)} />
    </div>
  );
}
