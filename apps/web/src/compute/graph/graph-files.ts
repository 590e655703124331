import { dotString, xmlText } from '../../common/escape.ts';
import { captionsOf, type Diagram, type PlacedDiagram, type StateNode } from './diagram.ts';

/** The bounds of each drawn state, as text. */
export type StateBounds = ReadonlyMap<number, string | undefined>;

const LINE_HEIGHT = 18;

function linesOf(node: StateNode, bounds: StateBounds): string[] {
  return [...node.lines, bounds.get(node.state) ?? '', captionsOf(node).join(' ')].filter(
    (line) => line !== '',
  );
}

/** `note` says what the bounds are of, and whether they are guaranteed. */
export function graphDot({ states, choices, links }: Diagram, bounds: StateBounds, note: string): string {
  const statements = [
    `label=${dotString(note)}`,
    'node [shape=box, style=rounded]',
    ...states.map((node) => {
      const marks = `${node.tags.includes('goal') ? ', peripheries=2' : ''}${node.isInitial ? ', penwidth=2' : ''}${node.isFolded ? ', style="rounded,dashed"' : ''}`;
      return `${node.id} [label=${dotString(...linesOf(node, bounds))}${marks}]`;
    }),
    ...choices.map(({ id }) => `${id} [shape=point, width=0.1]`),
    ...links.map(({ from, to, label, isBranch, isInStrategy }) => {
      const marks = `${isBranch ? '' : ', arrowhead=none'}${isInStrategy ? ', penwidth=3' : ''}`;
      return `${from} -> ${to} [label=${dotString(label)}${marks}]`;
    }),
  ];
  return `digraph model {\n${statements.map((statement) => `  ${statement};\n`).join('')}}\n`;
}

/** In black on white, for a page or a slide. */
export function graphSvg(diagram: PlacedDiagram, bounds: StateBounds, note: string): string {
  const text = (x: number, y: number, content: string, attributes = ''): string =>
    `<text x="${x}" y="${y}" dominant-baseline="central"${attributes}>${xmlText(content)}</text>`;
  const paths = diagram.links.map(({ path, isBranch, isInStrategy }) => {
    const arrow = isBranch ? ' marker-end="url(#arrow)"' : '';
    return `<path d="${path}" fill="none" stroke="#000" stroke-width="${isInStrategy ? 3 : 1}"${arrow}/>`;
  });
  const halo = ' stroke="#fff" stroke-width="5" paint-order="stroke"';
  const labels = diagram.links.map(({ x, y, label }) => text(x, y, label, halo));
  const dots = diagram.choices.map(
    ({ x, y, width }) => `<circle cx="${x + width / 2}" cy="${y + width / 2}" r="5"/>`,
  );
  const boxes = diagram.states.flatMap((node) => {
    const { x, y, width, height } = node;
    const lines = linesOf(node, bounds);
    const top = y + (height - (lines.length - 1) * LINE_HEIGHT) / 2;
    const border = `stroke="#000" stroke-width="${node.isInitial ? 2.5 : 1}"${node.isFolded ? ' stroke-dasharray="5 3"' : ''}`;
    return [
      `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="10" fill="#fff" ${border}/>`,
      ...lines.map((line, index) => text(x + width / 2, top + index * LINE_HEIGHT, line)),
    ];
  });
  const [width, height] = [Math.max(diagram.width, note.length * 8), diagram.height + 2 * LINE_HEIGHT];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="monospace" font-size="12" text-anchor="middle">`,
    '<marker id="arrow" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="10" markerHeight="10" markerUnits="userSpaceOnUse" orient="auto"><path d="M0,1 10,5 0,9z"/></marker>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...[paths, labels, dots, boxes].flat(),
    text(width / 2, height - LINE_HEIGHT, note),
    '</svg>\n',
  ].join('\n');
}
