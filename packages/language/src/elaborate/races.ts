import type { Command, Synchronisation } from '../model.ts';
import type { Report } from '../report.ts';
import type { Span } from '../source.ts';

/** The first command with a rate and the first without, of one automaton and action. */
interface Kinds {
  racing?: Span;
  immediate?: Span;
}

/** Finds the synchronisations that would join a delay with a step that takes no time. */
export class Races {
  private readonly kinds: Map<string, Kinds>[] = [];

  add(automaton: number, { action, rate, at }: Command): void {
    const byAction = (this.kinds[automaton] ??= new Map());
    const kinds = byAction.get(action) ?? {};
    kinds[rate ? 'racing' : 'immediate'] ??= at;
    byAction.set(action, kinds);
  }

  check(synchronisations: readonly Synchronisation[], noun: 'command' | 'edge', report: Report): void {
    const blamed = new Set<Span>();
    for (const { participants } of synchronisations) {
      const all = participants.flatMap(({ automaton, action }) => {
        const kinds = this.kinds[automaton]?.get(action);
        return kinds ? { ...kinds, action } : [];
      });
      if (all.length < participants.length) continue;
      const immediates = all.filter(({ immediate }) => immediate);
      for (const own of all) {
        const partner = immediates.find((other) => other !== own)?.immediate;
        if (!own.racing || !partner || blamed.has(own.racing)) continue;
        blamed.add(own.racing);
        const message = `this ${noun} has a rate, but synchronises on '${own.action}' with the one on line ${partner.line}, which has none; give a rate to both or to neither`;
        report.error('model', message, own.racing);
      }
    }
  }
}
