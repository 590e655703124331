import { create } from 'zustand';
import { arrangementOf, type Lesson } from '../lessons/lessons.ts';
import { useView } from './view-store.ts';
import { arrangeWork, onOpening, openWork } from './work-store.ts';

export const useLesson = create<{ readonly lesson?: Lesson; readonly step: number }>(() => ({ step: 0 }));

export function startLesson(lesson: Lesson, step = 0): boolean {
  const isOpen = openWork(lesson.example.work);
  if (isOpen) goToStep(lesson, step);
  return isOpen;
}

/** A step sets constants, settings and the view. It leaves the texts as the student has them. */
export function goToStep(lesson: Lesson, step: number): void {
  arrangeWork(arrangementOf(lesson, lesson.steps[step]));
  resumeLesson(lesson, step);
}

/** Shows a step beside the work as it is. */
export function resumeLesson(lesson: Lesson, step: number): void {
  useLesson.setState({ lesson, step });
  useView.setState({ state: 0, rivals: [], ...lesson.steps[step].show });
}

export function leaveLesson(): void {
  useLesson.setState({ lesson: undefined, step: 0 });
}

onOpening(leaveLesson);
