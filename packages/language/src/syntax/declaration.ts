import type { Type } from '../expression.ts';
import type { Model, Synchronisation } from '../model.ts';
import type { Diagnostic, Span } from '../source.ts';
import { type Term, unsupported } from './term.ts';

/** A model as either language writes it. A PRISM module is an automaton with one location. */
export interface ModelSyntax extends Definitions {
  readonly language: 'prism' | 'jani';
  readonly type: Model['type'];
  /** Whether no keyword gives the type. */
  readonly isTypeImplied?: boolean;
  readonly functions: readonly FunctionSyntax[];
  readonly variables: readonly VariableSyntax[];
  readonly initial?: Term;
  /** One for each instance. */
  readonly automata: readonly AutomatonSyntax[];
  readonly synchronisations: readonly Synchronisation[];
  readonly rewards: readonly RewardSyntax[];
  readonly tabulation?: Model['tabulation'];
  readonly at: Span;
}

/** What both a model and a text of properties can hold. */
export interface Definitions {
  readonly constants: readonly ConstantSyntax[];
  readonly formulas: readonly DefinitionSyntax[];
  readonly labels: readonly DefinitionSyntax[];
  readonly properties: readonly PropertySyntax[];
  /** Names that may be declared in a part that could not be read. Their uses get no second error. */
  readonly doubtful: ReadonlySet<string>;
  /** In a text of properties, the definitions that could not be read. They stop only the properties that use them. */
  readonly faulty?: readonly FaultyDefinition[];
}

export interface FaultyDefinition {
  /** The names that it may be meant to declare. */
  readonly names: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Named {
  readonly name: string;
  readonly at: Span;
}

export interface TypeSyntax {
  readonly base: Type | 'clock';
  readonly lowest?: Term;
  readonly highest?: Term;
  /** Of an array; absent for a single value. */
  readonly dimensions?: number;
}

export interface Typed extends Named {
  readonly type: TypeSyntax;
}

export interface ConstantSyntax extends Typed {
  /** The keyword of its type in PRISM text, if it has one. */
  readonly typeAt?: Span;
  /** Absent for an open constant. */
  readonly value?: Term;
}

export interface DefinitionSyntax extends Named {
  readonly value: Term;
}

export interface FunctionSyntax extends Typed {
  readonly parameters: readonly Typed[];
  readonly body: Term;
}

export interface VariableSyntax extends Typed {
  readonly isTransient: boolean;
  /** It is read like any other, but is no part of what a state shows. */
  readonly isTabled?: boolean;
  /** Absent when any value may be initial. */
  readonly initial?: Term;
}

export interface AutomatonSyntax extends Named {
  /** Applies to the names in all its terms, after formulas are expanded. */
  readonly renaming?: ReadonlyMap<string, string>;
  readonly functions: readonly FunctionSyntax[];
  readonly variables: readonly VariableSyntax[];
  readonly initial?: Term;
  readonly locations: readonly LocationSyntax[];
  readonly initialLocations: readonly number[];
  readonly commands: readonly CommandSyntax[];
}

export interface LocationSyntax extends Named {
  readonly invariant?: Term;
  readonly transientValues: readonly AssignmentSyntax[];
}

export interface CommandSyntax {
  readonly location: number;
  readonly action: string;
  /** That of a long text is read anew at each call, as all its terms would not fit in memory together. */
  body(): CommandBody;
  readonly at: Span;
}

export interface CommandBody {
  readonly guard: Term;
  /** A JANI edge's rate, which in a DTMC is its weight, or `'destinations'` for a PRISM command in `<>`. */
  readonly rate?: Term | 'destinations';
  readonly destinations: readonly DestinationSyntax[];
}

export function commandOf(location: number, action: string, body: CommandBody, at: Span): CommandSyntax {
  return { location, action, body: () => body, at };
}

export interface DestinationSyntax {
  readonly location: number;
  readonly probability: Term;
  readonly assignments: readonly AssignmentSyntax[];
}

export interface AssignmentSyntax {
  /** A variable, and the indices into it from the outside in. */
  readonly target: Named;
  readonly indices: readonly Term[];
  readonly value: Term;
  readonly level: number;
  readonly at: Span;
}

export interface RewardSyntax extends Named {
  readonly items: readonly RewardItemSyntax[];
}

export interface RewardItemSyntax {
  /** Absent for a state reward; the name is empty for the silent action. */
  readonly action?: Named;
  /** Set for what a table gives each branch. */
  readonly isOfBranches?: boolean;
  readonly guard: Term;
  readonly value: Term;
  readonly at: Span;
}

export interface PropertySyntax {
  readonly name?: string;
  readonly text: string;
  readonly comment?: string;
  /** Absent if it could not be read, for the reasons in `diagnostics`. */
  readonly value?: Term;
  readonly diagnostics: readonly Diagnostic[];
  readonly at: Span;
}

/** The kinds of model that Pincer refuses, by their keywords in PRISM, its relatives and JANI. */
export const FOREIGN_MODEL_TYPES: ReadonlyMap<string, string> = new Map([
  ['ctmdp', 'continuous-time MDPs'],
  ['pomdp', 'partially observable models (POMDPs)'],
  ['popta', 'partially observable models (POPTAs)'],
  ['observable', 'partially observable models (POMDPs)'],
  ['observables', 'partially observable models (POMDPs)'],
  ['smg', 'stochastic games'],
  ['csg', 'stochastic games'],
  ['tsg', 'stochastic games'],
  ['tptg', 'stochastic games'],
  ['player', 'stochastic games'],
  ['lts', 'labelled transition systems'],
  ['ta', 'timed automata without probabilities'],
  ['ha', 'hybrid automata'],
  ['pha', 'hybrid automata'],
  ['sha', 'hybrid automata'],
]);

export function refuseForeignType({ name, at }: Named): void {
  const kind = FOREIGN_MODEL_TYPES.get(name);
  if (kind) throw unsupported(kind, at, 'Pincer checks the model types dtmc, ctmc, mdp, ma and pta');
}
