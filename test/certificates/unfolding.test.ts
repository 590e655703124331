// A certificate that is found on a reduced model speaks of the states as written.
import { certificateLines } from '@pincer/checker';
import { InputError } from '@pincer/language';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { networks } from '../../packages/statespace/src/reduction/networks.fixture.ts';
import { answer, check, expectValue, outcomes, refusal } from '../checker/check.fixture.ts';
import { optima } from '../checker/oracle.fixture.ts';
import { certified, verified } from './certificates.fixture.ts';

const environment = { smallStates: 12 };
const reduced = { reduce: true, environment };

const statesOf = ({ lines }) =>
  lines
    .slice(1)
    .map((line) => JSON.stringify(JSON.parse(line)[0]))
    .sort();

/** The proof from the reduced model, which must list just the states of that from the model as written. */
async function unfolded(model, property, options = {}) {
  const written = await certified(model, property, { environment, ...options });
  const proof = await certified(model, property, { ...reduced, ...options });
  expect(statesOf(proof)).toEqual(statesOf(written));
  expect(proof.value.satisfies('=', written.value)).not.toBe(false);
  return { ...proof, isReduced: proof.result.states < written.result.states };
}

it('lists the same states, and verifies, on random networks', async () => {
  const numRuns = 25 * Number(process.env.PINCER_EFFORT ?? 1);
  let shrunk = 0;
  await fc.assert(
    fc.asyncProperty(
      networks,
      fc.constantFrom('P#=? [ !"b" U "a" ]', 'P#=? [ G "b" ]', 'R#=? [ F "a" | "deadlock" ]'),
      optima,
      fc.constantFrom('auto', 'auto', 'exact'),
      async (model, form, optimum, method) => {
        const property = form.replace('#', optimum);
        const result = await check(model, property, { environment, maxStates: 800 }).catch((error) => {
          if (!(error instanceof InputError)) throw error;
        });
        fc.pre(result !== undefined && result.states > 30);
        if ((await unfolded(model, property, { method })).isReduced) shrunk++;
      },
    ),
    { numRuns },
  );
  expect(shrunk).toBeGreaterThan(numRuns / 10);
});

/** Walkers up to 3, and a counter of their steps that nothing reads. */
const walkers = (names, { up = '0.5', type = 'mdp', start = '' } = {}) => `${type}
  global n : [0..3]${start ? '' : ' init 1'};
  ${[...names].map((x) => `module m${x} ${x} : [0..3]; [] ${x}<3 -> ${up} : (${x}'=${x}+1) & (n'=min(n+1, 3)) + 1-${up} : (${x}'=0); endmodule`).join('\n')}
  rewards true : 1; endrewards
  ${start}`;
const THREE = 'Rmin=? [ F x+y+z=9 ]';

it.each([
  ['three walkers', walkers('xyz'), THREE, '42'],
  ['two pairs of walkers', walkers('xyuv'), 'Rmax=? [ F x+y=6 & u*v=9 ]', '56'],
  ['walkers that start apart', walkers('xyz', { start: 'init n=2 & x=3 & y+z=0 endinit' }), THREE, '28'],
  ['several starts', walkers('xyz', { start: 'init n>1 & x+y+z=1 endinit' }), THREE, '40'],
  ['several starts, each symmetric', walkers('xyz', { start: 'init x=y & y=z & z=1 endinit' }), THREE, '36'],
  ['rates', walkers('xyz', { type: 'ctmc' }), 'P=? [ F x+y+z=9 ]', '1'],
  ['an irrational probability', walkers('xyz', { up: 'pow(0.25, 0.5+1e-30)' }), 'Pmin=? [ F x+y+z=9 ]', '1'],
])('is found on the reduced model of %s', async (_, model, property, value) => {
  const proof = await unfolded(model, property);
  expect(proof.isReduced).toBe(true);
  expectValue(proof, value);
});

it('is found on the model as written where a control is itself dead', async () => {
  const model = `mdp module m
    a : [0..9]; b : [0..1]; c : [0..2];
    [] a=0 -> 0.5 : (a'=1) & (b'=0) & (c'=1) + 0.5 : (a'=1) & (b'=1) & (c'=2);
    [] a=1 & b=0 -> 0.5 : (a'=2) + 0.5 : (a'=2) & (c'=0);
    [] a=1 & b=1 & c=2 -> (a'=2);
    [] a>1 & a<9 -> 0.5 : (a'=a+1) + 0.5 : (a'=a+1) & (b'=1-b) & (c'=2);
    [] a=9 -> 0.5 : (a'=0) + 0.5 : true;
  endmodule`;
  const property = 'Pmin=? [ F a<0 ]';
  expect((await check(model, property, reduced)).states).toBeLessThan(15);
  expect((await unfolded(model, property)).isReduced).toBe(false);
});

it('serves several properties from one exploration', async () => {
  const properties = [THREE, 'Pmin=? [ x+y+z<8 U x*y*z=8 ]'];
  const all = await outcomes(walkers('xyz'), properties.join('\n'), { ...reduced, certificate: true });
  expect(all.map(({ result }) => result.states < 25)).toEqual([true, true]);
  for (const [index, { certificate, result }] of all.entries()) {
    const proof = verified(walkers('xyz'), properties[index], certificateLines(certificate, result));
    expectValue(proof, ['42', '0'][index]);
  }
});

it('keeps to the limit on states, which counts those as written', async () => {
  const { states } = await check(walkers('xyz'), THREE, { environment });
  const options = { ...reduced, certificate: true };
  expect((await answer(walkers('xyz'), THREE, { ...options, maxStates: states })).certificate).toBeDefined();
  for (const maxStates of [states - 1, 30]) {
    expect(await refusal(walkers('xyz'), THREE, { ...options, maxStates })).toContain(
      `more than ${maxStates} states`,
    );
  }
});

it('ends at the limit, or when it is cancelled, though an orbit is vast', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `b${index}`);
  const modules = names.map(
    (name) => `module m${name} ${name} : [0..1]; [] ${name}=0 -> (${name}'=1); endmodule`,
  );
  const [model, property] = [`mdp ${modules.join('\n')}`, `Pmin=? [ F ${names.join('+')}=40 ]`];
  const options = { reduce: true, certificate: true, environment: { smallStates: 500 } };
  expect(await refusal(model, property, { ...options, maxStates: 1e5 })).toContain('more than 100000 states');
  expect(
    await refusal(model, property, { ...options, environment: { smallStates: 500, maxBytes: 1e6 } }),
  ).toContain('does not fit in memory');
  const stop = new AbortController();
  const onActivity = ({ states }) => states > 1e4 && stop.abort();
  const { result, certificate } = await answer(model, property, {
    ...options,
    environment: { smallStates: 500, signal: stop.signal, onActivity },
  });
  expect([result.lower, result.certificate, certificate]).toEqual(['1', undefined, undefined]);
});
