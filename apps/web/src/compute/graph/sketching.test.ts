import { Rational } from '@pincer/numeric';
import { describe, expect, test } from 'vitest';
import { COUNTEREXAMPLE, END_COMPONENT, GAMBLER } from '../../examples/examples.ts';
import { run, withSettings } from '../check/run.fixture.ts';
import { describeState, searchStates } from '../states/state-details.ts';
import { spellingOf } from '../states/spelling.ts';
import { DEFAULT_OVERLAYS } from './overlays.ts';
import { sketched, sketchFor, workOf } from './sketch.fixture.ts';
import { LIMITS, nameOf, type Sketch } from './sketch.ts';
import { valuesOf } from './values.ts';

const labelsFrom = ({ links }: Sketch, node: number) =>
  links.filter(({ from }) => from === node).map(({ label }) => label);

describe('a diagram', () => {
  test('of a chain has no dots, and its probabilities as written', async () => {
    const { kind, states, dots, links } = await sketched(COUNTEREXAMPLE.work);
    expect([kind, states.length, dots]).toEqual(['diagram', 5, []]);
    expect(
      links
        .map(({ label }) => label)
        .sort()
        .join(' ')
        .trim(),
    ).toBe('0.499999 0.999999 0.999999 1/2 1e-6 1e-6 1e-6');
    expect(states.find(({ labels }) => labels.includes('plus'))?.tags).toEqual(['goal', 'Prob1']);
  });

  test('adds up the branches that meet', async () => {
    const model = `dtmc module m s : [0..2]; [] s=0 -> 1/6 : (s'=1) + 1/2 : (s'=2) + 1/3 : (s'=min(1, s+1)); [] s>0 -> true; endmodule`;
    expect(labelsFrom(await sketched(workOf(model)), 0)).toEqual(['1/2', '1/2']);
  });

  test('names choices by module and action, never two the same', async () => {
    const work = workOf(`mdp
      module a x : bool;
        [] true -> (x'=true);
        [] true -> (x'=false);
        [go] true -> true; [go] true -> (x'=true);
        [own] true -> true;
      endmodule
      module b y : bool; [] true -> (y'=true); [go] true -> true; endmodule`);
    const subject = (await run(work)).subject(0);
    const names = describeState(subject, 0, spellingOf(work))!.choices.map(({ name }) => name);
    expect(names.sort()).toEqual(['a + b: go #1', 'a + b: go #2', 'a, line 3', 'a, line 4', 'a: own', 'b']);
    expect(
      labelsFrom(sketchFor(subject), 0)
        .flatMap((label) => label.split(' | '))
        .sort(),
    ).toEqual(['a, line 3', 'a, line 4', 'a: own', 'b', 'go #1', 'go #2']);
  });

  test('stars the way out of an end component, and collapses it to its ways out', async () => {
    const subject = (await run(END_COMPONENT.work)).subject(0);
    const { dots, links, states } = sketchFor(subject);
    const choices = [...links.flatMap(({ choice }) => choice ?? []), ...dots];
    expect(choices.filter(({ isInStrategy }) => isInStrategy).map(({ name }) => name)).toEqual([
      'pace in room=0',
      'door in room=1',
    ]);
    expect(states.filter(({ endComponent }) => endComponent === 1)).toHaveLength(2);

    const overlays = { ...DEFAULT_OVERLAYS, endComponents: 'collapsed' } as const;
    const collapsed = sketchFor(subject, { overlays });
    expect(collapsed.states.map((node) => nameOf(collapsed, node))).toEqual([
      '2 states collapsed',
      'room=2',
      'room=3',
    ]);
    expect(labelsFrom(collapsed, 0).join()).toMatch(/^door, line \d+,★ door, line \d+$/);
  });

  test('shows the states that were not explored as such, with no loop', async () => {
    const work = withSettings(
      { ...GAMBLER.work, constants: { start: '50', target: '100', p: '0.5' } },
      { maxStates: 9 },
    );
    const { states, links } = sketchFor((await run(work, { isPartial: true })).subject(0));
    const unexplored = [...states.keys()].filter((node) => states[node].tags.includes('unexplored'));
    expect(unexplored).toHaveLength(2);
    expect(links.filter(({ from }) => unexplored.includes(from))).toEqual([]);
    expect(states.some(({ isFolded }) => isFolded)).toBe(false);
  });
});

test('an unfolding starts from any state, and at its limit folds the oldest', async () => {
  const work = { ...COUNTEREXAMPLE.work, constants: { n: '300', gamma: '0.1' } };
  const subject = (await run(work)).subject(1);
  const { found, count } = searchStates(subject, 's>=200, !"plus"');
  expect([count, found.length]).toEqual([102, 50]);
  const { state } = found.find(({ name }) => name === 's=200')!;
  const sketch = sketchFor(subject, { wanted: 'unfolding', unfolded: [state] });
  expect(sketch.states.map((node) => `${nameOf(sketch, node)} ${node.isFolded}`).sort()).toEqual([
    's=200 false',
    's=201 true',
    's=302 true',
  ]);

  const unfolded = [...Array(subject.space.states).keys()];
  const full = sketchFor(subject, { wanted: 'unfolding', unfolded });
  expect([full.isThinned, full.links.length <= LIMITS.unfolding.branches]).toEqual([true, true]);
  expect(full.states.find((node) => node.state === unfolded.at(-1))?.isFolded).toBe(false);
});

test('an overview ranks components along the flow, with the goal last', async () => {
  const { kind, states, links, standings } = await sketched(
    workOf(
      `dtmc module m a : [0..9]; b : [0..9];
        [] b<9 -> 1/2 : (a'=mod(a+1, 10)) + 1/2 : (b'=min(b+1+mod(a, 2), 9)); [] b=9 -> true; endmodule`,
      'P=? [ F b=9 & a=0 ]',
    ),
  );
  expect(kind).toBe('overview');
  const floorsOf = (component: number) =>
    new Set(
      states.flatMap(({ values }, node) => (standings[node].component === component ? [values[1]] : [])),
    );
  const components = [...new Set(standings.map(({ component }) => component))];
  expect(components.map((component) => floorsOf(component).size)).toEqual(Array(10).fill(1));
  expect(floorsOf(-1)).toEqual(new Set(['9']));
  const between = links.filter(({ from, to }) => states[from].values[1] !== states[to].values[1]);
  expect(between.length).toBeGreaterThan(80);
  expect(between.filter(({ from, to }) => standings[from].rank >= standings[to].rank)).toEqual([]);
  const last = Math.max(...standings.map(({ rank }) => rank));
  expect(states.filter((_, node) => standings[node].rank === last).map(({ tags }) => tags[0])).toEqual([
    'goal',
  ]);
});

test('the values at each sweep hold the true ones, and close', async () => {
  const subject = (await run(GAMBLER.work)).subject(0);
  const { states } = sketchFor(subject);
  const widths = subject.sweeps.map((sweep) => {
    const { lower, upper } = valuesOf(
      subject,
      states.map(({ state }) => state),
      sweep,
    );
    states.forEach(({ values: [purse] }, node) => {
      const exact = Rational.of(Number(purse), 6);
      expect(Rational.fromNumber(lower[node]).compare(exact)).toBeLessThanOrEqual(0);
      expect(Rational.fromNumber(upper[node]).compare(exact)).toBeGreaterThanOrEqual(0);
    });
    return upper[0] - lower[0];
  });
  expect(widths).toEqual(widths.toSorted((a, b) => b - a));
  expect([widths[0], widths.at(-1)! < 1e-6]).toEqual([1, true]);
});
