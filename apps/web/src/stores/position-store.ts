import type { Exercise, Look } from '@pincer/sheet';
import { create } from 'zustand';
import { DEFAULT_OVERLAYS } from '../compute/graph/overlays.ts';
import { workOfExercise, workOfStep } from '../work/of-sheet.ts';
import { attemptAt } from '../work/progress.ts';
import { sameModel, type Work } from '../work/work.ts';
import { messageOf } from '../workers/handle.ts';
import { runWorker } from '../workers/workers.ts';
import { notify } from './notices.ts';
import { answerTo, setAnswer, useProgress } from './progress-store.ts';
import { useRun } from './run-store.ts';
import { useSheet } from './sheet-store.ts';
import { useView } from './view-store.ts';
import { onOpening, openWork, useWork } from './work-store.ts';

/** The step of the open sheet that has set the workbench up, or the exercise, or neither. */
export interface Position {
  readonly step?: number;
  readonly exercise?: string;
}

export const usePosition = create<Position>(() => ({}));

const leave = (): void => usePosition.setState({}, true);

onOpening(leave);
useSheet.subscribe(({ opening }, before) => opening !== before.opening && leave());

function exerciseNamed(name: string | undefined): Exercise | undefined {
  return useSheet.getState().open?.sheet.exercises.find((exercise) => exercise.name === name);
}

/**
 * Sets the workbench up for a step or an exercise. That opens a new work, so the user's edits stay in their own record.
 * `hasItsWork` says that the open work was left at this position, and goes on as it is.
 */
export function goTo(position: Position, hasItsWork = false): void {
  const step =
    position.step === undefined ? undefined : useSheet.getState().open?.sheet.steps.at(position.step);
  const exercise = exerciseNamed(position.exercise);
  const work = step ? workOfStep(step) : exercise && workOfExercise(exercise, answerTo(exercise.name));
  if (!work) return leave();
  const present = useWork.getState().work;
  // An older text of a student's model must not pass for their answer.
  const isOutdated = !step && exercise?.task.kind === 'model' && present.model.text !== work.model.text;
  const goesOn = hasItsWork && present.model.name === work.model.name && !isOutdated;
  if (!goesOn && !openWork(work)) return;
  usePosition.setState(step ? { step: position.step } : { exercise: position.exercise }, true);
  if (step) show(step.look, useWork.getState().work);
  else useView.setState({ view: 'graph' });
}

export function goToFirstStep(): void {
  goTo({ step: 0 });
}

function show({ view, property, compare, marks, endComponents, state }: Look, work: Work): void {
  const overlays = {
    goal: marks?.includes('goal') ?? DEFAULT_OVERLAYS.goal,
    prob0: marks?.includes('prob0') ?? DEFAULT_OVERLAYS.prob0,
    prob1: marks?.includes('prob1') ?? DEFAULT_OVERLAYS.prob1,
    endComponents: endComponents ?? DEFAULT_OVERLAYS.endComponents,
  };
  useView.setState({ view, property, rivals: compare, overlays });
  if (state !== undefined) selectWhenChecked(state, property, work);
}

/** States have numbers only once a run has found them. */
function selectWhenChecked(condition: string, property: number, work: Work): void {
  const stop = useRun.subscribe(({ run, attempt }) => {
    if (useWork.getState().work !== work) return stop();
    if (run?.work !== work || !attempt?.end) return;
    stop();
    runWorker
      .call((api) => api.search(property, condition))
      .then((answer) => {
        const state = answer?.found.at(0)?.state;
        if (state === undefined) throw new Error('there is no such state');
        if (useWork.getState().work === work) useView.setState({ state });
      })
      .catch((error) => notify(`This step cannot select the state ${condition}: ${messageOf(error)}.`));
  });
}

// While an exercise asks for a model, the model in the editor is the answer.
useWork.subscribe(({ work, opening }, before) => {
  const exercise = exerciseNamed(usePosition.getState().exercise);
  const isEdited = opening === before.opening && work.model.text !== before.work.model.text;
  if (isEdited && exercise?.task.kind === 'model') setAnswer(exercise.name, work.model.text);
});

/** The states that a student has selected for an exercise, by their names. */
export interface Picking {
  readonly picked: readonly string[];
  readonly toggle: (state: string) => void;
}

const NONE: readonly string[] = [];

export function togglePicked(exercise: string, state: string): void {
  const answer = answerTo(exercise);
  const picked = typeof answer === 'object' ? answer : NONE;
  setAnswer(
    exercise,
    picked.includes(state) ? picked.filter((other) => other !== state) : [...picked, state],
  );
}

/** Set while an exercise asks for states, and the model that is `shown` is still its own. */
export function usePicking(shown: Work): Picking | undefined {
  const name = usePosition((position) => position.exercise);
  const exercise = useSheet(({ open }) => open?.sheet.exercises.find((known) => known.name === name));
  const answer = useProgress(({ progress }) =>
    name === undefined ? undefined : attemptAt(progress, name)?.answer,
  );
  if (exercise?.task.kind !== 'states' || !sameModel(shown, workOfExercise(exercise))) return undefined;
  return {
    picked: typeof answer === 'object' ? answer : NONE,
    toggle: (state) => togglePicked(exercise.name, state),
  };
}
