import type { Exercise } from '@pincer/sheet';
import type { SubmitEvent } from 'react';
import { usePosition } from '../../stores/position-store.ts';
import {
  answerTo,
  judge,
  judgementIn,
  setAnswer,
  showHints,
  useProgress,
} from '../../stores/progress-store.ts';
import { counted } from '../../text/format.ts';
import { attemptAt } from '../../work/progress.ts';
import { AnswerField, OpenButton } from './Answers.tsx';
import { Marking } from './Marking.tsx';
import { Prose } from './Prose.tsx';

export function ExerciseCard({ exercise, number }: { exercise: Exercise; number: number }) {
  const { name, points, question, hints, explanation, task } = exercise;
  const isCurrent = usePosition((position) => position.exercise === name);
  const isJudging = useProgress(({ judging }) => judging.includes(name));
  const judgement = useProgress(({ progress }) => judgementIn(progress, exercise));
  const unfolded = useProgress(({ progress }) => attemptAt(progress, name)?.hints ?? 0);
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    if (isJudging) return;
    // Selecting no state is an answer too, and so is the given model, to hear what is wrong with it.
    if (answerTo(name) === undefined && task.kind === 'states') setAnswer(name, []);
    if (answerTo(name) === undefined && task.kind === 'model') setAnswer(name, task.setup.model.text);
    void judge(exercise);
  };
  return (
    <form className="exercise" aria-label={`Exercise ${name}`} data-current={isCurrent} onSubmit={submit}>
      <div className="row">
        <h3>Exercise {number}</h3>
        <span className="muted small push">{counted(points, 'point')}</span>
      </div>
      <Prose html={question} />
      <AnswerField exercise={exercise} />
      <div className="row">
        <OpenButton exercise={exercise} />
        <button className="primary" aria-disabled={isJudging}>
          Check answer
        </button>
        {unfolded < hints.length && (
          <button type="button" className="quiet" onClick={() => showHints(name, unfolded + 1)}>
            {unfolded > 0 ? 'Another hint' : 'Hint'}
          </button>
        )}
      </div>
      <div className="feedback" aria-live="polite">
        {hints.slice(0, unfolded).map((hint, index) => (
          <div key={index} className="hint small">
            <Prose html={hint} />
          </div>
        ))}
        {isJudging ? (
          <p className="muted small">Checking…</p>
        ) : (
          judgement && <Marking judgement={judgement} />
        )}
        {!isJudging && judgement?.mark === 'unknown' && (
          <p className="muted small">That does not count as wrong.</p>
        )}
        {!isJudging && judgement?.mark === 'right' && explanation && <Prose html={explanation} />}
      </div>
    </form>
  );
}
