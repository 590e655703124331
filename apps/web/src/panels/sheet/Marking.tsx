import type { Judgement, Mark } from '@pincer/sheet';

const MARKS: Readonly<Record<Mark, { text: string; look: string }>> = {
  right: { text: '✓ Right', look: 'good' },
  wrong: { text: '✗ Wrong', look: 'bad' },
  unknown: { text: '? Undecided', look: 'caution' },
  missing: { text: 'No answer yet', look: '' },
};

/** A mark with its reason. */
export function Marking({ judgement: { mark, reason, witness } }: { judgement: Judgement }) {
  return (
    <div className="marking small">
      <p>
        <span className={`badge ${MARKS[mark].look}`}>{MARKS[mark].text}</span> {reason}
      </p>
      {witness?.map((line, index) => (
        <p key={index} className={index > 0 ? 'mono' : undefined}>
          {line}
        </p>
      ))}
    </div>
  );
}
