import { Rational } from '@pincer/numeric';
import { describe, expect, test } from 'vitest';
import type { Series } from '../../compute/check/series.ts';
import { plotOf, seriesCsv, widthTicks } from './plot.ts';

const aboveHalf = (gaps: bigint, exponent: number): string =>
  Rational.of(1, 2).add(Rational.dyadic(gaps, exponent)).toString();

function ending(precision: Series['precision'], lower: string, upper: string): Series {
  const points = [
    { sweep: 0, lower: '0', upper: '1' },
    { sweep: 1, lower, upper },
  ];
  return { name: 'run', sound: true, precision, points };
}

describe('the axis', () => {
  test('shows everything at first', () => {
    const { axis } = plotOf([ending('double', '1/4', '1/2')], {}, 0);
    expect(axis.ticks.map(({ label }) => label)).toEqual(['0', '0.2', '0.4', '0.6', '0.8', '1']);
  });

  test('tells 80-bit neighbours apart', () => {
    const series = ending('extended', aboveHalf(18n, -64), aboveHalf(19n, -64));
    const { axis, lines } = plotOf([series], {}, 1);
    expect(axis.ticksAreFloats).toBe(true);
    expect(lines[0][1].upper - lines[0][1].lower).toBe(1 / 4);
    expect(axis.ticks.map(({ at }) => at)).toEqual([1 / 8, 3 / 8, 5 / 8, 7 / 8]);
  });

  test('goes down to the gap between a threshold and the exact value', () => {
    const marks = { threshold: '1/2', 'exact value': '0.500000000000000001' };
    const plot = plotOf([ending('double', '1/2', aboveHalf(1n, -53))], marks, 1);
    expect(plot.axis.origin).toBe('0.5');
    expect(plot.marks.map(({ at }) => at)).toEqual([3 / 8, 5 / 8]);
    expect(plot.axis.ticks.map(({ label }) => label)).toContain('+1e-18');
  });

  test.each([
    ['0', '0'],
    ['1', '1'],
    ['0', 'infinity'],
    ['infinity', 'infinity'],
    ['0', Rational.dyadic(1n, -1074).toString()],
  ])('has ticks and finite positions for [%s, %s]', (lower, upper) => {
    for (const zoom of [0, 0.5, 1]) {
      const { axis, lines } = plotOf([ending('double', lower, upper)], {}, zoom);
      expect(axis.ticks.length).toBeGreaterThan(1);
      expect(lines[0].flatMap((point) => [point.lower, point.upper]).every(Number.isFinite)).toBe(true);
      expect(widthTicks(lines).length).toBeLessThanOrEqual(7);
    }
  });
});

test('the CSV file rounds outwards', () => {
  expect(seriesCsv([ending('double', '1/3', '2/3')])).toContain(
    'run,true,1,0.33333333333333333,0.66666666666666667',
  );
});
