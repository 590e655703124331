import type { Diagnostic, SourceFile } from '@pincer/language';
import type { Precision } from '@pincer/numeric';
import type { Isa, IterationMethod, Variant } from '@pincer/solver';

/** A sheet as plain data, which crosses between threads whole. */
export interface Sheet {
  /** The name of its file. */
  readonly name: string;
  /** What saved progress and hand-ins know it by. */
  readonly id: string;
  readonly title: string;
  readonly blocks: readonly Block[];
  readonly steps: readonly Step[];
  readonly exercises: readonly Exercise[];
  /** In the order of their lines. What they leave of the sheet can still be shown. */
  readonly diagnostics: readonly Diagnostic[];
}

export type Block = { readonly line: number } & (
  | { readonly kind: 'prose'; readonly html: string }
  | { readonly kind: 'model' | 'properties'; readonly source: Excerpt; readonly label: string }
  | { readonly kind: 'step'; readonly step: Step }
  | { readonly kind: 'exercise'; readonly exercise: Exercise }
  | { readonly kind: 'fault'; readonly message: string }
);

/** A text in a sheet, with the line on which it starts, and how far its first and its later lines were indented. */
export interface Excerpt extends SourceFile {
  readonly line: number;
  readonly indents: readonly [first: number, later: number];
}

export type Constants = Readonly<Record<string, string>>;

export interface Setup {
  readonly model: Excerpt;
  readonly constants: Constants;
}

export interface StepSettings {
  readonly method?: IterationMethod | 'exact';
  readonly isa?: Isa;
  readonly precision?: Precision;
  readonly epsilon?: number;
  readonly absolute?: boolean;
  readonly timeout?: number;
  readonly maxStates?: number;
  readonly strict?: boolean;
  readonly strategy?: boolean;
}

export type StateMark = 'goal' | 'prob0' | 'prob1';

/** What a step shows. None of it changes a result. */
export interface Look {
  readonly view: string;
  /** An index among the model's properties and then the step's. */
  readonly property: number;
  /** A condition on the state to select. */
  readonly state?: string;
  readonly compare: readonly (Variant | 'classic')[];
  readonly marks?: readonly StateMark[];
  readonly endComponents?: 'hidden' | 'marked' | 'collapsed';
}

export interface Step extends Setup {
  readonly title: string;
  readonly properties?: Excerpt;
  readonly ranges: Constants;
  readonly settings: StepSettings;
  readonly look: Look;
}

export interface Tolerance {
  /** As it was written. */
  readonly text: string;
  /** A fraction. */
  readonly amount: string;
  readonly isRelative: boolean;
}

export type Task =
  | {
      readonly kind: 'number';
      readonly setup: Setup;
      readonly property: Excerpt;
      readonly tolerance: Tolerance;
    }
  | { readonly kind: 'verdict'; readonly setup: Setup; readonly property: Excerpt }
  | { readonly kind: 'states'; readonly setup: Setup; readonly wanted: WantedStates }
  | { readonly kind: 'property'; readonly setups: readonly Setup[]; readonly solution: Excerpt }
  | {
      readonly kind: 'model';
      /** The model to mend, or one without any text. */
      readonly setup: Setup;
      readonly requirements: readonly Excerpt[];
      readonly solution: Excerpt;
    };

export type WantedStates =
  | { readonly kind: 'satisfying'; readonly property: Excerpt }
  | { readonly kind: 'an end component' | 'maximal end components'; readonly containing?: Excerpt };

/** Its question, hints and explanation are HTML. */
export interface Exercise {
  readonly name: string;
  readonly line: number;
  readonly points: number;
  readonly question: string;
  readonly hints: readonly string[];
  readonly explanation?: string;
  readonly task: Task;
  /** Changes with the task, and not with its wording or place. */
  readonly edition: string;
}

/** A list for a selection of states, each written as `x=1, y=2`, and otherwise a text. */
export type Answer = string | readonly string[];

/** `unknown` says that the checker could not decide, which is not the student's fault. */
export type Mark = 'right' | 'wrong' | 'unknown' | 'missing';

export interface Judgement {
  readonly mark: Mark;
  readonly reason?: string;
  /** Paths that show the reason, a line each. */
  readonly witness?: readonly string[];
}
