import { constantCombinations } from '@pincer/checker';
import type { Work } from '../../work/work.ts';
import { faultsOf, replyOf, type Reply } from '../check/answer.ts';
import { checkOne } from '../check/single.ts';
import { givenConstants, projectOf, propertyAt, settingsOf, taskOf, type Job } from '../check/task.ts';

export interface Measurement {
  /** The values of the swept constants, in the order of their declarations. */
  readonly at: Readonly<Record<string, string>>;
  readonly reply: Reply;
}

/** Checks one property at each combination of the ranges. A combination that is refused does not stop the rest. */
export async function runExperiment(
  work: Work,
  property: number,
  job: Job,
  report: (measurement: Measurement, total: number) => Promise<void> | void,
): Promise<void> {
  const entry = propertyAt(work, property);
  const combinations = constantCombinations(givenConstants(projectOf(work), work.ranges), 'ranges');
  for (const at of combinations) {
    if (job.signal.aborted) return;
    let reply: Reply;
    try {
      const task = taskOf({ ...work, constants: { ...work.constants, ...at } }, [entry]);
      reply = replyOf(await checkOne(task, settingsOf(work, { reduce: true }), job), work.settings);
    } catch (error) {
      reply = { faults: faultsOf(error) };
    }
    await report({ at, reply }, combinations.length);
  }
}
