import bytes from '#bytes';

type Address = number;

/** What assembly/index.ts exports. Booleans arrive there as 0 and 1. */
export interface Instance {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly heapBase: { readonly value: Address };
  readonly updates: { readonly value: number };
  readonly epoch: { readonly value: number };
  readonly component: { readonly value: number };
  readonly batch: { readonly value: Address };
  readonly BATCH_PAIRS: { readonly value: number };
  fromBatch(pairs: Address, count: number): void;
  toBatch(pairs: Address, count: number): void;
  setMethod(method: number, maximise: boolean, ceiling: number): void;
  setRows(
    slots: number,
    choices: Address,
    branches: Address,
    source: Address,
    weight: Address,
    table: Address,
  ): void;
  setComponents(count: number, starts: Address, cyclic: Address): void;
  setRing(cells: Address, layers: number, epochs: number, reach: number, lag: number, wraps: boolean): void;
  setTrail(slots: Address, width: number, every: number, rows: Address): void;
  setSeries(epochs: number, weights: Address, carries: Address, rest: number): void;
  setWidthGoal(epsilon: number, absolute: boolean): void;
  setThresholdGoal(down: number, up: number, strictBelow: boolean, strictAbove: boolean): void;
  screen(numbers: number, cost: Address, used: Address): number;
  start(weights: number, watched: Address, watchedCount: number): void;
  written(layer: number): void;
  planBlock(from: number, to: number, start: Address, one: number): number;
  adopt(start: Address, words: Address): void;
  begin(first: number, sweepsEach: number, tolerance: number, watch: boolean, guess: boolean): void;
  setAside(at: Address): void;
  isOpen(): number;
  provenUpper(slot: number): number;
  advance(limit: number, budget: number): number;
  add(a: number, b: number, direction: number): number;
  multiply(a: number, b: number, direction: number): number;
  subtractUp(a: number, b: number): number;
}

export const DIRECTIONS = { nearest: 0, down: 1, up: 2 } as const;

/** Node and browsers both have this, but TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  compile(binary: Uint8Array): Promise<object>;
  instantiate(module: object): Promise<{ readonly exports: unknown }>;
};

function decode(base64: string): Uint8Array {
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) binary[index] = text.charCodeAt(index);
  return binary;
}

let compiled: Promise<object> | undefined;

/** A fresh instance with a memory of its own. */
export async function instantiate(): Promise<Instance> {
  compiled ??= WebAssembly.compile(decode(bytes));
  return (await WebAssembly.instantiate(await compiled)).exports as Instance;
}
