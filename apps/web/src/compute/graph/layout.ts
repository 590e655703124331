import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from '@dagrejs/dagre';
import {
  captionsOf,
  type Box,
  type Diagram,
  type PlacedDiagram,
  type Route,
  type StateNode,
} from './diagram.ts';

/** In pixels, for the fonts of graph.css. A state leaves room for its bounds, which change after layout. */
const CHARACTER = { name: 8.6, caption: 7.4, label: 7.8 };
const STATE = { leastWidth: 156, mostWidth: 330, padding: 20, height: 30, lineHeight: 18 };
const DOT = 14;
/** Beside each state that only loops. */
const LOOP_REACH = 36;

function sizeOf(node: StateNode): Pick<Box, 'width' | 'height'> {
  const captions = captionsOf(node);
  const text = Math.max(
    ...node.lines.map(({ length }) => length * CHARACTER.name),
    captions.join(' · ').length * CHARACTER.caption,
  );
  return {
    width: Math.min(Math.max(text + STATE.padding, STATE.leastWidth), STATE.mostWidth),
    height: STATE.height + STATE.lineHeight * (node.lines.length + Number(captions.length > 0)),
  };
}

type Placed = Graph<GraphLabel, NodeLabel, EdgeLabel>;

let latest: { shape: string; graph: Placed } | undefined;

/** Most drawings have the shape of the one before, as when only a result has arrived. */
function placed({ states, choices, links }: Diagram): Placed {
  const graph: Placed = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'TB', ranksep: 16, nodesep: 48, edgesep: 18, marginx: 48, marginy: 12 });
  for (const node of states) graph.setNode(node.id, sizeOf(node));
  for (const { id } of choices) graph.setNode(id, { width: DOT, height: DOT });
  links.forEach(({ from, to, label, isBranch }, index) => {
    if (from === to) return;
    const size = { width: label.length * CHARACTER.label + 6, height: isBranch ? 18 : 12 };
    // A choice stays near its state.
    graph.setEdge(from, to, { ...size, labelpos: 'c', weight: isBranch ? 1 : 4 }, String(index));
  });
  const shape = JSON.stringify([
    graph.nodes().map((id) => [id, graph.node(id)]),
    graph.edges().map((edge) => [edge, graph.edge(edge)]),
  ]);
  if (latest?.shape !== shape) {
    layout(graph);
    latest = { shape, graph };
  }
  return latest.graph;
}

/** Places a diagram in ranks, from the top down. */
export function layOut(diagram: Diagram): PlacedDiagram {
  const { states, choices, links } = diagram;
  const graph = placed(diagram);
  const boxOf = (id: string): Box => {
    const { x = 0, y = 0, width, height } = graph.node(id);
    return { x: x - width / 2, y: y - height / 2, width, height };
  };
  const routeOf = (from: string, to: string, index: number): Route => {
    if (from === to) return loopAt(boxOf(from));
    const { points = [], x = 0, y = 0 } = graph.edge(from, to, String(index));
    // Lines meet at the centre of a dot, and not at the square that it is to the layout.
    const centred = (id: string, point: Point): Point => {
      const box = boxOf(id);
      return box.width === DOT ? { x: box.x + DOT / 2, y: box.y + DOT / 2 } : point;
    };
    const ends = [centred(from, points[0]), centred(to, points[points.length - 1])];
    return { path: smoothPath([ends[0], ...points.slice(1, -1), ends[1]]), x, y };
  };
  const { width = 0, height = 0 } = graph.graph();
  return {
    states: states.map((node) => ({ ...node, ...boxOf(node.id) })),
    choices: choices.map((node) => ({ ...node, ...boxOf(node.id) })),
    links: links.map((link, index) => ({ ...link, ...routeOf(link.from, link.to, index) })),
    width,
    height,
  };
}

function loopAt({ x, y, width, height }: Box): Route {
  const [side, middle] = [x + width, y + height / 2];
  const far = side + LOOP_REACH;
  const path = `M${side},${middle - 9} C${far},${middle - 24} ${far},${middle + 24} ${side},${middle + 9}`;
  return { path, x: far - 1, y: middle };
}

/** A curve that rounds each corner of a polyline. */
function smoothPath(points: readonly Point[]): string {
  const text = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;
  const corners = points.slice(1, -1).map((corner, index) => {
    const next = points[index + 2];
    const isLast = index === points.length - 3;
    const end = isLast ? next : { x: (corner.x + next.x) / 2, y: (corner.y + next.y) / 2 };
    return `Q${text(corner)} ${text(end)}`;
  });
  return `M${text(points[0])} ${corners.length > 0 ? corners.join(' ') : `L${text(points[1])}`}`;
}
