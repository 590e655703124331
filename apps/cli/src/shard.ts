import { InputError, startOf } from '@pincer/language';

/** Of `K/N`: every N-th item, from the K-th. */
export function shardOf<T>(items: readonly T[], shard: string | undefined): T[] {
  if (shard === undefined) return [...items];
  const [, part, parts] = (/^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(shard) ?? []).map(Number);
  if (!(part >= 1 && part <= parts)) {
    const message = `expected K/N with K from 1 to N, as in 2/8, but found "${shard}"`;
    throw InputError.of('option', message, startOf('--shard'));
  }
  return items.filter((_, index) => index % parts === part - 1);
}
