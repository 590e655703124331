import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Rational } from '@pincer/numeric';
import { AUTO, intervalAt, isSound, type Solution } from '@pincer/solver';
import type { RemoteSolver } from '@pincer/solver/wire';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { connect, native, until } from '../../apps/companion/src/companion.fixture.ts';
import { ENDLESS, jobOf, ladder, walk } from '../../apps/companion/src/jobs.fixture.ts';
import { smallJobs, variants, type KnownJob } from './jobs.fixture.ts';
import { packageOf } from './package.fixture.ts';

const [CLIENTS, ROUNDS, JOBS_A_ROUND] = [20, 5, 200];
const MIB = 2 ** 20;

/** A companion that answers each message with its load and its memory. */
const HOST = `
  import { startCompanion } from '@pincer/companion';
  import { loadNativeSolver } from '@pincer/native';
  const companion = await startCompanion({ port: 0, page: '.', solver: loadNativeSolver() });
  process.on('disconnect', () => process.exit());
  process.on('message', () => {
    gc();
    gc();
    process.send({ ...companion.load(), ...process.memoryUsage() });
  });
  process.send(companion.port);
`;

const HALF = Rational.of(1, 2);
const slotsOf = (values: Rational[]) => [Rational.ZERO, Rational.ONE, Rational.ONE, ...values];
const WALK = {
  problem: walk(32),
  exact: slotsOf(Array.from({ length: 32 }, (_, at) => Rational.of(at + 1, 33))),
};
const LADDER = { problem: ladder(220_000), exact: slotsOf(Array(220_000).fill(HALF)) };

/** Walks take thousands of sweeps, so that different rounding modes run at once. A ladder is over a window long. */
const endingJobs = fc.oneof(
  { weight: 30, arbitrary: smallJobs },
  { weight: 18, arbitrary: variants.map((variant) => ({ ...WALK, ...jobOf(WALK.problem, { variant }) })) },
  { weight: 1, arbitrary: fc.constant({ ...LADDER, ...jobOf(LADDER.problem, { variant: AUTO }) }) },
);
const endlessJobs = variants.map((variant) => {
  const goal = { kind: 'width', epsilon: 0, absolute: false } as const;
  return { ...jobOf(ENDLESS, { variant, goal }), exact: slotsOf([HALF, HALF]) };
});
const interruption = fc.record({ how: fc.constantFrom('cancel', 'disconnect'), after: fc.nat(12) });

interface Errand {
  readonly job: KnownJob;
  readonly interruption?: { readonly how: string; readonly after: number };
}

const errands: fc.Arbitrary<Errand> = fc.oneof(
  { weight: 14, arbitrary: fc.record({ job: endingJobs }) },
  { weight: 3, arbitrary: fc.record({ job: endingJobs, interruption }) },
  { weight: 3, arbitrary: fc.record({ job: endlessJobs, interruption }) },
);

/** Doubles are compared as bytes, and extended numbers without their padding. */
function bitsOf({ status, sweeps, bounds, history = [] }: Solution) {
  const bytes = [bounds, ...history].flatMap(({ lower, upper, extended }) => [
    ...[lower, upper].map((side) => new Uint8Array(side.buffer, side.byteOffset, side.byteLength)),
    ...Object.values(extended ?? {}).map((side) => side.filter((_, at) => at % 16 < 10)),
  ]);
  return { status, sweeps, bytes: Buffer.concat(bytes) };
}

async function judge({ problem, options, exact }: KnownJob, solution: Solution): Promise<void> {
  if (isSound(options.variant)) {
    const step = Math.ceil(exact.length / 100);
    const missed = [];
    for (let slot = exact.length - 1; slot >= 0; slot -= step) {
      if (!intervalAt(solution.bounds, slot).contains(exact[slot])) missed.push(slot);
    }
    expect(missed).toEqual([]);
  }
  if (solution.status === 'cancelled') return;
  const [remote, local] = [solution, await native.solve(problem, options)].map(bitsOf);
  expect([remote.status, remote.sweeps, remote.bytes.equals(local.bytes)]).toEqual([
    local.status,
    local.sweeps,
    true,
  ]);
}

test('twenty clients run 1,000 mixed jobs with cancels and disconnects', async () => {
  const bundle = await packageOf(HOST);
  bundle.addNativeCore();
  const host = fork(bundle.main, { execArgv: ['--expose-gc'] });
  onTestFinished(async () => {
    if (host.kill()) await once(host, 'exit');
    bundle.remove();
  });
  const [port] = await once(host, 'message');
  const measureIdle = (): Promise<any> =>
    until(async () => {
      host.send('measure');
      const [state] = await once(host, 'message');
      return state.heldJobs === 0 && state;
    });

  const clients = await Promise.all(Array.from({ length: CLIENTS }, () => connect(port)));
  const tally = { completed: 0, cancelled: 0, disconnected: 0 };
  const attempt = async (client: RemoteSolver, { job, interruption }: Errand) => {
    const cancel = new AbortController();
    const stop = () => (interruption?.how === 'cancel' ? cancel.abort() : client.close());
    const solving = client.solve(job.problem, job.options, () => {}, cancel.signal);
    const [outcome] = await Promise.allSettled([
      solving,
      interruption && sleep(interruption.after).then(stop),
    ]);
    if (outcome.status === 'fulfilled') return outcome.value;
    expect([interruption?.how, outcome.reason.code]).toEqual(['disconnect', 'disconnected']);
  };

  const plan = fc.sample(errands, ROUNDS * JOBS_A_ROUND);
  const memory = [];
  for (let round = 0; round < ROUNDS; round++) {
    const queue = plan.splice(0, JOBS_A_ROUND);
    const answers: [KnownJob, Solution][] = [];
    const work = async (_: unknown, index: number) => {
      for (let errand; (errand = queue.pop());) {
        const solution = await attempt(clients[index], errand);
        const outcome = !solution
          ? 'disconnected'
          : solution.status === 'cancelled'
            ? 'cancelled'
            : 'completed';
        tally[outcome]++;
        if (outcome === 'cancelled') expect(errand.interruption?.how).toBe('cancel');
        if (solution) answers.push([errand.job, solution]);
        if (errand.interruption?.how === 'disconnect') clients[index] = await connect(port);
      }
    };
    await Promise.all(clients.map(work));
    for (const answer of answers) await judge(...answer);
    memory.push(await measureIdle());
  }
  for (const client of clients) client.close();

  expect(tally.completed).toBeGreaterThan(600);
  expect(Math.min(tally.cancelled, tally.disconnected)).toBeGreaterThan(20);
  // A round moves some 30 MiB. The allocator keeps what it has once had, so the resident size gets more slack.
  const [early, last] = [memory[1], memory[ROUNDS - 1]];
  expect(last).toMatchObject({ runningJobs: 0, bytes: 0 });
  expect(last.heapUsed - early.heapUsed).toBeLessThan(2 * MIB);
  expect(last.arrayBuffers - early.arrayBuffers).toBeLessThan(2 * MIB);
  expect(last.rss - early.rss).toBeLessThan(64 * MIB);
});
