import type { Command, Model } from '@pincer/language';
import type { Origin } from '@pincer/statespace';

export interface ChoiceName {
  /** With all its modules, as in `sender + channel: send`. */
  readonly full: string;
  /** For an arrow: without the modules where the action says enough. */
  readonly brief: string;
}

const OTHER_KINDS = { time: 'time passes', unexplored: 'not explored', deadlock: 'deadlock' };

const modulesByModel = new WeakMap<Model, Map<Command, string>>();

function modulesOf(model: Model, commands: readonly Command[]): string[] {
  const modules =
    modulesByModel.get(model) ??
    new Map(model.automata.flatMap(({ name, commands }) => commands.map((command) => [command, name])));
  modulesByModel.set(model, modules);
  return [...new Set(commands.flatMap((command) => modules.get(command) ?? []))];
}

function linesOf({ commands }: Origin): string {
  return `line ${[...new Set(commands.map(({ at }) => at.line))].join(', ')}`;
}

/** Tells names that occur twice apart by their lines, or by numbers where those are the same too. */
function distinct(names: readonly string[], origins: readonly Origin[]): string[] {
  const namesakes = new Map<string, number[]>();
  names.forEach((name, index) => namesakes.get(name)?.push(index) ?? namesakes.set(name, [index]));
  const told = [...names];
  for (const [name, indices] of namesakes) {
    if (indices.length === 1) continue;
    const lines = indices.map((index) => linesOf(origins[index]));
    const byLine = new Set(lines).size === indices.length;
    indices.forEach(
      (index, nth) => (told[index] = byLine ? `${name}, ${lines[nth]}` : `${name} #${nth + 1}`),
    );
  }
  // An action in JANI can be any text, one of those names included.
  return new Set(told).size === told.length ? told : told.map((name, index) => `${name} (${index + 1})`);
}

/** Names the choices of one state by module and action, never two the same. */
export function choiceNames(model: Model, origins: readonly Origin[]): ChoiceName[] {
  const names = origins.map((origin): ChoiceName => {
    const { kind, action, commands } = origin;
    if (kind !== 'commands')
      return { full: OTHER_KINDS[kind], brief: kind === 'time' ? 'tick' : OTHER_KINDS[kind] };
    if (commands[0]?.rate) {
      const actions = [
        ...new Set(
          commands.map(
            (command) =>
              command.action ||
              (model.automata.length > 1 ? modulesOf(model, [command])[0] : `line ${command.at.line}`),
          ),
        ),
      ];
      return { full: actions.length > 1 ? `race of ${actions.join(', ')}` : actions[0], brief: 'delay' };
    }
    const modules = modulesOf(model, commands);
    const full = [modules.join(' + '), action].filter(Boolean).join(': ');
    if (model.automata.length === 1) return { full, brief: action || linesOf(origin) };
    return { full, brief: action && modules.length > 1 ? action : full };
  });
  const [fulls, briefs] = (['full', 'brief'] as const).map((form) =>
    distinct(
      names.map((name) => name[form]),
      origins,
    ),
  );
  return fulls.map((full, index) => ({ full, brief: briefs[index] }));
}
