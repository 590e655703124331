import fc from 'fast-check';
import { expect, it } from 'vitest';
import { automaton, jani, op, range, variable } from '../../packages/language/src/jani/model.fixture.ts';
import { explored } from '../../packages/statespace/src/explore.fixture.ts';
import { outcomes } from '../checker/check.fixture.ts';

const location = fc.nat(3);
const constant = fc.option(fc.integer({ min: 1, max: 3 }), { freq: 2, nil: undefined });
const destination = fc.record({ to: location, resets: fc.boolean() });
const shapes = fc.record({
  limits: fc.array(constant, { minLength: 4, maxLength: 4 }),
  edges: fc.array(
    fc.record({
      from: location,
      bound: constant,
      relation: fc.constantFrom('≥', '≤'),
      targets: fc.tuple(destination, destination),
    }),
    { minLength: 4, maxLength: 8 },
  ),
});

/** With `isWatched`, an automaton that never moves reads the clock too, so that it counts everywhere. */
function timedModel({ limits, edges }, isWatched: boolean): string {
  const first = automaton({
    locations: limits.map((limit, index) => ({
      name: `l${index}`,
      'time-progress': limit && { exp: op('≤', 'c', limit) },
    })),
    'initial-locations': ['l0'],
    edges: edges.map(({ from, bound, relation, targets }) => ({
      location: `l${from}`,
      guard: bound && { exp: op(relation, 'c', bound) },
      destinations: targets.map(({ to, resets }) => ({
        location: `l${to}`,
        probability: { exp: 0.5 },
        assignments: [{ ref: 'x', value: to }, ...(resets ? [{ ref: 'c', value: 0 }] : [])],
      })),
    })),
  });
  const never = {
    location: 'l',
    guard: { exp: op('∧', op('<', 'x', 0), op('≤', 'c', 1)) },
    destinations: [{ location: 'l' }],
  };
  return jani({
    type: 'pta',
    variables: [variable('x', range(0, 3), 0), variable('c', 'clock', 0)],
    automata: [first, automaton({ name: 'B', edges: isWatched ? [never] : [] })],
    system: { elements: [{ automaton: 'A' }, { automaton: 'B' }] },
  });
}

it('a clock that stands still where it is idle changes no value, and saves states', async () => {
  const valuesOf = (model: string) =>
    outcomes(model, 'Pmin=? [ F<=4 x=3 ]; Pmax=? [ F<=2 x=2 ]; Tmin=? [ F x=1 ]', { method: 'exact' }).then(
      (all) => all.map(({ result }) => result.exact),
      ({ message }) => /timelock|time cannot/.exec(message)[0],
    );
  let saved = 0;
  await fc.assert(
    fc.asyncProperty(shapes, async (shape) => {
      const [reduced, whole] = [false, true].map((isWatched) => timedModel(shape, isWatched));
      const values = await valuesOf(reduced);
      expect(values).toEqual(await valuesOf(whole));
      saved += Number(Array.isArray(values) && explored(reduced).states < explored(whole).states);
    }),
    { numRuns: 80 },
  );
  expect(saved).toBeGreaterThan(0);
});
