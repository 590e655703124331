import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { expect, type Locator, type Page } from '@playwright/test';
import { DEFAULT_SETTINGS, type Work } from '../../apps/web/src/work/work.ts';
import { Interval, Rational } from '../../packages/numeric/src/index.ts';

type Part = 'model' | 'properties' | 'sheet';

export function linkOf(contents: unknown): string {
  return `#share=${gzipSync(JSON.stringify(contents)).toString('base64url')}`;
}

export function workOf(model: string, properties: string, rest: Partial<Work> = {}): Work {
  return {
    title: 'From a link',
    model: { name: 'm.prism', text: model },
    properties: { name: 'm.props', text: properties },
    constants: {},
    ranges: {},
    settings: DEFAULT_SETTINGS,
    ...rest,
  };
}

/** The interval in a text such as `[0.1, 0.2]`, in fractions. */
export function intervalIn(text: string): Interval {
  const [, lower, upper] = /\[(\S+), (\S+)\]/.exec(text) ?? [text, text, text];
  return Interval.between(Rational.parse(lower)!, Rational.parse(upper)!);
}

export function holds(text: string, exact: string): boolean {
  return intervalIn(text).contains(Rational.parse(exact)!);
}

/** The page as a user sees it. */
export class Workbench {
  readonly results: Locator;
  /** What is said of the selected property, its folded details included, and of the run as a whole. */
  readonly details: Locator;
  readonly view: Locator;
  readonly dialog: Locator;
  readonly banner: Locator;
  readonly sheet: Locator;

  constructor(readonly page: Page) {
    this.results = page.getByRole('region', { name: 'Results' });
    this.details = this.results.locator('> .scroll');
    this.view = page.getByRole('tabpanel');
    this.banner = page.locator('.banner');
    this.sheet = page.getByRole('region', { name: 'Sheet', exact: true });
    this.dialog = page.getByRole('dialog');
  }

  button(name: string | RegExp, within: Page | Locator = this.page): Locator {
    return within.getByRole('button', { name, exact: true });
  }

  /** Waits for the page of a first visit, and closes its welcome. */
  async arrive(): Promise<void> {
    await this.button('Close the welcome').click();
    await this.upToDate();
  }

  async upToDate(): Promise<void> {
    await expect(this.results.getByRole('status')).toHaveText('Up to date');
  }

  /** Presses Check, and waits until that run has taken over from any that typing began. */
  async startLongRun(): Promise<void> {
    await this.button('Check').click();
    await expect(this.results.getByRole('status')).toHaveText('Checking…');
  }

  /** Asks for a lesson or an example, by the start of its title. */
  async choose(title: string): Promise<void> {
    await this.button('Lessons & examples').click();
    await this.dialog
      .getByRole('button')
      .filter({ has: this.page.locator('strong', { hasText: title }) })
      .last()
      .click();
  }

  async open(title: string): Promise<void> {
    await this.choose(title);
    await expect(this.dialog).toBeHidden();
  }

  /** Follows a share link in a page that is open. */
  async follow(work: Work): Promise<void> {
    await this.page.evaluate((hash) => void (location.hash = hash), linkOf({ version: 1, work }));
    await expect(this.page.getByLabel('Title of this work')).toHaveValue(work.title);
  }

  async show(view: string): Promise<void> {
    await this.page.getByRole('tab', { name: view }).click();
  }

  exercise(name: string): Locator {
    return this.page.getByRole('form', { name: `Exercise ${name}` });
  }

  row(property: string): Locator {
    return this.results.getByRole('button').filter({ has: this.page.getByText(property, { exact: true }) });
  }

  state(name: string): Locator {
    return this.view.locator(`.state[data-name=${JSON.stringify(name)}]`);
  }

  constant(name: string): Locator {
    return this.page.getByRole('group', { name: 'Constants' }).getByLabel(name, { exact: true });
  }

  async method(name: string, format?: string): Promise<void> {
    await this.page.getByLabel('Method', { exact: true }).selectOption({ label: name });
    if (format) await this.page.getByLabel('Method: format').selectOption({ label: format });
  }

  editor(part: Part): Locator {
    return this.page.getByTestId(`${part}-editor`);
  }

  /** Puts the caret at the end of a text. */
  async enter(part: Part): Promise<void> {
    await this.editor(part).locator('.view-line', { hasText: /\S/ }).first().click();
    await this.page.keyboard.press('ControlOrMeta+End');
  }

  /** Replaces a text by one line, as a paste would. */
  async replace(part: Part, text: string): Promise<void> {
    await this.enter(part);
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  /** Waits until the shown interval holds the value, and is no wider than `width`. */
  async expectValue(exact: string, width = '1e-6'): Promise<void> {
    await expect(async () => {
      const text = await this.page.getByTestId('interval').innerText();
      const { lower, upper } = intervalIn(text);
      expect(holds(text, exact), `${text} holds ${exact}`).toBe(true);
      expect(upper.subtract(lower).compare(Rational.parse(width)!)).toBeLessThanOrEqual(0);
    }).toPass({ timeout: 60_000, intervals: [100] });
  }

  async download(button: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(button).click()]);
    return readFile(await download.path(), 'utf8');
  }

  /** The texts in an SVG file, which must be well-formed and hold no script. */
  async textsOfSvg(svg: string): Promise<string[]> {
    const { faults, texts } = await this.page.evaluate((source) => {
      const parsed = new DOMParser().parseFromString(source, 'image/svg+xml');
      return {
        faults: parsed.querySelectorAll('parsererror, script, img, foreignObject').length,
        texts: [...parsed.querySelectorAll('text')].map((text) => text.textContent),
      };
    }, svg);
    expect(faults).toBe(0);
    return texts;
  }
}
