import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { branch, buildProblem, optionsFor } from '../problem.fixture.ts';
import { AUTO, VARIANTS } from '../variants.ts';
import {
  decodeJob,
  decodeProgress,
  decodeSolution,
  encodeJob,
  encodeProgress,
  encodeSolution,
} from './codec.ts';
import { transfer } from './transfer.fixture.ts';

const optional = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const record = <T>(model: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  fc.record(model, { noNullPrototype: true });

// Each is a view into the middle of a larger buffer.
const bytes = fc.uint8Array().map((array) => array.subarray(1, -1));
const words = fc.uint32Array().map((array) => array.subarray(1, -1));
const doubles = fc.float64Array().map((array) => array.subarray(1, -1));
const bounds = record({
  lower: doubles,
  upper: doubles,
  extended: optional(record({ lower: bytes, upper: bytes })),
});
const rational = fc.oneof(
  fc.constantFrom(Rational.ZERO, Rational.INFINITY, Rational.INFINITY.negate(), Rational.of(2 ** 32)),
  fc.tuple(fc.integer(), fc.integer({ min: 1 })).map(([top, bottom]) => Rational.of(top, bottom)),
  fc.tuple(fc.bigInt(), fc.bigInt({ min: 1n })).map(([top, bottom]) => Rational.of(top, bottom)),
);
const interval = fc.oneof(
  rational.map(Interval.exactly),
  fc.tuple(rational, rational).map(([a, b]) => Interval.between(a.min(b), a.max(b))),
);

const job = record({
  problem: record({
    optimum: fc.constantFrom('min', 'max'),
    choiceStart: words,
    branchStart: words,
    target: words,
    weight: words,
    numbers: fc.array(interval),
    componentStart: words,
    cyclic: bytes,
    ceiling: fc.oneof(fc.constant(Infinity), fc.double({ min: 0, noNaN: true })),
    startUpper: optional(doubles),
    epochs: optional(record({ count: fc.maxSafeNat(), cost: words, before: fc.array(bounds) })),
  }),
  options: record({
    variant: fc.constantFrom(...VARIANTS),
    goal: fc.oneof(
      record({
        kind: fc.constant('width'),
        epsilon: fc.double({ min: 0, max: 9, noNaN: true }),
        absolute: fc.boolean(),
      }),
      record({
        kind: fc.constant('threshold'),
        relation: fc.constantFrom('<', '<=', '>', '>=', '=', '!='),
        value: rational,
      }),
    ),
    watched: words,
    traced: words,
    maxSweeps: optional(fc.oneof(fc.constant(Infinity), fc.maxSafeNat())),
    resume: optional(bounds),
    history: optional(fc.nat()),
    threads: optional(fc.nat()),
  }),
  progress: fc.boolean(),
});

test('a job arrives as it was sent', () =>
  fc.assert(
    fc.asyncProperty(job, async (sent) => {
      expect(await decodeJob(transfer(encodeJob(sent, sent.progress)))).toEqual(sent);
    }),
  ));

test('progress arrives as it was sent', () => {
  const samples = fc.array(
    record({
      sweep: fc.maxSafeNat(),
      bounds,
      finished: optional(fc.nat()),
      isStalled: optional(fc.constant(true as const)),
    }),
  );
  fc.assert(
    fc.property(record({ samples, epoch: optional(fc.maxSafeNat()) }), (sent) => {
      expect(decodeProgress(transfer(encodeProgress(sent)))).toEqual(sent);
    }),
  );
});

test('progress may come without notes, but no note without its sample', () => {
  const samples = [{ sweep: 7, bounds: { lower: Float64Array.of(0), upper: Float64Array.of(1) } }];
  const { arrays } = transfer(encodeProgress({ samples }));
  expect(decodeProgress({ head: {}, arrays })).toEqual({ samples });
  expect(() => decodeProgress({ head: { notes: [{ at: 1 }] }, arrays })).toThrow('a note is on no sample');
});

test('a solution arrives as it was sent', () => {
  const status = fc.constantFrom('converged', 'decided', 'stalled', 'paused', 'cancelled');
  const solution = record({ status, bounds, sweeps: fc.maxSafeNat(), history: optional(fc.array(bounds)) });
  fc.assert(
    fc.property(solution, (sent) => {
      expect(decodeSolution(transfer(encodeSolution(sent)))).toEqual(sent);
    }),
  );
});

test('a job of the wrong form is refused by name', async () => {
  const problem = buildProblem({ states: [[[branch(1, '1')]]] });
  const { head, arrays } = transfer(encodeJob({ problem, options: optionsFor(problem, AUTO) }, false));
  await expect(decodeJob({ head, arrays: arrays.slice(0, -1) })).rejects.toThrow('an array is missing');
  await expect(decodeJob({ head, arrays: [...arrays, arrays[0]] })).rejects.toThrow('too many arrays');
  await expect(decodeJob({ head, arrays: arrays.with(1, new ArrayBuffer(5)) })).rejects.toThrow(
    'within an entry',
  );
  await expect(decodeJob({ head: { ...head!, ceiling: null }, arrays })).rejects.toThrow(
    'ceiling is malformed',
  );
});
