export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

/** A stretch of source text. Lines and columns count from 1, and the end is exclusive. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** Stable codes, for programs that tell one kind of refusal from another. */
export type DiagnosticCode =
  | 'syntax'
  | 'name'
  | 'type'
  | 'constant'
  | 'arithmetic'
  | 'range'
  | 'distribution'
  | 'deadlock'
  | 'model'
  | 'clock'
  | 'reward'
  | 'unsupported'
  | 'limit'
  | 'file'
  | 'option';

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly at: Span;
  /** Longer enclosures of the irrational numbers might cure it. */
  readonly isImprecise?: true;
  /** Each mends the fault by itself. Several are a choice that only the writer can make. */
  readonly fixes?: readonly Fix[];
  /** For what is wrong in a state, a shortest way to get there. */
  readonly path?: Trace;
}

/** A path through a model from an initial state. */
export interface Trace {
  readonly visits: readonly Visit[];
  /** For a lasso, the position of the visit that follows the last. */
  readonly loop?: number;
  /** Of a very long path, how many visits before these are left out. */
  readonly omitted?: number;
}

/** A state, and unless the path ends there, the choice by which it is left. */
export interface Visit {
  /** The value of each variable, as text. */
  readonly state: Readonly<Record<string, string>>;
  readonly action?: string;
  /** Its position among the state's choices, from 0, and the lines of its commands. */
  readonly choice?: number;
  readonly lines?: readonly number[];
}

export interface Fix {
  /** Such as `Replace '=<' by '<='`. */
  readonly title: string;
  /** They do not overlap, and may lie in another file than the fault. */
  readonly edits: readonly { readonly at: Span; readonly text: string }[];
}

/** Bad or unsupported input. Any other exception is a fault of Pincer's own. */
export class InputError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
  }

  /** The same faults, as those of the state at the end of a path. */
  along(path: Trace): InputError {
    return new InputError(this.diagnostics.map((diagnostic) => ({ ...diagnostic, path })));
  }

  static of(
    code: DiagnosticCode,
    message: string,
    at: Span,
    { isImprecise, fixes }: { isImprecise?: boolean; fixes?: readonly Fix[] } = {},
  ): InputError {
    return new InputError([
      {
        severity: 'error',
        code,
        message,
        at,
        ...(isImprecise && { isImprecise }),
        ...(fixes?.length && { fixes }),
      },
    ]);
  }
}

/** The place to blame for what concerns a whole file. */
export function startOf(file: string): Span {
  return { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
}

export function formatDiagnostic({ severity, message, at }: Diagnostic): string {
  return `${at.file}:${at.line}:${at.column}: ${severity === 'warning' ? 'warning: ' : ''}${message}`;
}
