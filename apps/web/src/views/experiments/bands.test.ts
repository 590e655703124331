import { Interval, Rational } from '@pincer/numeric';
import { expect, test } from 'vitest';
import { JOB } from '../../compute/check/run.fixture.ts';
import { runExperiment, type Measurement } from '../../compute/experiments/experiment.ts';
import { GAMBLER } from '../../examples/examples.ts';
import { axesOf, bandsOf, experimentCsv, ticksOf } from './bands.ts';

const LINEAR = { x: 'linear', y: 'linear' } as const;

async function measure(ranges: Record<string, string>): Promise<Measurement[]> {
  const measurements: Measurement[] = [];
  await runExperiment(
    { ...GAMBLER.work, ranges },
    0,
    JOB,
    (measurement) => void measurements.push(measurement),
  );
  return measurements;
}

test('each band holds the true value at each point', async () => {
  const measurements = await measure({ target: '5:6', start: '1:4' });
  expect(axesOf(measurements)).toEqual(['start', 'target']);
  const bands = bandsOf(measurements, 'start', LINEAR);
  expect(bands.map(({ name, points }) => [name, points.length])).toEqual([
    ['target=5', 4],
    ['target=6', 4],
  ]);
  bands.forEach(({ points }, index) => {
    for (const { x, range } of points) {
      const [lower, upper] = range!.map((end) => Rational.fromNumber(end));
      expect(Interval.between(lower, upper).contains(Rational.of(x, 5 + index))).toBe(true);
    }
  });
});

test('a refused combination leaves a gap, and the rest go on', async () => {
  const measurements = await measure({ start: '7:-1:5' });
  expect(bandsOf(measurements, 'start', LINEAR)[0].points.map(({ range }) => range !== null)).toEqual([
    false,
    true,
    true,
  ]);
  expect(experimentCsv('=rich', measurements).split('\r\n')[1]).toMatch(/^'=rich,7,{9}.+/);
});

test('a faulty range is refused by name', async () => {
  await expect(measure({ p: '0:0:1' })).rejects.toThrow(/p=0:0:1 has a step of 0/);
});

test('ticks are on the values that were run, as they were written', async () => {
  const measurements = await measure({ p: '0.7:-0.3:0.1', start: '1:2' });
  expect(ticksOf(measurements, 'p', 'linear')).toEqual(
    [0.1, 0.4, 0.7].map((at) => ({ at, label: String(at) })),
  );
});

test('a log scale has the logarithms, and no place for 0', async () => {
  const measurements = await measure({ start: '0:10:10', target: '100' });
  const [{ points }] = bandsOf(measurements, 'start', { x: 'linear', y: 'log' });
  expect(points[0]).toEqual({ x: 0, range: null });
  expect(points[1].range!.map((end) => end.toFixed(4))).toEqual(['-1.0000', '-1.0000']);
  expect(ticksOf(measurements, 'start', 'log')).toEqual([{ at: 1, label: '10' }]);
  expect(bandsOf(measurements, 'start', { x: 'log', y: 'log' })[0].points.map(({ x }) => x)).toEqual([1]);
});
