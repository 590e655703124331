import { Rational, toFloat } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { automata, integrate, INTEGRATION_ERROR, textOf, until } from './automata.fixture.ts';
import { answer, check, expectEnclosed, expectValue, number, refusal } from './check.fixture.ts';

const EFFORT = Number(process.env.PINCER_EFFORT ?? 1);
const ENGINES = ['native', 'wasm'];

/** After a delay, either toss a coin or wait once more. Waiting is the better while more than ln 2 is left. */
const GAMBLE = `ma
module m
  s : [0..4];
  <> s=0 -> 1 : (s'=1);
  [toss] s=1 -> 0.5 : (s'=3) + 0.5 : (s'=4);
  [wait] s=1 -> (s'=2);
  <> s=2 -> 1 : (s'=3);
  <> s>2 -> 1 : true;
endmodule`;
/** 1 − (7/2 − ln 2) / e², and 1/2 − ln 2 / e². */
const [BEST, WORST] = ['0.620133778677595295556530217667', '0.406192729994260282814471549930'];

/** A count of delays, each of which a choice may halve. */
const STAIRS = `ma
module m
  n : [0..200]; s : [0..2];
  [slow] s=0 -> (s'=1);
  [fast] s=0 -> (s'=2);
  <> s>0 -> s : (n'=min(n+1, 200)) & (s'=0);
endmodule`;

describe.each(ENGINES)('on %s', (engine) => {
  it('the best choice may depend on the time left', async () => {
    for (const epsilon of [1e-2, 1e-9]) {
      const ask = (property) => check(GAMBLE, property, { engine, epsilon });
      expectValue(await ask('Pmax=? [ F<=2 s=3 ]'), BEST, `${1.001 * epsilon}`);
      expectValue(await ask('Pmin=? [ F<=2 s=3 ]'), WORST, `${1.001 * epsilon}`);
      expectValue(
        await ask('Pmin=? [ G<=2 s!=3 ]'),
        Rational.ONE.subtract(number(BEST)),
        `${1.001 * epsilon}`,
      );
    }
  });

  it('tiny values keep their relative precision', async () => {
    // The tail of a Poisson variable of mean 1 from 40 on, and 1 / e^80.
    expectValue(
      await check(STAIRS, 'Pmin=? [ F<=1 n=40 ]', { engine }),
      '4.62144584037991281607313393177e-49',
    );
    expectValue(
      await check(STAIRS, 'Pmin=? [ G<=40 n=0 ]', { engine }),
      '1.80485138784541517231212835735e-35',
    );
  });
});

const other = (optimum) => (optimum === 'min' ? 'max' : 'min');
const zeros = (states) => states.map(() => 0);
const QUESTIONS = {
  'P% [ "a" U<=0.5 "b" ]': (states, optimum) => until(states, optimum, 0, 0.5),
  'P% [ "a" U<=0 "b" ]': (states, optimum) => until(states, optimum, 0, 0),
  'P% [ "a" U[0.2,0.5] "b" ]': (states, optimum) => until(states, optimum, 0.2, 0.5),
  'P% [ "a" U[0.4,0.4] "b" ]': (states, optimum) => until(states, optimum, 0.4, 0.4),
  'P% [ G[0.1,0.5] !"b" ]': (states, optimum) =>
    until(states, other(optimum), 0.1, 0.5, () => true).map((value) => 1 - value),
  'R% [ C<=0.5 ]': (states, optimum) => integrate(states, optimum, 0.5, zeros(states), { isEarning: true }),
  'R% [ C<=0 ]': (states, optimum) => integrate(states, optimum, 0, zeros(states), { isEarning: true }),
  'R% [ I=0.5 ]': (states, optimum) =>
    integrate(
      states,
      optimum,
      0.5,
      states.map(({ earns }) => earns),
    ),
};

function expectHeld({ lower, upper }, value) {
  const error = INTEGRATION_ERROR * Math.max(value, 1);
  const holds = Number(lower) <= value + error && (upper === 'infinity' || value - error <= Number(upper));
  expect(holds, `[${lower}, ${upper}] must hold ${value}`).toBe(true);
}

it.each(Object.entries(QUESTIONS))('%s holds the value of a random automaton', (pattern, valuesOf) =>
  fc.assert(
    fc.asyncProperty(
      automata,
      fc.constantFrom('min', 'max'),
      fc.constantFrom(...ENGINES),
      fc.nat(3),
      async (states, optimum, engine, way) => {
        const values = valuesOf(states, optimum);
        const property = (tail) => pattern.replace('%', optimum + tail);
        const ask = (text, options?) => check(textOf(states), text, { engine, ...options });
        const { printed, status } = await ask(`filter(printall, ${property('=?')})`);
        expect(['converged', 'exact']).toContain(status);
        for (const row of printed) expectHeld(row, values[row.state.s]);
        const limits = [
          { epsilon: 0.5, absolute: true },
          { maxWork: 200 },
          { partial: true, maxStates: 2 },
          { everyState: true },
        ][way];
        expectHeld(await ask(property('=?'), limits), values[0]);
        expect((await ask(property('>0'))).verdict).toBe(String(values[0] > 1e-11));
        if (pattern.startsWith('P'))
          expect((await ask(property('<1'))).verdict).toBe(String(values[0] < 1 - 1e-11));
      },
    ),
    { numRuns: 4 * EFFORT },
  ),
);

