import { Checkbox } from '../../controls/Checkbox.tsx';
import { ValidatedField } from '../../controls/ValidatedField.tsx';
import { editSettings, useWork } from '../../stores/work-store.ts';
import { MOST_STATES, workSchema, type WorkSettings } from '../../work/work.ts';

type Numeric = 'epsilon' | 'timeout' | 'maxStates';

function NumberOption({ name, label, rule }: { name: Numeric; label: string; rule: string }) {
  const value = useWork(({ work }) => work.settings[name]);
  const numberOf = (text: string): number | undefined => (text === '' ? undefined : Number(text));
  return (
    <ValidatedField
      label={label}
      rule={rule}
      value={value === undefined ? '' : value < 0.01 ? value.toExponential() : String(value)}
      isValid={(text) => workSchema.shape.settings.shape[name].safeParse(numberOf(text)).success}
      onChange={(text) => editSettings({ [name]: numberOf(text) })}
    />
  );
}

const SWITCHES = {
  absolute: 'Measure ε absolutely, and not relative to the value',
  strategy: 'Find a strategy for an MDP or a Markov automaton, and check what it achieves',
  strict: 'Refuse probabilities that sum to only nearly 1',
} satisfies Partial<Record<keyof WorkSettings, string>>;

export function Options() {
  const settings = useWork(({ work }) => work.settings);
  return (
    <div className="stack options">
      <NumberOption name="epsilon" label="Width ε" rule="above 0, at most 1" />
      <NumberOption name="timeout" label="Time limit" rule="seconds a property; empty for none" />
      <NumberOption
        name="maxStates"
        label="State limit"
        rule={`at most ${MOST_STATES.toLocaleString('en')}`}
      />
      {(Object.keys(SWITCHES) as (keyof typeof SWITCHES)[]).map((name) => (
        <Checkbox
          key={name}
          checked={settings[name]}
          onChange={(checked) => editSettings({ [name]: checked })}
        >
          {SWITCHES[name]}
        </Checkbox>
      ))}
      <h3>Methods</h3>
      <dl className="facts small">
        <dt>auto</dt>
        <dd>Iterates safely, and turns to elimination or exact fractions where it must.</dd>
        <dt>exact</dt>
        <dd>Computes in fractions throughout.</dd>
        <dt>SVI, OVI</dt>
        <dd>Sound and optimistic value iteration, safely rounded.</dd>
        <dt>SR-III, SR-SII</dt>
        <dd>Safely rounded interval iteration, with the two bounds interleaved or in sequence.</dd>
        <dt>III, SII</dt>
        <dd>The same with ordinary rounding. Their answers can be wrong.</dd>
      </dl>
    </div>
  );
}
