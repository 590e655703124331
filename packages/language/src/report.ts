import { MAX_DIAGNOSTICS } from './limits.ts';
import {
  type Diagnostic,
  type DiagnosticCode,
  type Fix,
  formatDiagnostic,
  InputError,
  type Span,
} from './source.ts';

/** Gathers diagnostics, each once, so that one fault does not hide the next. */
export class Report {
  private readonly seen = new Map<string, Diagnostic>();
  private errorCount = 0;
  private overLimit = false;
  /** Also set by an error without diagnostics, which follows from one that was reported before. */
  hasFailed = false;

  /** Whether to give up: more errors would not be read, or would cost as much as the last. */
  get isFull(): boolean {
    return this.overLimit || this.errorCount >= MAX_DIAGNOSTICS;
  }

  /** In the order of the text. */
  get diagnostics(): Diagnostic[] {
    const all = [...this.seen.values()];
    const files = [...new Set(all.map(({ at }) => at.file))];
    return all.sort(
      ({ at: a }, { at: b }) =>
        files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }

  error(code: DiagnosticCode, message: string, at: Span): void {
    this.add({ severity: 'error', code, message, at });
  }

  warn(code: DiagnosticCode, message: string, at: Span, fixes?: readonly Fix[]): void {
    if (this.seen.size < MAX_DIAGNOSTICS)
      this.add({ severity: 'warning', code, message, at, ...(fixes && { fixes }) });
  }

  /** Records a caught `InputError`, and throws anything else on. */
  record(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    this.hasFailed = true;
    for (const diagnostic of error.diagnostics) this.add(diagnostic);
  }

  /** The result of the action, or undefined if it met bad input or the report is full. */
  attempt<Result>(action: () => Result): Result | undefined {
    try {
      return this.isFull ? undefined : action();
    } catch (error) {
      this.record(error);
      return undefined;
    }
  }

  toError(): InputError {
    return new InputError(this.diagnostics.filter(({ severity }) => severity === 'error'));
  }

  private add(diagnostic: Diagnostic): void {
    const key = formatDiagnostic(diagnostic);
    if (this.isFull || this.seen.has(key)) return;
    this.seen.set(key, diagnostic);
    if (diagnostic.severity === 'warning') return;
    this.hasFailed = true;
    this.errorCount += 1;
    this.overLimit = diagnostic.code === 'limit';
  }
}
