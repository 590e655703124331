import type { Page } from '@playwright/test';

const LEAST_PIXELS = 11;

/** The visible texts whose font, after every transform and `viewBox` around it, is too small. */
export function smallTexts(page: Page): Promise<string[]> {
  return page.evaluate((least) => {
    const scaleOf = (element: Element): number => {
      const matrix = element instanceof SVGGraphicsElement && element.getScreenCTM();
      if (matrix) return Math.hypot(matrix.c, matrix.d);
      const { c, d } = new DOMMatrix(getComputedStyle(element).transform);
      return Math.hypot(c, d) * (element.parentElement ? scaleOf(element.parentElement) : 1);
    };
    const hasText = (element: Element): boolean =>
      element.matches('input, select') ||
      [...element.childNodes].some((node) => node instanceof Text && /[^\s\u200b]/.test(node.data));
    return [...document.body.querySelectorAll('*')]
      .filter((element) => hasText(element) && element.getClientRects().length > 0)
      .filter((element) => element.checkVisibility({ visibilityProperty: true, opacityProperty: true }))
      .flatMap((element) => {
        const size = parseFloat(getComputedStyle(element).fontSize) * scaleOf(element);
        return size < least - 0.01 ? [`${size.toFixed(1)} px: ${element.outerHTML.slice(0, 120)}`] : [];
      });
  }, LEAST_PIXELS);
}

/** The texts in the results that reach out of their row, or out of the sides of the list. */
export function cutOffTexts(page: Page): Promise<string[]> {
  return page.locator('.results > .scroll').evaluate((list) => {
    const cut: string[] = [];
    const walker = document.createTreeWalker(list, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const range = new Range();
      range.selectNodeContents(node);
      const text = range.getBoundingClientRect();
      if (text.width === 0) continue;
      for (let box = node.parentElement; box && box !== list.parentElement; box = box.parentElement) {
        const { left, right, bottom } = box.getBoundingClientRect();
        const isBelow =
          box !== list && getComputedStyle(box).overflowY !== 'visible' && text.bottom > bottom + 1;
        if (text.left < left - 1 || text.right > right + 1 || isBelow) cut.push(node.textContent!);
      }
    }
    return cut;
  });
}
