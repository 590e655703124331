import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rulerFor } from '../../charts/style.ts';
import { boundLabels, flagsOf, levelLabel, stairsOf, sweepTicks, type Frame } from './geometry.ts';

/** A hundred sweeps in 500 pixels. */
const FRAME: Frame = {
  left: 0,
  right: 500,
  top: 0,
  bottom: 300,
  ruler: rulerFor(15),
  x: (sweep) => 5 * sweep,
  y: (at) => 300 * (1 - at),
  sweepAt: (x) => x / 5,
};

const share = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);

test('a bound is level up to its next sample, and dotted over a long gap', () => {
  const vertices = [0, 1, 20, 21].map((sweep, index) => ({ sweep, at: index / 10 }));
  expect(stairsOf(vertices, 25, FRAME)).toMatchObject({
    known: 'M0,300H5V270H10M100,270V240H105V210H125',
    unknown: 'M10,270H100',
  });
});

test('the names of the bounds and of a level stay in the plot, and clear of each other', () => {
  const property = fc.property(share, share, share, fc.integer({ min: 1, max: 95 }), (a, b, at, sweep) => {
    const side = (start: number, end: number) =>
      stairsOf(
        [
          { sweep: 0, at: start },
          { sweep, at: end },
        ],
        100,
        FRAME,
      );
    const level = levelLabel({ name: 'threshold and exact value 1/3', at }, 'above', FRAME, 475);
    const labels = [
      level,
      ...boundLabels({ lower: side(0, Math.min(a, b)), upper: side(1, Math.max(a, b)) }, [level], FRAME),
    ];
    expect(labels[1].text).toBe('upper bound');
    const boxes = labels.map(({ text, x, y }) => ({ x, y, end: x + FRAME.ruler.widthOf(text) }));
    boxes.forEach((box, index) => {
      expect(box.x >= 0 && box.end <= 510 && box.y >= 0 && box.y <= 300).toBe(true);
      for (const other of boxes.slice(0, index))
        expect(
          Math.abs(box.y - other.y) >= FRAME.ruler.line || box.end <= other.x || other.end <= box.x,
        ).toBe(true);
    });
  });
  fc.assert(property, { numRuns: 300 });
});

test('what changed the course of a run is named before the end of a component', () => {
  const flags = flagsOf(
    [
      { kind: 'component', sweep: 10 },
      { kind: 'component', sweep: 80 },
      { kind: 'stall', sweep: 90 },
      { kind: 'elimination', sweep: 90, isInVain: true },
      { kind: 'exact', sweep: 90, isInVain: false },
    ],
    FRAME,
  );
  expect(flags.map(({ x, label }) => [x, label?.text])).toEqual([
    [450, 'stalls, then exact arithmetic'],
    [50, 'component ends'],
    [400, undefined],
  ]);
});

test('ticks are on round sweeps', () => {
  expect([sweepTicks([0, 1], 8), sweepTicks([120, 127], 8), sweepTicks([0, 14_877], 4)]).toEqual([
    [0, 1],
    [120, 121, 122, 123, 124, 125, 126, 127],
    [0, 5000, 10_000],
  ]);
});
