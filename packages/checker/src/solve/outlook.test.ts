import { describe, expect, it } from 'vitest';
import { sweepsToGo, type Stretch } from './outlook.ts';
import type { Request } from './solved.ts';

const EPSILON = 1e-6;
const request = { goal: { kind: 'width', epsilon: EPSILON, absolute: false } } as Request;
const bounds = { lower: new Float64Array(), upper: new Float64Array() };

/** The outlook after two stretches of 50 sweeps without an upper bound. */
function outlookOf(heightAt: (sweep: number) => number): number {
  const standing = (sweep: number) => ({ width: Infinity, done: 0, height: heightAt(sweep) });
  const from = (sweep: number): Stretch => ({
    before: standing(sweep),
    after: standing(sweep + 50),
    sweeps: 50,
  });
  return sweepsToGo(request, bounds, from(50), from(0));
}

describe('the outlook without upper bounds', () => {
  it.each([0.9, 0.99, 0.999])('foresees when an error that shrinks by %d a sweep is small enough', (rate) => {
    const heightAt = (sweep: number) => 1 - rate ** sweep;
    const needed = Math.log(EPSILON * heightAt(100)) / Math.log(rate) - 100;
    expect(outlookOf(heightAt)).toBeCloseTo(needed, 3);
  });

  it('sees no end while the lower bounds rise as fast as before, or stand still', () => {
    expect(outlookOf((sweep) => sweep)).toBe(Infinity);
    expect(outlookOf((sweep) => sweep ** 2)).toBe(Infinity);
    expect(outlookOf(() => 0)).toBe(Infinity);
  });
});
