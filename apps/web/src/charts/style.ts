const DASHES = [undefined, '9 4', '12 4 2 4', '4 4', '16 6', '8 3 2 3 2 3', '6 8', '2 8'];
const FONT_REMS = 0.87;
/** No common face has a wider digit, in units of its size. */
const DIGIT_WIDTH = 0.64;

export interface Stroke {
  readonly stroke: string;
  readonly strokeDasharray?: string;
  readonly strokeWidth: number;
}

/** Each series has a dash pattern as well as a colour. */
export function strokeOf(index: number, isDotted = false): Stroke {
  const at = index % DASHES.length;
  return { stroke: `var(--series-${at})`, strokeDasharray: isDotted ? '2 4' : DASHES[at], strokeWidth: 2.2 };
}

const TEXT = { fill: 'var(--muted)', fontSize: `${FONT_REMS}rem` } as const;

export const AXIS = { stroke: 'var(--edge)', tick: TEXT } as const;
export const GRID = { stroke: 'var(--rule)' } as const;

export function axisLabel(value: string) {
  return { value, position: 'insideBottom', ...TEXT } as const;
}

/** The room that a chart's text needs, in pixels. Left to measure its labels, a chart would draw several times over. */
export interface Ruler {
  readonly line: number;
  widthOf(...labels: readonly string[]): number;
}

export function rulerFor(rem: number): Ruler {
  const size = FONT_REMS * rem;
  return {
    line: 1.35 * size,
    widthOf: (...labels) => DIGIT_WIDTH * size * Math.max(0, ...labels.map(({ length }) => length)),
  };
}
