import type { Verdict } from '@pincer/checker';
import type { Reply } from '../compute/check/answer.ts';
import { intervalText, rationalOf } from '../text/format.ts';
import { digitsOfFraction } from '../text/headline.ts';

const VERDICTS: Readonly<Record<Verdict, { sign: string; look: string }>> = {
  true: { sign: '✓', look: 'good' },
  false: { sign: '✗', look: 'bad' },
  unknown: { sign: '?', look: '' },
};

interface Props {
  readonly reply: Reply;
  /** Whether a fraction is followed by its first digits. */
  readonly hasDigits?: boolean;
}

/** The verdict or the value, in a few characters. An unsafe one gets neither a tick nor plain brackets. */
export function Value({ reply, hasDigits }: Props) {
  if ('faults' in reply) {
    const isBlocked = reply.faults.every(({ code }) => code === 'constant');
    return <span className="badge bad">! {isBlocked ? 'needs a constant' : 'refused'}</span>;
  }
  const { result, brief, headline } = reply.answer;
  const { verdict, sound } = result;
  if (verdict && sound) {
    return (
      <span className={`badge ${VERDICTS[verdict].look}`}>
        {VERDICTS[verdict].sign} {verdict}
      </span>
    );
  }
  if (verdict) return <span className="badge caution">⚠ {verdict}, not guaranteed</span>;
  if (!sound) return <span className="badge caution">⚠ {brief && intervalText(brief, sound)}</span>;
  const digits = hasDigits && headline?.includes('/') && digitsOfFraction(rationalOf(headline));
  return (
    <>
      <span className="headline">{headline}</span>
      {digits && <span className="muted small"> = {digits}</span>}
    </>
  );
}
