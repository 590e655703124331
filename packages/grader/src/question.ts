import type { Task } from '@pincer/checker';
import { openProject } from '@pincer/exchange';
import { InputError, startOf } from '@pincer/language';
import type { Formula, Instance, Project, SourceFile } from '@pincer/language';
import type { Constants } from '@pincer/sheet';
import { literal } from '@pincer/statespace';

export interface Question {
  readonly model: SourceFile;
  readonly constants: Constants;
  /** One property. */
  readonly property: SourceFile;
  /** Its value in each state, as the result's `printed`, or the number that it compares with a constant. */
  readonly part?: 'every state' | 'compared';
  readonly witness?: boolean;
}

/** Throws an `InputError` for a fault in the texts. */
export function taskOf({ model, constants, property, part }: Question): Task {
  const project = openProject(model, [property]);
  if (project.diagnostics.some(({ severity }) => severity === 'error'))
    throw new InputError(project.diagnostics);
  const properties = project.properties.filter(({ at }) => at.file === property.name);
  if (properties.length !== 1)
    throw InputError.of(
      'syntax',
      `expected one property, but found ${properties.length}`,
      startOf(property.name),
    );
  return {
    project: part ? rewritten(project, part === 'compared' ? compared : listed) : project,
    constants,
    properties,
  };
}

/** The parsed formula is changed. A filter around its text could be closed early by what a student writes. */
function rewritten(project: Project, change: (formula: Formula) => Formula): Project {
  const wrapped = (instance: Instance): Instance => ({
    ...instance,
    property(entry) {
      const property = instance.property(entry);
      return { ...property, formula: change(property.formula) };
    },
  });
  return { ...project, instantiate: (...values) => wrapped(project.instantiate(...values)) };
}

function listed(values: Formula): Formula {
  // `print` and `printall` have the value of their operand, and would add rows of their own.
  if (values.kind === 'filter' && values.filter.startsWith('print')) return listed(values.values);
  const { type, at } = values;
  const states: Formula = { kind: 'expression', type: 'bool', expression: literal(true, at), at };
  return { kind: 'filter', filter: 'printall', values, states, type, at };
}

/** Any formula but a comparison of one result with a constant stays as it is. */
function compared(formula: Formula): Formula {
  const results =
    formula.kind === 'operation' ? formula.operands.filter(({ kind }) => kind !== 'expression') : [];
  return results.length === 1 && results[0].type !== 'bool' ? results[0] : formula;
}
