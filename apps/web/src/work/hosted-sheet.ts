import { pathBeside, SHEET_LIMITS } from '@pincer/sheet/write';

/** Fetches a sheet that lies beside the page. The message of what it throws completes "… cannot be opened:". */
export async function fetchSheet(written: string): Promise<File> {
  const path = pathBeside(written);
  if (path === undefined)
    throw new Error('only a .md file in the folder of this page, or below it, can be named');
  const address = path.split('/').map(encodeURIComponent).join('/');
  const response = await fetch(`./${address}`, { mode: 'same-origin', cache: 'no-cache' }).catch(() => {
    throw new Error('its host does not answer');
  });
  // Some hosts answer for any missing file with a page of their own.
  if (response.status === 404 || response.headers.get('content-type')?.includes('html'))
    throw new Error('there is no such file beside this page');
  if (!response.ok || !response.body) throw new Error(`its host answers with the status ${response.status}`);

  const reader = response.body.getReader();
  const pieces = [];
  for (let size = 0; size <= SHEET_LIMITS.fileBytes;) {
    const { done, value } = await reader.read();
    if (done) return new File(pieces, path.slice(path.lastIndexOf('/') + 1));
    pieces.push(value);
    size += value.length;
  }
  void reader.cancel();
  throw new Error(`it is larger than the limit of ${SHEET_LIMITS.fileBytes / 2 ** 20} MB`);
}
