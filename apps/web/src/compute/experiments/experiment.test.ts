import { Interval, Rational } from '@pincer/numeric';
import { expect, test } from 'vitest';
import { GAMBLER } from '../../examples/examples.ts';
import { axesOf, bandsOf, experimentCsv } from '../../views/experiments/bands.ts';
import { JOB } from '../check/run.fixture.ts';
import { runExperiment, type Measurement } from './experiment.ts';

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
  const bands = bandsOf(measurements, 'start');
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
  expect(bandsOf(measurements, 'start')[0].points.map(({ range }) => range !== null)).toEqual([
    false,
    true,
    true,
  ]);
  expect(experimentCsv('=rich', measurements).split('\r\n')[1]).toMatch(/^'=rich,7,{9}.+/);
});

test('a faulty range is refused by name', async () => {
  await expect(measure({ p: '0:0:1' })).rejects.toThrow(/p=0:0:1 has a step of 0/);
});
