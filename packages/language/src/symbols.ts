import type { Binding, Names } from './elaborate/names.ts';
import { describeValue } from './evaluate/describe.ts';
import type { SymbolEntry } from './project.ts';
import type { SourceFile } from './source.ts';
import type { PropertySyntax, TypeSyntax } from './syntax/declaration.ts';
import type { Term } from './syntax/term.ts';
import { Lines } from './text/lines.ts';
import { abridged } from './text/wording.ts';

/** Lists what a project declares. Terms are quoted from `prismTexts`; those of JANI only if they are one word. */
export function listSymbols(
  names: Names,
  properties: readonly PropertySyntax[],
  prismTexts: readonly SourceFile[],
): SymbolEntry[] {
  const texts = new Map(prismTexts.map((source) => [source.name, new Lines(source)]));

  function spell(term?: Term): string {
    if (term?.kind === 'literal') return describeValue(term.value);
    if (term?.kind === 'name' || term?.kind === 'irrational') return term.name;
    const written = term && texts.get(term.at.file)?.slice(term.at);
    return written === undefined ? '…' : written.replace(/\/\/.*/g, '').replace(/\s+/g, ' ');
  }

  function spellType({ base, lowest, highest, dimensions = 0 }: TypeSyntax): string {
    const range = (lowest ?? highest) && `[${spell(lowest)}..${spell(highest)}]`;
    return (range ?? (base === 'real' ? 'double' : base)) + '[]'.repeat(dimensions);
  }

  function describe(binding: Binding): SymbolEntry {
    const { name, at } = binding.syntax;
    switch (binding.kind) {
      case 'constant': {
        const { type, value } = binding.syntax;
        return {
          name,
          kind: 'constant',
          detail: `const ${spellType(type)} ${name}${value ? ` = ${spell(value)}` : ''}`,
          at,
        };
      }
      case 'variable': {
        const { type, initial, isTransient } = binding.syntax;
        const detail = `${isTransient ? 'transient ' : ''}${binding.name} : ${spellType(type)}${initial ? ` init ${spell(initial)}` : ''}`;
        return { name: binding.name, kind: 'variable', detail, at };
      }
      case 'function': {
        const { parameters, type } = binding.syntax;
        return {
          name,
          kind: 'formula',
          detail: `${name}(${parameters.map((p) => p.name).join(', ')}) : ${spellType(type)}`,
          at,
        };
      }
      default: {
        const written = binding.kind === 'formula' ? name : `"${name}"`;
        return {
          name,
          kind: binding.kind,
          detail: `${binding.kind} ${written} = ${spell(binding.syntax.value)}`,
          at,
        };
      }
    }
  }

  const { automata, rewards } = names.model;
  const actions = new Map<string, SymbolEntry>();
  for (const { action: name, at } of automata.flatMap(({ commands }) => commands)) {
    if (name && !actions.has(name)) actions.set(name, { name, kind: 'action', detail: `[${name}]`, at });
  }
  const symbols: SymbolEntry[] = [
    ...names.all.filter((binding) => binding.kind !== 'variable' || !binding.syntax.isTabled).map(describe),
    ...automata.map(({ name, at }) => ({ name, kind: 'module', detail: `module ${name}`, at }) as const),
    ...actions.values(),
    ...rewards.map(({ name, at }) => ({ name, kind: 'reward', detail: `rewards "${name}"`, at }) as const),
    ...properties.map(({ name = '', text, at }) => ({ name, kind: 'property', detail: text, at }) as const),
  ];
  return symbols
    .filter(({ name }) => name)
    .map((symbol) => ({ ...symbol, detail: abridged(symbol.detail, 120) }));
}
