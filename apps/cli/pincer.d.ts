/** Text, or text with the file name to use in errors. */
export type Source = string | { readonly name: string; readonly text: string };

export type Method = 'auto' | 'iii' | 'sii' | 'sr-iii' | 'sr-sii' | 'svi' | 'ovi' | 'exact';
export type Engine = 'native' | 'wasm';

/** The settings mean what the options of `pincer check` mean. */
export interface Options {
  /** A PRISM or JANI model, a table of states as text, or the bytes of a UMB file. */
  readonly model: Source | Uint8Array;
  /** Properties in PRISM syntax. Those of a JANI model are checked too. */
  readonly properties?: Source;
  /** Names of properties, or positions from 1. By default all are checked. */
  readonly pick?: readonly (string | number)[];
  /** A number is read as it prints, so 0.1 is 1/10. A text may be a fraction or a range, as `'1/3'` or `'1:10'`. */
  readonly constants?: Readonly<Record<string, string | number | boolean>>;
  /** As `'2/8'`: only every eighth combination of constants, from the second. */
  readonly shard?: string;
  readonly method?: Method;
  readonly engine?: Engine;
  readonly isa?: 'default' | 'x87' | 'sse' | 'avx512';
  readonly precision?: 'single' | 'double' | 'extended';
  readonly epsilon?: number;
  readonly absolute?: boolean;
  /** Seconds for each property. */
  readonly timeout?: number;
  readonly maxStates?: number;
  readonly partial?: boolean;
  readonly strict?: boolean;
  /** False is `--no-reduce`. */
  readonly reduce?: boolean;
  readonly witness?: boolean;
  /** Asks for certificates, and gets the lines of each result's. A property that has none is refused. */
  readonly onCertificate?: (lines: Iterable<string>, result: Result) => void;
  /** By default the machine's cores. */
  readonly threads?: number;
  /** An abort is no error: the results so far come back, the last with the status `cancelled` and valid bounds. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (warning: Problem) => void;
  /** With this, a faulty or unsupported property is skipped. Without it, it rejects the call. */
  readonly onRefusal?: (property: string, problems: readonly Problem[]) => void;
}

export interface Progress {
  readonly phase: 'explore' | 'preprocess' | 'iteration' | 'elimination' | 'exact' | 'strategy';
  /** While exploring, the states found so far. */
  readonly states?: number;
  readonly property?: string;
  /** While iterating, the bounds of the property's operator in the first initial state. */
  readonly lower?: string;
  readonly upper?: string;
  readonly sweeps?: number;
}

/** One line of `pincer check --json`. */
export interface Result {
  readonly property: string;
  readonly constants: Readonly<Record<string, string>>;
  /**
   * Decimals rounded outwards, or `'infinity'`. With a `threshold` they bound the value that is compared with
   * it, and for any other Boolean property its truth as 0 or 1.
   */
  readonly lower: string;
  readonly upper: string;
  /** As `'<=1/2'`, if the property compares one operator with a constant. */
  readonly threshold?: string;
  readonly verdict?: 'true' | 'false' | 'unknown';
  readonly exact?: string;
  readonly status: 'converged' | 'decided' | 'exact' | 'stalled' | 'timeout' | 'cancelled';
  /** False for a variant that rounds to nearest, whose answer may be wrong. */
  readonly sound: boolean;
  readonly method: Method;
  readonly engine: Engine;
  readonly states: number;
  readonly branches: number;
  readonly sweeps: number;
  readonly seconds: Readonly<Record<'parse' | 'explore' | 'preprocess' | 'solve', number>>;
  readonly steps: readonly ('graph' | 'iteration' | 'elimination' | 'exact')[];
  readonly reason?: string;
  /** What the filters `print` and `printall` list. */
  readonly printed?: readonly PrintedState[];
  readonly witness?: Witness;
  /** What its certificate proves. */
  readonly certificate?: Pick<Result, 'lower' | 'upper' | 'verdict'>;
}

export interface Witness {
  /** What the paths show, or why there are none. */
  readonly summary: string;
  /** Where they are weighed, each has its probability, and the sum of that and those before it. */
  readonly paths: readonly (Path & {
    readonly probability?: Pick<Result, 'lower' | 'upper' | 'exact'>;
    readonly sum?: Pick<Result, 'lower' | 'upper' | 'exact'>;
  })[];
  /** Whether they are enough to show it. */
  readonly isComplete: boolean;
}

/** A path from an initial state. */
export interface Path {
  /** Each state, and unless the path ends there, the choice by which it is left, as in a strategy. */
  readonly visits: readonly {
    readonly state: Readonly<Record<string, string>>;
    readonly action?: string;
    readonly choice?: number;
    readonly lines?: readonly number[];
  }[];
  /** For a lasso, the position of the visit that follows the last. */
  readonly loop?: number;
  /** Of a very long path, how many visits before these are left out. */
  readonly omitted?: number;
}

/** The value of a filter's operand in one state. A truth is bounded as 0 or 1. */
export interface PrintedState extends Pick<Result, 'lower' | 'upper' | 'exact' | 'verdict'> {
  readonly state: Readonly<Record<string, string>>;
  /** Set if it is unknown whether the state satisfies the filter's condition. */
  readonly uncertain?: true;
}

export interface Problem {
  readonly code: string;
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** For what is wrong in a state, a shortest way to get there. */
  readonly path?: Path;
}

/** Bad or unsupported input. */
export class PincerError extends Error {
  readonly problems: readonly Problem[];
}

/** Gives one result for each property and combination of constants. */
export function check(options: Options): Promise<Result[]>;
