import { descend, type Descent } from '../descent.ts';
import type { Expression, Value } from '../expression.ts';
import type { Model, Reward } from '../model.ts';
import type { Formula } from '../property.ts';
import { Report } from '../report.ts';
import { InputError, type Span } from '../source.ts';
import type { ConstantSyntax, PropertySyntax } from '../syntax/declaration.ts';
import { integerLiteral, type Term } from '../syntax/term.ts';
import { missingConstants } from './constants.ts';
import { tryFunction } from './functions.ts';
import { type Item, toFormula } from './item.ts';
import { isTransient, type Names } from './names.ts';
import { NetworkBuilder } from './network.ts';
import { Resolver } from './resolver.ts';
import { IN_PROPERTIES } from './scope.ts';

/** A project under one choice of constants, which may leave some of them open. */
export class Elaboration {
  /** Whole only if `report` has no errors and no constant that it needs is missing. */
  readonly model: Model | undefined;
  private readonly resolver: Resolver;

  constructor(
    private readonly names: Names,
    values: ReadonlyMap<ConstantSyntax, Value>,
    private readonly report: Report,
    enclosureBits?: number,
  ) {
    this.resolver = new Resolver(names, values, report, enclosureBits);
    this.model = report.attempt(() => new NetworkBuilder(this.resolver, report).build());
  }

  /** The constants without a value that were needed so far. */
  get missing(): ReadonlySet<ConstantSyntax> {
    return this.resolver.missing;
  }

  /** Reports the faults of all definitions, also of those that nothing uses: `aside` gets those among the properties. */
  checkDefinitions(aside: Report): void {
    const { resolver } = this;
    const check = (descent: Descent<Item, unknown>, at: Span, report = this.report) =>
      report.attempt(() => descend(descent, at));
    for (const binding of this.names.all) {
      const { at } = binding.syntax;
      check(
        binding.kind === 'function'
          ? tryFunction(resolver, binding)
          : resolver.binding(binding, IN_PROPERTIES, at),
        at,
        binding.inProperties ? aside : this.report,
      );
    }
    for (const { items } of this.names.model.rewards) {
      for (const item of items) check(resolver.rewards.ofItem(item, 'state'), item.at);
    }
  }

  /** The formula of a property, in which constants may still be open. */
  draft(syntax: PropertySyntax): Formula {
    this.resolver.startProperty();
    const item = descend(this.resolver.property(syntax), syntax.at);
    if (item.kind === 'array') throw InputError.of('type', 'a property cannot be an array', syntax.at);
    return toFormula(item);
  }

  formula(syntax: PropertySyntax): Formula {
    return this.closed(() => this.draft(syntax));
  }

  condition(term: Term): Expression {
    this.resolver.startProperty();
    return this.closed(() =>
      descend(this.resolver.expression(term, IN_PROPERTIES, 'bool', 'a condition'), term.at),
    );
  }

  labels(): { name: string; holds: Expression }[] {
    const { all, model } = this.names;
    return all.flatMap((binding) => {
      if (binding.kind !== 'label' && !isTransient(binding, true)) return [];
      const name = binding.kind === 'variable' ? binding.name : binding.syntax.name;
      return (
        new Report().attempt(() => ({
          name,
          holds: this.condition({ kind: 'label', name, at: model.at }),
        })) ?? []
      );
    });
  }

  rewards(): Reward[] {
    const {
      all,
      model: { rewards, at },
    } = this.names;
    return [...rewards, ...all.filter((binding) => isTransient(binding, false))].flatMap((_, index) => {
      const source = { kind: 'structure', which: integerLiteral(index + 1, at), at } as const;
      this.resolver.startProperty();
      return (
        new Report().attempt(() =>
          this.closed(() => descend(this.resolver.rewards.resolve(source, IN_PROPERTIES, false), at)),
        ) ?? []
      );
    });
  }

  /** The result of an action that must need no missing constant. */
  private closed<Result>(action: () => Result): Result {
    try {
      const result = action();
      if (this.missing.size > 0) throw missingConstants(this.names, this.missing);
      return result;
    } finally {
      if (this.missing.size > 0) this.resolver.forgetMissing();
    }
  }
}
