import { expect } from '@playwright/test';
import type { Workbench } from './workbench.ts';

/** Waits until the graph is of the latest run, and has been drawn in its frame. */
export async function drawn({ page, view }: Workbench): Promise<void> {
  await expect(view.locator('.graph[aria-busy=false] .drawing')).toBeAttached();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

/** Measures the graph as it is on the screen, in pixels after every transform. */
export function survey({ view }: Workbench) {
  return view.locator('.graph').evaluate((graph) => {
    const canvas = graph.querySelector('.canvas')!.getBoundingClientRect();
    const all = <Found extends Element>(selector: string) => [...graph.querySelectorAll<Found>(selector)];
    const holds = (outer: DOMRect, inner: DOMRect, slack = 0.5): boolean =>
      inner.left >= outer.left - slack &&
      inner.right <= outer.right + slack &&
      inner.top >= outer.top - slack &&
      inner.bottom <= outer.bottom + slack;
    const overlap = (a: DOMRect, b: DOMRect): boolean =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;
    const screen = new DOMRect(0, 0, innerWidth, innerHeight);

    const states = all<SVGGElement>('.state').map((state) => ({
      name: state.dataset.name!,
      box: state.querySelector('rect')!.getBoundingClientRect(),
      texts: [...state.querySelectorAll('text')],
    }));
    const sizes = all('*')
      .filter((element) =>
        [...element.childNodes].some((child) => child instanceof Text && child.data.trim()),
      )
      .filter((element) => element.getBoundingClientRect().width > 1)
      .map((element) => {
        const {
          a = 1,
          b = 0,
          c = 0,
          d = 1,
        } = (element instanceof SVGGraphicsElement && element.getScreenCTM()) || {};
        return parseFloat(getComputedStyle(element).fontSize) * Math.min(Math.hypot(a, b), Math.hypot(c, d));
      });
    const labels = all<SVGTextElement>('text[data-link]').map((label) => {
      const box = label.getBoundingClientRect();
      const path = graph.querySelector<SVGPathElement>(`path[data-link="${label.dataset.link}"]`)!;
      let distance = Infinity;
      for (let length = 0; length <= path.getTotalLength(); length += 2) {
        const { x, y } = path.getPointAtLength(length).matrixTransform(path.getScreenCTM()!);
        const away = Math.hypot(
          Math.max(box.left - x, x - box.right, 0),
          Math.max(box.top - y, y - box.bottom, 0),
        );
        distance = Math.min(distance, away);
      }
      return { text: label.textContent, box, distance };
    });
    const namesOf = (some: typeof states) => some.map(({ name }) => name);
    const textsOf = (some: typeof labels) => some.map(({ text }) => text);
    return {
      states: states.length,
      named: states.filter(({ texts }) => texts.length > 0).length,
      labels: labels.length,
      leastText: Math.min(...sizes),
      outOfSight: namesOf(states.filter(({ box }) => !holds(canvas, box) || !holds(screen, box))),
      labelsOutOfSight: textsOf(labels.filter(({ box }) => !holds(canvas, box))),
      faults: {
        statesOverStates: namesOf(
          states.filter((one) => states.some((other) => other !== one && overlap(one.box, other.box))),
        ),
        wordsBeyondBoxes: namesOf(
          states.filter(({ box, texts }) => texts.some((text) => !holds(box, text.getBoundingClientRect()))),
        ),
        labelsAdrift: textsOf(labels.filter(({ distance }) => distance > 12)),
        labelsOverStates: textsOf(
          labels.filter((label) => states.some(({ box }) => overlap(label.box, box))),
        ),
        labelsOverLabels: textsOf(
          labels.filter((one) => labels.some((other) => other !== one && overlap(one.box, other.box))),
        ),
      },
    };
  });
}

/** No text is under 11 px, and each label is within 12 px of its own edge and over no state or other label. */
export async function expectLegible(bench: Workbench, what: string) {
  await drawn(bench);
  const found = await survey(bench);
  expect.soft(found.leastText, `${what}: the least text`).toBeGreaterThanOrEqual(11);
  expect
    .soft(
      Object.entries(found.faults).filter(([, names]) => names.length > 0),
      what,
    )
    .toEqual([]);
  return found;
}

/** As well as that, all the states that the caption counts are in sight. */
export async function expectWhole(bench: Workbench, what: string) {
  const found = await expectLegible(bench, what);
  const caption = await bench.view.locator('.readout').innerText();
  expect
    .soft(found.states, `${what}: ${caption}`)
    .toBe(Number(/^[\d,]+/.exec(caption)![0].replaceAll(',', '')));
  expect.soft([...found.outOfSight, ...found.labelsOutOfSight], `${what}: out of sight`).toEqual([]);
  return found;
}
