import { setImmediate as turn } from 'node:timers/promises';
import type { Frame, Job } from '@pincer/solver/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  connect,
  connectRaw,
  expectIdle,
  native,
  start,
} from '../../apps/companion/src/companion.fixture.ts';
import { encodeJob } from '../../packages/solver/src/wire/codec.ts';
import { framesOf } from '../../packages/solver/src/wire/frames.ts';
import { seriesJobs, smallJobs } from './jobs.fixture.ts';

const RUNS = Number(process.env.PINCER_FUZZ_RUNS ?? 1000);
/** A mutant may well be a job that never ends, which is then cancelled. */
const RUN_MILLISECONDS = 10;

const WORDS = [0, 1, 2, 3, 4, 5, 8, 2048, 2 ** 16, 0x7ff00000, 0x7ff80000, 2 ** 31, 0xfff00000, 2 ** 32 - 1];
const NUMBERS = [-1, 0, 0.5, 1, 2, 3, 1000, 1e-320, 2 ** 20, 2 ** 31, 2 ** 32, 2 ** 53 - 1, 1e308];
const NAMES = [
  'infinity',
  'min',
  'svi',
  'ovi',
  'sr-sii',
  'x87',
  'extended',
  'single',
  'threshold',
  'cancel',
  '',
];
const VALUES = [...NUMBERS, ...NAMES, true, false, null, undefined, [], {}];

/** A whole number below the limit. */
type Draw = (limit: number) => number;

const pick = <T>(draw: Draw, list: readonly T[]): T => list[draw(list.length)];

function mutateBytes(draw: Draw, source: Uint8Array): Uint8Array {
  const bytes = source.slice();
  const words = new Uint32Array(bytes.buffer, 0, bytes.length >> 2);
  const at = draw(words.length);
  const cut = pick(draw, [1, 4, 8, 16]);
  const kind = draw(7);
  if (kind === 0) return bytes.subarray(0, draw(2) ? -cut : draw(bytes.length));
  if (kind === 1) return Uint8Array.from([...bytes, ...bytes.subarray(-cut)]);
  if (kind === 2) bytes[draw(bytes.length)] ^= 1 << draw(8);
  else if (kind === 3) words[at] += pick(draw, [-1, 1]);
  else words[at] = kind === 4 ? words[draw(words.length)] : pick(draw, WORDS);
  return bytes;
}

function mutateFields(draw: Draw, value: any): unknown {
  const keys = value && typeof value === 'object' ? Object.keys(value) : [];
  if (keys.length === 0 || draw(20) === 0)
    return pick(draw, typeof value === 'number' && draw(4) ? NUMBERS : VALUES);
  const key = pick(draw, keys);
  return { ...value, [key]: mutateFields(draw, value[key]) };
}

/** Most mutants keep their framing, so as to get as far as validation and the kernels. */
function mutate(draw: Draw, job: Job): { frames: Frame[]; isFramed: boolean } {
  const parcel = encodeJob(job, draw(4) === 0);
  let { head } = parcel;
  const arrays = parcel.arrays.map(
    (array): Uint8Array => new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
  );
  if (draw(5) === 0) {
    const frames = framesOf({ type: 'solve', job: 1 }, parcel);
    const at = draw(frames.length);
    const frame = frames[at];
    if (draw(5) === 0) frames.splice(at, draw(2), pick(draw, frames));
    else if (typeof frame !== 'string') frames[at] = mutateBytes(draw, frame);
    else if (draw(2)) frames[at] = JSON.stringify(mutateFields(draw, JSON.parse(frame))) ?? '';
    else frames[at] = Buffer.from(mutateBytes(draw, new TextEncoder().encode(frame))).toString();
    return { frames, isFramed: false };
  }
  for (let left = pick(draw, [1, 1, 1, 2, 4]); left > 0; left--) {
    const at = draw(arrays.length);
    if (draw(4) === 0) head = mutateFields(draw, head) ?? null;
    else if (draw(12) === 0) arrays.splice(at, draw(3), pick(draw, arrays));
    else arrays[at] = mutateBytes(draw, arrays[at]);
  }
  return { frames: framesOf({ type: 'solve', job: 1 }, { head, arrays }), isFramed: true };
}

test('series and trails cross the wire unchanged', async () => {
  const remote = await connect((await start()).port);
  for (const { problem, options } of fc.sample(seriesJobs, 20))
    expect(await remote.solve(problem, options)).toEqual(await native.solve(problem, options));
});

/** Jobs to mutate, some of which resume. */
async function corpus(): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const { problem, options } of fc.sample(smallJobs, 150)) {
    const resumes = !problem.epochs && jobs.length % 2 === 0;
    const resume = resumes ? (await native.solve(problem, { ...options, maxSweeps: 1 })).bounds : undefined;
    jobs.push({ problem, options: { ...options, resume } });
  }
  return [...jobs, ...fc.sample(seriesJobs, 40)];
}

test(`${RUNS} mutated jobs are each solved or refused`, { timeout: 60_000 + 50 * RUNS }, async () => {
  const companion = await start({ limits: { workingBytes: 2 ** 26 } });
  const jobs = await corpus();
  let state = (fc.readConfigureGlobal().seed ?? 0) >>> 0;
  const draw: Draw = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };

  let peer = await connectRaw(companion.port);
  /** Returns once the companion has dealt with all that was sent before. */
  const catchUp = () =>
    new Promise<void>((resolve) => {
      const { socket } = peer;
      if (socket.readyState !== socket.OPEN) return resolve();
      const done = () => (socket.off('pong', done).off('close', done), resolve());
      socket.on('pong', done).on('close', done).ping();
    });

  const tally: Record<string, number> = {};
  for (let run = 0; run < RUNS; run++) {
    const { frames, isFramed } = mutate(draw, pick(draw, jobs));
    for (const frame of frames) peer.socket.send(frame);
    await catchUp();
    const deadline = performance.now() + RUN_MILLISECONDS;
    while (companion.load().heldJobs > 0 && performance.now() < deadline) await turn();
    if (!isFramed) peer.socket.close(1000, 'incomplete');
    else if (companion.load().heldJobs > 0) peer.socket.send('{"type":"cancel","job":1}');
    while (companion.load().heldJobs > 0) await turn();
    await catchUp();

    const closed = isFramed ? undefined : await peer.closed;
    const answer = peer.replies.splice(0).find(({ type }) => type !== 'progress' && type !== 'credit');
    const outcome = answer?.code ?? answer?.type ?? (closed?.code === 1002 ? 'closed' : closed?.reason);
    // Only an unforeseen exception gives the code `fault`, or closes a socket without a reason.
    if (!outcome || outcome === 'fault' || closed?.reason === '')
      expect.fail(`run ${run}: ${JSON.stringify({ answer, closed, header: frames[0] })}`);
    tally[outcome] = (tally[outcome] ?? 0) + 1;
    if (closed) peer = await connectRaw(companion.port);
  }
  if (process.env.PINCER_FUZZ_RUNS) console.log(tally);

  for (const outcome of ['solution', 'invalid', 'closed']) expect(tally[outcome]).toBeGreaterThan(RUNS / 20);
  await expectIdle(companion);
  const { problem, options } = jobs[0];
  expect(await (await connect(companion.port)).solve(problem, options)).toEqual(
    await native.solve(problem, options),
  );
});
