const PLAIN_SEGMENT = /^[^./\\:?#%\p{Cc}][^/\\:?#%\p{Cc}]*$/u;

/**
 * The path of a sheet below the page's folder, given relative to the sheet at `from`. It is undefined for
 * anything that could lead elsewhere: another host, an absolute path, or a folder further up.
 */
export function pathBeside(path: string, from = ''): string | undefined {
  const segments = from.split('/').slice(0, -1);
  for (const segment of path.split('/')) {
    if (segment === '.') continue;
    if (segment === '..' && segments.pop() !== undefined) continue;
    if (!PLAIN_SEGMENT.test(segment)) return undefined;
    segments.push(segment);
  }
  return /\.(md|markdown)$/i.test(path) ? segments.join('/') : undefined;
}
