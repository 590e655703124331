/** A direct method gives up. The message completes "gave up because …". */
export class GivingUp extends Error {}

/**
 * What things cost in operations. An operation takes about 10 ns on a desktop machine, but no clock is read: the
 * counts alone decide what is tried when, so a slow machine takes the same steps to its answer.
 */
export const COST = {
  /** One branch in a sweep of an engine, and in one of our own. */
  engineBranch: 1 / 8,
  branch: 2,
  /** One branch in a sweep of a proposal, and one state in a search along its strategy. */
  gain: 1 / 2,
  visit: 6,
  /** Making or finding one entry of a sparse row. */
  entry: 70,
  float: (bits: number): number => 28 + bits / 24 + bits ** 2 / 2 ** 15,
  /** Mostly the greatest common divisor, which is as slow as its shorter operand is long. */
  fraction: (shorter: number, longer: number): number =>
    25 + longer / 8 + 2 * shorter + (shorter * longer) / 2 ** 11,
} as const;

/** Beyond this, a single operation takes so long that a cancel would wait for it. */
const MAX_BITS = 1 << 19;
const BYTES_BESIDE_DIGITS = 160;

/** The account of one way of solving: the operations that it has done, and the memory that it may take. */
export class Budget {
  spent = 0;
  private heldBytes = 0;

  constructor(private readonly maxBytes = Infinity) {}

  spend(operations: number): void {
    this.spent += operations;
  }

  fits(numbers: number, bits: number): boolean {
    return this.heldBytes + sizeOf(numbers, bits) <= this.maxBytes;
  }

  /** Gives up if this many more numbers of this length do not fit. */
  check(numbers: number, bits: number): void {
    if (bits > MAX_BITS) throw new GivingUp(`its numbers grow beyond ${MAX_BITS} bits`);
    if (!this.fits(numbers, bits)) {
      throw new GivingUp(`it needs more than ${Math.round(this.maxBytes / 2 ** 20)} MB of memory`);
    }
  }

  /** Like `check`, for numbers that are kept until `release`. */
  hold(numbers: number, bits: number): void {
    this.check(numbers, bits);
    this.heldBytes += sizeOf(numbers, bits);
  }

  release(): void {
    this.heldBytes = 0;
  }
}

function sizeOf(numbers: number, bits: number): number {
  return numbers * (BYTES_BESIDE_DIGITS + bits / 4);
}
