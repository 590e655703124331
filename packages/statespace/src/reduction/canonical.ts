import type { Control, Reduction } from './representatives.ts';
import { rotationOf } from './symmetry.ts';

/**
 * Whether all states that a reduction proves alike get one representative. It is so if clearing changes no control, and
 * treats the blocks of a symmetry alike. Then the representatives of a state's targets are the targets of its representative.
 */
export function isCanonical({ irrelevant, controls, symmetries }: Reduction): boolean {
  const cleared = new Set([...irrelevant, ...controls.flatMap(({ dead }) => dead.flat())]);
  const sorted = symmetries.flatMap(({ blocks }) => blocks.flat());
  if (controls.some(({ variable }) => cleared.has(variable)) || new Set(sorted).size < sorted.length)
    return false;
  const plain = clearingOf(irrelevant, controls, []);
  // One swap and one rotation generate all permutations of the blocks.
  return symmetries.every(({ blocks }) =>
    [blocks.slice(0, 2), blocks].every((cycle) => clearingOf(irrelevant, controls, cycle) === plain),
  );
}

/** A text of what is cleared when, after each block of a cycle has taken the place of the next. */
function clearingOf(
  irrelevant: readonly number[],
  controls: readonly Control[],
  cycle: readonly (readonly number[])[],
): string {
  const images = rotationOf(cycle);
  const renamed = (variables: readonly number[]): string =>
    variables
      .map((variable) => images.get(variable) ?? variable)
      .sort((a, b) => a - b)
      .join();
  const rules = controls.map(({ variable, dead }) => [[variable], ...dead].map(renamed).join(';'));
  return [renamed(irrelevant), ...rules.sort()].join('\n');
}
