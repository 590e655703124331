// Whole processes, timed from outside.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { checkAnswer, listOf } from './instances.ts';

export const PINCER = fileURLToPath(new URL('../../../apps/cli/bin/pincer.js', import.meta.url));
const GNU_TIME =
  process.platform === 'linux' && existsSync('/usr/bin/time') ? ['/usr/bin/time', '-f', 'peak %M'] : [];

const GRACE_SECONDS = 5;

/** GNU time reports the peak of a process that its child kills, but not if it is killed itself. */
const withinLimit = (limit) =>
  GNU_TIME.length > 0 ? ['timeout', '--foreground', '-s', 'KILL', `${limit}`] : [];

export function timeProcess(
  command,
  limit = 3600,
  wrapper = [...GNU_TIME, ...withinLimit(limit)],
): Promise<any> {
  const [program, ...args] = [...wrapper, ...command];
  const start = performance.now();
  const child = spawn(program, args, {
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  let errors = '';
  child.stdout.on('data', (data) => (output += data));
  child.stderr.on('data', (data) => (errors += data));
  const kill = () => process.kill(process.platform === 'win32' ? child.pid : -child.pid, 'SIGKILL');
  const timer = setTimeout(kill, (limit + GRACE_SECONDS) * 1000);
  process.once('exit', kill);
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code) => {
      clearTimeout(timer);
      process.off('exit', kill);
      const peak = /^peak (\d+)$/m.exec(errors);
      const seconds = (performance.now() - start) / 1000;
      resolve({
        code,
        output,
        errors,
        isOver: code !== 0 && seconds >= limit,
        seconds,
        bytes: peak ? peak[1] * 1024 : NaN,
      });
    });
  });
}

function constantsOf(instance, flag) {
  return listOf(instance.constants) ? [flag, listOf(instance.constants)] : [];
}

/** What picks an instance on Pincer's command line. */
export function wordsOf(instance) {
  return [...instance.files, '--prop', instance.property, ...constantsOf(instance, '--const'), '--json'];
}

export function checkStatus({ name }, { status }) {
  if (!['converged', 'exact'].includes(status)) throw new Error(`pincer ended as ${status} on ${name}`);
}

export async function runPincer(instance, ...options) {
  const args = ['check', ...wordsOf(instance), ...options];
  const { code, output, errors, seconds, bytes } = await timeProcess([process.execPath, PINCER, ...args]);
  if (code !== 0) throw new Error(`pincer failed on ${instance.name}: ${errors}`);
  const result = JSON.parse(output);
  checkAnswer(instance, result);
  checkStatus(instance, result);
  return {
    seconds,
    bytes,
    phases: result.seconds,
    states: result.states,
    branches: result.branches,
    sweeps: result.sweeps,
  };
}

export const PRISM_ENGINES = ['-explicit -topological -gs', '-sparse', '-explicit'];

/** A run that fails or passes the limit counts as taking the limit. */
export async function runPrism(binary, instance, engine, limit) {
  const gigabytes = Math.floor(totalmem() / 2 ** 30);
  const { output, seconds, bytes, isOver } = await timeProcess(
    [
      ...[
        binary,
        ...instance.files,
        '-prop',
        instance.property,
        ...constantsOf(instance, '-const'),
        ...engine.split(' '),
      ],
      ...['-intervaliter', '-epsilon', '1e-6', '-maxiters', '100000000', '-ddextraactionvars', '100'],
      ...[
        '-javamaxmem',
        `${Math.floor(gigabytes * 0.6)}g`,
        '-cuddmaxmem',
        `${Math.ceil(gigabytes / 6)}g`,
        '-javastack',
        '1g',
      ],
    ],
    limit,
  );
  const value = /^Result: (\S+)/m.exec(output)?.[1];
  if (value === undefined) {
    return {
      engine,
      seconds: limit,
      bytes,
      outcome: isOver ? 'over the limit' : (/^Error: (.*)/m.exec(output)?.[1] ?? 'failed'),
    };
  }
  return {
    engine,
    seconds,
    bytes,
    outcome:
      Math.abs(Number(value) / instance.reference - 1) <= 1e-5
        ? 'answered'
        : `answered ${value}, off the reference`,
  };
}
