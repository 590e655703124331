import '@xyflow/react/style.css';
import { Controls, ReactFlow, ViewportPortal, type Node, type NodeTypes } from '@xyflow/react';
import { memo, useMemo } from 'react';
import type { PlacedDiagram } from '../../compute/graph/diagram.ts';
import type { Drawing } from '../../compute/graph/drawing.ts';
import type { StateBounds } from '../../compute/graph/graph-files.ts';
import { useTheme } from '../../stores/theme.ts';
import { BoundsContext, ChoiceDot, StateBox } from './Nodes.tsx';
import { useCamera } from './use-camera.ts';

const NODE_TYPES: NodeTypes = { state: StateBox, choice: ChoiceDot };

function nodesOf({ states, choices }: PlacedDiagram): Node[] {
  return (
    [...states, ...choices]
      // The order of the page is the order in which Tab goes: from the top down.
      .sort(
        (first, second) => first.y + first.height / 2 - second.y - second.height / 2 || first.x - second.x,
      )
      .map((node) => ({
        id: node.id,
        type: 'state' in node ? 'state' : 'choice',
        position: { x: node.x, y: node.y },
        width: node.width,
        height: node.height,
        style: { pointerEvents: 'all' },
        data: { node },
      }))
  );
}

/** The layout has routed the lines already, so they are one picture under the nodes. */
const Links = memo(function Links({ links }: Pick<PlacedDiagram, 'links'>) {
  return (
    <svg className="links" aria-hidden>
      <marker
        id="arrow"
        viewBox="0 0 10 10"
        refX="9"
        refY="5"
        markerWidth="11"
        markerHeight="11"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0,1 10,5 0,9z" />
      </marker>
      {links.map(({ path, isBranch, isInStrategy }, index) => (
        <path
          key={index}
          d={path}
          className={isInStrategy ? 'link strategy' : 'link'}
          markerEnd={isBranch ? 'url(#arrow)' : undefined}
        />
      ))}
      {links.map(({ x, y, label, isBranch }, index) => (
        <text key={index} x={x} y={y} className={isBranch ? undefined : 'action'}>
          {label}
        </text>
      ))}
    </svg>
  );
});

export function Canvas({ drawing, bounds }: { drawing: Drawing; bounds: StateBounds }) {
  const nodes = useMemo(() => nodesOf(drawing), [drawing]);
  const { frame, onFocus } = useCamera(drawing);
  return (
    <div ref={frame} className="canvas" role="group" aria-label="State graph" onFocus={onFocus}>
      <BoundsContext value={bounds}>
        <ReactFlow
          nodes={nodes}
          nodeTypes={NODE_TYPES}
          forceColorMode={useTheme()}
          minZoom={0.05}
          nodesDraggable={false}
          nodesConnectable={false}
          nodesFocusable={false}
          elementsSelectable={false}
          zoomOnDoubleClick={false}
          panActivationKeyCode={null}
          deleteKeyCode={null}
          attributionPosition="bottom-right"
        >
          <ViewportPortal>
            <Links links={drawing.links} />
          </ViewportPortal>
          <Controls showInteractive={false} />
        </ReactFlow>
      </BoundsContext>
    </div>
  );
}
