import { formatDiagnostic, InputError } from '@pincer/language';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { networks } from '../../packages/statespace/src/reduction/networks.fixture.ts';
import { answer, check, expectValue, outcomes, refusal } from './check.fixture.ts';

const environment = { smallStates: 12 };
const reduced = { reduce: true, environment };

const properties = fc.constantFrom(
  'Pmax=? [ F "a" ]',
  'Pmin=? [ "b" U "a" ]',
  'Pmax=? [ F<=5 "a" ]',
  'Pmin=? [ G "b" ]',
  'Pmax=? [ X Pmin>=0.5 [ X "a" ] ]',
  'Pmax=? [ F "b" & Pmax<1 [ F "a" ] ]',
  'Pmax=? [ F "deadlock" ]',
  'Pmax=? [ X Pmax>0 [ F "init" ] ]',
  'Pmax=? [ F{"cost"}<=2 "a" ]',
  'Rmin=? [ F "a" ]',
  'Rmax=? [ C<=6 ]',
  'Rmin=? [ C ]',
  'Rmax=? [ I=4 ]',
  'filter(count, "a")',
  'filter(printall, Pmax=? [ F "a" ], "init")',
);

/** All that is said, but for the size, and for the deadlocks, of which there are some or none. */
async function account(model, texts, options) {
  try {
    const all = await outcomes(model, texts.join('\n'), { method: 'exact', maxStates: 600, ...options });
    const said = all.map(({ result, warnings, diagnostics = warnings }) => ({
      value: result && [result.lower, result.upper, result.exact, result.printed],
      messages: diagnostics.filter(({ code }) => code !== 'deadlock').map(formatDiagnostic),
    }));
    return { said, states: all[0].result?.states, space: all[0].space, warnings: all[0].warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { said: error.diagnostics.map(formatDiagnostic).join() };
  }
}

it('gives the exact values, the faults and the warnings of the model as written, on random networks', async () => {
  const numRuns = 20 * Number(process.env.PINCER_EFFORT ?? 1);
  let shrunk = 0;
  await fc.assert(
    fc.asyncProperty(networks, fc.array(properties, { minLength: 1, maxLength: 2 }), async (model, texts) => {
      const written = await account(model, texts, { environment });
      fc.pre(!(written.states < 30) && !JSON.stringify(written.said).includes('more than 600 states'));
      const small = await account(model, texts, reduced);
      expect(small.said).toEqual(written.said);
      if (small.states < written.states) shrunk++;
      if (!written.space || written.space.frontier || small.space.frontier) return;
      const deadlockOf = ({ warnings }) => warnings.find(({ code }) => code === 'deadlock')?.message;
      expect(Boolean(deadlockOf(small))).toBe(Boolean(deadlockOf(written)));
      const named = /\(.*\)/.exec(deadlockOf(small) ?? '')?.[0];
      if (named) expect(deadlocksOf(written.space)).toContain(named);
    }),
    { numRuns },
  );
  expect(shrunk).toBeGreaterThan(numRuns / 10);
});

function deadlocksOf(space) {
  const states = [...Array(space.states).keys()];
  return states
    .filter((state) => space.kindOf(space.choiceStart[state]) === 'deadlock')
    .map((state) => Object.entries(space.valuation(state)).map((entry) => entry.join('=')))
    .map((values) => `(${values.join(', ')})`);
}

/** Two walkers and a counter of their steps, which starts above its lowest value. */
const walkers = ({ count = 'min(n+1, 99)', end = '[] x=6 & y=6 -> true;', start = '' } = {}) => `mdp
  global n : [0..99]${start ? '' : ' init 50'};
  module a  x : [0..6]; [] x<6 -> 0.5 : (x'=x+1) & (n'=${count}) + 0.5 : (x'=0); endmodule
  module b = a [x=y] endmodule
  module end ${end} endmodule
  rewards x+y<12 : 1; endrewards
  ${start}`;
const STEPS = 'Rmin=? [ F x=6 & y=6 ]';

it('counts the states that it explores, and leaves a small model as it is', async () => {
  const result = await check(walkers(), STEPS, reduced);
  expectValue(result, '252');
  expect(result.states).toBe((7 * 8) / 2 + 1);
  expect((await check(walkers(), STEPS, { reduce: true })).states).toBe(
    (await check(walkers(), STEPS)).states,
  );
});

it.each([{ strategy: true }, { everyState: true }, { partial: true }, { reduce: false }])(
  'explores the model as written with %o',
  async (settings) => {
    const { states } = await check(walkers(), STEPS, { ...reduced, ...settings });
    expect(states).toBe((await check(walkers(), STEPS, { environment, ...settings })).states);
    expect(states).toBeGreaterThan(1000);
  },
);

it('keeps each initial state for a filter', async () => {
  const model = walkers({ start: 'init n=7 & x+y=1 endinit' });
  const { printed, states } = await check(model, `filter(printall, ${STEPS}, "init")`, reduced);
  expect(printed.map(({ state }) => state)).toEqual([
    { n: '7', x: '0', y: '1' },
    { n: '7', x: '1', y: '0' },
  ]);
  expect(states).toBeLessThan(40);
});

it('names a deadlock that the model as written reaches', async () => {
  const model = walkers({ end: '' });
  const { warnings, result } = await answer(model, 'Pmax=? [ F x+y>12 ]', reduced);
  expect(result.states).toBeLessThan(40);
  expect(warnings.map(({ message }) => message)).toEqual([
    'no command is enabled in one or more states, such as (n=62, x=6, y=6); these deadlocks get a self-loop',
  ]);
});

it.each([
  ['an overflow of a variable that matters for nothing else', { count: 'n+1' }, 'n would become 100'],
  ['a bad sum', { end: '[] x+y=11 -> 0.5 : true;' }, '(n=61, x=6, y=5)'],
])('reports %s as the model as written does', async (_, parts, message) => {
  const text = await refusal(walkers(parts), STEPS, reduced);
  expect(text).toContain(message);
  expect(text).toBe(await refusal(walkers(parts), STEPS, { environment }));
});

it('names a state as written for a late warning, and for a fault of the property', async () => {
  const { warnings } = await answer(walkers({ end: '[] x+y=11 -> 0.999999 : true;' }), STEPS, reduced);
  expect(warnings[0].message).toContain('(n=61, x=6, y=5)');
  expect(await refusal(walkers(), 'Pmax=? [ F mod(1, 11-x-y)=7 ]', reduced)).toContain('(n=61, x=6, y=5)');
});

it('still fits the limit on states if a representative takes it over', async () => {
  // Only the initial state and its successor merge, and it is then there twice.
  const model = `mdp
    module m  s : [0..19]; d : [0..1] init 1;
      [] s=0 -> 0.5 : (s'=1) & (d'=0) + 0.5 : (s'=1); [] s>0 & s<19 -> (s'=s+1) & (d'=1); [] s=19 -> (s'=0);
    endmodule`;
  const property = 'Pmax=? [ F s<0 ]';
  const { states } = await check(model, property, { environment });
  expect((await check(model, property, { ...reduced, maxStates: states })).states).toBeLessThanOrEqual(
    states,
  );
  expect(await refusal(model, property, { ...reduced, maxStates: states - 1 })).toContain('more than');
});
