import { FROZEN_LINK } from '../../apps/web/src/work/format-1.fixture.ts';
import { expect, test } from './fixtures.ts';
import { linkOf, Workbench, workOf } from './workbench.ts';

const titleOf = ({ page }: Workbench) => page.getByLabel('Title of this work');

async function savedTitles(bench: Workbench): Promise<string[]> {
  await bench.button('Open').click();
  const entries = bench.dialog.getByRole('list', { name: 'Your work' }).locator('strong');
  await entries.first().waitFor();
  const titles = await entries.allTextContents();
  await bench.button('Close').click();
  return titles.sort();
}

test('work survives a reload, a second tab and a crash @long', async ({ hosted: first, context, host }) => {
  await titleOf(first).fill('Mine');
  await first.replace('properties', '"mine": P=? [ F "minus" ];');
  await first.page.reload();
  await expect(first.row('mine')).toBeVisible();

  const second = new Workbench(await context.newPage());
  await second.page.goto(host.url);
  await second.constant('n').fill('5');
  await expect(second.details).toContainText('9 states');
  await first.constant('n').fill('7');
  await expect(first.banner).toContainText('Both are kept');
  expect(await savedTitles(first)).toEqual(['Mine', 'Mine (copy)']);
  await second.page.reload();
  await expect(second.constant('n')).toHaveValue('5');
  await second.page.close();

  await first.constant('gamma').fill('0.125');
  const session = await context.newCDPSession(first.page);
  await Promise.all([
    first.page.waitForEvent('crash'),
    void session.send('Page.crash').catch(() => undefined),
  ]);
  const third = new Workbench(await context.newPage());
  await third.page.goto(host.url);
  await expect(third.constant('n')).toHaveValue('7');
  await expect(third.constant('gamma')).toHaveValue('0.125');
});

test('links and examples never overwrite work, and faulty links are refused', async ({
  hosted: bench,
  host,
}) => {
  const { page } = bench;
  await titleOf(bench).fill('Mine');
  await bench.constant('gamma').fill('0.25');
  await bench.method('SR-SII');
  await bench.button('Share').click();
  const link = await page.getByLabel('Share link').inputValue();
  await bench.button('Close').click();
  await bench.constant('gamma').fill('0.125');

  await bench.open('A die from coins');
  await page.goto('about:blank');
  await page.goto(link);
  await expect(bench.constant('gamma')).toHaveValue('0.25');
  await expect(bench.details).toContainText('SR-SII');
  await expect(page).toHaveURL(host.url);
  await titleOf(bench).fill('From the link');

  await page.goto(host.url + FROZEN_LINK);
  await bench.expectValue('0.3');
  for (const [faulty, cause] of [
    [link.slice(0, -9), 'damaged or incomplete'],
    [host.url + linkOf({ version: 2 }), 'newer Pincer'],
    [host.url + linkOf(' '.repeat(5_000_000)), 'limit of 4 MB'],
  ]) {
    await page.goto(faulty);
    await expect(bench.banner).toContainText(cause);
    await expect(titleOf(bench)).toHaveValue('Münze');
    await bench.button('Dismiss').click();
  }

  expect(await savedTitles(bench)).toEqual(['From the link', 'Mine']);
  await bench.button('Open').click();
  await bench.button(/^Mine/).click();
  await expect(bench.constant('gamma')).toHaveValue('0.125');
});

test('an unreadable record is kept, and full storage is announced @long', async ({ hosted: bench }) => {
  const { page } = bench;
  await page.evaluate(() => {
    localStorage.setItem('pincer.work.x', '{"version":7}');
    sessionStorage.clear();
  });
  await page.reload();
  await expect(bench.banner).toContainText('newer Pincer (format 7');
  await bench.button('Dismiss').click();

  await page.evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler ${size}`, 'x'.repeat(size));
      } catch {
        continue;
      }
    }
  });
  await bench.constant('n').fill('3');
  await expect(bench.banner).toContainText('not saved');
  await expect(bench.details).toContainText('7 states');
  page.once('dialog', (question) => void question.dismiss());
  await bench.choose('A die from coins');
  await bench.button('Close').click();
  await expect(bench.constant('n')).toHaveValue('3');
  expect(await page.evaluate(() => localStorage.getItem('pincer.work.x'))).toBe('{"version":7}');
});

test('what a link holds stays text @long', async ({ hosted: bench, tolerated }) => {
  const { page } = bench;
  const markup = '<img src=x onerror=alert(1)> ``` [a](https://example.invalid) </svg>';
  const jani = {
    'jani-version': 1,
    name: markup,
    type: 'dtmc',
    constants: [{ name: 'k', type: 'int' }],
    variables: [{ name: markup, type: 'bool', 'initial-value': true }],
    properties: [
      {
        name: `=${markup}`,
        expression: {
          op: 'filter',
          fun: 'values',
          states: { op: 'initial' },
          values: { op: 'Pmin', exp: { op: 'U', left: true, right: markup } },
        },
      },
    ],
    automata: [{ name: 'a', locations: [{ name: 'l' }], 'initial-locations': ['l'], edges: [] }],
    system: { elements: [{ automaton: 'a' }] },
  };
  const rest = { title: markup, constants: { k: '1' }, ranges: { k: '1:2' } };
  await bench.follow(workOf(JSON.stringify(jani), `"linked": P=? [ F "${markup}" ]`, rest));
  await expect(bench.row(`=${markup}`)).toBeVisible();
  await expect(bench.state(`${markup}=true`)).toBeVisible();
  expect(await bench.textsOfSvg(await bench.download('Export SVG'))).toContain(`${markup}=true`);
  await bench.show('Experiments');
  await bench.button('Run experiment').click();
  await expect(bench.view).toContainText('Done: 2 of 2');
  expect(await bench.download('Export CSV')).toContain(`\r\n'=${markup},1,`);
  expect(await bench.textsOfSvg(await bench.download('Export SVG'))).toContain(`=${markup}`);
  await bench.enter('properties');
  for (const key of [
    'ControlOrMeta+Home',
    'ArrowRight',
    'ArrowRight',
    'ControlOrMeta+k',
    'ControlOrMeta+i',
  ]) {
    await page.keyboard.press(key);
  }
  await expect(page.locator('.monaco-hover:visible')).toContainText(markup);
  await expect(page.locator('img[src="x"], a[href*="invalid"], [data-href*="invalid"]')).toHaveCount(0);

  // Were some markup to get through, the policy would still keep it from running.
  tolerated.push(/Content Security Policy/);
  const blocked = await page.evaluate(() => {
    const script = Object.assign(document.createElement('script'), { textContent: 'document.title = "ran"' });
    return new Promise((resolve) => {
      document.addEventListener('securitypolicyviolation', ({ blockedURI }) => resolve(blockedURI));
      document.body.append(script);
    });
  });
  expect([blocked, await page.title()]).toEqual(['inline', 'Pincer']);
});
