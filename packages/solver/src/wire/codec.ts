import { Interval } from '@pincer/numeric';
import * as z from 'zod';
import { Pacer } from '../pacer.ts';
import type { Bounds, Problem, Series } from '../problem.ts';
import type { Progress, Sample, Solution, SolveOptions } from '../solver.ts';
import type { Parcel } from './frames.ts';
import { conform, count, variantFields, WireError } from './headers.ts';
import { decodeNumbers, encodeNumbers } from './numbers.ts';

export interface Job {
  readonly problem: Problem;
  readonly options: SolveOptions;
}

/** JSON has no infinity. */
const unbounded = z.union([z.number(), z.literal('infinity').transform(() => Infinity)]);
const toUnbounded = (value: number) => (value === Infinity ? 'infinity' : value);

const jobHead = z.lazy(() =>
  z.object({
    optimum: z.enum(['min', 'max']),
    ceiling: unbounded,
    startUpper: z.boolean(),
    epochs: count.optional(),
    variant: z.object(variantFields),
    goal: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('width'), epsilon: z.number(), absolute: z.boolean() }),
      z.object({ kind: z.literal('threshold'), relation: z.enum(['<', '<=', '>', '>=', '=', '!=']) }),
    ]),
    maxSweeps: unbounded.optional(),
    resume: z.boolean(),
    history: count.optional(),
    // A reader may ignore this, and a writer omit it.
    threads: count.optional(),
    progress: z.boolean(),
    // These two go only to a companion that has greeted with `hasSeries`.
    series: z.object({ rest: unbounded, carries: z.boolean() }).optional(),
    trail: count.optional(),
  }),
);

/** `notes` has what some samples hold beside their sweep and bounds. A reader may ignore it, and a writer omit it. */
const progressHead = z.lazy(() =>
  z.object({
    epoch: count.optional(),
    notes: z
      .array(z.object({ at: count, finished: count.optional(), isStalled: z.literal(true).optional() }))
      .optional(),
  }),
);

const solutionHead = z.lazy(() =>
  z.object({
    status: z.enum(['converged', 'decided', 'stalled', 'paused', 'cancelled']),
    sweeps: count,
    history: z.boolean(),
    trail: z.boolean().optional(),
    sum: z.boolean().optional(),
  }),
);

