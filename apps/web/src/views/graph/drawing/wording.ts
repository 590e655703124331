import type { Measure } from '../../../charts/measure.ts';
import { Rational, toDecimal } from '@pincer/numeric';
import { captionsOf, nameOf, type Sketch, type StateNode } from '../../../compute/graph/sketch.ts';
import type { Values } from '../../../compute/graph/values.ts';
import { intervalText } from '../../../text/format.ts';
import type { Size } from '../../../charts/geometry.ts';

/** How much a state says, richest first: `x=1, y=2` and its bounds; `1, 2` and its bounds; `1, 2` alone. */
export const DETAILS = ['full', 'brief', 'name'] as const;
export type Detail = (typeof DETAILS)[number];

/** The lines of a state, and the size of its box in units of the font's size. */
export interface Words extends Size {
  readonly name: readonly string[];
  readonly hasBounds: boolean;
  readonly caption?: string;
}

export interface Wording {
  readonly measure: Measure;
  /** The variables that names show. */
  readonly shown: readonly string[];
  readonly isWhole: boolean;
  readonly words: Readonly<Record<Detail, readonly Words[]>>;
}

export const LINE_HEIGHT = 1.22;
export const PADDING = 0.4;
const LONGEST_LINE = 30;
const LONGEST_WORD = 72;
const MOST_LINES = 5;

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

function wrapped(parts: readonly string[], separator: string): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const joined = `${lines.at(-1)}${separator}${part}`;
    if (lines.length > 0 && joined.length <= LONGEST_LINE) lines[lines.length - 1] = joined;
    else lines.push(part);
  }
  return lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES - 1), `${lines[MOST_LINES - 1]} …`]
    : lines;
}

/** The indices of the variables that tell some states apart. */
export function varyingIn({ variables, states }: Pick<Sketch, 'variables' | 'states'>): number[] {
  return [...variables.keys()].filter((index) =>
    states.some(({ values }) => values[index] !== states[0].values[index]),
  );
}

/** Long names leave out the variables on which all the drawn states agree. */
export function wordingOf(sketch: Sketch, measure: Measure): Wording {
  const { variables, states, links } = sketch;
  const varying = varyingIn(sketch);
  const isLong = states.some((node) => nameOf(sketch, node).length > LONGEST_LINE);
  const shown = isLong && varying.length > 0 ? varying : [...variables.keys()];
  const hasTinyValues = links.some(({ weight }) => weight < 0.001);
  const boundsWidth = measure(hasTinyValues ? '[0.00e-00, 0.00e-00]' : '[0.000, 0.000]');

  const wordsOf = (node: StateNode, detail: Detail): Words => {
    const { values, members } = node;
    const name =
      members > 1
        ? [detail === 'full' ? nameOf(sketch, node) : `EC ${node.endComponent}`]
        : detail === 'full'
          ? wrapped(
              shown.map(
                (index) =>
                  `${shortened(variables[index], LONGEST_WORD)}=${shortened(values[index], LONGEST_WORD)}`,
              ),
              ', ',
            )
          : wrapped(
              shown.map((index) =>
                shortened(values[index], LONGEST_WORD)
                  .replace(/^true$/, 'T')
                  .replace(/^false$/, 'F'),
              ),
              ',',
            );
    const caption = detail === 'full' ? shortened(captionsOf(node).join(' '), LONGEST_LINE) : '';
    const hasBounds = detail !== 'name';
    const widest = Math.max(...name.map(measure), measure(caption), hasBounds ? boundsWidth : 1);
    const lines = name.length + Number(hasBounds) + Number(caption !== '');
    const [width, height] = [widest + 2 * PADDING, lines * LINE_HEIGHT + (hasBounds ? 0.8 : 0.6)];
    return { name, hasBounds, caption: caption || undefined, width, height };
  };
  const all = (detail: Detail): Words[] => states.map((node) => wordsOf(node, detail));
  return {
    measure,
    shown: shown.map((index) => variables[index]),
    isWhole: shown.length === variables.length,
    words: { full: all('full'), brief: all('brief'), name: all('name') },
  };
}

/** What the values in a short name are of. */
export function variablesText({ shown, isWhole }: Wording): string {
  return `(${shown.join(', ')}${isWhole ? '' : ', …'})`;
}

/** A state's bounds, rounded outwards to so many digits. */
export function boundsText(
  { lower, upper, isSound }: Values,
  node: number,
  digits: number,
): string | undefined {
  if (Number.isNaN(lower[node])) return undefined;
  const end = (value: number, direction: 'down' | 'up'): string =>
    toDecimal(value === Infinity ? Rational.INFINITY : Rational.fromNumber(value), direction, digits);
  return intervalText({ lower: end(lower[node], 'down'), upper: end(upper[node], 'up') }, isSound);
}

/** The line under a state's name: its bounds and its tags, as fully as they fit. */
export function boundsLine(
  { tags }: StateNode,
  bounds: (digits: number) => string | undefined,
  fits: (text: string) => boolean,
): string | undefined {
  // The value says that it is infinite.
  const told = tags.filter((tag) => tag !== 'infinite');
  for (const digits of [4, 3, 2, 1]) {
    const text = bounds(digits);
    const lines = [told, told.slice(0, 1), []].map((some) => [text, ...some].filter(Boolean).join(' · '));
    const line = lines.find(fits);
    if (line !== undefined) return line;
  }
  return undefined;
}
