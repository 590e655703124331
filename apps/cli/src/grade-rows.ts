import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { csvOf } from '@pincer/exchange/csv';
import { abridged, InputError } from '@pincer/language';
import { readHandIn, SHEET_LIMITS } from '@pincer/sheet';
import type { Answer, HandIn, Judgement, Mark, Sheet } from '@pincer/sheet';
import { readSource } from './files.ts';
import type { GuardedGrader } from './guarded-grader.ts';

/** One line of `pincer grade --json`. */
export interface Row {
  readonly file: string;
  readonly student: string;
  readonly status: 'graded' | 'damaged' | 'other sheet';
  /** These are absent if nothing could be graded, so that no sum takes them for zeros. */
  readonly points?: number;
  /** The points of the answers that are neither right nor wrong, and need a look. */
  readonly undecided?: number;
  readonly outOf: number;
  readonly note?: string;
  readonly exercises: readonly Marked[];
}

interface Marked extends Judgement {
  readonly name: string;
  readonly answer?: Answer;
}

/** A folder stands for all the files below it, as a course platform packs them. */
export function filesOf(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    return readdirSync(path, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.'))
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
      .flatMap((entry) => (entry.isDirectory() ? filesOf(join(path, entry.name)) : join(path, entry.name)));
  } catch {
    // Reading it will say why.
    return [path];
  }
}

export async function rowOf(file: string, sheet: Sheet, grader: GuardedGrader): Promise<Row> {
  const sum = (isCounted: (index: number) => boolean): number =>
    sheet.exercises.reduce((total, { points }, index) => total + (isCounted(index) ? points : 0), 0);
  const outOf = sum(() => true);
  let handIn: HandIn;
  try {
    handIn = readHandIn(readSource(file, SHEET_LIMITS.fileBytes));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { file, student: '', status: 'damaged', outOf, note: error.diagnostics[0].message, exercises: [] };
  }
  const { answers, damaged } = handIn;
  const student = abridged(handIn.student, 1000);
  if (handIn.sheet.id !== sheet.id) {
    const note = `it answers the sheet with the id '${abridged(handIn.sheet.id, SHEET_LIMITS.nameCharacters)}'`;
    return { file, student, status: 'other sheet', outOf, note, exercises: [] };
  }

  const exercises: Marked[] = [];
  for (const exercise of sheet.exercises) {
    const { name } = exercise;
    const answer = answers.get(name);
    const judgement: Judgement = damaged.includes(name)
      ? { mark: 'unknown', reason: 'The answer is damaged.' }
      : await grader.judge(exercise, answer);
    exercises.push({ name, ...judgement, answer });
  }
  const pointsOf = (mark: Mark): number => sum((index) => exercises[index].mark === mark);
  const strays = [...answers.keys()].filter((name) => !exercises.some((known) => known.name === name));
  return {
    file,
    student,
    status: damaged.length > 0 ? 'damaged' : 'graded',
    points: pointsOf('right'),
    undecided: pointsOf('unknown'),
    outOf,
    note: strays.length > 0 ? `the sheet has no exercise ${abridged(strays.join(', '), 200)}` : undefined,
    exercises,
  };
}

/** A name has no space, so no exercise's column can be taken for one of the others. */
export function csvHead({ exercises }: Sheet): string {
  const marks = exercises.map(({ name }) => `mark ${name}`);
  return csvOf([['file', 'student', 'status', 'points', 'undecided', 'out of', ...marks, 'notes']]);
}

/** One line, whatever the hand-in holds. */
export function csvRow(
  { file, student, status, points, undecided, outOf, note, exercises }: Row,
  sheet: Sheet,
) {
  const marks = sheet.exercises.map((_, index) => exercises.at(index)?.mark);
  const notes = [
    note ?? [],
    exercises.flatMap(({ name, reason }) => (reason ? `${name}: ${reason}` : [])),
  ].flat();
  const inLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');
  return csvOf([
    [inLine(file), inLine(student), status, points, undecided, outOf, ...marks, inLine(notes.join(' | '))],
  ]);
}
