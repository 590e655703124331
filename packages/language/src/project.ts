import type { Expression, Type } from './expression.ts';
import type { Model, Reward } from './model.ts';
import type { Property } from './property.ts';
import type { Diagnostic, SourceFile, Span } from './source.ts';
import type { StateTable } from './table.ts';

export interface Sources {
  /** PRISM or JANI, told apart by the text. */
  readonly model: SourceFile;
  /** Set if the model is no such text but a table, which this reads. It may throw an `InputError`. */
  readonly readTable?: () => StateTable;
  /** Texts in PRISM's property syntax, for either language. They share one scope of names. */
  readonly properties?: readonly SourceFile[];
}

/** A parsed model with its properties, before the open constants have values. */
export interface Project {
  readonly language: 'prism' | 'jani' | 'table';
  /** Warnings, and the errors that keep every property from being checked. */
  readonly diagnostics: readonly Diagnostic[];
  readonly openConstants: readonly OpenConstant[];
  /** Those of a JANI model and then those of each text, faulty and unsupported ones included. */
  readonly properties: readonly PropertyEntry[];
  /** What an editor can complete, explain and jump to. */
  readonly symbols: readonly SymbolEntry[];
  /**
   * Gives the open constants their values, written as `4`, `0.7`, `1/3` or `true`. Throws an `InputError`
   * for a faulty model, an unknown constant, or missing ones that the model or these properties need.
   */
  instantiate(
    constants: Readonly<Record<string, string>>,
    properties: readonly PropertyEntry[],
    options?: InstanceOptions,
  ): Instance;
}

export interface InstanceOptions {
  /** The relative precision of irrational numbers, from `ENCLOSURE_BITS.usual` to `ENCLOSURE_BITS.most`. */
  readonly enclosureBits?: number;
}

export interface OpenConstant {
  readonly name: string;
  readonly type: Type;
  readonly at: Span;
}

export interface PropertyEntry {
  /** Its name, or its text if it has none. */
  readonly name: string;
  readonly text: string;
  /** The comment lines directly above it and the comment behind it, without their marks and joined by `\n`. */
  readonly comment?: string;
  /** Errors that concern this property alone. */
  readonly diagnostics: readonly Diagnostic[];
  readonly at: Span;
}

export interface SymbolEntry {
  readonly name: string;
  readonly kind: 'constant' | 'variable' | 'formula' | 'label' | 'module' | 'action' | 'reward' | 'property';
  /** One line, such as `s : [0..7] init 0`. */
  readonly detail: string;
  readonly at: Span;
}

export interface Instance {
  readonly model: Model;
  /** Throws an `InputError` if this one property is faulty or unsupported. */
  property(entry: PropertyEntry): Property;
  /** Reads a condition on states in PRISM syntax, such as `s=3 & "done"`. Throws an `InputError`. */
  condition(source: SourceFile): Expression;
  /** The labels that the variables alone decide, and the rewards, but for those that are faulty or lack a constant. */
  labels(): { readonly name: string; readonly holds: Expression }[];
  rewards(): Reward[];
}
