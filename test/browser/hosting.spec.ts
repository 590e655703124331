import { expect, LOST_COMPANION, test } from './fixtures.ts';
import { leakingModel, watchBounds } from './long-run.ts';
import { holds, intervalIn, type Workbench } from './workbench.ts';

async function isKeptOffline({ page }: Workbench): Promise<void> {
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
}

test('a hosted copy works with its host gone, and tries no connection @long', async ({
  hosted: bench,
  host,
}) => {
  const { page } = bench;
  const sockets: string[] = [];
  page.on('websocket', (socket) => sockets.push(socket.url()));
  await isKeptOffline(bench);
  host.stop();
  await page.reload();
  await expect(bench.row('at_most_half')).toContainText('✗ false');
  await expect(bench.editor('model')).toContainText('const double gamma');
  await expect(bench.state('s=0')).toBeVisible();
  await bench.show('Convergence');
  await expect(bench.view).toContainText('Width, on a log scale');
  await bench.open('9. Rounding');
  await expect(bench.sheet.locator('.katex').first()).toBeVisible();
  await bench.button('Counterexample lab').click();
  await expect(page.getByTestId('true-value')).toContainText('1e-18');
  expect(sockets).toEqual([]);
});

test('a hosted copy pairs by the command that it shows, and remembers it @long', async ({
  hosted: bench,
  serve,
  host,
}) => {
  const { page } = bench;
  await bench.button('○ No companion').click();
  const command = page.getByLabel('Command that starts the companion');
  await expect(command).toHaveValue(`pincer serve --allow-origin ${new URL(host.url).origin}`);
  const { port } = await serve(...(await command.inputValue()).split(' ').slice(2));
  await page.getByLabel('Port', { exact: true }).fill(port);
  await expect(command).toHaveValue(new RegExp(`--port ${port} `));
  await bench.button('Connect').click();
  await expect(bench.dialog).toContainText('The companion is connected');

  await page.reload();
  await expect(bench.details).toContainText('native core');
  await bench.button('● Companion connected').click();
  await bench.button('Stop using it').click();
  await bench.button('Close').click();
  await bench.button('Check').click();
  await expect(bench.details).toContainText('WebAssembly');
});

test('a hosted copy says why it cannot pair, and leads to the companion’s own page @long', async ({
  hosted: bench,
  serve,
  host,
  tolerated,
  contacted,
}) => {
  const { page, dialog } = bench;
  const stranger = await serve();
  const { port } = stranger;
  tolerated.push(LOST_COMPANION, /403/);
  contacted.push(`http://127.0.0.1:${port}`, `http://localhost:${port}`);
  const sockets: string[] = [];
  page.on('websocket', (socket) => sockets.push(socket.url()));
  await bench.open('Gambler');
  await bench.button('○ No companion').click();
  await page.getByLabel('Port', { exact: true }).fill(port);
  await bench.button('Connect').click();
  await expect(dialog).toContainText('A companion is running, but it was not told to let this page in');

  const [own] = await Promise.all([page.waitForEvent('popup'), dialog.getByRole('link').click()]);
  await expect(own.getByLabel('Title of this work')).toHaveValue('Gambler’s ruin');
  await expect(own.getByRole('button', { name: '● Companion connected' })).toBeVisible();
  await own.close();

  // Only the first try was a WebSocket, as Firefox would hold back later ones.
  await stranger.kill();
  await expect(dialog).toContainText('No companion has answered');
  expect(sockets).toHaveLength(1);
  await serve('--port', port, '--allow-origin', host.url);
  await expect(dialog).toContainText('The companion is connected');
});

test('killing the companion during a run loses nothing @long', async ({
  served: bench,
  serve,
  tolerated,
}) => {
  const { page, details } = bench;
  tolerated.push(LOST_COMPANION);
  await isKeptOffline(bench);
  await bench.follow(leakingModel('1e-13'));
  const interrupt = async (companion: typeof bench.companion): Promise<string> => {
    await expect(bench.button('● Companion connected')).toBeVisible();
    await bench.startLongRun();
    await watchBounds(bench, '1/2');
    await companion.kill();
    await expect(bench.banner).toContainText('went away');
    await expect(bench.button('○ Companion not connected')).toBeVisible();
    return (await watchBounds(bench, '1/2', 1))[0];
  };
  const expectKept = async (reached: string, engine: string): Promise<void> => {
    await expect(details).toContainText(`Cancelled, by SR-SII (double) on ${engine}`);
    const final = await page.getByTestId('interval').innerText();
    expect(holds(final, '1/2')).toBe(true);
    expect(intervalIn(reached).hull(intervalIn(final))).toEqual(intervalIn(reached));
  };

  const first = await interrupt(bench.companion);
  await bench.button('Stop here').click();
  await expectKept(first, 'the native core');

  // The page finds the new companion by itself.
  const second = await interrupt(await serve('--port', bench.companion.port));
  await bench.button('Finish in WebAssembly').click();
  await watchBounds(bench, '1/2');
  await bench.button('Cancel').click();
  await expectKept(second, 'WebAssembly');

  await bench.constant('leak').fill('0.01');
  await bench.expectValue('1/2');
  await page.reload();
  await expect(bench.constant('leak')).toHaveValue('0.01');
});

test('a run that cannot go on from its bounds says that it starts again @long', async ({
  served: bench,
  tolerated,
}) => {
  tolerated.push(LOST_COMPANION);
  const work = leakingModel('1e-13');
  await isKeptOffline(bench);
  await bench.follow({ ...work, properties: { ...work.properties, text: 'P=? [ F<=2000000000 s=2 ]' } });
  await bench.startLongRun();
  await expect(bench.page.getByTestId('activity')).toContainText(/Step [1-9]/);
  await bench.companion.kill();
  await expect(bench.banner).toContainText('the iteration starts again');
  await bench.button('Start again in WebAssembly').click();
  await bench.button('Cancel').click();
  await expect(bench.details).toContainText('Cancelled, by SR-SII (double) on WebAssembly');
});
