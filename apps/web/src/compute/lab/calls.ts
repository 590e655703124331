import { begin, type Companion } from '../check/job.ts';
import { decideExactly, runVariants, verdictMap } from './lab-runs.ts';
import type { ChainParameters } from './parameters.ts';

export const labCalls = {
  variants: async (at: ChainParameters, companion: Companion) => runVariants(at, await begin(companion)),
  verdictMap: async (companion: Companion) => verdictMap(await begin(companion)),
  decideExactly: async (at: ChainParameters) => decideExactly(at, await begin(undefined)),
};
