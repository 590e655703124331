import type { Verdict } from '@pincer/checker';
import { intervalText, withInfinitySign } from '../common/format.ts';
import type { Reply } from '../compute/check/answer.ts';

const LONGEST_FRACTION = 16;

const VERDICTS: Readonly<Record<Verdict, { sign: string; look: string }>> = {
  true: { sign: '✓', look: 'good' },
  false: { sign: '✗', look: 'bad' },
  unknown: { sign: '?', look: '' },
};

/** The verdict or the value, in a few characters. An unsafe one gets neither a tick nor plain brackets. */
export function Value({ reply }: { reply: Reply }) {
  if ('faults' in reply) return <span className="badge bad">! refused</span>;
  const { result, brief } = reply.answer;
  const { verdict, exact, sound } = result;
  if (verdict && sound) {
    return (
      <span className={`badge ${VERDICTS[verdict].look}`}>
        {VERDICTS[verdict].sign} {verdict}
      </span>
    );
  }
  if (verdict) return <span className="badge caution">⚠ {verdict}, not guaranteed</span>;
  const isShort = exact !== undefined && exact.length <= LONGEST_FRACTION;
  const text = isShort ? withInfinitySign(exact) : brief && intervalText(brief, sound);
  return sound ? <span className="mono">{text}</span> : <span className="badge caution">⚠ {text}</span>;
}
