import type { Term } from './terms.ts';

function mix(a: number, b: number): number {
  const blend = Math.imul(a ^ (a >>> 15), 0x2c1b3c6d) + Math.imul(b ^ (b >>> 13), 0x297a2d39) + 0x7f4a7c15;
  return Math.imul(blend ^ (blend >>> 16), 0x45d9f3b) ^ (blend >>> 11);
}

/**
 * Colour refinement: gives each term a hash of what it consists of and of what it is a part of, so that variables
 * which can change places get one colour. It only proposes, so a collision does no harm.
 */
export class Colouring {
  /** The terms and parts that it has visited. */
  effort = 0;
  /** The terms in and below the root, ascending. */
  readonly used: readonly number[];

  constructor(
    private readonly terms: readonly Term[],
    root: number,
    private readonly variables: number,
  ) {
    const isUsed = new Uint8Array(root + 1).fill(1, root);
    for (let term = root; term >= 0; term--)
      if (isUsed[term]) for (const part of terms[term].parts) isUsed[part] = 1;
    this.used = [...isUsed.keys()].filter((term) => isUsed[term]);
  }

  /** The stable colours, from a name for the kind of each term. */
  initial(kindOf: (term: number) => string): Int32Array {
    const kinds = new Map<string, number>();
    const colours = Int32Array.from(this.terms, (_, term) => -1 - term);
    for (const term of this.used) {
      const kind = kindOf(term);
      if (!kinds.has(kind)) kinds.set(kind, kinds.size);
      colours[term] = kinds.get(kind) as number;
    }
    return this.refine(colours);
  }

  /** The stable colours once a variable is told apart from all others. */
  singlingOut(variable: number, colours: Int32Array): Int32Array {
    return this.refine(colours.with(variable, mix(colours[variable], 1)));
  }

  private refine(colours: Int32Array): Int32Array {
    for (let before = 0; ;) {
      const count = new Set(colours.subarray(0, this.variables)).size;
      if (count === before || count === this.variables) return colours;
      before = count;
      this.round(colours);
    }
  }

  private round(colours: Int32Array): void {
    const { terms, used } = this;
    for (const term of used) {
      const { parts, isOrdered } = terms[term];
      let sum = 0;
      for (let index = 0; index < parts.length; index++)
        sum = (sum + mix(colours[parts[index]], isOrdered ? index : 0)) | 0;
      colours[term] = mix(colours[term], sum);
      this.effort += 1 + parts.length;
    }
    const above = new Int32Array(colours.length);
    for (let place = used.length - 1; place >= 0; place--) {
      const term = used[place];
      const { parts, isOrdered } = terms[term];
      colours[term] = mix(colours[term], above[term]);
      for (let index = 0; index < parts.length; index++)
        above[parts[index]] += mix(colours[term], isOrdered ? index : 0);
    }
  }
}
