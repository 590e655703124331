import type { Exercise, Task } from '@pincer/sheet';
import { SHEET_LIMITS } from '@pincer/sheet/write';
import { goTo, togglePicked, usePosition } from '../../stores/position-store.ts';
import { setAnswer, useProgress } from '../../stores/progress-store.ts';
import { assignmentsText } from '../../text/format.ts';
import { setupOf } from '../../work/of-sheet.ts';
import { attemptAt } from '../../work/progress.ts';

interface Props<Kind extends Task['kind'] = Task['kind']> {
  readonly exercise: Exercise;
  readonly task: Extract<Task, { kind: Kind }>;
}

function useAnswer({ name }: Exercise) {
  const answer = useProgress(({ progress }) => attemptAt(progress, name)?.answer);
  return {
    text: typeof answer === 'string' ? answer : undefined,
    states: typeof answer === 'object' ? answer : undefined,
  };
}

function TextField({ exercise, label, example }: { exercise: Exercise; label: string; example: string }) {
  return (
    <input
      className="mono"
      aria-label={label}
      placeholder={example}
      spellCheck={false}
      autoCapitalize="off"
      autoComplete="off"
      maxLength={SHEET_LIMITS.answerCharacters}
      value={useAnswer(exercise).text ?? ''}
      onChange={({ target }) => setAnswer(exercise.name, target.value)}
    />
  );
}

function Verdict({ exercise }: Props<'verdict'>) {
  const { text } = useAnswer(exercise);
  return (
    <div className="row" role="radiogroup" aria-label="Your verdict">
      {['true', 'false'].map((verdict) => (
        <label key={verdict} className="field">
          <input
            type="radio"
            name="verdict"
            checked={text === verdict}
            onChange={() => setAnswer(exercise.name, verdict)}
          />
          {verdict}
        </label>
      ))}
    </div>
  );
}

function States({ exercise }: Props<'states'>) {
  const { states = [] } = useAnswer(exercise);
  if (states.length === 0) return <p className="muted small">No state is selected.</p>;
  return (
    <ul className="row picked" aria-label="Your states">
      {states.map((state) => (
        <li key={state}>
          <button
            type="button"
            className="mono"
            aria-label={`Drop ${state}`}
            onClick={() => togglePicked(exercise.name, state)}
          >
            {state} ×
          </button>
        </li>
      ))}
    </ul>
  );
}

function Model({ exercise: { name }, exercise, task }: Props<'model'>) {
  const { text } = useAnswer(exercise);
  const isOpen = usePosition((position) => position.exercise === name);
  const constants = assignmentsText(task.setup.constants);
  const startAgain = (): void => {
    if (!confirm('Drop your model, and start from the given one?')) return;
    setAnswer(name, undefined);
    goTo({ exercise: name });
  };
  return (
    <>
      <p className="small">
        Your model must satisfy
        {constants && (
          <>
            , with <code>{constants}</code>
          </>
        )}
        :
      </p>
      <ul className="requirements">
        {task.requirements.map(({ text, line }) => (
          <li key={line}>
            <code>{text}</code>
          </li>
        ))}
      </ul>
      <p className="muted small">
        {isOpen ? 'The model in the editor is your answer.' : text !== undefined && 'Your model is saved.'}{' '}
        {text !== undefined && (
          <button type="button" className="quiet" onClick={startAgain}>
            Start again
          </button>
        )}
      </p>
    </>
  );
}

/** Where an exercise takes its answer. */
export function AnswerField({ exercise }: { exercise: Exercise }) {
  const { task } = exercise;
  switch (task.kind) {
    case 'number': {
      const { amount, text } = task.tolerance;
      return (
        <div className="field">
          <TextField exercise={exercise} label="Your number" example="0.25 or 1/4" />
          <span className="muted small tolerance">{amount === '0' ? 'exactly' : `to within ${text}`}</span>
        </div>
      );
    }
    case 'verdict':
      return <Verdict exercise={exercise} task={task} />;
    case 'states':
      return <States exercise={exercise} task={task} />;
    case 'property':
      return <TextField exercise={exercise} label="Your property" example="A property, in PRISM’s syntax" />;
    case 'model':
      return <Model exercise={exercise} task={task} />;
  }
}

const OPENERS: Readonly<Record<Task['kind'], string>> = {
  number: 'Show the model',
  verdict: 'Show the model',
  states: 'Select on the graph',
  property: 'Try it on the model',
  model: 'Edit the model',
};

/** Sets the workbench up for an exercise. */
export function OpenButton({ exercise }: { exercise: Exercise }) {
  const { model, constants } = setupOf(exercise);
  return (
    <button
      type="button"
      title={[model.name, assignmentsText(constants)].filter(Boolean).join(' with ')}
      onClick={() => goTo({ exercise: exercise.name })}
    >
      {OPENERS[exercise.task.kind]}
    </button>
  );
}
