import { Interval } from '@pincer/numeric';
import { loadWasmSolver } from '@pincer/wasm';
import { rationalOf, type Printed } from '../../text/format.ts';
import type { Work, WorkSettings } from '../../work/work.ts';
import type { Answer, Reply } from './answer.ts';
import type { RunEvent, RunRequest } from './run-event.ts';
import { runCheck } from './run.ts';
import { Session } from './session.ts';
import type { Subject } from './subject.ts';
import type { Job } from './task.ts';

export const JOB: Job = { solver: await loadWasmSolver(), signal: new AbortController().signal };

export function withSettings(work: Work, settings: Partial<WorkSettings>): Work {
  return { ...work, settings: { ...work.settings, ...settings } };
}

export function withProperties(work: Work, text: string): Work {
  return { ...work, properties: { ...work.properties, text } };
}

export function intervalOf({ lower, upper }: Printed): Interval {
  return Interval.between(rationalOf(lower), rationalOf(upper));
}

export function answerOf(reply: Reply): Answer {
  if ('faults' in reply) throw new Error(reply.faults.map(({ message }) => message).join('\n'));
  return reply.answer;
}

type RunOptions = Omit<RunRequest, 'work'> & { job?: Job; session?: Session };

/** A run as the worker does it, with all that it reports and keeps. */
export async function run(work: Work, { job = JOB, session = new Session(), ...request }: RunOptions = {}) {
  const events: RunEvent[] = [];
  const end = await runCheck({ work, ...request }, session, job, (event) => void events.push(event));
  const replies: Reply[] = [];
  for (const event of events) if (event.kind === 'reply') replies[event.property] = event.reply;
  return {
    end,
    events,
    replies,
    session,
    result: (property: number) => answerOf(replies[property]).result,
    subject: (property: number) => session.about(property, (subject) => subject) as Subject,
  };
}
