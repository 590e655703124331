import type { Report } from '../report.ts';
import { type Diagnostic, type Fix, InputError, type Span } from '../source.ts';
import type {
  ConstantSyntax,
  Definitions,
  DefinitionSyntax,
  FunctionSyntax,
  ModelSyntax,
  Named,
  PropertySyntax,
  VariableSyntax,
} from '../syntax/declaration.ts';
import { writing } from '../text/fixes.ts';
import { suggestion } from '../text/wording.ts';

/** Where a term stands, as far as that decides what its names mean. */
export interface Place {
  readonly automaton?: number;
  readonly inProperties?: boolean;
}

/** What a name is declared as. An automaton that is used twice has two bindings for each of its variables. */
export type Binding = Place &
  (
    | { readonly kind: 'constant'; readonly syntax: ConstantSyntax }
    | { readonly kind: 'formula'; readonly syntax: DefinitionSyntax }
    | { readonly kind: 'label'; readonly syntax: DefinitionSyntax }
    | { readonly kind: 'property'; readonly syntax: PropertySyntax & Named }
    | { readonly kind: 'function'; readonly syntax: FunctionSyntax }
    /** `name` tells it from the local variables of other automata. */
    | { readonly kind: 'variable'; readonly syntax: VariableSyntax; readonly name: string }
  );

export type BindingOf<Kind extends Binding['kind']> = Extract<Binding, { kind: Kind }>;

type Table = Map<string, Binding>;

/** Suggestions stop once this many names have been compared, so that many errors in a large model stay quick. */
const MAX_COMPARISONS = 200_000;

export const BUILTIN_LABELS = new Map<string, 'initial' | 'deadlock'>([
  ['init', 'initial'],
  ['deadlock', 'deadlock'],
]);

/** Every name of a project. Nothing here depends on the values of constants. */
export class Names {
  /** In the order of declaration. */
  readonly all: Binding[] = [];
  private readonly global: Table = new Map();
  private readonly local: Table[];
  private readonly ofProperties: Table = new Map();
  /** The local variables of a JANI model, by the names that properties know them by. */
  private readonly exposed: Table = new Map();
  private readonly functions: Table = new Map();
  private readonly localFunctions: Table[];
  private readonly quoted: Table = new Map();
  private readonly doubtful: ReadonlySet<string>;
  private readonly faulty: ReadonlyMap<string, readonly Diagnostic[]>;
  private comparisons = 0;

  constructor(
    readonly model: ModelSyntax,
    texts: readonly Definitions[],
    private readonly report: Report,
  ) {
    this.local = model.automata.map(() => new Map<string, Binding>());
    this.localFunctions = model.automata.map(() => new Map<string, Binding>());
    this.doubtful = new Set([model, ...texts].flatMap(({ doubtful }) => [...doubtful]));
    this.faulty = new Map(
      texts
        .flatMap(({ faulty = [] }) => faulty)
        .flatMap(({ names, diagnostics }) => names.map((name) => [name, diagnostics])),
    );
    this.declareDefinitions(model, this.global, {});
    for (const syntax of model.functions) this.declare({ kind: 'function', syntax }, this.functions);
    for (const syntax of model.variables)
      this.declare({ kind: 'variable', syntax, name: syntax.name }, this.global);
    this.declareLocals();
    for (const text of texts) this.declareDefinitions(text, this.ofProperties, { inProperties: true });
    // A label hides a property of the same name, and a property of a text hides one of the model.
    for (const syntax of [...texts, model].flatMap(({ properties }) => properties)) {
      if (syntax.name === undefined || this.quoted.has(syntax.name)) continue;
      this.quoted.set(syntax.name, {
        kind: 'property',
        syntax: { ...syntax, name: syntax.name },
        inProperties: true,
      });
    }
  }

  ofKind<Kind extends Binding['kind']>(kind: Kind): BindingOf<Kind>[] {
    return this.all.filter((binding): binding is BindingOf<Kind> => binding.kind === kind);
  }

  /** The name after the renaming of the module that it stands in. */
  renamed(name: string, { automaton }: Place): string {
    return (automaton === undefined ? undefined : this.model.automata[automaton].renaming?.get(name)) ?? name;
  }

  /** A constant, formula or variable. Formulas are expanded before renaming, so their names are not renamed. */
  find(name: string, place: Place): Binding | undefined {
    const unrenamed = this.global.get(name);
    const wanted = this.renamed(name, place);
    if (unrenamed && (unrenamed.kind === 'formula' || wanted === name)) return unrenamed;
    return this.tables(place)
      .find((table) => table.has(wanted))
      ?.get(wanted);
  }

  lookUp({ name, at }: Named, place: Place): Binding {
    const binding = this.find(name, place);
    if (binding) return binding;
    const wanted = this.renamed(name, place);
    let advice = this.suggest(wanted, () => [
      'true',
      'false',
      ...this.tables(place).flatMap((table) => [...table.keys()]),
    ]);
    let fixes = /^(true|false)$/i.test(name) ? [writing(name.toLowerCase(), at)] : [];
    if (place.inProperties && (this.quoted.has(name) || BUILTIN_LABELS.has(name))) {
      [advice, fixes] = [`; a label is written in quotes, as "${name}"`, [writing(`"${name}"`, at)]];
    }
    const qualified = place.inProperties && [...this.exposed.keys()].find((key) => key.endsWith(`.${name}`));
    if (qualified) advice = `; several automata have one, so write for example ${qualified}`;
    if (this.ofProperties.has(wanted)) advice = '; a model cannot use what its properties declare';
    throw this.unknown(wanted, `there is no variable, constant or formula '${wanted}'${advice}`, at, fixes);
  }

