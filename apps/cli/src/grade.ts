// A bundle of its own, so that the other commands do not load Markdown and KaTeX.
import { DEFAULT_LIMITS } from '@pincer/grader/limits';
import { InputError } from '@pincer/language';
import { readSheet, SHEET_LIMITS, type Sheet } from '@pincer/sheet';
import { EXIT } from './exit.ts';
import { readSource } from './files.ts';
import { csvHead, csvRow, filesOf, rowOf } from './grade-rows.ts';
import { GuardedGrader } from './guarded-grader.ts';
import { complain, print, printJson, showProgress, tell, write } from './terminal.ts';

export interface GradeOptions {
  readonly timeout?: number;
  readonly maxStates?: number;
  readonly json?: boolean;
}

/** `pincer grade`. Gives the exit code. */
export async function runGrade(
  file: string,
  handIns: readonly string[],
  options: GradeOptions,
): Promise<number> {
  const sheet = soundSheet(file);
  if (!sheet) return EXIT.badInput;
  const {
    timeout: seconds = DEFAULT_LIMITS.seconds,
    maxStates: states = DEFAULT_LIMITS.states,
    json,
  } = options;
  const grader = new GuardedGrader({ seconds, states });
  try {
    return await (handIns.length > 0 ? grade(sheet, handIns, grader, json) : audit(sheet, grader, json));
  } finally {
    grader.close();
  }
}

function soundSheet(file: string): Sheet | undefined {
  try {
    const sheet = readSheet(readSource(file, SHEET_LIMITS.fileBytes));
    tell(sheet.diagnostics);
    return sheet.diagnostics.some(({ severity }) => severity === 'error') ? undefined : sheet;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tell(error.diagnostics);
    return undefined;
  }
}

async function grade(sheet: Sheet, paths: readonly string[], grader: GuardedGrader, json = false) {
  const files = paths.flatMap(filesOf);
  if (files.length === 0) {
    complain(`pincer: there is no file in ${paths.join(', ')}`);
    return EXIT.badInput;
  }
  if (!json) write(csvHead(sheet));
  for (const [index, file] of files.entries()) {
    showProgress(`grading ${index + 1} of ${files.length}: ${file}`);
    const row = await rowOf(file, sheet, grader);
    if (json) printJson(row);
    else write(csvRow(row, sheet));
  }
  return EXIT.answered;
}

async function audit({ name: file, exercises }: Sheet, grader: GuardedGrader, json = false) {
  const width = exercises.reduce((most, { name }) => Math.max(most, name.length), 0);
  let code: number = EXIT.answered;
  for (const exercise of exercises) {
    const { name, line, task } = exercise;
    const audited = await grader.audit(exercise);
    const { mark, solution = '', reason, witness = [] } = audited;
    if (json) printJson({ name, kind: task.kind, line, ...audited });
    else print(`${name.padEnd(width)}  ${mark}  ${solution.replace(/\s+/g, ' ')}`.trimEnd());
    if (mark === 'right') continue;
    complain(
      [`${file}:${line}:1: the solution of '${name}' is not marked right. ${reason}`, ...witness].join(
        '\n  ',
      ),
    );
    code = EXIT.rejected;
  }
  if (exercises.length === 0) complain(`pincer: ${file} has no faults, and no exercises`);
  return code;
}
