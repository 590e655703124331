import { describe, onTestFinished, test } from 'vitest';
import { startCompanion } from './companion.js';
import { startStaticHost } from './static-host.js';
import { BROWSERS, drive, KEYS } from './webdriver.fixture.ts';

const button = (text, within = '') => `${within}//button[contains(., "${text}")]`;

describe.each(Object.entries(BROWSERS))('%s', (_, browser) => {
  test.skipIf(browser.programs.includes(undefined))(
    'edits, checks in WebAssembly and on the companion, draws, follows links, and judges an exercise',
    { timeout: 300_000 },
    async () => {
      const host = await startStaticHost();
      let companion = await startCompanion(['--allow-origin', host.url]);
      onTestFinished(() => companion.kill().then(host.stop));
      const { open, click, point, type, keys, shows, property } = await drive(browser);

      await open(host.url);
      await shows('.results', /✗ false.*WebAssembly/s);
      await shows('.state[data-name="s=0"]', 's=0');
      await click('[data-testid=properties-editor] .view-line');
      await keys([KEYS.control, KEYS.end], 'P=? [ F s=0 ] * 7;');
      await shows('.result:nth-child(3) .headline', /^7e-6|^0\.000007/);
      await point('.state[data-name="s=1"]');
      await shows('.state[aria-pressed=true]', 's=1');

      // A link carries the edit to the companion's own page, which has a storage of its own.
      await click(button('Share'));
      const { hash } = new URL(await property('[aria-label="Share link"]', 'value'));
      await open(companion.url + hash);
      await shows('.results', /✗ false.*native core.*F s=0/s);
      // That page is isolated, so a large model is explored on threads.
      await click(button('Lessons & examples'));
      await click(button('A large race', '//dialog[@open]'));
      await click(button('Check the model'));
      await shows('.results', /0\.3333.*✓ true/s);
      await open(`${host.url}embed.html${hash}`);
      await shows('.selected-result', '✗ false');

      await open(host.url);
      await click(button('No companion'));
      await type('dialog[open] input[size]', KEYS.backspace.repeat(4) + companion.port);
      await click(button('Connect', '//dialog[@open]'));
      await shows('dialog[open]', 'The companion is connected');
      await companion.kill();
      await shows('dialog[open]', 'No companion has answered');
      companion = await startCompanion(['--port', companion.port, '--allow-origin', host.url]);
      await shows('dialog[open]', 'The companion is connected');
      await click(button('Close', '//dialog[@open]'));
      await click('.run-bar .primary');
      await shows('.results', /native core.*F s=0/s);

      await open(`${host.url}#sheet=course/02-reachability.md`);
      await shows('.sheet .katex-display', 'x');
      await shows('.state[data-name="n=4, k=2, face=5"]', 'Prob0');
      for (const [view, text] of [
        ['convergence', 'Width'],
        ['stepper', 'Lower bound'],
        ['table', 'initial'],
        ['proof', 'Verified'],
        ['simulator', 'Step 0'],
      ]) {
        await click(`#tab-${view}`);
        await shows('#view', text);
      }
      await type('[aria-label="Exercise cheese"] input', '10/19');
      await click('[aria-label="Exercise cheese"] .primary');
      await shows('[aria-label="Exercise cheese"]', '✓ Right');
    },
  );
});