interface ArrayType<T> {
  new (buffer: ArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Hands out the arrays of a parcel in order, as views of their buffers. */
class Reader {
  private next = 0;

  constructor(private readonly arrays: readonly ArrayBuffer[]) {}

  array<T>(type: ArrayType<T>): T {
    const buffer = this.arrays.at(this.next++);
    if (!buffer) throw new WireError('an array is missing');
    if (buffer.byteLength % type.BYTES_PER_ELEMENT > 0) throw new WireError('an array ends within an entry');
    return new type(buffer);
  }

  boundsList(): Bounds[] {
    return Array.from(this.array(Uint8Array), (isExtended) => {
      const doubles = { lower: this.array(Float64Array), upper: this.array(Float64Array) };
      if (!isExtended) return doubles;
      return { ...doubles, extended: { lower: this.array(Uint8Array), upper: this.array(Uint8Array) } };
    });
  }

  bounds(name: string): Bounds {
    const list = this.boundsList();
    if (list.length !== 1) throw new WireError(`${name} is not there exactly once`);
    return list[0];
  }

  end(): void {
    if (this.next < this.arrays.length) throw new WireError('there are too many arrays');
  }
}

/** A byte for each entry that tells whether it has extended numbers, and then its two or four arrays. */
function boundsArrays(list: readonly Bounds[]): ArrayBufferView[] {
  return [
    Uint8Array.from(list, ({ extended }) => (extended ? 1 : 0)),
    ...list.flatMap(({ lower, upper, extended }) =>
      extended ? [lower, upper, extended.lower, extended.upper] : [lower, upper],
    ),
  ];
}

/** A list of one for each that is there. */
function optionalArrays(...each: (Bounds | undefined)[]): ArrayBufferView[] {
  return each.flatMap((bounds) => (bounds ? boundsArrays([bounds]) : []));
}

/** `progress` tells whether the sender wants reports. */
export function encodeJob({ problem, options }: Job, progress: boolean): Parcel {
  const { optimum, ceiling, startUpper, epochs } = problem;
  const { goal, maxSweeps, resume, history, threads, trail } = options;
  const series = epochs?.series;
  const { method, isa, precision } = options.variant;
  const head: z.input<typeof jobHead> = {
    optimum,
    ceiling: toUnbounded(ceiling),
    startUpper: startUpper !== undefined,
    epochs: epochs?.count,
    variant: { method, isa, precision },
    goal: goal.kind === 'width' ? goal : { kind: goal.kind, relation: goal.relation },
    maxSweeps: maxSweeps === undefined ? undefined : toUnbounded(maxSweeps),
    resume: resume !== undefined,
    history,
    threads,
    progress,
    series: series && { rest: toUnbounded(series.rest), carries: series.carries !== undefined },
    trail: trail?.every,
  };
  const threshold = goal.kind === 'threshold' ? [Interval.exactly(goal.value)] : [];
  const arrays = [
    encodeNumbers([...problem.numbers, ...threshold]),
    problem.choiceStart,
    problem.branchStart,
    problem.target,
    problem.weight,
    problem.componentStart,
    problem.cyclic,
    ...(startUpper ? [startUpper] : []),
    ...(epochs ? [epochs.cost, ...boundsArrays(epochs.before)] : []),
    ...optionalArrays(series?.weights, series?.carries),
    options.watched,
    options.traced,
    ...optionalArrays(resume),
    ...(trail ? [trail.slots] : []),
  ];
  return { head, arrays };
}

/** Checks the form alone; `validateProblem` checks the sense. Undefined if cancelled. */
export async function decodeJob(
  parcel: Parcel<ArrayBuffer>,
  signal?: AbortSignal,
): Promise<(Job & { readonly progress: boolean }) | undefined> {
  const head = conform(jobHead, parcel.head);
  const reader = new Reader(parcel.arrays);
  const numbers = await decodeNumbers(reader.array(Uint32Array), new Pacer(signal));
  if (!numbers) return undefined;
  const threshold = () => {
    const last = numbers.pop();
    if (!last?.isExact) throw new WireError('the threshold is not an exact number');
    return last.lower;
  };
  const series = (): Series | undefined =>
    head.series && {
      weights: reader.bounds('series.weights'),
      carries: head.series.carries ? reader.bounds('series.carries') : undefined,
      rest: head.series.rest,
    };
  // Fields are evaluated in the order written, which is that of the arrays.
  const problem: Problem = {
    optimum: head.optimum,
    ceiling: head.ceiling,
    numbers,
    choiceStart: reader.array(Uint32Array),
    branchStart: reader.array(Uint32Array),
    target: reader.array(Uint32Array),
    weight: reader.array(Uint32Array),
    componentStart: reader.array(Uint32Array),
    cyclic: reader.array(Uint8Array),
    startUpper: head.startUpper ? reader.array(Float64Array) : undefined,
    epochs:
      head.epochs === undefined
        ? undefined
        : {
            count: head.epochs,
            cost: reader.array(Uint32Array),
            before: reader.boundsList(),
            series: series(),
          },
  };
  const options: SolveOptions = {
    variant: head.variant,
    goal: head.goal.kind === 'width' ? head.goal : { ...head.goal, value: threshold() },
    maxSweeps: head.maxSweeps,
    history: head.history,
    threads: head.threads,
    watched: reader.array(Uint32Array),
    traced: reader.array(Uint32Array),
    resume: head.resume ? reader.bounds('resume') : undefined,
    trail: head.trail === undefined ? undefined : { slots: reader.array(Uint32Array), every: head.trail },
  };
  reader.end();
  return { problem, options, progress: head.progress };
}

export function encodeProgress({ samples, epoch }: Progress): Parcel {
  const sweeps = Float64Array.from(samples, ({ sweep }) => sweep);
  const notes = samples.flatMap(({ finished, isStalled }, at) =>
    finished === undefined && !isStalled ? [] : [{ at, finished, isStalled }],
  );
  const head: z.input<typeof progressHead> = { epoch, notes };
  return { head, arrays: [sweeps, ...boundsArrays(samples.map(({ bounds }) => bounds))] };
}

export function decodeProgress({ head, arrays }: Parcel<ArrayBuffer>): Progress {
  const reader = new Reader(arrays);
  const sweeps = reader.array(Float64Array);
  const samples = reader.boundsList().map((bounds, index): Sample => ({ sweep: sweeps[index], bounds }));
  reader.end();
  if (samples.length !== sweeps.length) throw new WireError('sweeps and samples differ in number');
  const { notes = [], ...rest } = conform(progressHead, head);
  for (const { at, ...note } of notes) {
    if (at >= samples.length) throw new WireError('a note is on no sample');
    samples[at] = { ...samples[at], ...note };
  }
  return { samples, ...rest };
}

export function encodeSolution({ status, bounds, sweeps, history, trail, sum }: Solution): Parcel {
  const head: z.input<typeof solutionHead> = {
    status,
    sweeps,
    history: history !== undefined,
    trail: trail && true,
    sum: sum && true,
  };
  return {
    head,
    arrays: [
      ...boundsArrays([bounds]),
      ...(history ? boundsArrays(history) : []),
      ...optionalArrays(trail, sum),
    ],
  };
}

export function decodeSolution({ head, arrays }: Parcel<ArrayBuffer>): Solution {
  const { status, sweeps, history, trail, sum } = conform(solutionHead, head);
  const reader = new Reader(arrays);
  const solution = {
    status,
    bounds: reader.bounds('bounds'),
    sweeps,
    ...(history && { history: reader.boundsList() }),
    ...(trail && { trail: reader.bounds('trail') }),
    ...(sum && { sum: reader.bounds('sum') }),
  };
  reader.end();
  return solution;
}
