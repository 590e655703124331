import { certificateLines, type Certificate, type Result } from '@pincer/checker';
import type { Interval } from '@pincer/numeric';
import type { PackedState } from '@pincer/statespace';
import { verify } from '@pincer/verifier';
import { intervalText, outwards } from '../../text/format.ts';
import type { Work } from '../../work/work.ts';
import type { Advice } from '../check/answer.ts';
import { whyUncertifiable } from '../check/certifiable.ts';
import { begin, type Companion } from '../check/job.ts';
import { checkFurther } from '../check/single.ts';
import { propertyAt, taskOf, type FurtherRun } from '../check/task.ts';
import { spellingOf } from '../states/spelling.ts';
import { inequalitiesAt } from './inequalities.ts';

/** What the verifier has made of a certificate. */
export interface Proof {
  readonly interval: string;
  readonly verdict?: Result['verdict'];
  /** Set if the check itself gave the opposite verdict, as a variant that rounds to nearest can. */
  readonly contradicts: boolean;
  readonly isNegated: boolean;
  readonly states: number;
  readonly branches: number;
}

const DIGITS = { usual: 17, exact: 60 };

/** An exact value keeps its digits, as a verdict may hang on the last of them. */
const printed = (value: Interval) => outwards(value, value.isExact ? DIGITS.exact : DIGITS.usual);

let latest: { certificate: Certificate; result: Result; work: Work } | undefined;

export const proofCalls = {
  /** The verifier gets the lines of the file, and nothing else of the check. */
  async proof(request: FurtherRun, companion: Companion): Promise<Proof | Advice> {
    latest = undefined;
    const { work, property } = request;
    const entry = propertyAt(work, property);
    const { instance } = taskOf(work, [entry]);
    const cause = whyUncertifiable(instance, entry);
    if (cause) return { cause: `${cause[0].toUpperCase()}${cause.slice(1)}.` };
    const { formula } = instance.property(entry);
    const { certificate, result } = await checkFurther(
      request,
      { certificate: true },
      await begin(companion),
    );
    if (!certificate)
      return { cause: 'There is no certificate, as the run ended before the whole model was checked.' };
    const { value, verdict, states, branches } = verify(
      instance.model,
      formula,
      certificateLines(certificate, result),
    );
    latest = { certificate, result, work };
    const contradicts = [verdict, result.verdict].sort().join() === 'false,true';
    const { isNegated } = certificate.claim;
    return {
      interval: intervalText(printed(value), true),
      verdict,
      contradicts,
      isNegated,
      states,
      branches,
    };
  },
  inequalities: (state: PackedState) =>
    latest && inequalitiesAt(latest.certificate, state, spellingOf(latest.work)),
  certificateFile: () =>
    latest &&
    new Blob(Array.from(certificateLines(latest.certificate, latest.result), (line) => `${line}\n`)),
};
