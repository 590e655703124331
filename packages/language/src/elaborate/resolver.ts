import { euler, type Interval, pi, type Rational } from '@pincer/numeric';
import type { Descent } from '../descent.ts';
import type { Expression, Type, Value } from '../expression.ts';
import { checkLimit } from '../limits.ts';
import type { Variable } from '../model.ts';
import type { Report } from '../report.ts';
import { InputError, type Span } from '../source.ts';
import type { ConstantSyntax, PropertySyntax } from '../syntax/declaration.ts';
import type { NameTerm, Term } from '../syntax/term.ts';
import { type Data, mapLeaves } from './arrays.ts';
import { conform, type DeclaredType, resolveType } from './conform.ts';
import { mistypedConstant } from './constants.ts';
import { resolveDraw } from './draws.ts';
import { widen } from './fold.ts';
import { resolveArray, resolveCall } from './functions.ts';
import { constantValue, formulaItem, type Item, openValue } from './item.ts';
import { type Binding, type BindingOf, BUILTIN_LABELS, type Names } from './names.ts';
import { builtinOperation, resolveOperation } from './operations.ts';
import {
  resolveFilter,
  resolveLongRun,
  resolveProbability,
  resolveQuantifier,
  resolveReward,
} from './queries.ts';
import { Rewards } from './rewards.ts';
import { boundValue, IN_PROPERTIES, type Scope } from './scope.ts';
import { requireExpression, requireScalar } from './typing.ts';

/** How a declared variable is read in each kind of scope. The three differ only if it is transient. */
export interface VariableViews {
  readonly type: DeclaredType;
  readonly stored: Data;
  readonly step: Data;
  state: Data;
  /** Whether some edge assigns it, and whether some location gives it a value. */
  readonly isAssigned: boolean;
  hasLocationValue: boolean;
}

/** Steps that each property gets on top of what the model and the properties before it have left. */
const STEPS_A_PROPERTY = 50_000;

/**
 * Turns terms into typed, folded items for one choice of constants. A constant without a value stands for
 * any value and is noted in `missing`, so the same code finds faults before the values are known.
 */
export class Resolver {
  readonly missing = new Set<ConstantSyntax>();
  readonly variables: Variable[] = [];
  readonly views = new Map<Binding, VariableViews>();
  readonly rewards = new Rewards(this);
  /** The result of each definition in each kind of scope; undefined while it is being resolved. */
  private readonly definitions = new Map<Term, Map<string, Item | InputError | undefined>>();
  private readonly irrationals = new Map<string, Interval>();
  private steps = 0;

  constructor(
    readonly names: Names,
    private readonly given: ReadonlyMap<ConstantSyntax, Value>,
    readonly report: Report,
    readonly enclosureBits?: number,
  ) {}

  /** Forgets all that was resolved with a constant missing, so that the next use finds it missing again. */
  forgetMissing(): void {
    this.missing.clear();
    this.definitions.clear();
  }

  spend(steps: number, at: Span): void {
    checkLimit('expansionSteps', (this.steps += steps), at);
  }

  /** The item of a literal or of the name of a variable, which need no descent. */
  leaf(term: Term, scope: Scope): Item | undefined {
    this.spend(1, term.at);
    if (term.kind !== 'name') return term.kind === 'literal' ? term : undefined;
    const bound = boundValue(scope, term.name);
    if (bound) return usedAt(bound, term.at);
    const binding = this.names.lookUp(term, scope);
    return binding.kind === 'variable' ? this.variable(binding, scope, term.at) : undefined;
  }

  *resolve(term: Term, scope: Scope): Descent<Item> {
    const leaf = this.leaf(term, scope);
    if (leaf) return leaf;
    switch (term.kind) {
      case 'literal':
        return term;
      case 'name':
        return yield* this.binding(this.names.lookUp(term, scope), scope, term.at);
      case 'irrational':
        return { kind: 'literal', type: 'real', value: this.irrational(term.name), at: term.at };
      case 'label':
        return yield* this.label(term, scope);
      case 'operation':
        return yield* resolveOperation(this, term, scope);
      case 'builtin':
        return yield* resolveOperation(
          this,
          builtinOperation(term, this.names.renamed(term.name, scope)),
          scope,
        );
      case 'call':
        return yield* resolveCall(this, term, scope);
      case 'array':
      case 'comprehension':
      case 'element':
        return yield* resolveArray(this, term, scope);
      case 'sample':
      case 'selection':
        return yield* resolveDraw(this, term, scope);
      case 'probability':
        return yield* resolveProbability(this, term, scope);
      case 'quantifier':
        return yield* resolveQuantifier(this, term, scope);
      case 'reward':
        return yield* resolveReward(this, term, scope);
      case 'long-run':
        return yield* resolveLongRun(this, term, scope);
      case 'filter':
        return yield* resolveFilter(this, term, scope);
      case 'initial':
      case 'deadlock':
        return formulaItem({ kind: term.kind, type: 'bool', at: term.at }, []);
      case 'temporal': {
        const message = `${term.operator} makes a path, which can stand only in P, R, E or A, within other paths and connectives`;
        throw InputError.of('type', message, term.at);
      }
    }
  }

  /** A term that must be one value of a type and follow from the variables. `role` names it in messages. */
  *expression(term: Term, scope: Scope, type: Type, role: string): Descent<Item, Expression> {
    return requireExpression(
      this.leaf(term, scope) ?? (yield this.resolve(term, scope)),
      type,
      role,
      term.at,
    );
  }

