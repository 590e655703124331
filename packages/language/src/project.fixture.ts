import { describeExpression, formatDiagnostic, InputError, parseProject } from './index.ts';
import type { Expression, Formula, Instance, Model, PathBound, Project, Reward } from './index.ts';

type Constants = Record<string, string>;

export function parse(model: string, properties?: string): Project {
  return parseProject({
    model: { name: 'model', text: model },
    properties: properties === undefined ? [] : [{ name: 'properties', text: properties }],
  });
}

export function instantiate(model: string, constants: Constants = {}): Instance {
  return parse(model).instantiate(constants, []);
}

/** The diagnostics of the project, as `line:column: message`. */
export function diagnosticsOf(model: string, properties?: string): string[] {
  return parse(model, properties).diagnostics.map((diagnostic) =>
    formatDiagnostic(diagnostic).replace(/^\w+:/, ''),
  );
}

/** The messages of the `InputError` that the action must throw. */
export function refusalOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics.map(({ message }) => message).join('\n');
    throw error;
  }
  throw new Error('the input was accepted');
}

/** The commands of an automaton in PRISM-like text, with `@level` where that is not 0. */
export function showCommands(model: Model, automaton = 0): string[] {
  const show = (expression: Expression) => describeExpression(expression, model);
  return model.automata[automaton].commands.map(({ action, guard, rate, destinations }) => {
    const branches = destinations.map(({ probability, assignments }) => {
      const writes = assignments.map(({ targets, selector, value, level }) => {
        const names = targets.map((target) => model.variables[target].name).join(',');
        return `(${selector ? `{${names}}[${show(selector)}]` : names}'=${show(value)})${level ? `@${level}` : ''}`;
      });
      return `${show(probability)}:${writes.join('&') || 'true'}`;
    });
    const head = !rate
      ? `[${action}]`
      : rate === 'destinations'
        ? `<${action}>`
        : `<${action}> ${show(rate)} if`;
    return `${head} ${show(guard)} -> ${branches.join(' + ')}`;
  });
}

export function showSynchronisations({ synchronisations, automata }: Model): string[] {
  return synchronisations
    .map(
      ({ action, participants }) =>
        `${action}:${participants.map((p) => ` ${automata[p.automaton].name}.${p.action}`).join('')}`,
    )
    .sort();
}

function showFormula(formula: Formula, model: Model): string {
  const show = (part: Formula) => showFormula(part, model);
  const text = (expression: Expression) => describeExpression(expression, model);
  const reward = ({ items }: Reward) =>
    `{${items.map(({ on, action, guard, value }) => `${on}${action ? ` ${action}` : ''} ${text(guard)}:${text(value)}`).join('; ')}}`;
  const bound = ({ measure, lower, upper }: PathBound) =>
    ` ${typeof measure === 'string' ? measure : reward(measure)}` +
    (lower ? `${lower.strict ? '>' : '>='}${lower.value}` : '') +
    (upper ? `${upper.strict ? '<' : '<='}${upper.value}` : '');
  switch (formula.kind) {
    case 'expression':
      return text(formula.expression);
    case 'initial':
    case 'deadlock':
      return formula.kind;
    case 'operation':
      return `${formula.operator}(${formula.operands.map(show).join(', ')})`;
    case 'filter':
      return `filter(${formula.filter}, ${show(formula.values)}, ${show(formula.states)})`;
    case 'probability': {
      const { path, optimum } = formula;
      if (path.kind === 'long-run') return `S${optimum}[${show(path.goal)}]`;
      if (path.kind === 'next') return `P${optimum}[X ${show(path.goal)}]`;
      return `P${optimum}${path.negated ? '!' : ''}[${show(path.stay)} U${path.bound ? bound(path.bound) : ''} ${show(path.goal)}]`;
    }
    case 'reward': {
      const { span, optimum } = formula;
      const how =
        span.kind === 'reach'
          ? `F ${show(span.goal)}`
          : span.kind === 'total'
            ? 'C'
            : span.kind === 'long-run'
              ? 'S'
              : `${span.kind} ${span.amount} ${span.measure}`;
      return `R${optimum}${reward(formula.reward)}[${how}]`;
    }
  }
}

/** The last property of a project, spelt out in full. */
export function showProperty(model: string, properties?: string, constants: Constants = {}): string {
  const project = parse(model, properties);
  const entry = project.properties[project.properties.length - 1];
  const instance = project.instantiate(constants, [entry]);
  return showFormula(instance.property(entry).formula, instance.model);
}
