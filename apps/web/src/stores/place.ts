import { isGamma, MOST_N } from '../compute/lab/parameters.ts';
import { LESSONS } from '../lessons/lessons.ts';
import { FIRST_VIEW, type Place } from '../work/place.ts';
import { PAPER_CHAIN, useChain } from './lab-store.ts';
import { goToStep, leaveLesson, resumeLesson, startLesson, useLesson } from './lesson-store.ts';
import { useView } from './view-store.ts';
import { useWork } from './work-store.ts';

export const PLACE_STORES = [useView, useLesson, useChain, useWork];

export function presentPlace(): Place {
  const { page, view, property } = useView.getState();
  const { lesson, step } = useLesson.getState();
  const { n, gamma } = useChain.getState();
  return {
    isLab: page === 'lab',
    view,
    property,
    lesson: lesson && LESSONS.indexOf(lesson),
    step,
    n: n === PAPER_CHAIN.n ? undefined : String(n),
    gamma: gamma === PAPER_CHAIN.gamma ? undefined : gamma,
  };
}

/** `hasItsWork` says that the open work comes with the place, so a lesson goes on with that and opens no other. */
export function goToPlace(place: Place, hasItsWork: boolean): void {
  goToLesson(place, hasItsWork);
  const { lesson, step } = useLesson.getState();
  const usual = lesson?.steps[step].show ?? { view: FIRST_VIEW, property: 0 };
  const { isLab, view = usual.view, property = usual.property, n = '', gamma = '' } = place;
  useView.setState({ page: isLab ? 'lab' : 'workbench', view, property });
  useChain.setState({
    n: /^\d+$/.test(n) && Number(n) <= MOST_N ? Number(n) : PAPER_CHAIN.n,
    gamma: isGamma(gamma) ? gamma : PAPER_CHAIN.gamma,
  });
}

function goToLesson({ lesson: index, step }: Place, hasItsWork: boolean): void {
  const lesson = index === undefined ? undefined : LESSONS.at(index);
  if (!lesson?.steps.at(step)) return leaveLesson();
  const present = useLesson.getState();
  if (present.lesson === lesson && present.step === step) return;
  const isItsModel = useWork.getState().work.model.name === lesson.example.work.model.name;
  if (present.lesson === lesson) goToStep(lesson, step);
  else if (isItsModel && hasItsWork) resumeLesson(lesson, step);
  else startLesson(lesson, step);
}
