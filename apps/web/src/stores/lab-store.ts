import { create } from 'zustand';
import type { ChainParameters } from '../compute/lab/parameters.ts';

export const PAPER_CHAIN: ChainParameters = { n: 1, gamma: '1e-6' };

/** The chain that the lab shows. The address holds it. */
export const useChain = create<ChainParameters>(() => PAPER_CHAIN);
