/** The width of a text, in units of its font's size. */
export type Measure = (text: string) => number;

const SIZE = 100;

/** Adds up the widths of characters in the page's font. Kerning is left out, as it is in the drawing. */
export function pageMeasure(): Measure {
  const context = document.createElement('canvas').getContext('2d');
  if (context) context.font = `${SIZE}px ${getComputedStyle(document.documentElement).fontFamily}`;
  const widths = new Map<string, number>();
  return (text) => {
    let sum = 0;
    for (const character of text) {
      const width = widths.get(character) ?? (context?.measureText(character).width ?? SIZE) / SIZE;
      widths.set(character, width);
      sum += width;
    }
    return sum;
  };
}
