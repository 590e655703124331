import { checkLimit } from '../limits.ts';
import type { Report } from '../report.ts';
import { InputError, type SourceFile, startOf } from '../source.ts';
import type { AutomatonSyntax, ModelSyntax, Named, VariableSyntax } from '../syntax/declaration.ts';
import { booleanLiteral, integerLiteral } from '../syntax/term.ts';
import { listed, suggestion } from '../text/wording.ts';
import type { ModuleBody, ModuleSyntax, PrismFile, Renaming } from './file.ts';
import { prismParser } from './parser.ts';
import { synchronise } from './system.ts';
import { CONTINUOUS_TYPES, MODEL_TYPES, RESERVED_IN_PROPERTIES } from './vocabulary.ts';

/** The body that a module copies, and the new name of each name in it. */
interface Copy {
  readonly body: ModuleBody;
  readonly names: ReadonlyMap<string, Named>;
}

/** Applies one renaming on top of those that the copy already has. */
function renamed({ body, names }: Copy, renamings: readonly Renaming[], module: Named): Copy {
  const step = new Map<string, Named>();
  for (const { from, to } of renamings) {
    if (step.has(from.name)) throw InputError.of('model', `'${from.name}' is renamed twice`, from.at);
    step.set(from.name, to);
  }
  const kept = body.variables
    .map(({ name }) => names.get(name)?.name ?? name)
    .filter((name) => !step.has(name));
  if (kept.length > 0) {
    const message = `the module '${module.name}' must give a new name to ${listed(kept.map((name) => `'${name}'`))}`;
    throw InputError.of('model', message, module.at);
  }
  const earlier = [...names].map(([name, to]) => [name, step.get(to.name) ?? to] as const);
  return { body, names: new Map([...step, ...earlier]) };
}

function resolveCopy(
  module: ModuleSyntax,
  modules: ReadonlyMap<string, ModuleSyntax>,
  copies: Map<ModuleSyntax, Copy>,
): Copy {
  const chain = new Set<ModuleSyntax & { renamings: readonly Renaming[] }>();
  let current = module;
  let copy = copies.get(current);
  while (!copy) {
    if ('body' in current) {
      copy = { body: current.body, names: new Map() };
      break;
    }
    const { name, at } = current.base;
    const base = modules.get(name);
    if (!base)
      throw InputError.of('name', `there is no module '${name}'${suggestion(name, modules.keys())}`, at);
    if (chain.has(current))
      throw InputError.of('model', `the module '${current.name}' is a copy of itself`, at);
    chain.add(current);
    [current, copy] = [base, copies.get(base)];
  }
  for (const link of [...chain].reverse()) copies.set(link, (copy = renamed(copy, link.renamings, link)));
  return copy;
}

/** Without an `init` block a variable starts at its lowest value. A clock always starts at 0. */
function withInitialValue(variable: VariableSyntax, file: PrismFile, report: Report): VariableSyntax {
  const { type, initial, name, at } = variable;
  if (file.initials.length > 0 && initial) {
    report.error('model', `'${name}' cannot have an initial value in a model with an init block`, initial.at);
  }
  if (initial || (file.initials.length > 0 && type.base !== 'clock')) return variable;
  return {
    ...variable,
    initial: type.base === 'bool' ? booleanLiteral(false, at) : (type.lowest ?? integerLiteral(0, at)),
  };
}

function toAutomaton(
  { name, at }: Named,
  { body, names }: Copy,
  file: PrismFile,
  report: Report,
): AutomatonSyntax {
  const { variables, invariants, commands } = body;
  const invariant =
    invariants.length > 1
      ? ({ kind: 'operation', operator: 'and', operands: invariants, at } as const)
      : invariants.at(0);
  return {
    name,
    at,
    renaming: names.size > 0 ? new Map([...names].map(([from, to]) => [from, to.name])) : undefined,
    functions: [],
    variables: variables.map((variable) =>
      withInitialValue({ ...variable, ...names.get(variable.name) }, file, report),
    ),
    locations: [{ name, at, invariant, transientValues: [] }],
    initialLocations: [0],
    commands: commands.map((command) => {
      const action = names.get(command.action)?.name;
      return action === undefined
        ? command
        : { location: 0, action, body: () => command.body(), at: command.at };
    }),
  };
}

