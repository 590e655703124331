/** Long enough for a browser that asks where to save. */
const KEPT_MILLISECONDS = 60_000;

/** The type is never one that a browser would show, so nothing in the file can run in the page's origin. */
export function download(name: string, contents: string | Blob): void {
  const url = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEPT_MILLISECONDS);
}
