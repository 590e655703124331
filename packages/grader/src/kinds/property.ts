import type { PrintedState } from '@pincer/checker';
import { Rational } from '@pincer/numeric';
import type { Judgement, Setup } from '@pincer/sheet';
import type { Examiner, Finding } from '../examiner.ts';
import { RIGHT, Undecided, wrong } from '../rulings.ts';
import { describeValue, describeValues, intervalOf } from '../values.ts';
import type { Kind, TaskOf } from './kind.ts';

export const YOUR_PROPERTY = 'your property';

/** Where there are no fractions, as with a time bound, values agree if they are within this share of each other. */
const CLOSE = Rational.of(1, 100_000_000);

/** `close` values overlap and are narrow, but are not known to be equal. */
type Agreement = 'equal' | 'close' | 'unknown' | 'different';

function agreementOf(given: PrintedState, wanted: PrintedState): Agreement {
  if (wanted.verdict) {
    if (given.verdict === 'unknown' || wanted.verdict === 'unknown') return 'unknown';
    return given.verdict === wanted.verdict ? 'equal' : 'different';
  }
  const [one, other] = [intervalOf(given), intervalOf(wanted)];
  const isEqual = one.satisfies('=', other);
  if (isEqual !== undefined) return isEqual ? 'equal' : 'different';
  const { lower, upper } = one.hull(other);
  const isNarrow =
    lower.isFinite && upper.isFinite && upper.subtract(lower).compare(lower.abs().multiply(CLOSE)) <= 0;
  return isNarrow ? 'close' : 'unknown';
}

/** The state in which two listings agree least. Both have every state, in the order of the variables' values. */
function leastAgreed(given: Finding, wanted: Finding) {
  const [ours = [], theirs = []] = [wanted.result.printed, given.result.printed];
  const agreements = ours.map((row, index) => agreementOf(theirs[index], row));
  const agreement = (['different', 'unknown', 'close'] as const).find((kind) => agreements.includes(kind));
  const index = agreement ? agreements.indexOf(agreement) : 0;
  return { agreement, given: theirs[index], wanted: ours[index] };
}

async function judgeOn(setup: Setup, task: TaskOf<'property'>, text: string, examiner: Examiner) {
  const ours = { ...setup, property: task.solution, part: 'every state' } as const;
  const theirs = { ...ours, property: { name: YOUR_PROPERTY, text } };
  const wanted = await examiner.know(ours);
  const given = await examiner.ask(theirs);
  if (!wanted.result.verdict !== !given.result.verdict) {
    return wrong(
      wanted.result.verdict
        ? 'Your property gives a number, where true or false is asked for.'
        : 'Your property is true or false, where a number is asked for.',
    );
  }

  let least = leastAgreed(given, wanted);
  // Fractions settle what bounds leave open, and are easier to read in a reason.
  if (least.agreement) {
    const exactlyWanted = await examiner.knowExactly(ours);
    const exactlyGiven = exactlyWanted && (await examiner.askExactly(theirs));
    if (exactlyGiven) least = leastAgreed(exactlyGiven, exactlyWanted);
  }
  const constants = describeValues(setup.constants);
  const model = task.setups.length > 1 ? ` of ${setup.model.name}${constants && ` with ${constants}`}` : '';
  const where = `the state ${describeValues(least.wanted.state)}${model}`;
  if (least.agreement === 'unknown') return new Undecided(`The checker cannot compare the two in ${where}.`);
  if (least.agreement !== 'different') return RIGHT;
  const said = (row: PrintedState): string => row.verdict ?? describeValue(row);
  return wrong(`In ${where}, your property is ${said(least.given)}, but it should be ${said(least.wanted)}.`);
}

export const property: Kind<TaskOf<'property'>> = {
  /** A difference on one model settles it, though another be undecided. */
  async judge(task, text, examiner): Promise<Judgement> {
    let undecided: Undecided | undefined;
    for (const setup of task.setups) {
      const judgement = await judgeOn(setup, task, text, examiner);
      if (judgement instanceof Undecided) undecided ??= judgement;
      else if (judgement.mark === 'wrong') return judgement;
    }
    if (undecided) throw undecided;
    return RIGHT;
  },

  solve: ({ solution: { text } }) => Promise.resolve({ answer: text, summary: text }),
};