it('a goal that is passed in no time counts within a window, but is never there when one opens', async () => {
  const ask = (property) => check(GAMBLE, property);
  expectValue(
    await ask('Pmax=? [ F<=80 s=1 ]'),
    Rational.ONE.subtract(number('1.80485138784541517231212835735e-35')),
  );
  expectValue(await ask('Pmax=? [ F>=80 s=1 ]'), '1.80485138784541517231212835735e-35');
  expectValue(await ask('Pmax=? [ F[1,1] s=1 ]'), '0');
  expectValue(await check(STAIRS, 'Pmax=? [ F<=0 s=2 ]'), '1');
  expectValue(await check(STAIRS, 'Pmax=? [ s=1 U>0 s=0 ]'), '0');
});

it('states too many delays away are allowed for', async () => {
  // The tail of a Poisson variable of mean 2 from 9 on is 0.000237…
  const { upper, sweeps } = await check(STAIRS, 'Pmax=? [ F<=1 n=9 ]', { absolute: true, epsilon: 0.9 });
  expect([Number(upper) > 0.000238, sweeps < 20]).toEqual([true, true]);
});

it('each point of a curve holds its value', async () => {
  const valueAt = (t) => (t < Math.LN2 ? (1 - Math.exp(-t)) / 2 : 1 - (1.5 + t - Math.LN2) * Math.exp(-t));
  const model = GAMBLE.replace('[0..4];', "[0..5] init 5; [] s=5 -> 0.5 : (s'=0) + 0.5 : (s'=3);");
  const { points } = (await answer(model, 'Pmax=? [ F<=2 s=3 ]', { curvePoints: 5 })).curve;
  expect(points.map(({ at }) => `${at}`)).toEqual(['0', '1/2', '1', '3/2', '2']);
  points.forEach(({ value }, index) => {
    const [lower, upper] = [toFloat(value.lower, 'down'), toFloat(value.upper, 'up')];
    const exact = (1 + valueAt(index / 2)) / 2;
    expect([lower <= exact + 1e-15, exact - 1e-15 <= upper, upper - lower < 1e-5]).toEqual([
      true,
      true,
      true,
    ]);
  });
  expect((await answer(model, 'Pmax=? [ F[1,2] s=3 ]', { curvePoints: 5 })).curve).toBeUndefined();
});

it('thresholds are decided, nested ones too', async () => {
  expect((await check(GAMBLE, 'Pmax>0.6201337 [ F<=2 s=3 ]')).verdict).toBe('true');
  expect((await check(GAMBLE, 'Pmax>0.6201338 [ F<=2 s=3 ]')).verdict).toBe('false');
  expectValue(await check(GAMBLE, 'Pmax=? [ F<=2 Pmin>0.9 [ F<=2 s=3 ] ]'), BEST);
});

it('a run that cannot converge ends with bounds and a reason', async () => {
  const starved = await check(GAMBLE, 'Pmax=? [ F<=2 s=3 ]', { maxWork: 500 });
  expectEnclosed(starved, number(BEST));
  expect([starved.status, starved.reason]).toEqual(['stalled', expect.stringMatching(/operations/)]);
  const fine = await check(STAIRS, 'Pmin=? [ G<=80 n=0 ]', { epsilon: 1e-20 });
  expect([fine.status, fine.reason]).toEqual(['stalled', expect.stringMatching(/rounding errors/)]);
  expect((await check(STAIRS, 'Pmin=? [ G<=400 n=0 ]')).reason).toMatch(/too small for doubles/);
  expect((await check(GAMBLE, 'Pmax=? [ F<=1e12 s=3 ]')).reason).toMatch(/would take more than/);
  expect(await refusal(GAMBLE, 'Pmax=? [ F<=2 s=3 ]', { method: 'sr-sii' })).toMatch(/use the method auto/);
});

it('every report holds the value, and a cancel keeps what is known', async () => {
  const cancel = new AbortController();
  const widths = [];
  const onActivity = ({ progress }) => {
    for (const { bounds } of progress?.samples ?? []) {
      expectEnclosed({ lower: `${bounds.lower[0]}`, upper: `${bounds.upper[0]}` }, number(BEST));
      widths.push(bounds.upper[0] - bounds.lower[0]);
    }
    if (widths.at(-1) < 1e-3) cancel.abort();
  };
  const result = await check(GAMBLE, 'Pmax=? [ F<=2 s=3 ]', {
    epsilon: 1e-10,
    environment: { onActivity, signal: cancel.signal },
  });
  expectValue(result, BEST, '1e-2');
  expect([result.status, new Set(widths).size > 2]).toEqual(['cancelled', true]);
});

it('threads change nothing', async () => {
  const model = `ma
    module m
      x : [0..59]; y : [0..59]; s : [0..2];
      [left] s=0 -> (s'=1);
      [right] s=0 -> (s'=2);
      <> s=1 -> 3 : (x'=mod(x+1, 60)) & (s'=0) + 1 : (y'=mod(y+7, 60));
      <> s=2 -> 2 : (y'=mod(y+1, 60)) & (s'=0) + 1 : (x'=mod(x+7, 60));
    endmodule`;
  const boundsOn = async (threads) =>
    (
      await answer(model, 'Pmax=? [ F<=4 x=y+20 ]', {
        threads,
        everyState: true,
        absolute: true,
        epsilon: 0.1,
      })
    ).bounds;
  const [one, ...more] = [await boundsOn(1), await boundsOn(2), await boundsOn(3)].map(({ lower, upper }) =>
    [lower, upper].join(),
  );
  expect(more.map((text) => text === one)).toEqual([true, true]);
});
