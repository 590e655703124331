import type { Witness } from '@pincer/checker';
import type { Advice } from '../check/answer.ts';
import { begin, type Companion } from '../check/job.ts';
import { checkFurther } from '../check/single.ts';
import type { FurtherRun } from '../check/task.ts';

export const whyCalls = {
  async witness(request: FurtherRun, companion: Companion): Promise<Witness | Advice> {
    const { witness } = (await checkFurther(request, { witness: true }, await begin(companion))).result;
    if (witness && witness.paths.length > 0) return witness;
    const cause = witness?.summary.replace(/^none/, 'There is no path to show');
    return { cause: `${cause}. Try, for example,`, example: 'A [ G … ]' };
  },
};
