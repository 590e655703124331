import { checkLimit } from '../limits.ts';
import type { Synchronisation } from '../model.ts';
import type { Report } from '../report.ts';
import { InputError, type Span } from '../source.ts';
import type { AutomatonSyntax, Named } from '../syntax/declaration.ts';
import { listed, suggestion } from '../text/wording.ts';
import type { Process, Renaming, SystemSyntax } from './file.ts';

/**
 * The ways in which a process can take each action, the silent one included. An action that is blocked has
 * none, but stays in the alphabet and so blocks its partners.
 */
type Behaviour = Map<string, Synchronisation['participants'][]>;

function addWays(behaviour: Behaviour, action: string, ways: Synchronisation['participants'][]): void {
  const known = behaviour.get(action);
  if (known) for (const way of ways) known.push(way);
  else behaviour.set(action, ways);
}

/**
 * Works out every way to take a step under the `system` block without a name, or else the first, or without any
 * under `||` of all modules.
 */
export function synchronise(
  automata: readonly AutomatonSyntax[],
  systems: readonly SystemSyntax[],
  start: Span,
  report: Report,
): Synchronisation[] {
  const blocks = new Map<string, SystemSyntax>();
  for (const block of systems) {
    const { name, at } = block;
    if (blocks.has(name)) {
      throw InputError.of(
        'model',
        name
          ? `there are two system blocks "${name}"`
          : 'a model can have only one system block without a name',
        at,
      );
    }
    blocks.set(name, block);
  }
  const system = blocks.get('') ?? systems.at(0);
  const at = system?.at ?? start;
  const entered = new Set([system]);
  const indices = new Map(automata.map(({ name }, index) => [name, index]));
  const unused = new Set(automata.keys());

  function ofModule(automaton: number): Behaviour {
    unused.delete(automaton);
    return new Map(automata[automaton].commands.map(({ action }) => [action, [[{ automaton, action }]]]));
  }

  function warnIfAbsent({ name, at }: Named, alphabet: Behaviour): void {
    if (alphabet.has(name)) return;
    report.warn('name', `no module here has the action '${name}'${suggestion(name, alphabet.keys())}`, at);
  }

  function parallel(parts: readonly Behaviour[], on?: readonly Named[]): Behaviour {
    const restricted = on && new Set(on.map(({ name }) => name));
    const partners = new Map<string, Synchronisation['participants'][][]>();
    const joint: Behaviour = new Map();
    for (const [action, ways] of parts.flatMap((part) => [...part])) {
      if (action === '' || (restricted && !restricted.has(action))) addWays(joint, action, ways);
      else if (!partners.get(action)?.push(ways)) partners.set(action, [ways]);
    }
    let size = 0;
    for (const [action, choices] of partners) {
      const isBlocked = restricted && choices.length < parts.length;
      const width = choices.reduce(
        (sum, ways) => sum + ways.reduce((most, way) => Math.max(most, way.length), 0),
        0,
      );
      const count =
        isBlocked || choices.some((ways) => ways.length === 0)
          ? 0
          : choices.reduce((product, ways) => product * ways.length, 1);
      checkLimit('synchronisations', (size += count * width), at);
      const combine = () =>
        choices.reduce((left, right) => left.flatMap((a) => right.map((b) => [...a, ...b])));
      joint.set(action, count === 0 ? [] : combine());
    }
    for (const action of on ?? []) warnIfAbsent(action, joint);
    return joint;
  }

  /** All renamings of one step happen at once, so that `{a<-b, b<-a}` swaps. */
  function rename(behaviour: Behaviour, renamings: readonly Renaming[]): Behaviour {
    for (const { from } of renamings) warnIfAbsent(from, behaviour);
    const moved = renamings.map(({ from, to }, index) => {
      const ways = behaviour.get(from.name);
      if (
        !behaviour.delete(from.name) &&
        renamings.slice(0, index).some((r) => r.from.name === from.name && r.to.name !== to.name)
      ) {
        throw InputError.of('model', `the action '${from.name}' is renamed twice`, from.at);
      }
      return [to.name, ways] as const;
    });
    for (const [action, ways] of moved) if (ways) addWays(behaviour, action, ways);
    return behaviour;
  }

  function blockOf({ name, at }: Named): Process {
    const block = blocks.get(name);
    if (!block)
      throw InputError.of(
        'name',
        `there is no system block "${name}"${suggestion(name, blocks.keys(), '"')}`,
        at,
      );
    if (entered.has(block))
      throw InputError.of('model', `the system block "${name}" is used twice, or within itself`, at);
    entered.add(block);
    return block.process;
  }

  /** `depth` counts each composition and each block around the process. */
  function compose(process: Process, depth: number): Behaviour {
    if (process.kind === 'parallel')
      return parallel(
        process.parts.map((part) => compose(part, depth + 1)),
        process.on,
      );
    if (process.kind === 'renamed') return process.steps.reduce(rename, compose(process.process, depth));
    if (process.kind === 'system') {
      checkLimit('systemNesting', depth + 1, process.system.at);
      return compose(blockOf(process.system), depth + 1);
    }
    const { name, at } = process.module;
    const index = indices.get(name);
    if (index === undefined) {
      throw InputError.of('name', `there is no module '${name}'${suggestion(name, indices.keys())}`, at);
    }
    if (!unused.has(index)) throw InputError.of('model', `the system block names '${name}' twice`, at);
    return ofModule(index);
  }

  const behaviour = system
    ? compose(system.process, 0)
    : parallel(automata.map((_, index) => ofModule(index)));
  if (unused.size > 0) {
    const names = listed([...unused].map((index) => `'${automata[index].name}'`));
    throw InputError.of('model', `the system block must name every module, but leaves out ${names}`, at);
  }
  return [...behaviour].flatMap(([action, ways]) => ways.map((participants) => ({ action, participants })));
}
