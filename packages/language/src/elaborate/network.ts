import { descend, type Descent } from '../descent.ts';
import type { Expression, Type, VariableRead } from '../expression.ts';
import { checkLimit } from '../limits.ts';
import { isContinuous } from '../model-types.ts';
import type { Assignment, Automaton, Command, Destination, Draw, Model } from '../model.ts';
import type { Report } from '../report.ts';
import { InputError, type Span } from '../source.ts';
import type {
  AssignmentSyntax,
  AutomatonSyntax,
  CommandSyntax,
  DestinationSyntax,
  ModelSyntax,
} from '../syntax/declaration.ts';
import { integerLiteral, type Term } from '../syntax/term.ts';
import { assignedVariable, checkDistinct, resolveAssignment } from './assignments.ts';
import { Draws } from './draws.ts';
import { fold } from './fold.ts';
import { type Item, openValue, sizeOf } from './item.ts';
import type { Binding } from './names.ts';
import { Races } from './races.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';
import { Sharing } from './sharing.ts';
import { LocationValues } from './transients.ts';
import { declareLocation, declareVariable, withInitialValue } from './variables.ts';

const MANY_COMMANDS = 3000;

/** The steps that reading a command plainly may take, and that do not count as expansion. */
const STEPS_A_COMMAND = 100;

/** Builds the model. Each faulty part is reported and the rest is still checked, so the result is whole only without errors. */
export class NetworkBuilder {
  private readonly syntax: ModelSyntax;
  /** The value of each automaton's location. */
  private readonly locations: Expression[] = [];
  /** By automaton, the variables that its destinations draw into. */
  private readonly drawn: Record<Draw['kind'], VariableRead[]>[] = [];
  private readonly sharing?: Sharing;
  private readonly races = new Races();
  private size = 0;

  constructor(
    private readonly resolver: Resolver,
    private readonly report: Report,
  ) {
    this.syntax = resolver.names.model;
    const commands = this.syntax.automata.reduce((count, { commands }) => count + commands.length, 0);
    if (commands > MANY_COMMANDS)
      this.sharing = new Sharing(resolver.variables, this.syntax.language === 'jani');
  }

  build(): Model {
    const { type, language, synchronisations, tabulation, at } = this.syntax;
    this.declareVariables();
    this.giveLocationValues();
    const initial = this.initialCondition();
    const automata = this.syntax.automata.map((automaton, index) => this.automaton(automaton, index));
    this.races.check(synchronisations, language === 'prism' ? 'command' : 'edge', this.report);
    const isSettled = !this.report.hasFailed && this.resolver.missing.size === 0;
    const variables = this.resolver.variables.map(
      (variable, index) =>
        (isSettled && this.report.attempt(() => withInitialValue(variable, index, initial))) || variable,
    );
    return {
      type,
      variables,
      initial,
      automata,
      synchronisations,
      invariantsBind: language === 'prism',
      ...(tabulation && { tabulation }),
      at,
    };
  }

  private attempt<Result>(descent: Descent<Item, Result>, at: Span): Result | undefined {
    return this.report.attempt(() => descend(descent, at));
  }

  private expression(term: Term, scope: Scope, type: Type, role: string): Expression {
    return (
      this.attempt(this.resolver.expression(term, scope, type, role), term.at) ?? openValue(type, term.at)
    );
  }

  /** Counts an expression that goes into the model. */
  private placed(expression: Expression): Expression {
    checkLimit('modelSize', (this.size += sizeOf(expression)), expression.at);
    return expression;
  }

  private isAt(automaton: number, location: number, at: Span, operator: '=' | '!=' = '='): Expression {
    return fold(operator, 'bool', [this.locations[automaton], integerLiteral(location, at)], at);
  }

  private declareVariables(): void {
    const { names } = this.resolver;
    const { automata, type, language } = this.syntax;
    const assigned = new Set<Binding | undefined>();
    automata.forEach(({ commands }, automaton) => {
      // It matters only for transient variables, which PRISM does not have.
      if (language === 'prism') return;
      for (const { assignments } of commands.flatMap((command) => command.body().destinations)) {
        for (const { target } of assignments) assigned.add(names.find(target.name, { automaton }));
      }
    });
    for (const binding of names.ofKind('variable')) {
      const { type: declared, at } = binding.syntax;
      if (declared.base === 'clock' && type !== 'pta') {
        this.report.error(
          'model',
          `only a model of type pta has clocks, and this one is of type ${type}`,
          at,
        );
      }
      this.attempt(declareVariable(this.resolver, binding, assigned.has(binding)), at);
    }
    for (const automaton of automata) this.locations.push(declareLocation(this.resolver, automaton));
  }

  private giveLocationValues(): void {
    const values = new LocationValues(this.resolver);
    this.syntax.automata.forEach(({ locations }, automaton) => {
      locations.forEach(({ transientValues, at }, location) => {
        this.attempt(values.add(transientValues, automaton, this.isAt(automaton, location, at)), at);
      });
    });
    values.substitute();
  }

  private initialCondition(): Expression {
    const { initial, automata, at } = this.syntax;
    const restriction = (term: Term | undefined, automaton?: number) =>
      term ? [this.expression(term, { reads: 'stored', automaton }, 'bool', 'the initial condition')] : [];
    const ofAutomata = automata.flatMap(({ initial, initialLocations, at }, index) => {
      const anyOf = initialLocations.map((location) => this.isAt(index, location, at));
      return [...(anyOf.length > 1 ? [fold('or', 'bool', anyOf, at)] : []), ...restriction(initial, index)];
    });
    return this.placed(fold('and', 'bool', [...restriction(initial), ...ofAutomata], initial?.at ?? at));
  }

