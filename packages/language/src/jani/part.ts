import { InputError, type Span } from '../source.ts';
import type { Named } from '../syntax/declaration.ts';
import type { Lines } from '../text/lines.ts';
import { abridged, listed, suggestion } from '../text/wording.ts';
import type { Json } from './json.ts';

const KINDS = {
  object: 'an object',
  array: 'a list',
  string: 'a string',
  number: 'a number',
  boolean: 'true or false',
  null: 'null',
} as const;

/** A part of a JANI file. Its methods check its shape, and throw an `InputError` that points at it. */
export class Part {
  constructor(
    readonly json: Json,
    readonly lines: Lines,
  ) {}

  get at(): Span {
    return this.lines.span(this.json.start, this.json.end);
  }

  mismatch(expected: string): InputError {
    return InputError.of('syntax', `expected ${expected} here, but found ${KINDS[this.json.kind]}`, this.at);
  }

  /** Refuses fields other than the given ones, since a misspelt one would be skipped in silence. */
  allow(...known: readonly string[]): this {
    for (const key of this.members().keys()) {
      if (known.includes(key) || key === 'comment' || key.startsWith('x-')) continue;
      const message = `JANI has no field "${abridged(key)}" here${suggestion(key, known, '"')}`;
      throw InputError.of('syntax', message, new Part(this.members().get(key) as Json, this.lines).at);
    }
    return this;
  }

  /** A field that is null counts as left out. */
  optional(key: string): Part | undefined {
    const json = this.members().get(key);
    return json && json.kind !== 'null' ? new Part(json, this.lines) : undefined;
  }

  field(key: string): Part {
    const part = this.optional(key);
    if (part) return part;
    const isMisspelt = [...this.members().keys()].find((other) => suggestion(other, [key]));
    const advice = isMisspelt === undefined ? '' : `; is "${isMisspelt}" misspelt?`;
    throw InputError.of('syntax', `this needs a field "${key}"${advice}`, this.at);
  }

  items(): Part[] {
    if (this.json.kind !== 'array') throw this.mismatch(KINDS.array);
    return this.json.value.map((json) => new Part(json, this.lines));
  }

  /** The items of a field that may be left out. */
  list(key: string): Part[] {
    return this.optional(key)?.items() ?? [];
  }

  /** The items of a field that needs at least one. */
  some(key: string): Part[] {
    const items = this.field(key).items();
    if (items.length === 0) throw InputError.of('syntax', `"${key}" cannot be empty`, this.field(key).at);
    return items;
  }

  string(): string {
    if (this.json.kind !== 'string') throw this.mismatch(KINDS.string);
    return this.json.value;
  }

  named(): Named {
    if (this.string() === '') throw InputError.of('syntax', 'a name cannot be empty', this.at);
    return { name: this.string(), at: this.at };
  }

  oneOf<Word extends string>(words: readonly Word[]): Word {
    const word = words.find((known) => known === this.string());
    if (word !== undefined) return word;
    const choices = listed(words.map((known) => `"${known}"`));
    throw InputError.of('syntax', `"${abridged(this.string())}" is not one of ${choices}`, this.at);
  }

  /** A Boolean field that is false if it is left out. */
  flag(key: string): boolean {
    const part = this.optional(key);
    if (part && part.json.kind !== 'boolean') throw part.mismatch(KINDS.boolean);
    return part?.json.value === true;
  }

  private members(): ReadonlyMap<string, Json> {
    if (this.json.kind !== 'object') throw this.mismatch(KINDS.object);
    return this.json.value;
  }
}
