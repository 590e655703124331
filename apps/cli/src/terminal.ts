import { formatDiagnostic, type Diagnostic } from '@pincer/language';
import { describeTrace } from './paths.ts';

/** Names and messages quote the user's files, whose control characters must not reach the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

let showsProgress = false;

function clearProgress(): void {
  if (showsProgress) process.stderr.write('\r\x1b[K');
  showsProgress = false;
}

/** Shows one line that the next output replaces, if standard error is a terminal. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(
    `\r\x1b[K${printable(text)
      .replaceAll('\n', ' ')
      .slice(0, (process.stderr.columns || 80) - 1)}`,
  );
  showsProgress = true;
}

/** For a text that is known to be harmless. */
export function write(text: string): void {
  clearProgress();
  process.stdout.write(text);
}

export function print(text: string): void {
  write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  write(`${JSON.stringify(value)}\n`);
}

export function complain(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

const told = new Set<string>();

/** Tells each diagnostic once, however many properties and constants it concerns. */
export function tell(diagnostics: readonly Diagnostic[], showsWholePaths = false): void {
  for (const diagnostic of diagnostics) {
    const text = formatDiagnostic(diagnostic);
    if (told.has(text)) continue;
    told.add(text);
    const steps = diagnostic.path ? describeTrace(diagnostic.path, showsWholePaths) : [];
    complain([text, ...steps.map((step, index) => `  ${index === 0 ? 'path' : '    '}  ${step}`)].join('\n'));
  }
}
