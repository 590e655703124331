import type { Place } from '../work/place.ts';
import { COURSE } from './course.ts';

/** For each lesson that an older link can name, the sheet of the course that has its two steps, and which they are. */
const LESSONS = [
  { sheet: 1, steps: [0, 1] },
  { sheet: 5, steps: [0, 1] },
  { sheet: 6, steps: [0, 1] },
  { sheet: 7, steps: [0, 2] },
  { sheet: 8, steps: [0, 1] },
  { sheet: 2, steps: [1, 2] },
];

/** The same place, with a sheet where it names a lesson. */
export function inCourse({ lesson, ...place }: Place): Place {
  if (lesson === undefined || place.sheet !== undefined) return place;
  const moved = LESSONS.at(lesson);
  const step = moved?.steps.at(place.step ?? 0);
  return { ...place, sheet: moved && step !== undefined ? COURSE[moved.sheet].path : undefined, step };
}
