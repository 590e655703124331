import { Interval, Rational } from '@pincer/numeric';
import { AUTO, validateProblem, type Problem, type Screen } from '@pincer/solver';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadAddon } from '../../native/src/addon.ts';
import { buildProblem, optionsFor } from '../../packages/solver/src/problem.fixture.ts';
import { Arena } from '../../wasm/src/arena.ts';
import { instantiate } from '../../wasm/src/module.ts';
import { screenIn } from '../../wasm/src/screen.ts';
import { randomCases } from './random.fixture.ts';

const ODD_NUMBERS = [Rational.ZERO, Rational.of(-1), Rational.of(1, 3), Rational.dyadic(1n, 70)];

function judge(problem: Problem, screen?: Screen): Uint8Array | string {
  try {
    return validateProblem(problem, optionsFor(problem, AUTO), screen);
  } catch (error) {
    return String(error);
  }
}

const instance = await instantiate();

test.each<[string, Screen]>([
  ['native', loadAddon()!.screen],
  ['wasm', (...given) => screenIn(new Arena(instance))(...given)],
])(
  'the %s screen passes exactly the problems that validation passes, and marks the same numbers',
  (_, screen) => {
    const cases = [{ rewards: true, intervals: true }, { epochs: true }].flatMap((flavour) =>
      fc.sample(randomCases(flavour), 15),
    );
    const outcomes = new Set<boolean>();
    const value = fc.oneof(fc.nat(12), fc.constantFrom(2 ** 31, 2 ** 32 - 1));
    const property = fc.property(
      fc.constantFrom(...cases),
      fc.nat(),
      fc.nat(),
      value,
      ({ sketch }, which, where, entry) => {
        const built = buildProblem(sketch);
        const numbers = [...built.numbers];
        const problem = { ...built, numbers };
        const arrays = [...Object.values(problem), problem.epochs?.cost].filter(ArrayBuffer.isView);
        const victim = arrays[which % (arrays.length + 1)] as Uint32Array | undefined;
        if (victim) victim[where % victim.length] = entry;
        else numbers[where % numbers.length] = Interval.exactly(ODD_NUMBERS[entry % ODD_NUMBERS.length]);

        let hasPassed = false;
        const expected = judge(problem);
        expect(judge(problem, (...given) => (hasPassed = screen(...given)))).toEqual(expected);
        expect(hasPassed).toBe(typeof expected !== 'string');
        outcomes.add(hasPassed);
      },
    );
    fc.assert(property, { numRuns: 1500 });
    expect(outcomes.size).toBe(2);
  },
);
