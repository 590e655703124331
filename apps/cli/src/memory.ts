import { totalmem } from 'node:os';
import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8';
import type { Environment } from '@pincer/checker';

/** V8's limit includes this much for objects that are only passing through. */
const YOUNG_BYTES = 48 * 2 ** 20;

export function heapLimit(): number {
  return getHeapStatistics().heap_size_limit - YOUNG_BYTES;
}

function heap(): { used: number; limit: number } {
  const lasting = getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith('new_'));
  return { used: lasting.reduce((sum, space) => sum + space.space_used_size, 0), limit: heapLimit() };
}

/** A state space may take a fifth of the memory: graph analysis, equations and engine take the rest. */
export function memory(): Pick<Environment, 'maxBytes' | 'heap'> {
  return { maxBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity) / 5, heap };
}
