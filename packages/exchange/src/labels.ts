import { startOf, type Span, type StateTable } from '@pincer/language';

type Labels = StateTable['labels'];

/** Takes the initial states from the label `init`. Without any, it is state 0, with a warning. */
export function withInitial(
  labels: Labels,
  { file }: Span,
): Pick<StateTable, 'labels' | 'initial' | 'warnings'> {
  const holds = labels.find(({ name }) => name === 'init')?.holds ?? new Uint8Array(0);
  const marked: number[] = [];
  for (let state = holds.indexOf(1); state >= 0; state = holds.indexOf(1, state + 1)) marked.push(state);
  const message = 'no state is marked as initial, so state 0 is';
  return {
    labels: labels.filter(({ name }) => name !== 'init'),
    initial: Uint32Array.from(marked.length > 0 ? marked : [0]),
    warnings: marked.length > 0 ? [] : [{ severity: 'warning', code: 'model', message, at: startOf(file) }],
  };
}

/** The other way round, with `init` first. */
export function allLabels({ labels, initial, states }: StateTable): Labels {
  const holds = new Uint8Array(states);
  for (const state of initial) holds[state] = 1;
  return [{ name: 'init', holds }, ...labels];
}