  /** A constant rational, or undefined while it depends on an open constant. */
  *rational(
    term: Term,
    scope: Scope,
    role: string,
    type: Type = 'real',
  ): Descent<Item, Rational | undefined> {
    const value = constantValue(yield* this.expression(term, scope, type, role)) as Interval | undefined;
    if (value && !value.isExact)
      throw InputError.of('arithmetic', `${role} must be a rational number`, term.at);
    return value?.lower;
  }

  *integer(term: Term, scope: Scope, role: string): Descent<Item, number | undefined> {
    const value = yield* this.rational(term, scope, role, 'int');
    return value && Number(value.numerator);
  }

  *property({ value, diagnostics, at }: PropertySyntax): Descent<Item> {
    if (!value) throw new InputError(diagnostics);
    return yield* this.once(value, '', { name: 'this property', at }, () =>
      this.resolve(value, IN_PROPERTIES),
    );
  }

  /** Keeps a property that has used up the steps from failing those after it. */
  startProperty(): void {
    this.allow(STEPS_A_PROPERTY);
  }

  allow(steps: number): void {
    this.steps = Math.max(0, this.steps - steps);
  }

  /** What a name means where it is used. */
  *binding(binding: Binding, scope: Scope, at: Span): Descent<Item> {
    const { inProperties } = binding;
    const use = { name: `'${binding.syntax.name}'`, at };
    switch (binding.kind) {
      case 'variable':
        return this.variable(binding, scope, at);
      case 'property':
        return yield* this.property(binding.syntax);
      case 'constant': {
        const { value } = binding.syntax;
        const resolve = () => this.constant(binding);
        return usedAt(yield* value ? this.once(value, '', use, resolve) : resolve(), at);
      }
      case 'function':
        throw InputError.of('type', `the function ${use.name} needs arguments`, at);
      default: {
        const { value } = binding.syntax;
        const isRenamed =
          scope.automaton !== undefined && this.names.model.automata[scope.automaton].renaming;
        const inner = {
          reads: scope.reads,
          automaton: isRenamed ? scope.automaton : undefined,
          inProperties,
        };
        const item = yield* this.once(value, `${inner.reads} ${inner.automaton}`, use, () =>
          this.resolve(value, inner),
        );
        return usedAt(binding.kind === 'label' ? requireScalar(item, 'bool', 'a label', value.at) : item, at);
      }
    }
  }

  /** Resolves a definition once, however often it is used, and finds definitions that use themselves. */
  private *once(
    term: Term,
    key: string,
    use: { name: string; at: Span },
    resolve: () => Descent<Item>,
  ): Descent<Item> {
    const results = this.definitions.get(term) ?? new Map<string, Item | InputError | undefined>();
    if (results.has(key)) {
      const known =
        results.get(key) ?? InputError.of('name', `${use.name} is defined in terms of itself`, use.at);
      if (known instanceof InputError) throw known;
      return known;
    }
    this.definitions.set(term, results.set(key, undefined));
    try {
      const item = yield resolve();
      results.set(key, item);
      return item;
    } catch (error) {
      if (error instanceof InputError) results.set(key, error);
      throw error;
    }
  }

  private *constant({ syntax, inProperties }: BindingOf<'constant'>): Descent<Item> {
    const declared = yield* resolveType(this, syntax.type, { inProperties });
    const { type, lowest, highest } = declared;
    const given = this.given.get(syntax);
    const term =
      given === undefined ? syntax.value : ({ kind: 'literal', type, value: given, at: syntax.at } as const);
    if (!term) {
      this.missing.add(syntax);
      return openValue(type, syntax.at);
    }
    const item = yield this.resolve(term, { reads: 'constants', inProperties });
    const mistyped =
      (inProperties ?? this.names.model.language === 'prism') && mistypedConstant(syntax, item);
    if (mistyped) throw mistyped;
    return mapLeaves(conform(item, declared, `the value of '${syntax.name}'`, term.at), (leaf) => {
      if (lowest ?? highest) constantValue(leaf);
      return widen(leaf, type);
    });
  }

  private irrational(name: 'e' | 'π'): Interval {
    const value = this.irrationals.get(name) ?? (name === 'e' ? euler : pi)(this.enclosureBits);
    this.irrationals.set(name, value);
    return value;
  }

  private *label(term: NameTerm, scope: Scope): Descent<Item> {
    const kind = BUILTIN_LABELS.get(term.name);
    if (kind) return yield this.resolve({ kind, at: term.at }, scope);
    const binding = this.names.lookUpQuoted(term);
    if (binding.kind === 'property' && !binding.syntax.value) {
      throw InputError.of('name', `the property "${term.name}" has an error`, term.at);
    }
    return yield* this.binding(binding, scope, term.at);
  }

  private variable(binding: BindingOf<'variable'>, { reads }: Scope, at: Span): Item {
    const { name, syntax } = binding;
    if (reads === 'constants')
      throw InputError.of('constant', `this must be constant, but '${name}' is a variable`, at);
    if (reads === 'stored' && syntax.isTransient) {
      throw InputError.of('model', `the transient variable '${name}' cannot be read here`, at);
    }
    const views = this.views.get(binding);
    // Its declaration has failed, and has said why.
    if (!views) throw new InputError([]);
    return usedAt(views[reads], at);
  }
}

/** A leaf is blamed where it is used. An operation keeps its place, which is where it can fail. */
function usedAt(item: Item, at: Span): Item {
  if (item.kind === 'variable') return { kind: 'variable', type: item.type, variable: item.variable, at };
  return item.kind === 'literal' ? { kind: 'literal', type: item.type, value: item.value, at } : item;
}
