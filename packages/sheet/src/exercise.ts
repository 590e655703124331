import { DECIMAL_COMMA } from '@pincer/language';
import { ArithmeticError, Rational } from '@pincer/numeric';
import type { Fields } from './fields.ts';
import type { Library } from './library.ts';
import type { Typesetter } from './markdown.ts';
import type { Excerpt, Exercise, Setup, Task, Tolerance, WantedStates } from './sheet.ts';

const COMMON = ['kind', 'ask', 'hint', 'explain', 'points', 'model', 'constants'];
const KEYS: Readonly<Record<Task['kind'], readonly string[]>> = {
  number: ['property', 'tolerance'],
  verdict: ['property'],
  states: ['states', 'containing'],
  property: ['solution'],
  model: ['require', 'solution'],
};
const KINDS = Object.keys(KEYS) as Task['kind'][];
const MOST_POINTS = 1000;

export function readExercise(name: string, block: Fields, library: Library, setter: Typesetter): Exercise {
  const field = block.required('kind', 'number, verdict, states, property or model');
  const kind = block.among(field.text, KINDS, 'kind', field);
  block.allow([...COMMON, ...KEYS[kind]], `an exercise of the kind ${kind}`);
  const task = new TaskReader(name, block, library)[kind]();
  const explanation = block.one('explain');
  // Halves add up exactly, in doubles as well.
  const isPoints = (points: number): boolean =>
    Number.isInteger(2 * points) && points >= 0 && points <= MOST_POINTS;
  return {
    name,
    line: block.line,
    points: block.number('points', isPoints, `a whole number or a half, from 0 to ${MOST_POINTS}`) ?? 1,
    question: setter.excerpt(block.required('ask', 'the question')),
    hints: block.all('hint').map((hint) => setter.excerpt(hint)),
    explanation: explanation && setter.excerpt(explanation),
    task,
    edition: editionOf(task),
  };
}

/** FNV-1a of the task, whatever its place and spacing. */
function editionOf(task: Task): string {
  const json = JSON.stringify(task, (_, value: Partial<Excerpt> | undefined) =>
    Array.isArray(value?.indents) ? value.text?.replace(/\s/g, '') : value,
  );
  let hash = 0x811c9dc5;
  for (let index = 0; index < json.length; index++)
    hash = Math.imul(hash ^ json.charCodeAt(index), 0x1000193);
  return (hash >>> 0).toString(36);
}

class TaskReader implements Record<Task['kind'], () => Task> {
  constructor(
    private readonly name: string,
    private readonly block: Fields,
    private readonly library: Library,
  ) {}

  number(): Task {
    const property = this.block.required('property', 'the query whose value is asked for');
    return { kind: 'number', setup: this.setupFor(property), property, tolerance: this.tolerance() };
  }

  verdict(): Task {
    const property = this.block.required('property', 'the property whose verdict is asked for');
    return { kind: 'verdict', setup: this.setupFor(property), property };
  }

  states(): Task {
    const { block } = this;
    const field = block.required(
      'states',
      "a property of states, 'an end component' or 'maximal end components'",
    );
    const kind = (['an end component', 'maximal end components'] as const).find(
      (words) => words === field.text.toLowerCase().split(/\s+/).join(' '),
    );
    const containing = block.one('containing');
    if (!kind && containing) throw block.fault("'containing' is for end components", containing);
    const wanted: WantedStates = kind ? { kind, containing } : { kind: 'satisfying', property: field };
    return { kind: 'states', setup: this.setupFor(kind ? containing : field), wanted };
  }

  property(): Task {
    const solution = this.block.required('solution', 'the property that an answer must agree with');
    const named = this.block.all('model');
    const setups =
      named.length > 0 ? named.map((field) => this.setupFor(solution, field)) : [this.setupFor(solution)];
    return { kind: 'property', setups, solution };
  }

  /** The model to mend may be as faulty as the lecturer likes. */
  model(): Task {
    const { block, library } = this;
    const requirements = block.all('require');
    if (requirements.length === 0) block.required('require', 'a property that the model must satisfy');
    const written = block.required('solution', 'a model that satisfies the requirements, or its name');
    const solution = library.modelCalled(written.text) ?? written;
    const field = block.one('model');
    const setup =
      field?.text === 'none' && !library.modelCalled('none')
        ? {
            model: { ...field, name: `${this.name}.prism`, text: '' },
            constants: block.constants('constants'),
          }
        : library.setup(block);
    for (const requirement of requirements) this.inspect({ ...setup, model: solution }, requirement);
    return { kind: 'model', setup, requirements, solution };
  }

  private setupFor(property: Excerpt | undefined, field?: Excerpt): Setup {
    const setup = this.library.setup(this.block, field);
    this.inspect(setup, property);
    return setup;
  }

  private inspect(setup: Setup, property: Excerpt | undefined): void {
    const { properties } = this.library.inspect(setup, property ? [property] : [], this.block.line);
    if (property && properties.filter(({ at }) => at.file === property.name).length > 1)
      throw this.block.fault('this must be one property', property);
  }

  private tolerance(): Tolerance {
    const field = this.block.one('tolerance');
    const text = field?.text ?? '1%';
    const isRelative = text.endsWith('%');
    let amount: Rational | undefined;
    try {
      amount = Rational.parse(text.replace(/%$/, '').trim())?.divide(Rational.of(isRelative ? 100 : 1));
    } catch (error) {
      if (!(error instanceof ArithmeticError)) throw error;
    }
    if (amount?.isFinite && amount.sign >= 0 && !(isRelative && amount.compare(Rational.ONE) >= 0))
      return { text, amount: amount.toString(), isRelative };
    const advice = text.includes(',') ? `; ${DECIMAL_COMMA}` : '';
    throw this.block.fault(
      `a tolerance is a number such as 0.001, a share below 100% such as 1%, or 0${advice}`,
      field,
    );
  }
}
