import fc from 'fast-check';
import { expect, it } from 'vitest';
import { answer, check, expectValue } from './check.fixture.ts';
import { models, textOf } from './continuous-models.fixture.ts';

const properties = fc.constantFrom(
  ['steps', (bound) => `Pmax=? [ "a" U<=${bound} "b" ]`],
  ['steps', (bound) => `Pmin=? [ G<=${bound} "a" ]`],
  ['reward', (bound) => `Pmin=? [ F^{rew{1}<=${bound}} "b" ]`],
  ['steps', (bound) => `Rmax=? [ C<=${bound} ]`],
  ['steps', (bound) => `Rmin=? [ I=${bound} ]`],
);

it('gives at each point of a curve the exact value under that bound', () =>
  fc.assert(
    fc.asyncProperty(
      models('mdp'),
      properties,
      fc.nat(9),
      fc.constantFrom('native', 'wasm'),
      async (model, [measure, property]: any, bound, engine) => {
        const { curve } = await answer(textOf(model), property(bound), { engine, curvePoints: 6 });
        expect(curve.measure).toBe(measure);
        expect(curve.points.length).toBeLessThanOrEqual(6);
        for (const [index, { at, value }] of curve.points.entries()) {
          if (index > 0) expect(at.compare(curve.points[index - 1].at)).toBe(1);
          const { exact } = await check(textOf(model), property(`(${at})`), { method: 'exact' });
          expectValue({ lower: value.lower.toString(), upper: value.upper.toString() }, exact);
        }
      },
    ),
    { numRuns: 40 },
  ));

const COUNTER = "dtmc module m x : [0..2]; [] x<2 -> 0.5 : (x'=x+1) + 0.5 : true; [] x=2 -> true; endmodule";

it('has a point for each step where there is room', async () => {
  const { curve } = await answer(COUNTER, 'P=? [ F<=3 x=2 ]', { curvePoints: 100 });
  expect(curve.points.map(({ at, value }) => `${at}: ${value.lower}`)).toEqual([
    '0: 0',
    '1: 0',
    '2: 1/4',
    '3: 1/2',
  ]);
});

it.each([
  ['P=? [ F x=2 ]', {}],
  ['P=? [ F[1,3] x=2 ]', {}],
  ['P=? [ F<=3 x=2 ]', { method: 'iii' }],
])('gives none for %s with %j', async (property, options) => {
  expect((await answer(COUNTER, property, { curvePoints: 100, ...options })).curve).toBeUndefined();
});
