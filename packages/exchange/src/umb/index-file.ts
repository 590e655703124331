import { InputError, type DiagnosticCode, type Span } from '@pincer/language';

const DEFAULT_SIZES: Readonly<Record<string, number>> = {
  bool: 1,
  int: 64,
  uint: 64,
  double: 64,
  rational: 128,
  string: 64,
};

export interface UmbType {
  readonly type: string;
  readonly size: number;
}

/** A place in `index.json`, which nothing is assumed of. */
export class Field {
  constructor(
    readonly value: unknown,
    private readonly path: string,
    readonly at: Span,
  ) {}

  get isPresent(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  fail(cause: string, code: DiagnosticCode = 'file'): never {
    throw InputError.of(code, `in index.json, ${this.path || 'the whole'} ${cause}`, this.at);
  }

  /** An absent object has no fields. */
  fields(): [string, Field][] {
    const { value } = this;
    if (this.isPresent && (typeof value !== 'object' || Array.isArray(value))) this.fail('must be an object');
    return Object.entries(value ?? {}).map(([key, item]) => [key, this.inner(key, item)]);
  }

  get(key: string): Field {
    return this.fields().find(([own]) => own === key)?.[1] ?? this.inner(key, undefined);
  }

  items(): Field[] {
    return Array.isArray(this.value)
      ? this.value.map((item, index) => this.inner(`${index}`, item))
      : this.fail('must be a list');
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.fail('must be a string');
  }

  integer(otherwise?: number, least = 0): number {
    const value = this.isPresent ? this.value : otherwise;
    return Number.isSafeInteger(value) && (value as number) >= least
      ? (value as number)
      : this.fail(`must be a whole number${least > -Infinity ? ` from ${least} on` : ''}`);
  }

  type(): UmbType {
    const type = this.get('type').text();
    if (!Object.hasOwn(DEFAULT_SIZES, type))
      this.fail(`is of the type ${type}, which is not supported`, 'unsupported');
    return { type, size: this.get('size').integer(DEFAULT_SIZES[type], 1) };
  }

  private inner(key: string, value: unknown): Field {
    return new Field(value, `${this.path}${this.path && '/'}${key}`, this.at);
  }
}
