// What the module exports. wasm/src/module.ts declares the same for TypeScript.
export { setThresholdGoal, setWidthGoal } from './bounds';
export { setComponents, setMethod, setRing, setRows } from './equations';
export { isOpen, provenUpper, setAside } from './guess';
export { planBlock } from './plan';
export { add, multiply, subtractUp } from './rounding';
export { adopt, advance, begin, component, epoch, start, updates, written } from './run';
export { screen } from './screen';
export { setSeries, setTrail } from './series';
export { batch, BATCH_PAIRS, fromBatch, toBatch } from './transfer';

/** The host may use the memory from here on; the module allocates nothing. */
export const heapBase = __heap_base;