  private automaton({ name, locations, commands, at }: AutomatonSyntax, automaton: number): Automaton {
    const invariants = locations.flatMap(({ invariant }, location) => {
      if (!invariant) return [];
      if (this.syntax.type !== 'pta')
        this.report.error('model', 'only a model of type pta has invariants', invariant.at);
      const holds = this.expression(invariant, { reads: 'state', automaton }, 'bool', 'an invariant');
      return [fold('or', 'bool', [this.isAt(automaton, location, invariant.at, '!='), holds], invariant.at)];
    });
    return {
      name,
      commands: commands.flatMap((syntax) => {
        const command = this.report.isFull ? undefined : this.command(syntax, automaton);
        if (command && this.syntax.type === 'ma') this.races.add(automaton, command);
        // A model that lacks a constant is built only for its faults.
        return command && this.resolver.missing.size === 0 ? (this.sharing?.command(command) ?? command) : [];
      }),
      ...(invariants.length > 0 && { invariant: this.placed(fold('and', 'bool', invariants, at)) }),
    };
  }

  private command(command: CommandSyntax, automaton: number): Command {
    const { location, action, at } = command;
    const body = command.body();
    this.resolver.allow(STEPS_A_COMMAND);
    const condition = this.expression(body.guard, { reads: 'state', automaton }, 'bool', 'a guard');
    const guard = this.placed(
      fold('and', 'bool', [this.isAt(automaton, location, at), condition], body.guard.at),
    );
    const { type } = this.syntax;
    const written = body.rate ?? (type === 'ctmc' ? 'destinations' : undefined);
    const role = written === 'destinations' ? 'a rate' : 'a probability';
    const destinations = body.destinations.map((destination) =>
      this.destination(destination, command, automaton, role),
    );
    if (!written) return { action, guard, destinations, at };
    if (written === 'destinations') {
      if (!isContinuous(type)) {
        const message = `only a model of type ma or ctmc has commands with rates in <>, and this one is of type ${type}`;
        this.report.error('model', message, at);
      }
      return { action, guard, rate: written, destinations, at };
    }
    const isWeight = type === 'dtmc';
    const value = this.placed(
      this.expression(written, { reads: 'state', automaton }, 'real', isWeight ? 'a weight' : 'a rate'),
    );
    if (isWeight) return { action, guard, weight: value, destinations, at };
    const selection = destinations
      .flatMap(({ assignments }) => assignments)
      .find(({ draw }) => draw?.kind === 'selection');
    if (selection)
      this.report.error('model', 'no strategy can make this selection on an edge with a rate', selection.at);
    return { action, guard, rate: value, destinations, at };
  }

  private destination(
    syntax: DestinationSyntax,
    command: CommandSyntax,
    automaton: number,
    role: string,
  ): Destination {
    const probability = this.expression(syntax.probability, { reads: 'state', automaton }, 'real', role);
    const assignments: Assignment[] = [];
    const draws =
      this.syntax.language === 'jani'
        ? new Draws(this.resolver, (this.drawn[automaton] ??= { sample: [], selection: [] }))
        : undefined;
    for (const written of syntax.assignments) {
      if (draws) draws.level = written.level;
      for (const part of this.attempt(
        this.assignment(written, command, { reads: 'step', automaton, draws }),
        written.at,
      ) ?? [])
        assignments.push(part);
    }
    this.report.attempt(() => checkDistinct(this.resolver, assignments));
    for (const drawing of draws?.assignments ?? []) assignments.push(drawing);
    assignments.sort((a, b) => a.level - b.level);
    const location = this.locations[automaton];
    if (location.kind === 'variable' && syntax.location !== command.location) {
      // No assignment reads a location, so its level is free.
      const [value, level] = [integerLiteral(syntax.location, command.at), assignments.at(-1)?.level ?? 0];
      assignments.push({ targets: [location.variable], value, level, at: command.at });
    }
    for (const { value, selector } of assignments) {
      this.placed(value);
      if (selector) this.placed(selector);
    }
    return { probability: this.placed(probability), assignments };
  }

  private assignment(
    syntax: AssignmentSyntax,
    command: CommandSyntax,
    scope: Scope & { automaton: number },
  ): Descent<Item, Assignment[]> {
    if (this.syntax.language === 'prism') this.report.attempt(() => this.checkWriter(syntax, command, scope));
    return resolveAssignment(this.resolver, syntax, scope, true);
  }

  /** PRISM's rules keep two modules from writing one variable in the same step. */
  private checkWriter(
    syntax: AssignmentSyntax,
    { action }: CommandSyntax,
    scope: Scope & { automaton: number },
  ): void {
    const { name, automaton: owner } = assignedVariable(this.resolver, syntax, scope);
    const { automata } = this.syntax;
    if (owner === scope.automaton || (owner === undefined && action === '')) return;
    const message =
      owner === undefined
        ? `a command with an action, here '${action}', cannot write the global variable '${name}'`
        : `the module '${automata[scope.automaton].name}' cannot write '${name}', which belongs to '${automata[owner].name}'`;
    throw InputError.of('model', message, syntax.target.at);
  }
}
