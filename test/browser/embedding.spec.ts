import { expect, test } from './fixtures.ts';

test('a framed view checks, but leaves saved work and the companion alone, and the workbench is not framed @long', async ({
  hosted: bench,
  host,
  serve,
}) => {
  const { page } = bench;
  const { port } = await serve('--allow-origin', host.url);
  await bench.button('○ No companion').click();
  await page.getByLabel('Port', { exact: true }).fill(port);
  await bench.button('Connect').click();
  await expect(bench.dialog).toContainText('The companion is connected');
  await bench.button('Close').click();
  await bench.open('Gambler');
  await page.getByLabel('Title of this work').fill('"><b>Mine');
  await bench.row('bets').click();
  await bench.show('Convergence');
  await bench.view.getByLabel('Compare with').selectOption({ index: 1 });
  await bench.button('Share').click();
  const code = await page.getByLabel('Code of the frame').inputValue();
  const stored = () => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  const before = await stored();

  // The slide has the same origin, so that its frames could reach the same storage.
  host.beside.set(
    'slide.html',
    `<!doctype html><link rel="icon" href="icon.svg">${code}<iframe src="./"></iframe>`,
  );
  const sockets: string[] = [];
  page.on('websocket', (socket) => sockets.push(socket.url()));
  await page.goto(`${host.url}slide.html`);
  const frame = page.getByTitle('"><b>Mine', { exact: true }).contentFrame();
  const result = frame.locator('.selected-result');
  await expect(result).toHaveText(/R\{"bets"\}.* 8$/);
  await expect(frame.getByRole('region', { name: 'View' })).toContainText('Classic value iteration');
  await frame.getByLabel('start', { exact: true }).fill('3');
  await frame.getByRole('button', { name: 'Check' }).click();
  await expect(result).toHaveText(/ 9$/);
  await frame.getByLabel('p', { exact: true }).fill('0,5');
  await expect(result).toContainText('with a point');
  await frame.getByLabel('p', { exact: true }).fill('0.5');
  await expect(page.frameLocator('iframe[src="./"]').locator('body')).toContainText(
    'does not run in a frame',
  );
  expect([await stored(), sockets]).toEqual([before, []]);

  const [whole] = await Promise.all([
    page.waitForEvent('popup'),
    frame.getByRole('link', { name: 'Open in Pincer' }).click(),
  ]);
  await expect(whole.getByLabel('start', { exact: true })).toHaveValue('3');
  await whole.close();
  await page.goto(`${host.url}embed.html#share=cut`);
  await expect(page.locator('body')).toContainText('cannot be opened: it is damaged');
});
