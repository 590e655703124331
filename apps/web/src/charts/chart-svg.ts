import { xmlText } from '../text/escape.ts';

const STYLES = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'font-size',
  'font-family',
  'font-weight',
  'paint-order',
  'stroke-linejoin',
  'stroke-opacity',
  'text-anchor',
];
const LINE_HEIGHT = 22;

/** A copy that carries its own looks, as the page's style sheets do not travel with it. */
function standalone(svg: Element, x: number, y: number): string {
  const copy = svg.cloneNode(true) as Element;
  const originals = [svg, ...svg.querySelectorAll('*')];
  [copy, ...copy.querySelectorAll('*')].forEach((element, index) => {
    const computed = getComputedStyle(originals[index]);
    for (const name of ['style', 'class', 'tabindex', 'role']) element.removeAttribute(name);
    for (const name of STYLES) element.setAttribute(name, computed.getPropertyValue(name));
  });
  copy.setAttribute('x', String(x));
  copy.setAttribute('y', String(y));
  return new XMLSerializer().serializeToString(copy);
}

/** The charts in a view side by side, under their captions and over the entries of its legend, as one SVG file. */
export function chartSvg(view: Element): string {
  const { color, fontFamily } = getComputedStyle(view);
  const ground = getComputedStyle(view.closest('.panel') ?? view).backgroundColor;
  const text = (x: number, y: number, content: string | null | undefined): string =>
    `<text x="${x}" y="${y}">${xmlText(content ?? '')}</text>`;
  const parts: string[] = [];
  let [width, height] = [0, 0];
  for (const figure of view.querySelectorAll('figure')) {
    const chart = figure.querySelector('.recharts-wrapper > svg');
    if (!chart) continue;
    parts.push(text(width + 8, 16, figure.querySelector('figcaption')?.textContent));
    parts.push(standalone(chart, width, LINE_HEIGHT));
    width += chart.clientWidth;
    height = Math.max(height, chart.clientHeight + LINE_HEIGHT);
  }
  for (const entry of view.querySelectorAll('.legend li')) {
    const swatch = entry.querySelector('.swatch');
    const words = [...entry.querySelectorAll(':scope > span, :scope > strong')].map(
      (part) => part.textContent,
    );
    const line = words.join('  ');
    parts.push(swatch ? standalone(swatch, 8, height + 6) : '', text(46, height + 16, line));
    width = Math.max(width, 46 + 7.5 * line.length);
    height += LINE_HEIGHT;
  }
  const head = `width="${width}" height="${height + 8}" fill="${color}" font-family="${xmlText(fontFamily)}" font-size="13"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${head}><rect width="100%" height="100%" fill="${ground}"/>${parts.join('\n')}</svg>\n`;
}
