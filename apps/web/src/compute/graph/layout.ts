import { instance, type Graph, type Viz } from '@viz-js/viz';
import type { Layout, Point, Skeleton } from './skeleton.ts';

/** Graphviz takes inches, and gives points, which serve as pixels. */
const INCH = 72;
const KEPT_LAYOUTS = 24;
/** Its search for the best places is cut short on a graph with more edges, where it can take a minute. */
const MANY_EDGES = 100;

interface Output {
  readonly bb: string;
  readonly objects?: readonly { readonly name: string; readonly pos: string }[];
  readonly edges?: readonly { readonly id: string; readonly pos?: string; readonly lp?: string }[];
}

/** Steps from the first nodes, where a way through a dot counts as one step. */
function depthsOf({ nodes, edges }: Skeleton): number[] {
  const depths = nodes.map(({ isStart }) => (isStart ? 0 : Infinity));
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const { from, to } of edges) {
      const depth = nodes[to].isDot ? depths[from] + 0.5 : Math.floor(depths[from]) + 1;
      if (depth < depths[to]) [depths[to], hasChanged] = [depth, true];
    }
  }
  return depths;
}

/** Only numbers reach Graphviz: it makes room for an empty table where a label will stand. */
function inputOf(skeleton: Skeleton, isTurned: readonly boolean[]): Graph {
  const { flow, nodes, edges, gap } = skeleton;
  const room = (width: number, height: number) => ({
    html: `<table border="0" fixedsize="true" width="${Math.ceil(width)}" height="${Math.ceil(height)}"><tr><td></td></tr></table>`,
  });
  return {
    graphAttributes: {
      rankdir: flow === 'right' ? 'LR' : 'TB',
      nodesep: gap.across / INCH,
      ranksep: gap.along / INCH,
      ...(edges.length > MANY_EDGES && { nslimit: 2, mclimit: 0.3 }),
    },
    nodeAttributes: { shape: 'box', fixedsize: true, label: '' },
    edgeAttributes: { arrowhead: 'none', headclip: false, tailclip: false },
    nodes: nodes.map(({ width, height }, index) => ({
      name: String(index),
      attributes: { width: width / INCH, height: height / INCH },
    })),
    edges: edges.map(({ from, to, label }, id) => ({
      tail: String(isTurned[id] ? to : from),
      head: String(isTurned[id] ? from : to),
      // A dot stays near its state.
      attributes: {
        id,
        weight: nodes[to].isDot ? 3 : 1,
        ...(label && { label: room(label.width, label.height) }),
      },
    })),
  };
}

function arrange(viz: Viz, skeleton: Skeleton): Layout {
  // An edge that leads back is laid out the other way round, so that ranks follow the distance from the start.
  const depths = depthsOf(skeleton);
  const goesOn = new Set(skeleton.edges.flatMap(({ from, to }) => (from === to ? [] : [from])));
  const isTurned = skeleton.edges.map(({ from, to }) => depths[to] < depths[from] && goesOn.has(to));
  const output = viz.renderJSON(inputOf(skeleton, isTurned), { format: 'json0' }) as Output;

  const [, , width, height] = output.bb.split(',').map(Number);
  const pointOf = (text: string): Point => {
    const [x, y] = text.split(',').map(Number);
    return { x, y: height - y };
  };
  const places = new Map(output.objects?.map(({ name, pos }) => [Number(name), pos]));
  const centres = skeleton.nodes.map((_, index) => pointOf(places.get(index) ?? '0,0'));
  const splines = new Map(output.edges?.map(({ id, pos }) => [Number(id), pos]));
  const routes = skeleton.edges.map(({ from, to }, id) => {
    const points = splines.get(id)?.split(/[ ;]/).map(pointOf);
    // Graphviz gives no route where it fails to find one.
    if (!points) return [centres[from], centres[from], centres[to], centres[to]];
    const away = ({ x, y }: Point): number => Math.hypot(x - centres[from].x, y - centres[from].y);
    return away(points[0]) > away(points[points.length - 1]) ? points.reverse() : points;
  });
  const rooms = new Map(output.edges?.map(({ id, lp }) => [Number(id), lp ? pointOf(lp) : undefined]));
  return { width, height, centres, routes, labels: skeleton.edges.map((_, id) => rooms.get(id)) };
}

let graphviz: Promise<Viz> | undefined;
const kept = new Map<string, Layout>();

/** Places each skeleton in ranks. Most have been seen before, as when only a result has arrived. */
export async function layOut(skeletons: readonly Skeleton[]): Promise<Layout[]> {
  const viz = await (graphviz ??= instance());
  return skeletons.map((skeleton) => {
    const key = JSON.stringify(skeleton);
    try {
      const layout = kept.get(key) ?? arrange(viz, skeleton);
      kept.delete(key);
      kept.set(key, layout);
      if (kept.size > KEPT_LAYOUTS) kept.delete([...kept.keys()][0]);
      return layout;
    } catch (error) {
      // After a trap its memory is in no known state.
      graphviz = undefined;
      throw error;
    }
  });
}
