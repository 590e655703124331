import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check, expectValue, number, outcomes, refusal } from './check.fixture.ts';

const pta = (body, rest = '') => `pta\nmodule m\ns:[0..3]; x:clock; y:clock;\n${body}\nendmodule\n${rest}`;

/** Each try takes from 2 to 3 units of time and succeeds with probability ¾. */
const RETRY = pta(
  `invariant s=0 => x<=3 endinvariant
   [try] s=0 & x>=2 -> 0.75:(s'=1) + 0.25:(x'=0);`,
  'rewards "energy" s=0 : 10; [try] true : 1; endrewards',
);

describe('digital clocks', () => {
  it.each([
    ['Pmax=? [ F<=1 s=1 ]', '0'],
    ['Pmax=? [ F<=4 s=1 ]', '15/16'],
    ['Pmin=? [ F<=5 s=1 ]', '3/4'],
    ['Pmin=? [ F<=6 s=1 ]', '15/16'],
    ['Pmax=? [ G<=5 s=0 ]', '1/4'],
    ['Tmin=? [ F s=1 ]', '8/3'],
    ['Tmax=? [ F s=1 ]', '4'],
    ['R{"energy"}min=? [ F s=1 ]', '28'],
    ['R{"energy"}max=? [ C ]', '124/3'],
  ])('%s is %s', async (property, value) => expectValue(await check(RETRY, property), value));

  it('a strategy cannot shun the goal by stopping time', async () => {
    const model = pta(
      `invariant s=0 => x<=1 endinvariant
       [fidget] s=0 -> true;
       [] s=0 & x=1 -> 0.5:(s'=1) + 0.5:(s'=2);`,
      'rewards "fidgets" [fidget] true : 1; endrewards',
    );
    expectValue(await check(model, 'Pmin=? [ F s=1 ]'), '1/2');
    expectValue(await check(model, 'Pmin=? [ F<=1 s=1 ]'), '1/2');
    expectValue(await check(model, 'Tmax=? [ F s>0 ]'), '1');
    expectValue(await check(model, 'R{"fidgets"}max=? [ F s>0 ]'), 'infinity');
  });

  it('time does not jump a gap in an invariant', async () => {
    const model = pta(
      `invariant s=0 => (x<=1 | x>=2) endinvariant [] s=0 & x>=2 -> (s'=1); [] s=0 & x<=1 -> (s'=2);`,
    );
    expectValue(await check(model, 'Pmax=? [ F s=1 ]'), '0');
  });

  it('takes bounds that depend on variables, and a negation that closes a constraint', async () => {
    const model = pta(
      `invariant s<3 => !(x>pow(2,s)) endinvariant [] s<3 & !(x<pow(2,s)) -> (s'=s+1) & (x'=0);`,
    );
    expectValue(await check(model, 'Tmin=? [ F s=3 ]'), '7');
  });

  it.each([
    ['[] x>1 -> true;', /^model:4:4: .* is strict/],
    ['[] !(x<=1) -> true;', /^model:4:\d+: .* is negated/],
    ['[] x>=1 => s=2 -> true;', /is negated/],
    ['[] (x>=1 ? s=1 : s=2) -> true;', /is negated/],
    ['[] (x>=1 <=> s=1) -> true;', /is negated/],
    ['[] x!=1 -> true;', /is strict/],
    ['[] x<=y -> true;', /is diagonal/],
    ['[] x-y<=2 -> true;', /is diagonal/],
    ['[] x>=1.5 -> true;', /whole numbers/],
    [`[] true -> (x'=y);`, /clock y is read in an assignment/],
    ['invariant x<=2 endinvariant [] true -> true;', /^model:4:\d+: timelock: in state \(s=0, x=2/],
    [
      `invariant s=1 => x<=2 endinvariant [] s=0 & x>=3 -> (s'=1); [] s=1 -> (s'=2);`,
      /breaks this invariant, in state \(s=1, x=\d/,
    ],
  ])('%s is refused', async (body, message) =>
    expect(await refusal(pta(body), 'Pmax=? [ F s=1 ]')).toMatch(message),
  );

  it.each([
    ['Pmax=? [ F<4 s=1 ]', 'strict time bound'],
    ['Pmax=? [ F>=4 s=1 ]', 'lower time bound'],
    ['Pmax=? [ X s=1 ]', 'next-step'],
    ['Pmax=? [ F P>0.5 [ F<=2 s=1 ] ]', 'nested'],
    ['Pmax=? [ F x>=7 ]', 'clock x is read in a property'],
    ['filter(min, Pmax=? [ F<=2 s=1 ])', 'filter'],
  ])('%s is refused', async (property, cause) => expect(await refusal(RETRY, property)).toContain(cause));
});

describe('the unit of time', () => {
  /** With `extra`, a command that is never enabled brings in another constant. */
  const scaled = ({ early, late, reset, longer }, k, extra = '') =>
    pta(
      `wait:[0..${20 * k}] init ${late * k};
       invariant s=0 => x<=wait endinvariant
       [try] s=0 & x>=${early}*${k} -> 0.5:(s'=1) + 0.3:(x'=${reset * k}) & (wait'=${(late + longer) * k}) + 0.2:(s'=2) & (y'=0);
       [] s=2 & y=(wait>${late * k} ? ${k} : ${4 * k}/2) -> (s'=0) & (x'=0); ${extra}`,
      'rewards "energy" s=0 : 3; [try] true : 1; endrewards',
    );
  const constants = fc
    .record({ early: fc.nat(4), more: fc.integer({ min: 1, max: 3 }), reset: fc.nat(1), longer: fc.nat(2) })
    .map(({ early, more, ...rest }) => ({ early, late: early + more, ...rest }));

  it('changes no value, whatever the deadline', () =>
    fc.assert(
      fc.asyncProperty(
        constants,
        fc.constantFrom(2, 4, 6),
        fc.nat(30),
        fc.constantFrom('Pmin=? [ F<=T s=1 ]', 'Pmax=? [ F<=T s=1 ]', 'Tmin=? [ F s=1 ]', 'Rmax=? [ F s>0 ]'),
        async (model, k, deadline, property) => {
          const text = property.replace('<=T', `<=${deadline}`);
          const [coarse, fine] = [
            await check(scaled(model, k), text, { method: 'exact' }),
            await check(scaled(model, k, '[] s=3 & x=1 -> true;'), text, { method: 'exact' }),
          ];
          expect(coarse.exact).toBe(fine.exact);
          if (!text.includes('<=') || deadline % 2 === 0) expect(coarse.states).toBeLessThan(fine.states);
        },
      ),
      { numRuns: 30 },
    ));

  it('is chosen for each property, so one odd deadline does not hold the others back', async () => {
    const model = scaled({ early: 1, late: 3, reset: 1, longer: 2 }, 1000);
    const all = await outcomes(model, 'Pmax=? [ F<=1001 s=1 ]; Pmax=? [ F<=1000 s=1 ]', { maxStates: 500 });
    expect(all.map(({ kind }) => kind)).toEqual(['refusal', 'answer']);
    expectValue(all[1].result, '5/7');
  });

  it('makes milliseconds cost what seconds do', async () => {
    const model = { early: 1, late: 3, reset: 1, longer: 2 };
    const results = async (k) =>
      (
        await outcomes(scaled(model, k), `Pmax=? [ F<=${5 * k} s=1 ]; Tmin=? [ F s=1 ]`, { method: 'exact' })
      ).map(({ result }) => result);
    const [seconds, milliseconds] = [await results(1), await results(1000)];
    expect(milliseconds.map(({ states }) => states)).toEqual(seconds.map(({ states }) => states));
    expect(milliseconds[0].exact).toBe(seconds[0].exact);
    expect(milliseconds[1].exact).toBe(`${number(seconds[1].exact).multiply(Rational.of(1000))}`);
  });
});
