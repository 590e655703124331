import { checkLimit } from '../limits.ts';
import { isContinuous } from '../model-types.ts';
import type { Model } from '../model.ts';
import { InputError } from '../source.ts';
import {
  type AssignmentSyntax,
  type AutomatonSyntax,
  commandOf,
  type CommandSyntax,
  type DestinationSyntax,
  type LocationSyntax,
  type Named,
} from '../syntax/declaration.ts';
import { booleanLiteral, integerLiteral, readNumber, type Term, unsupported } from '../syntax/term.ts';
import { readFunction, readVariable, wrappedTerm } from './declarations.ts';
import { readTerm } from './expressions.ts';
import type { Part } from './part.ts';
import { type Reading, Register } from './reading.ts';

function readLevel(part: Part | undefined): number {
  if (!part) return 0;
  const value = part.json.kind === 'number' ? readNumber(part.json.value, part.at)?.lower : undefined;
  // Draws get the levels between, which must stay apart in doubles.
  if (value?.isInteger && value.bits <= 48) return Number(value.numerator);
  throw InputError.of('syntax', 'the index of an assignment must be a whole number below 2^48', part.at);
}

function readAssignment(part: Part): AssignmentSyntax {
  const indices: Term[] = [];
  let target = readTerm(part.field('ref'));
  for (; target.kind === 'element'; target = target.array) indices.push(target.index);
  if (target.kind !== 'name')
    throw InputError.of('syntax', 'only a variable or an element of one can be assigned', target.at);
  return {
    target,
    indices: indices.reverse(),
    value: readTerm(part.field('value')),
    level: readLevel(part.optional('index')),
    at: part.at,
  };
}

function readLocation(part: Part): LocationSyntax {
  part.allow('name', 'time-progress', 'transient-values');
  return {
    ...part.field('name').named(),
    invariant: wrappedTerm(part, 'time-progress'),
    transientValues: part
      .list('transient-values')
      .map((value) => readAssignment(value.allow('ref', 'value'))),
  };
}

function readDestination(part: Part, locations: Register): DestinationSyntax {
  part.allow('location', 'probability', 'assignments');
  return {
    location: locations.find(part.field('location')).index,
    probability: wrappedTerm(part, 'probability') ?? integerLiteral(1, part.at),
    assignments: part
      .list('assignments')
      .map((assignment) => readAssignment(assignment.allow('ref', 'value', 'index'))),
  };
}

function readEdge(part: Part, locations: Register, actions: Register, type: Model['type']): CommandSyntax {
  const { at } = part;
  if (part.optional('rate') && type !== 'dtmc' && !isContinuous(type)) {
    const message = `only an edge of a CTMC or a Markov automaton has a rate, and this model is of type ${type}`;
    throw InputError.of('model', message, at);
  }
  if (part.optional('priority')) throw unsupported('edges with a priority', at);
  const action = part.allow('location', 'action', 'guard', 'rate', 'destinations').optional('action');
  if (type === 'ctmc' && !part.optional('rate'))
    throw InputError.of(
      'model',
      'every edge of a CTMC needs a "rate"; a model with edges that take no time has the type "ma"',
      at,
    );
  const { index } = locations.find(part.field('location'));
  const name = action ? actions.find(action).name : '';
  const body = {
    guard: wrappedTerm(part, 'guard') ?? booleanLiteral(true, at),
    rate: wrappedTerm(part, 'rate'),
    destinations: part.some('destinations').map((destination) => readDestination(destination, locations)),
  };
  return commandOf(index, name, body, at);
}

export function readAutomaton(part: Part, actions: Register, reading: Reading): AutomatonSyntax {
  part.allow('name', 'variables', 'functions', 'restrict-initial', 'locations', 'initial-locations', 'edges');
  const locations = new Register('location', part.some('locations'), reading.report);
  return {
    ...part.field('name').named(),
    functions: reading.each(part.list('functions'), readFunction),
    variables: reading.each(part.list('variables'), readVariable),
    initial: wrappedTerm(part, 'restrict-initial'),
    locations: part.some('locations').map(readLocation),
    initialLocations: [...new Set(part.some('initial-locations').map((name) => locations.find(name).index))],
    commands: reading.each(part.field('edges').items(), (edge) =>
      readEdge(edge, locations, actions, reading.type),
    ),
  };
}

/**
 * Lets an automaton take each of the actions without any change wherever none of its edges can. Where the action has
 * rates, the loop has the rate 1, which leaves that of its partners as it is.
 */
export function inputEnabled(
  automaton: AutomatonSyntax,
  actions: readonly Named[],
  type: Model['type'],
): AutomatonSyntax {
  const { commands, locations } = automaton;
  const distinct = new Map(actions.map(({ name, at }) => [name, at]));
  checkLimit('commands', distinct.size * (locations.length + commands.length), automaton.at);
  const loops = [...distinct].flatMap(([action, at]) => {
    const guards = locations.map((): Term[] => []);
    for (const command of commands)
      if (command.action === action) guards[command.location].push(command.body().guard);
    const races =
      type === 'ctmc' ||
      (type === 'ma' && commands.some((edge) => edge.action === action && edge.body().rate));
    const rate = races ? integerLiteral(1, at) : undefined;
    return guards.map((operands, location): CommandSyntax => {
      const enabled: Term = { kind: 'operation', operator: 'or', operands, at };
      const guard: Term = { kind: 'operation', operator: 'not', operands: [enabled], at };
      const destinations = [{ location, probability: integerLiteral(1, at), assignments: [] }];
      return commandOf(location, action, { guard, rate, destinations }, at);
    });
  });
  return { ...automaton, commands: [...commands, ...loops] };
}
