import { Rational } from '@pincer/numeric';
import { describe, expect, test } from 'vitest';
import type { Series } from '../../compute/check/series.ts';
import { boundsPlotOf, seriesUpTo, widthPlotOf } from './plot.ts';
import { readingOf, seriesCsv } from './readings.ts';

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
    const { axis } = boundsPlotOf([ending('double', '1/4', '1/2')], {}, 0);
    expect(axis.ticks.map(({ label }) => label)).toEqual(['0', '0.2', '0.4', '0.6', '0.8', '1']);
  });

  test('tells 80-bit neighbours apart', () => {
    const series = ending('extended', aboveHalf(18n, -64), aboveHalf(19n, -64));
    const { axis, bands } = boundsPlotOf([series], {}, 1);
    expect(axis.ticksAreFloats).toBe(true);
    expect(bands[0].upper[1].at - bands[0].lower[1].at).toBe(1 / 4);
    expect(axis.ticks.map(({ at }) => at)).toEqual([1 / 8, 3 / 8, 5 / 8, 7 / 8]);
  });

  test('goes down to the gap between a threshold and the exact value', () => {
    const marks = { threshold: '1/2', 'exact value': '0.500000000000000001' };
    const plot = boundsPlotOf([ending('double', '1/2', aboveHalf(1n, -53))], marks, 1);
    expect(plot.axis.origin).toBe('0.5');
    expect(plot.levels.map(({ at }) => at)).toEqual([3 / 8, 5 / 8]);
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
      const { axis, bands } = boundsPlotOf([ending('double', lower, upper)], {}, zoom);
      expect(axis.ticks.length).toBeGreaterThan(1);
      expect([...bands[0].lower, ...bands[0].upper].every(({ at }) => Number.isFinite(at))).toBe(true);
      expect(widthPlotOf([ending('double', lower, upper)]).lines[0].map(({ at }) => at)).not.toContain(NaN);
    }
  });
});

test('the CSV file rounds outwards', () => {
  expect(seriesCsv([ending('double', '1/3', '2/3')])).toContain(
    'run,true,1,0.33333333333333333,0.66666666666666667',
  );
});

/** Around 1/2, with the width 1/(sweep + 1). */
function closing(sweeps: readonly number[]): Series {
  const end = (sweep: number, sign: number) => Rational.of(sweep + 1 + sign, 2 * sweep + 2).toString();
  const points = sweeps.map((sweep) => ({ sweep, lower: end(sweep, -1), upper: end(sweep, 1) }));
  return { name: 'run', sound: true, precision: 'double', points, ending: 'converged' };
}

test('a long run is drawn from fewer points, with its first and both sides of a last jump', () => {
  const series = closing([...Array(5000).keys()]);
  const points = [...series.points, { sweep: 4999, lower: '1/2', upper: '1/2' }];
  const { lower } = boundsPlotOf([{ ...series, points }], {}, 0).bands[0];
  expect(lower.length).toBeLessThan(700);
  expect([lower[0], ...lower.slice(-2)].map(({ sweep }) => sweep)).toEqual([0, 4999, 4999]);
  expect(lower.at(-1)?.at).toBe(0.5);
});

test('a close view follows the interval of the sweep that it is cut at', () => {
  const cut = seriesUpTo([closing([...Array(100).keys()])], 19);
  const { sweeps, bands } = boundsPlotOf(cut, {}, 1);
  expect([sweeps, cut[0].ending]).toEqual([[8, 19], undefined]);
  expect([bands[0].lower.at(-1)?.at, bands[0].upper.at(-1)?.at]).toEqual([1 / 4, 3 / 4]);
});

test('the ε line is at the width that ends the run', () => {
  const goal = (lower: string, absolute: boolean) =>
    widthPlotOf([ending('double', lower, '1')], { epsilon: 1e-6, absolute }).goal;
  expect(goal('1/100', false)).toEqual({ name: 'ε = 1e-6 of the value', at: -8 });
  expect(goal('1/100', true)).toEqual({ name: 'ε = 1e-6', at: -6 });
  expect(goal('0', false)).toBeUndefined();
});

test('a reading rounds outwards, and holds until the next sample', () => {
  expect(Object.fromEntries(readingOf(closing([0, 2, 9]), 8))).toEqual({
    upper: '0.66666666666666667',
    lower: '0.33333333333333333',
    width: '0.334',
  });
});
