import type { Rational } from '@pincer/numeric';
import type { SolveOptions } from '@pincer/solver';
import type { Job } from '@pincer/solver/wire';
import fc from 'fast-check';
import { native } from '../../apps/companion/src/companion.fixture.ts';
import { jobOf } from '../../apps/companion/src/jobs.fixture.ts';
import { allSlots, buildProblem } from '../../packages/solver/src/problem.fixture.ts';
import { ORDINARY, randomCases } from '../engines/random.fixture.ts';
import { seriesCases } from '../engines/series.fixture.ts';

export interface KnownJob extends Job {
  /** The value of each slot. */
  readonly exact: readonly Rational[];
}

export const variants = fc.constantFrom(...native.variants.filter(({ available }) => available));

/** Small problems of every kind, with every variant and goal. */
export const smallJobs: fc.Arbitrary<KnownJob> = fc
  .record({
    known: fc.oneof(...Object.values(ORDINARY).map(randomCases)),
    variant: variants,
    isThreshold: fc.boolean(),
    maxSweeps: fc.constantFrom(2, 2000),
  })
  .map(({ known: { sketch, exact }, variant, isThreshold, maxSweeps }) => {
    const problem = buildProblem(sketch);
    const more: Partial<SolveOptions> = {
      variant,
      maxSweeps,
      traced: allSlots(problem),
      history: problem.epochs && 2,
      trail: problem.epochs && { slots: allSlots(problem), every: 2 },
      ...(isThreshold && { goal: { kind: 'threshold', relation: '<=', value: exact[0].at(-1)! } }),
    };
    return { ...jobOf(problem, more), exact: exact[0] };
  });

export const seriesJobs: fc.Arbitrary<Job> = seriesCases({}).map(({ problem }) =>
  jobOf(problem, { trail: { slots: allSlots(problem), every: 1 } }),
);
