import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layOut } from '../../../compute/graph/layout.ts';
import { sketched, workOf } from '../../../compute/graph/sketch.fixture.ts';
import type { Sketch } from '../../../compute/graph/sketch.ts';
import { COUNTEREXAMPLE, GAMBLER, ROBOT } from '../../../examples/examples.ts';
import { rationalOf } from '../../../text/format.ts';
import { axesFor, gridFigure, rowFigure } from './by-variables.ts';
import { Framing } from './camera.ts';
import { bestFigure, diagramFigure, skeletonsOf } from './diagram.ts';
import { LEAST_FONT, type Figure } from './figure.ts';
import { graphDot, graphSvg } from './files.ts';
import {
  along,
  distanceTo,
  grown,
  lengthOf,
  overlap,
  type Box,
  type Size,
} from '../../../charts/geometry.ts';
import { overviewFigure } from './overview.ts';
import { stateShapes } from './paint-states.ts';
import { sceneOf } from './scene.ts';
import { boundsText, wordingOf } from './wording.ts';

const measure = (text: string): number => 0.6 * text.length;
const REM = 15;
const FRAME = { width: 860, height: 560 };

async function diagramsOf(sketch: Sketch): Promise<Figure[]> {
  const wording = wordingOf(sketch, measure);
  const skeletons = skeletonsOf(sketch, wording, false);
  return (await layOut(skeletons)).map((layout, index) =>
    diagramFigure(sketch, wording, skeletons[index], layout),
  );
}

function expectSound(figure: Figure, frame: Size, zoom: number): void {
  const framing = new Framing(figure, frame);
  const { states, dots, labels, font, labelFont } = sceneOf(figure, {
    scale: framing.scaleAt(zoom),
    rem: REM,
  });
  expect(Math.min(font, labelFont)).toBeGreaterThanOrEqual(LEAST_FONT);
  const boxes: Box[] = [...states, ...labels].map((box) => grown(box, -0.01));
  expect(boxes.filter((box, index) => boxes.some((other, at) => at < index && overlap(box, other)))).toEqual(
    [],
  );
  for (const { line, ...label } of labels) {
    const samples = Array.from(
      { length: lengthOf(line.points) + 1 },
      (_, length) => along(line.points, length).at,
    );
    expect(Math.min(...samples.map((point) => distanceTo({ ...label, radius: 0 }, point)))).toBeLessThan(12);
  }
  if (zoom > 1) return;
  const { x, y } = framing.whole;
  const isInSight = (box: Box) =>
    Math.abs(x + box.x - frame.width / 2) <= (frame.width - box.width) / 2 + 0.01 &&
    Math.abs(y + box.y - frame.height / 2) <= (frame.height - box.height) / 2 + 0.01;
  expect([...states, ...dots, ...labels].filter((box) => !isInSight(box))).toEqual([]);
}

/** Each state has a way on, and other choices to anywhere: loops and parallel edges among them. */
function models(states: { min: number; max: number }) {
  const choice = fc.tuple(fc.constantFrom('', 'a', 'a_rather_long_action'), fc.nat(), fc.nat());
  return fc
    .array(fc.array(choice, { maxLength: 2 }), { minLength: states.min, maxLength: states.max, size: 'max' })
    .map((all) => {
      const to = (target: number) => `(s'=${target % all.length}) & (t'=${(target % all.length) % 3})`;
      const commands = all.flatMap((choices, state) => [
        `[] s=${state} -> ${to(Math.min(state + 1, all.length - 1))};`,
        ...choices.map(([action, a, b]) => `[${action}] s=${state} -> 1/3 : ${to(a)} + 2/3 : ${to(b)};`),
      ]);
      return workOf(
        `mdp module m s : [0..${all.length}]; t : [0..2];\n${commands.join('\n')}\nendmodule`,
        'Pmax=? [ F s=1 ]',
      );
    });
}

const frames = fc.record({
  width: fc.integer({ min: 320, max: 1500 }),
  height: fc.integer({ min: 200, max: 800 }),
});

describe('on any model, in any frame and at any zoom, nothing overlaps or drifts, and it opens whole', () => {
  test('as a diagram', () =>
    fc.assert(
      fc.asyncProperty(models({ min: 1, max: 9 }), frames, async (work, frame) => {
        const figure = bestFigure(await diagramsOf(await sketched(work)), frame, REM);
        for (const zoom of [1, 1.4, 3]) expectSound(figure, frame, zoom);
      }),
      { numRuns: 8 },
    ));

  test('as an overview, a row and a grid', () =>
    fc.assert(
      fc.asyncProperty(models({ min: 2, max: 130 }), frames, async (work, frame) => {
        const sketch = await sketched(work, { wanted: 'cells' });
        const wording = wordingOf(sketch, measure);
        for (const figure of [
          overviewFigure(sketch, wording, frame),
          rowFigure(sketch, wording, 1, frame, REM),
          gridFigure(sketch, wording, [1, 0], REM),
        ]) {
          for (const zoom of [1, 3]) expectSound(figure, frame, zoom);
        }
      }),
      { numRuns: 4 },
    ));
});

test('the robot shows every name, value and label', async () => {
  const figure = bestFigure(await diagramsOf(await sketched(ROBOT.work)), FRAME, REM);
  const { detail, labels, hasMore } = sceneOf(figure, {
    scale: new Framing(figure, FRAME).scaleAt(1),
    rem: REM,
  });
  expect([detail, labels.length, hasMore]).toEqual(['full', 30, false]);
});

