import { expect, test } from 'vitest';
import { GuardedGrader } from './guarded-grader.ts';

const PROGRAM = `import { parentPort } from 'node:worker_threads';
parentPort.on('message', ({ answer }) => {
  for (const kept = []; answer === 'fills'; ) kept.push(new Array(1e5).fill(1));
  while (answer === 'stalls');
  if (answer === 'throws') throw new Error('no cheese');
  parentPort.postMessage({ mark: 'right' });
});`;

test.concurrent.each([
  ['fills', 60, 'The memory ran out.'],
  ['stalls', 2, 'The limit of 1 s ran out.'],
  ['throws', 60, 'Pincer itself failed: no cheese'],
])(
  'an answer that %s its thread is unknown, and the next is judged',
  async (answer, graceSeconds, reason) => {
    const program = new URL(`data:text/javascript,${encodeURIComponent(PROGRAM)}`);
    const grader = new GuardedGrader({ seconds: 1, states: 1 }, { program, heapMegabytes: 32, graceSeconds });
    const exercise: any = { name: 'e' };
    expect(await grader.judge(exercise, answer)).toEqual({ mark: 'unknown', reason });
    expect(await grader.judge(exercise, 'another')).toEqual({ mark: 'right' });
    grader.close();
  },
);
