import type { Method } from '@pincer/checker';
import { isSound, type Engine, type Isa, type Variant } from '@pincer/solver';

/** A variant, or exact arithmetic. */
export type Way = Omit<Variant, 'method'> & { readonly method: Method };

export const ENGINE_NAMES: Readonly<Record<Engine, string>> = { native: 'native core', wasm: 'WebAssembly' };

const ISA_NAMES: Readonly<Record<Isa, string>> = {
  default: '',
  x87: 'x87 ',
  sse: 'SSE ',
  avx512: 'AVX-512 ',
};

/** Whether the method is one of the paper's four, which come in several formats. */
export function hasFormats(method: Method): boolean {
  return method.endsWith('ii');
}

/** The way that some settings ask for: the format that they remember counts only for the paper's methods. */
export function wayOf({ method, isa, precision }: Way): Way {
  return hasFormats(method) ? { method, isa, precision } : { method, isa: 'default', precision: 'double' };
}

export function isSoundWay({ method }: Pick<Way, 'method'>): boolean {
  return method === 'exact' || isSound({ method });
}

export function methodName(method: Method): string {
  return method === 'auto' || method === 'exact' ? method : method.toUpperCase();
}

export function formatName({ isa, precision }: Pick<Way, 'isa' | 'precision'>): string {
  return ISA_NAMES[isa] + precision;
}

export function wayName(way: Way): string {
  return hasFormats(way.method) ? `${methodName(way.method)} (${formatName(way)})` : methodName(way.method);
}
