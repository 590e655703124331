import { ArithmeticError, Rational } from '@pincer/numeric';

export const MOST_N = 400;
const MOST_GAMMA_BITS = 400;
export const HALF = Rational.of(1, 2);

/** Those of the chain M_n^γ. */
export interface ChainParameters {
  readonly n: number;
  readonly gamma: string;
}

export const MAP_NS: readonly number[] = [0, 1, 2, 4, 8, 16, 32, 64];
export const MAP_GAMMAS: readonly string[] = ['0.4', '0.1', '0.01', '1e-4', '1e-6', '1e-9'];

export function isGamma(text: string): boolean {
  try {
    const gamma = Rational.parse(text);
    return gamma !== undefined && gamma.sign > 0 && gamma.compare(HALF) < 0 && gamma.bits <= MOST_GAMMA_BITS;
  } catch (error) {
    if (error instanceof ArithmeticError) return false;
    throw error;
  }
}
