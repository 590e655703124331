import fc from 'fast-check';
import { expect, it } from 'vitest';
import { StateStore } from './state-store.ts';

it('numbers states as a map does, while its table grows and after it is cleared', () => {
  const word = fc.oneof(fc.integer(), fc.integer({ min: 0, max: 3 }));
  const run = fc.record({
    first: fc.array(word, { minLength: 3, maxLength: 3 }),
    step: word,
    at: fc.nat(2),
    count: fc.nat(3000),
  });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3 }), fc.array(run, { maxLength: 6 }), (width, runs) => {
      const store = new StateStore(width);
      for (const order of [runs, runs.toReversed()]) {
        const known = new Map();
        for (const { first, step, at, count } of [...order, ...order]) {
          const states = Array.from({ length: count }, (_, index) =>
            first
              .slice(0, width)
              .map((value, place) => (place === at % width ? (value + index * step) | 0 : value)),
          );
          const numbers = new Int32Array(count + 1);
          store.addAll(Int32Array.from(states.flat()), count, numbers, 1);
          const expected = states
            .map(String)
            .map((key) => known.get(key) ?? known.set(key, known.size).size - 1);
          expect(numbers.subarray(1).join()).toBe(expected.join());
        }
        expect(store.words.subarray(0, store.count * width).join()).toBe([...known.keys()].join());
        store.clear();
      }
    }),
    { numRuns: 15 },
  );
});

it('tells apart states of two words that have one hash', () => {
  // Among this many, dozens of pairs share their 32 bits of hash.
  const count = 600_000;
  const states = new Int32Array(2 * count).map((_, index) => (index % 2 ? index : Math.imul(index, index)));
  const store = new StateStore(2);
  const numbers = new Int32Array(count);
  for (let pass = 0; pass < 2; pass++) {
    store.addAll(states, count, numbers);
    expect(numbers.every((number, index) => number === index)).toBe(true);
  }
  store.close();
  expect(store.words.subarray(0, 2 * count).every((word, index) => word === states[index])).toBe(true);
});
