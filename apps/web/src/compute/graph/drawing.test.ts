import { describe, expect, test } from 'vitest';
import { COUNTEREXAMPLE, END_COMPONENT, ROBOT } from '../../examples/examples.ts';
import { DEFAULT_OVERLAYS } from './overlays.ts';
import { run } from '../check/run.fixture.ts';
import { searchStates } from '../states/state-details.ts';
import type { Box } from './diagram.ts';
import { drawGraph } from './drawing.ts';
import { graphDot, graphSvg } from './graph-files.ts';
import { layOut } from './layout.ts';

const overlays = DEFAULT_OVERLAYS;

describe('the drawing', () => {
  test('of M_n^γ has the states, dots and branches of the figure', async () => {
    const drawing = drawGraph((await run(COUNTEREXAMPLE.work)).subject(0), { unfolded: [], overlays });
    expect([drawing.states.length, drawing.choices.length]).toEqual([5, 3]);
    const labels = drawing.links.filter(({ isBranch }) => isBranch).map(({ label }) => label);
    expect(labels.sort().join(' ')).toBe('0.000001 0.000001 0.000001 0.499999 0.5 0.999999 0.999999 1 1');
    expect(drawing.states.find(({ labels }) => labels.includes('plus'))?.tags).toEqual(['goal', 'Prob1']);
  });

  test('is laid out with no state over another, and a route for each link', async () => {
    const { states, links } = layOut(
      drawGraph((await run(ROBOT.work)).subject(0), { unfolded: [], overlays }),
    );
    const overlap = (a: Box, b: Box) =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(states.map((node) => states.filter((other) => overlap(node, other)).length)).toEqual(
      Array(9).fill(1),
    );
    for (const { path } of links) expect(path).toMatch(/^M[-\d., CLQ]+$/);
  });

  test('stars the way out of an end component', async () => {
    const { choices, states } = drawGraph((await run(END_COMPONENT.work)).subject(0), {
      unfolded: [],
      overlays,
    });
    expect(choices.filter(({ isInStrategy }) => isInStrategy).map(({ name }) => name)).toEqual([
      'pace in room=0',
      'door in room=1',
    ]);
    expect(states.filter(({ endComponent }) => endComponent === 1)).toHaveLength(2);
  });

  test('of a large model unfolds from any state, up to a limit', async () => {
    const subject = (await run({ ...COUNTEREXAMPLE.work, constants: { n: '300', gamma: '0.1' } })).subject(1);
    const { found, count } = searchStates(subject, 's>=200, !"plus"');
    expect([count, found.length]).toEqual([102, 50]);
    const state = found.find(({ name }) => name === 's=200')!.state;
    const { states } = drawGraph(subject, { unfolded: [state], overlays });
    expect(states.map(({ name, isFolded }) => `${name} ${isFolded}`).sort()).toEqual([
      's=200 false',
      's=201 true',
      's=302 true',
    ]);
    expect(drawGraph(subject, { unfolded: [...Array(subject.space.states).keys()], overlays }).isFull).toBe(
      true,
    );
  });

  test('keeps names as text in its files', async () => {
    const drawing = drawGraph((await run(COUNTEREXAMPLE.work)).subject(0), { unfolded: [], overlays });
    const name = '"]<script>';
    const named = layOut({ ...drawing, states: drawing.states.map((node) => ({ ...node, lines: [name] })) });
    expect(graphSvg(named, new Map(), name)).not.toContain('<script');
    expect(graphDot(named, new Map(), name).match(/(?<!\\)"]<script>/)).toBeNull();
    expect(graphDot(named, new Map([[0, '[0, 1]']]), name)).toContain('s0 [label="\\"]<script>\\n[0, 1]"');
  });
});
