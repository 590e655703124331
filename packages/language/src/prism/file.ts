import type {
  CommandSyntax,
  ConstantSyntax,
  DefinitionSyntax,
  FaultyDefinition,
  Named,
  PropertySyntax,
  RewardSyntax,
  VariableSyntax,
} from '../syntax/declaration.ts';
import type { Term } from '../syntax/term.ts';

export interface ModuleBody {
  readonly variables: VariableSyntax[];
  readonly invariants: Term[];
  readonly commands: CommandSyntax[];
}

export interface Renaming {
  readonly from: Named;
  readonly to: Named;
}

export type ModuleSyntax = Named &
  ({ readonly body: ModuleBody } | { readonly base: Named; readonly renamings: readonly Renaming[] });

/** The expression of a `system` block. Without `on`, a composition synchronises on the shared actions. */
export type Process =
  | { readonly kind: 'module'; readonly module: Named }
  | { readonly kind: 'system'; readonly system: Named }
  | { readonly kind: 'parallel'; readonly parts: readonly Process[]; readonly on?: readonly Named[] }
  /** Hiding is renaming to the empty name. The steps apply one after the other. */
  | { readonly kind: 'renamed'; readonly process: Process; readonly steps: readonly (readonly Renaming[])[] };

/** The name is empty for a block that has none. */
export interface SystemSyntax extends Named {
  readonly process: Process;
}

/** The declarations of one PRISM text, in the order they were written. */
export class PrismFile {
  readonly types: Named[] = [];
  readonly constants: ConstantSyntax[] = [];
  readonly formulas: DefinitionSyntax[] = [];
  readonly labels: DefinitionSyntax[] = [];
  readonly globals: VariableSyntax[] = [];
  readonly modules: ModuleSyntax[] = [];
  readonly rewards: RewardSyntax[] = [];
  readonly initials: Term[] = [];
  readonly systems: SystemSyntax[] = [];
  readonly properties: PropertySyntax[] = [];
  readonly faulty: FaultyDefinition[] = [];
  readonly doubtful = new Set<string>();
}
