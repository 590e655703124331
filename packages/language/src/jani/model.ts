import { checkLimit } from '../limits.ts';
import type { Synchronisation } from '../model.ts';
import type { Report } from '../report.ts';
import { InputError, type SourceFile, startOf } from '../source.ts';
import { type AutomatonSyntax, type ModelSyntax, refuseForeignType } from '../syntax/declaration.ts';
import { unsupported } from '../syntax/term.ts';
import { Lines } from '../text/lines.ts';
import { inputEnabled, readAutomaton } from './automaton.ts';
import { readConstant, readFunction, readVariable, wrappedTerm } from './declarations.ts';
import { readJson } from './json.ts';
import { Part } from './part.ts';
import { readProperty } from './properties.ts';
import { Reading, Register } from './reading.ts';

const MODEL_FIELDS =
  'jani-version name metadata type features actions constants variables functions restrict-initial properties automata system';

/** One automaton for each element of the system. Those that appear more than once are numbered from 1. */
function readInstances(root: Part, actions: Register, reading: Reading): AutomatonSyntax[] {
  const parts = root.some('automata');
  const register = new Register('automaton', parts, reading.report);
  const automata = parts.map((part) => reading.report.attempt(() => readAutomaton(part, actions, reading)));
  const elements = root.field('system').some('elements');
  checkLimit('automata', elements.length, root.field('system').at);
  const indices = elements.map(
    (element) => register.find(element.allow('automaton', 'input-enable').field('automaton')).index,
  );
  let [commands, variables] = [0, 0];
  return elements.map((element, position) => {
    const automaton = automata[indices[position]];
    // It could not be read, and has said why.
    if (!automaton) throw new InputError([]);
    const instance = inputEnabled(
      automaton,
      element.list('input-enable').map((action) => actions.find(action)),
      reading.type,
    );
    checkLimit('commands', (commands += instance.commands.length + instance.locations.length), element.at);
    checkLimit('variables', (variables += instance.variables.length), element.at);
    const twins = [...indices.keys()].filter((other) => indices[other] === indices[position]);
    return twins.length === 1
      ? instance
      : { ...instance, name: `${instance.name}_${twins.indexOf(position) + 1}` };
  });
}

function readVector(part: Part, actions: Register, width: number): Synchronisation {
  const slots = part.allow('synchronise', 'result').field('synchronise').items();
  if (slots.length !== width) {
    throw InputError.of(
      'model',
      `this needs one entry for each of the ${width} elements of the system`,
      part.at,
    );
  }
  const participants = slots.flatMap((slot, automaton) =>
    slot.json.kind === 'null' ? [] : [{ automaton, action: actions.find(slot).name }],
  );
  if (participants.length === 0) throw InputError.of('model', 'this needs at least one action', part.at);
  const result = part.optional('result');
  return { action: result ? actions.find(result).name : '', participants };
}

/** Silent edges interleave. An edge with an action is taken only through a vector that lists it. */
function readSynchronisations(
  system: Part,
  automata: readonly AutomatonSyntax[],
  actions: Register,
  reading: Reading,
): Synchronisation[] {
  const vectors = system.allow('elements', 'syncs').list('syncs');
  if (vectors.length === 0 && automata.some(({ commands }) => commands.some(({ action }) => action !== ''))) {
    reading.report.warn(
      'model',
      'the system has no "syncs", so no edge with an action is ever taken',
      system.at,
    );
  }
  const silent = automata.flatMap(({ commands }, automaton) =>
    commands.some(({ action }) => action === '')
      ? [{ action: '', participants: [{ automaton, action: '' }] }]
      : [],
  );
  return [...silent, ...reading.each(vectors, (vector) => readVector(vector, actions, automata.length))];
}

/** Reads a JANI model. Throws if its outline is faulty, and reports the faults of its parts. */
export function readJaniModel(source: SourceFile, report: Report): ModelSyntax {
  checkLimit('janiCharacters', source.text.length, startOf(source.name));
  const lines = new Lines(source);
  const root = new Part(readJson(lines), lines);
  const version = root.field('jani-version');
  if (Number(version.json.kind === 'number' && version.json.value) !== 1)
    throw unsupported('versions of JANI other than 1', version.at);
  refuseForeignType(root.field('type').named());
  if (root.list('datatypes').length > 0) throw unsupported('datatypes', root.field('datatypes').at);
  const type = root.allow(...MODEL_FIELDS.split(' '), 'datatypes').field('type');

  // Each distribution is checked to be finite, and that makes an STA a PTA.
  const written = type.oneOf(['dtmc', 'ctmc', 'mdp', 'ma', 'pta', 'sta']);
  const reading = new Reading(report, written === 'sta' ? 'pta' : written);
  const actions = new Register('action', root.list('actions'), report);
  const properties = root.list('properties');
  checkLimit('properties', properties.length, root.at);
  const declarations = {
    type: reading.type,
    constants: reading.each(root.list('constants'), readConstant),
    functions: reading.each(root.list('functions'), readFunction),
    variables: reading.each(root.list('variables'), readVariable),
    initial: report.attempt(() => wrappedTerm(root, 'restrict-initial')),
  };
  const automata = readInstances(root, actions, reading);
  return {
    ...declarations,
    language: 'jani',
    automata,
    synchronisations: readSynchronisations(root.field('system'), automata, actions, reading),
    properties: properties.map(readProperty),
    formulas: [],
    labels: [],
    rewards: [],
    doubtful: reading.doubtful,
    at: type.at,
  };
}