  lookUpFunction({ name, at }: Named, { automaton }: Place): BindingOf<'function'> {
    const local = automaton === undefined ? undefined : this.localFunctions[automaton];
    const binding = local?.get(name) ?? this.functions.get(name);
    if (binding?.kind === 'function') return binding;
    const advice = suggestion(name, [...this.functions.keys(), ...(local?.keys() ?? [])]);
    throw this.unknown(name, `there is no function '${name}'${advice}`, at);
  }

  /** A label or a named property. The labels of a JANI model are its transient Booleans. */
  lookUpQuoted({ name, at }: Named): Binding {
    const [quoted, plain] = [this.quoted.get(name), this.find(name, { inProperties: true })];
    const binding = quoted?.kind !== 'label' && plain && isTransient(plain, true) ? plain : quoted;
    // A property that is named after a label which could not be read does not stand in for it.
    const isHidden = binding?.kind === 'property' && (this.doubtful.has(name) || this.faulty.has(name));
    if (binding && !isHidden) return binding;
    const transients = () => this.ofKind('variable').filter((variable) => isTransient(variable, true));
    const known = () => [
      ...BUILTIN_LABELS.keys(),
      ...this.quoted.keys(),
      ...transients().map((variable) => variable.name),
    ];
    const advice = plain
      ? `; write the ${plain.kind} ${name} without quotes`
      : this.suggest(name, known, '"');
    throw this.unknown(
      name,
      `there is no label or property "${name}"${advice}`,
      at,
      plain && [writing(name, at)],
    );
  }

  /** The error for a name that is not declared. If its declaration could not be read, that is the only error. */
  unknown(name: string, message: string, at: Span, fixes?: readonly Fix[]): InputError {
    const diagnostics = this.faulty.get(name) ?? (this.doubtful.has(name) ? [] : undefined);
    return diagnostics ? new InputError(diagnostics) : InputError.of('name', message, at, { fixes });
  }

  private suggest(name: string, candidates: () => string[], quote?: string): string {
    if (this.comparisons > MAX_COMPARISONS) return '';
    const known = candidates();
    this.comparisons += known.length;
    return suggestion(name, known, quote);
  }

  private tables({ automaton, inProperties }: Place): Table[] {
    if (inProperties) return [this.global, this.ofProperties, this.exposed];
    return automaton === undefined ? [this.global] : [this.local[automaton], this.global];
  }

  private declare(binding: Binding, table: Table, outer?: Table): void {
    const { name, at } = binding.syntax;
    const earlier = table.get(name) ?? outer?.get(name);
    if (earlier) {
      const { file, line } = earlier.syntax.at;
      const place = `line ${line}${file === at.file ? '' : ` of ${file}`}`;
      this.report.error('name', `the name '${name}' is also that of the ${earlier.kind} on ${place}`, at);
    } else {
      table.set(name, binding);
      this.all.push(binding);
    }
  }

  private declareDefinitions({ constants, formulas, labels }: Definitions, table: Table, place: Place): void {
    for (const syntax of constants) this.declare({ kind: 'constant', syntax, ...place }, table, this.global);
    for (const syntax of formulas) this.declare({ kind: 'formula', syntax, ...place }, table, this.global);
    for (const syntax of labels) {
      if (BUILTIN_LABELS.has(syntax.name))
        this.report.error('name', `the label "${syntax.name}" is built in`, syntax.at);
      else this.declare({ kind: 'label', syntax, ...place }, this.quoted);
    }
  }

  /** All modules see the variables of a PRISM module. Those of a JANI automaton are its own. */
  private declareLocals(): void {
    const { automata, language } = this.model;
    const uses = new Map<string, number>();
    for (const { name } of automata.flatMap(({ variables }) => variables))
      uses.set(name, (uses.get(name) ?? 0) + 1);
    automata.forEach(({ name: owner, variables, functions }, automaton) => {
      for (const syntax of functions)
        this.declare({ kind: 'function', syntax, automaton }, this.localFunctions[automaton]);
      for (const syntax of variables) {
        const qualified = `${owner}.${syntax.name}`;
        const name = language === 'jani' && uses.get(syntax.name) !== 1 ? qualified : syntax.name;
        const binding = { kind: 'variable', syntax, automaton, name } as const;
        this.declare(binding, language === 'prism' ? this.global : this.local[automaton], this.global);
        if (language === 'jani') this.exposed.set(name, binding).set(qualified, binding);
      }
    });
  }
}

/** Whether a binding is a transient variable that can serve as a label, or else as a reward. */
export function isTransient(binding: Binding, isBoolean: boolean): boolean {
  if (binding.kind !== 'variable') return false;
  const { isTransient, type } = binding.syntax;
  return isTransient && !type.dimensions && (type.base === 'bool') === isBoolean;
}
