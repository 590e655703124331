import type { Model } from '../model.ts';
import type { Report } from '../report.ts';
import { InputError } from '../source.ts';
import type { Named } from '../syntax/declaration.ts';
import { suggestion } from '../text/wording.ts';
import type { Part } from './part.ts';

/** Names that others refer to: actions, automata, or the locations of one automaton. */
export class Register {
  private readonly indices = new Map<string, number>();

  constructor(
    private readonly kind: string,
    parts: readonly Part[],
    report: Report,
  ) {
    parts.forEach((part, index) => {
      const { name, at } = part.field('name').named();
      if (this.indices.has(name)) report.error('name', `the ${kind} '${name}' is declared twice`, at);
      else this.indices.set(name, index);
    });
  }

  /** The declaration that a string refers to. */
  find(reference: Part): Named & { readonly index: number } {
    const { name, at } = reference.named();
    const index = this.indices.get(name);
    if (index !== undefined) return { name, index, at };
    throw InputError.of(
      'name',
      `there is no ${this.kind} '${name}'${suggestion(name, this.indices.keys())}`,
      at,
    );
  }
}

/** Reads lists so that a faulty item hides no other. */
export class Reading {
  readonly doubtful = new Set<string>();

  constructor(
    readonly report: Report,
    readonly type: Model['type'],
  ) {}

  each<Item>(parts: readonly Part[], read: (part: Part) => Item): Item[] {
    return parts.flatMap((part) => {
      const item = this.report.attempt(() => read(part));
      if (item !== undefined) return [item];
      const name = part.json.kind === 'object' ? part.optional('name')?.json.value : undefined;
      if (typeof name === 'string') this.doubtful.add(name);
      return [];
    });
  }
}
