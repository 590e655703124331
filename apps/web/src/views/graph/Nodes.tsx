import type { Node, NodeProps } from '@xyflow/react';
import { createContext, use, type CSSProperties } from 'react';
import { captionsOf, type ChoiceNode, type StateNode } from '../../compute/graph/diagram.ts';
import type { StateBounds } from '../../compute/graph/graph-files.ts';
import { markInEditor, useView } from '../../stores/view-store.ts';

/** Bounds reach the states apart from the nodes, so that new ones cause no new layout. */
export const BoundsContext = createContext<StateBounds>(new Map());

export function StateBox({ data: { node } }: NodeProps<Node<{ node: StateNode }>>) {
  const { state, name, lines, tags, endComponent, isInitial, isFolded } = node;
  const bounds = use(BoundsContext).get(state);
  const isSelected = useView((view) => view.state === state);
  const looks = [...tags, endComponent && 'end-component', isInitial && 'initial', isFolded && 'folded'];
  return (
    <button
      className={['state', ...looks.filter(Boolean)].join(' ')}
      title={name}
      aria-pressed={isSelected}
      onClick={() => useView.setState({ state })}
    >
      {lines.map((line, index) => (
        <strong key={index}>{line}</strong>
      ))}
      <span className="bounds" style={{ '--characters': bounds?.length } as CSSProperties}>
        {bounds}
      </span>
      <span className="captions">{captionsOf(node).join(' · ')}</span>
      {isInitial && <span className="visually-hidden">initial</span>}
      {isFolded && <span className="visually-hidden">folded</span>}
    </button>
  );
}

export function ChoiceDot({ data: { node } }: NodeProps<Node<{ node: ChoiceNode }>>) {
  const { name, commands, isInStrategy } = node;
  const label = `Choice ${name}${isInStrategy ? ', taken by the strategy' : ''}`;
  return (
    <button
      className={isInStrategy ? 'choice strategy' : 'choice'}
      aria-label={label}
      title={label}
      onClick={() => markInEditor(commands)}
    />
  );
}