function toAutomata(file: PrismFile, report: Report): AutomatonSyntax[] {
  const modules = new Map<string, ModuleSyntax>();
  for (const module of file.modules) {
    checkLimit('automata', modules.size + 1, module.at);
    if (modules.has(module.name)) report.error('name', `there are two modules '${module.name}'`, module.at);
    else modules.set(module.name, module);
  }
  const formulas = new Set(file.formulas.map(({ name }) => name));
  const copies = new Map<ModuleSyntax, Copy>();
  let [commands, variables] = [0, 0];
  return file.modules.flatMap((module) => {
    const renamings = 'renamings' in module ? module.renamings : [];
    for (const { from, to } of renamings) {
      if (file.doubtful.has(from.name)) file.doubtful.add(to.name);
      if (!formulas.has(from.name)) continue;
      report.warn('name', `renaming the formula '${from.name}' has no effect: it is expanded first`, from.at);
    }
    const copy = report.attempt(() => resolveCopy(module, modules, copies));
    if (!copy) {
      for (const { to } of renamings) file.doubtful.add(to.name);
      return [];
    }
    checkLimit('commands', (commands += copy.body.commands.length), module.at);
    checkLimit('variables', (variables += copy.body.variables.length), module.at);
    return [toAutomaton(module, copy, file, report)];
  });
}

function checkRewards(model: ModelSyntax, report: Report): void {
  const ofCommands = model.automata.flatMap(({ commands }) => commands);
  const actions = new Set(['', ...[...ofCommands, ...model.synchronisations].map(({ action }) => action)]);
  const isWhole = !report.hasFailed;
  const names = new Set<string>();
  for (const { name, items, at } of model.rewards) {
    if (name && names.has(name)) report.error('name', `there are two reward structures "${name}"`, at);
    names.add(name);
    for (const { action } of items) {
      if (!isWhole || report.isFull || !action || actions.has(action.name)) continue;
      report.error(
        'name',
        `no command has the action '${action.name}'${suggestion(action.name, actions)}`,
        action.at,
      );
    }
  }
}

/** Reads a PRISM model as far as it can be read. Undefined for a model of a kind that is not supported. */
export function readPrismModel(source: SourceFile, report: Report): ModelSyntax | undefined {
  const file = prismParser().readModel(source, report);
  if (report.diagnostics.some(({ code }) => code === 'unsupported' || code === 'limit')) return undefined;
  const at = file.types[0]?.at ?? startOf(source.name);
  for (const extra of file.types.slice(1))
    report.error('model', 'the type of the model is given twice', extra.at);
  for (const extra of file.initials.slice(1))
    report.error('model', 'a model can have only one init block', extra.at);
  if (file.modules.length === 0 && !report.hasFailed)
    report.error('model', 'a model needs at least one module', at);

  const automata = toAutomata(file, report);
  const compose = () => synchronise(automata, file.systems, at, report);
  const hasClocks = [file.globals, ...automata.map(({ variables }) => variables)]
    .flat()
    .some(({ type }) => type.base === 'clock');
  const keyword = file.types[0]?.name;
  const model: ModelSyntax = {
    language: 'prism',
    type: MODEL_TYPES.get(keyword) ?? CONTINUOUS_TYPES.get(keyword) ?? (hasClocks ? 'pta' : 'mdp'),
    isTypeImplied: file.types.length === 0,
    constants: file.constants,
    formulas: file.formulas,
    labels: file.labels,
    rewards: file.rewards,
    doubtful: file.doubtful,
    properties: [],
    functions: [],
    variables: file.globals.map((variable) => withInitialValue(variable, file, report)),
    initial: file.initials.at(0),
    automata,
    synchronisations: (report.hasFailed ? undefined : report.attempt(compose)) ?? [],
    at,
  };
  checkRewards(model, report);
  const declared = [
    model.constants,
    model.formulas,
    model.variables,
    ...automata.map(({ variables }) => variables),
  ];
  for (const { name, at } of declared.flat()) {
    if (RESERVED_IN_PROPERTIES.has(name)) {
      report.warn('name', `${name} is an operator in properties, so they cannot use this name`, at);
    }
  }
  return model;
}
