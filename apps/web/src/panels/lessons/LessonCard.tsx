import './lessons.css';
import { LESSONS } from '../../lessons/lessons.ts';
import { goToStep, leaveLesson, startLesson, useLesson } from '../../stores/lesson-store.ts';

export function LessonCard() {
  const { lesson, step } = useLesson();
  if (!lesson) return null;
  const { text, task, answer } = lesson.steps[step];
  const number = LESSONS.indexOf(lesson) + 1;
  const isLastStep = step === lesson.steps.length - 1;
  const following = LESSONS.at(number);
  return (
    <section className="lesson" aria-label="Lesson">
      <div className="row">
        <h2>
          {number}. {lesson.title}
        </h2>
        <span className="muted small">
          Step {step + 1} of {lesson.steps.length}
        </span>
        <button className="quiet push" onClick={leaveLesson}>
          Leave
        </button>
        {step > 0 && <button onClick={() => goToStep(lesson, step - 1)}>Back</button>}
        <button
          className="primary"
          onClick={() =>
            !isLastStep ? goToStep(lesson, step + 1) : following ? startLesson(following) : leaveLesson()
          }
        >
          {!isLastStep ? 'Next' : following ? 'Next lesson' : 'Finish'}
        </button>
      </div>
      <p aria-live="polite">{text}</p>
      <p>
        <strong>Try it.</strong> {task}
      </p>
      <details key={answer}>
        <summary>Answer</summary>
        {answer}
      </details>
    </section>
  );
}
