import { captionsOf, nameOf, ratesText, type Sketch } from '../../../compute/graph/sketch.ts';
import type { Values } from '../../../compute/graph/values.ts';
import { dotString, xmlText } from '../../../text/escape.ts';
import { LAYOUT_FONT } from './diagram.ts';
import { scaleFor, type Figure, type Scale } from './figure.ts';
import { paintAxes, plotLines, scaleText } from './paint-axes.ts';
import { paintLinks } from './paint-links.ts';
import { stateShapes, stateTexts } from './paint-states.ts';
import {
  boxPath,
  paletteOf,
  SHADES,
  shapeAttributes,
  textAttributes,
  type Picture,
  type Text,
} from '../../../charts/picture.ts';
import { sceneOf } from './scene.ts';
import { boundsText, variablesText } from './wording.ts';

const DIGITS = 4;
/** In pixels. */
const REM = 12;
const FOOT = 44;
const RAMP_STEP = 3;

function noteWithRates(sketch: Sketch, note: string): string {
  return [note, ratesText(sketch)].filter(Boolean).join(' · ');
}

/** `note` says what the bounds are of, and whether they are guaranteed. */
export function graphDot(sketch: Sketch, values: Values | undefined, note: string): string {
  const { states, dots, links } = sketch;
  const idOf = (node: number): string =>
    node < states.length ? `s${states[node].state}` : `c${node - states.length}`;
  const statements = [
    `label=${dotString(noteWithRates(sketch, note))}`,
    'node [shape=box, style=rounded]',
    ...states.map((node, index) => {
      const { tags, isInitial, isFolded } = node;
      const lines = [
        nameOf(sketch, node),
        values && boundsText(values, index, DIGITS),
        [...captionsOf(node), ...tags].join(' '),
      ];
      const marks = [
        `label=${dotString(...lines.flatMap((line) => line || []))}`,
        tags.includes('goal') && 'peripheries=2',
        isInitial && 'penwidth=2',
        (isFolded || tags.includes('unexplored')) && 'style="rounded,dashed"',
      ];
      return `${idOf(index)} [${marks.filter(Boolean).join(', ')}]`;
    }),
    ...dots.map((_, index) => `c${index} [shape=point, width=0.1]`),
    ...links.map(({ from, to, label, isInStrategy, isDelayed }) => {
      const marks = `${to < states.length ? '' : ', arrowhead=none'}${isInStrategy ? ', penwidth=3' : ''}${isDelayed ? ', style=dashed' : ''}`;
      return `${idOf(from)} -> ${idOf(to)} [label=${dotString(label)}${marks}]`;
    }),
  ];
  return `digraph model {\n${statements.map((statement) => `  ${statement};\n`).join('')}}\n`;
}

function elementsOf({ shapes, texts }: Picture): string[] {
  const palette = paletteOf('print');
  const listed = (attributes: Record<string, string | number | undefined>): string =>
    Object.entries(attributes)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => ` ${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}="${value}"`)
      .join('');
  return [
    ...shapes.map((shape) => `<path${listed(shapeAttributes(shape, palette))}/>`),
    ...texts.map((text) => `<text${listed(textAttributes(text, palette))}>${xmlText(text.text)}</text>`),
  ];
}

/** The note, over the scale of the shades. */
function footOf(top: number, note: string, values?: Values): Picture {
  const text = (x: number, y: number, content: string): Text => ({
    x,
    y,
    text: content,
    size: REM,
    colour: 'ink',
    anchor: 'start',
  });
  const y = top + 30;
  const shades = Array.from({ length: values ? SHADES + 1 : 0 }, (_, shade) => ({
    fill: shade,
    path: boxPath({ x: 26 + shade * RAMP_STEP, y, width: RAMP_STEP + 0.5, height: 10, radius: 0 }),
  }));
  const ends = values ? [text(12, y, '0'), text(32 + SHADES * RAMP_STEP, y, scaleText(values.top))] : [];
  return { shapes: shades, texts: [text(12, top + 12, note), ...ends] };
}

/** All of a figure on white, for a page or a slide: a diagram in full detail, and any other at the given scale. */
export function graphSvg(figure: Figure, given: Scale, values: Values | undefined, note: string): string {
  const need = scaleFor(figure, 'full');
  const full = (least: number): number => Math.max(least * LAYOUT_FONT * 1.15, 1.25);
  const scale = figure.kind === 'diagram' ? { x: full(need.x), y: full(need.y) } : given;
  const scene = sceneOf(figure, { scale, rem: REM });
  const isShort = scene.detail === 'brief' || scene.detail === 'name';
  const told = scene.labels.length > 0 ? noteWithRates(figure.sketch, note) : note;
  const caption = isShort ? `${told} · states are ${variablesText(figure.wording)}` : told;
  const { left, right, top, bottom } = figure.inset;
  const frame = {
    width: left + figure.width * scale.x + right,
    height: top + figure.height * scale.y + bottom,
  };
  const links = paintLinks(scene);
  const drawing = {
    shapes: [...plotLines(scene), ...links.shapes, ...stateShapes(scene, values)],
    texts: [...links.texts, ...scene.states.flatMap((mark) => stateTexts(scene, mark, values))],
  };
  const width = Math.ceil(Math.max(frame.width, figure.wording.measure(caption) * REM + 24, 220));
  const height = Math.ceil(frame.height + FOOT);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="system-ui, sans-serif" stroke-linejoin="round">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...elementsOf(paintAxes(scene, { x: left, y: top }, frame, REM, values?.top)),
    `<g transform="translate(${left} ${top})">`,
    ...elementsOf(drawing),
    '</g>',
    ...elementsOf(footOf(frame.height, caption, values)),
    '</svg>\n',
  ].join('\n');
}
