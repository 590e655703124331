import { useEffect, useRef } from 'react';
import { check } from '../../stores/run-store.ts';
import { useView } from '../../stores/view-store.ts';
import { FaultList } from '../../widgets/FaultList.tsx';
import { Value } from '../../widgets/Value.tsx';
import { AnswerDetails } from './AnswerDetails.tsx';
import { PartialOffer } from './PartialOffer.tsx';
import { faultsIn, type Row } from './rows.ts';

interface Props {
  readonly row: Row;
  readonly index: number;
  readonly hasOthers: boolean;
}

/** One property with its whole text, and beneath it all that is said about it. */
export function ResultRow({ row, index, hasOthers }: Props) {
  const { name, text, comment, reply, activity, standing, inRun } = row;
  const isSelected = useView(({ property }) => property === index);
  const answer = reply && 'answer' in reply ? reply.answer : undefined;
  const faults = faultsIn(reply);
  const item = useRef<HTMLLIElement>(null);
  const hasReply = reply !== undefined;
  useEffect(() => {
    if (isSelected && item.current) reveal(item.current);
  }, [isSelected, hasReply]);

  const alone = hasOthers && (
    <button className="quiet small" onClick={() => void check({ only: index })}>
      Check only this
    </button>
  );
  return (
    <li ref={item} className="result" data-selected={isSelected}>
      <button aria-pressed={isSelected} onClick={() => useView.setState({ property: index })}>
        {comment && <span className="comment">{comment}</span>}
        <span className="question">
          {name !== text && <span className="name">{name}</span>} <code>{text}</code>
        </span>
        <span className="value">
          {reply ? <Value reply={reply} hasDigits /> : <span className="muted small">{standing}</span>}
        </span>
      </button>
      {activity && (
        <p className="activity small" data-testid="activity">
          {activity.text}
          {activity.bounds && (
            <>
              <br />
              Initial state: <span className="mono">{activity.bounds}</span>
            </>
          )}
        </p>
      )}
      {faults.length > 0 && <FaultList faults={faults} />}
      <PartialOffer faults={faults} only={index} />
      {isSelected &&
        (answer ? (
          <AnswerDetails answer={answer} property={inRun}>
            {alone}
          </AnswerDetails>
        ) : (
          alone && <p>{alone}</p>
        ))}
    </li>
  );
}

/** Scrolls the list, and never the page as `scrollIntoView` would on a phone. */
function reveal(item: HTMLElement): void {
  const list = item.closest('.scroll');
  if (!list) return;
  const [inner, outer] = [item.getBoundingClientRect(), list.getBoundingClientRect()];
  list.scrollTop += Math.min(inner.top - outer.top, Math.max(inner.bottom - outer.bottom, 0));
}
