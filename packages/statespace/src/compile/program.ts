/** V8 optimises no function much longer than this many characters, so longer code is split. */
export const MAX_CODE_LENGTH = 6000;

/** So many functions and bound values get names of their own. The later ones are reached through a list. */
const MOST_NAMED = 2000;

/** Once there are many functions, a shape gets a template when so many have had it. */
const COMMON_SHAPE = 50;

/** Of the later functions, so many recent bodies are remembered, to be defined only once. */
const MOST_REMEMBERED = 500;

const NUMERAL = /\b\d+\b/g;

/**
 * Collects generated JavaScript functions and links them. The text is made of numbers, operators and
 * generated names only: whatever else the code needs is bound by reference, so nothing from a model is run.
 *
 * A compiled function takes a kilobyte or more. So in a large model, those that differ only in their numbers are
 * closures of one template, which reads the numbers from a pool.
 */
export class Program {
  private names = new Map<string, string>();
  private readonly bound = new Map<unknown, string>();
  /** By function, its body or the index of its template. */
  private readonly bodies: (string | number)[] = [];
  private readonly shapes = new Map<string, { count: number; template?: number }>();
  private readonly templates: { readonly body: string; readonly numbers: number }[] = [];
  private readonly pool: number[] = [];

  /** The name under which the code sees a value. */
  bind(value: object): string {
    let name = this.bound.get(value);
    const { size } = this.bound;
    if (!name) this.bound.set(value, (name = size < MOST_NAMED ? `b${size}` : `B[${size}]`));
    return name;
  }

  /** The name of a function with this body. Its one parameter is `o`; `x` and `y` are free for its use. */
  define(body: string): string {
    let name = this.names.get(body);
    if (name) return name;
    const index = this.bodies.length;
    this.bodies.push(index < MOST_NAMED ? body : (this.templateOf(body) ?? body));
    if (index >= MOST_NAMED && this.names.size >= MOST_REMEMBERED) this.names = new Map();
    this.names.set(body, (name = index < MOST_NAMED ? `f${index}` : `F[${index}]`));
    return name;
  }

  /** The number of a defined function, by which `link` gives it and `call` calls it. */
  numberOf(name: string): number {
    return parseInt(name.slice(name[0] === 'f' ? 1 : 2));
  }

  /** A statement that calls the function with the given number. */
  call(number: string): string {
    return `F[${number}](o);`;
  }

  private templateOf(body: string): number | undefined {
    // A `switch` is quick only on literals.
    if (body.includes('switch')) return undefined;
    const key = body.replace(NUMERAL, '#');
    const shape = this.shapes.get(key) ?? { count: 0 };
    if (shape.count === 0 && this.shapes.size < MOST_NAMED) this.shapes.set(key, shape);
    if (++shape.count < COMMON_SHAPE) return undefined;
    if (shape.template === undefined) {
      let numbers = 0;
      const text = key.replaceAll('#', () => `K[p+${numbers++}]`);
      shape.template = this.templates.push({ body: text, numbers }) - 1;
    }
    for (const numeral of body.match(NUMERAL) ?? []) this.pool.push(Number(numeral));
    return shape.template;
  }

  /** The statements in order, moved into functions of their own as far as needed to keep the text short. */
  sequence(statements: Iterable<string>): string {
    const calls: string[] = [];
    let [chunk, length]: [string[], number] = [[], 0];
    for (const statement of statements) {
      if (length > 0 && length + statement.length > MAX_CODE_LENGTH) {
        calls.push(`${this.define(chunk.join(''))}(o);`);
        [chunk, length] = [[], 0];
      }
      chunk.push(statement);
      length += statement.length;
    }
    if (calls.length === 0 && length <= MAX_CODE_LENGTH) return chunk.join('');
    return this.sequence([...calls, `${this.define(chunk.join(''))}(o);`]);
  }

  /** Compiles everything, and returns the way from a function's name or number to the function. Nothing may be added after. */
  link(): (name: string | number) => Routine {
    const { bodies, templates, pool } = this;
    const routine = (body: string): string => `(o)=>{let x,y;${body}}`;
    const source = [
      '"use strict";',
      ...Array.from(
        { length: Math.min(this.bound.size, MOST_NAMED) },
        (_, index) => `const b${index}=B[${index}];`,
      ),
      ...bodies.flatMap((body, index) =>
        typeof body === 'number'
          ? []
          : `${index < MOST_NAMED ? `const f${index}=` : ''}F[${index}]=${routine(body)};`,
      ),
      `return [${templates.map(({ body }) => `(p)=>${routine(body)}`).join()}];`,
    ].join('\n');
    const routines = new Array<Routine>(bodies.length);
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this class is the code generator
    const create = new Function('B', 'F', 'K', source) as (
      ...parts: unknown[][]
    ) => ((start: number) => Routine)[];
    const makers = create([...this.bound.keys()], routines, pool);
    let start = 0;
    bodies.forEach((template, index) => {
      if (typeof template !== 'number') return;
      routines[index] = makers[template](start);
      start += templates[template].numbers;
    });
    for (const table of [this.names, this.bound, this.shapes]) table.clear();
    bodies.length = 0;
    return (name) => routines[typeof name === 'number' ? name : this.numberOf(name)];
  }
}

/** A generated function. Most ignore the offset, and those that are run for their effect return nothing. */
export type Routine = (offset: number) => number;