test('many states open on the one or two variables that tell them apart, in the order of their values', async () => {
  const walk = await sketched({ ...GAMBLER.work, constants: { start: '20', target: '50', p: '0.5' } });
  expect([axesFor(walk), axesFor(await sketched(GAMBLER.work))]).toEqual([[0], []]);
  const { rooms } = rowFigure(walk, wordingOf(walk, measure), 0, FRAME, REM);
  expect(rooms.map(({ x }) => x)).toEqual(walk.states.map(({ values }) => Number(values[0]) + 0.5));

  const robot = await sketched(ROBOT.work, { wanted: 'cells' });
  expect([axesFor(robot, ['y', 'x']), axesFor(robot, ['gone'])]).toEqual([[1, 0], []]);
  const grid = gridFigure(robot, wordingOf(robot, measure), [0, 1], REM);
  expect(grid.rooms.map(({ x, y }) => [x - 0.5, 2.5 - y].map(String))).toEqual(
    robot.states.map(({ values }) => values),
  );
});

test('a row draws each interval between its bounds, and a heat map points where the strategy goes', async () => {
  const walk = await sketched(GAMBLER.work, { wanted: 'cells' });
  const row = rowFigure(walk, wordingOf(walk, measure), 0, FRAME, REM);
  const all = (value: number) => Float64Array.from(walk.states, () => value);
  const capsFor = (upper: number): string[] => {
    const values = { lower: all(0.25), upper: all(upper), top: 1, isSound: true, isReward: true };
    const shapes = stateShapes(sceneOf(row, { scale: { x: 50, y: 1 }, rem: REM }), values);
    const { path } = shapes.find(({ stroke, width }) => stroke === 'accent' && width === 2)!;
    return [...path.matchAll(/M[\d.]+,([\d.]+)/g)].map(([, y]) =>
      (1 - Number(y) / row.plot!.bottom).toFixed(2),
    );
  };
  expect(capsFor(0.75)).toEqual(Array(7).fill(['0.25', '0.75']).flat());
  expect(capsFor(3)).toEqual(Array(7).fill('0.25'));

  const model = `mdp module m x : [0..1]; y : [0..1];
    [east] x=0 -> 0.9 : (x'=1) + 0.1 : true; [north] y=0 -> 0.8 : (y'=1) + 0.2 : (x'=1); [] y=1 -> true; [] x=1 -> true; endmodule`;
  const headingFor = async (property: string) => {
    const sketch = await sketched(workOf(model, property), { wanted: 'cells' });
    const grid = gridFigure(sketch, wordingOf(sketch, measure), [0, 1], REM);
    const scene = sceneOf(grid, { scale: { x: 24, y: 24 }, rem: REM });
    const start = { ...scene, states: scene.states.slice(0, 1) };
    const { path } = stateShapes(start).findLast(({ stroke }) => stroke === 'ink')!;
    const [fromX, fromY, toX, toY] = /M(\S+),(\S+) (\S+),(\S+)$/
      .exec(path.slice(path.lastIndexOf('M')))!
      .slice(1)
      .map(Number);
    return [Math.sign(toX - fromX), Math.sign(toY - fromY)];
  };
  expect(await headingFor('Pmax=? [ x=0 U x=0 & y=1 ]')).toEqual([0, -1]);
  expect(await headingFor('Pmax=? [ y=0 U x=1 & y=0 ]')).toEqual([1, 0]);
});

test('long names keep what tells the states apart', async () => {
  const fixed = Array.from({ length: 8 }, (_, index) => `v${index} : [0..1];`).join(' ');
  const sketch = await sketched(workOf(`dtmc module m ${fixed} on : bool; [] true -> (on'=true); endmodule`));
  const { words, shown } = wordingOf(sketch, measure);
  expect([shown, words.full.map(({ name }) => name), words.name.map(({ name }) => name)]).toEqual([
    ['on'],
    [['on=false'], ['on=true']],
    [['F'], ['T']],
  ]);
});

test('bounds are written outwards, however few their digits', () => {
  const value = fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }).map(Math.abs);
  fc.assert(
    fc.property(value, value, fc.integer({ min: 1, max: 7 }), (a, b, digits) => {
      const [lower, upper] = [Float64Array.of(Math.min(a, b)), Float64Array.of(Math.max(a, b))];
      const ends = boundsText({ lower, upper, top: 1, isSound: true, isReward: false }, 0, digits)!
        .replace(/[[\]]/g, '')
        .split(', ');
      expect(rationalOf(ends[0]).compare(Rational.fromNumber(lower[0]))).toBeLessThanOrEqual(0);
      expect(rationalOf(ends.at(-1)!).compare(Rational.fromNumber(upper[0]))).toBeGreaterThanOrEqual(0);
    }),
  );
});

test('names stay text in the files', async () => {
  const name = '"]<script>';
  const sketch = { ...(await sketched(COUNTEREXAMPLE.work)), variables: [name] };
  const [figure] = await diagramsOf(sketch);
  const svg = graphSvg(figure, { x: 1, y: 1 }, undefined, name);
  expect([svg.includes('<script'), svg.includes('&#60;script&#62;=-1')]).toEqual([false, true]);
  const dot = graphDot(sketch, undefined, name);
  expect(dot.match(/(?<!\\)"]<script>/)).toBeNull();
  expect(dot).toContain('s0 [label="\\"]<script>=-1"');
});
