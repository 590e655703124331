import { expect, it } from 'vitest';
import {
  JANI_CTMC,
  JANI_MODEL,
  MA_MODEL,
  MA_PROPERTIES,
  mutateJson,
  mutateText,
  PRISM_MODEL,
  PRISM_PROPERTIES,
  type Random,
  seededRandom,
} from './fuzz.fixture.ts';
import { type Diagnostic, InputError } from './index.ts';
import { parse } from './project.fixture.ts';

const RUNS = Number(process.env.PINCER_FUZZ_RUNS ?? 500);
const SEED = Number(process.env.PINCER_SEED ?? 1);

function checkPlaces(diagnostics: readonly Diagnostic[]): void {
  const places = diagnostics.flatMap(({ at, message, fixes = [] }) => [
    { at, message },
    ...fixes.flatMap(({ title, edits }) =>
      edits.map((edit) => ({ at: edit.at, message: title + edit.text })),
    ),
  ]);
  for (const { at, message } of places) {
    const isOrdered =
      at.line >= 1 &&
      at.column >= 1 &&
      (at.endLine > at.line || (at.endLine === at.line && at.endColumn >= at.column));
    if (!isOrdered || /undefined|\[object|NaN/.test(message))
      throw new Error(`a poor diagnostic: ${JSON.stringify({ at, message })}`);
  }
}

/** Undefined for a refusal, which must say why. */
function unlessRefused<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.diagnostics.length === 0) throw error;
    checkPlaces(error.diagnostics);
    return undefined;
  }
}

/** Takes the texts through the whole front end. Returns whether the model and all properties were accepted. */
function isAccepted(model: string, properties: string): boolean {
  const project = parse(model, properties);
  checkPlaces([project, ...project.properties].flatMap(({ diagnostics }) => diagnostics));
  checkPlaces(
    project.symbols.map(({ at, name }) => ({ severity: 'warning', code: 'name', message: name, at })),
  );
  const given = project.openConstants.map(({ name, type }) => [name, type === 'bool' ? 'true' : '2']);
  const instance = unlessRefused(() => project.instantiate(Object.fromEntries(given), project.properties));
  if (!instance) return false;
  const results = project.properties.map((entry) => unlessRefused(() => instance.property(entry)));
  if (
    JSON.stringify([instance.model, results], (key, value) =>
      key === 'at' || key === 'numerator' || key === 'denominator' ? undefined : value,
    ).includes('"variable":-1')
  ) {
    throw new Error('an open constant was handed out');
  }
  return results.every(Boolean);
}

const inputs: Record<string, (random: Random) => [string, string]> = {
  PRISM: (random) =>
    random(2)
      ? [mutateText(PRISM_MODEL, random), PRISM_PROPERTIES]
      : [PRISM_MODEL, mutateText(PRISM_PROPERTIES, random)],
  JANI: (random) => [
    (random(4) ? mutateJson : mutateText)(JANI_MODEL, random),
    'R{"cost"}max=? [ F "done" & grid[x][0]=1 ]',
  ],
  'continuous time': (random) => {
    const way = random(3);
    if (way === 0) return [mutateJson(JANI_CTMC, random), 'R{"cost"}=? [ S ]'];
    return way === 1
      ? [mutateText(MA_MODEL, random), MA_PROPERTIES]
      : [MA_MODEL, mutateText(MA_PROPERTIES, random)];
  },
};

it('accepts the texts that it mutates', () => {
  expect([isAccepted(PRISM_MODEL, PRISM_PROPERTIES), isAccepted(JANI_MODEL, PRISM_PROPERTIES)]).toEqual([
    true,
    true,
  ]);
  expect([isAccepted(MA_MODEL, MA_PROPERTIES), isAccepted(JANI_CTMC, '')]).toEqual([true, true]);
});

it.each(Object.keys(inputs))(
  'answers mutated %s with a model or an InputError',
  { timeout: 120_000 + 50 * RUNS },
  (language) => {
    const random = seededRandom(SEED);
    let accepted = 0;
    for (let run = 0; run < RUNS; run++) {
      const [model, properties] = inputs[language](random);
      try {
        accepted += Number(isAccepted(model, properties));
      } catch (cause) {
        throw new Error(`run ${run} failed on\n${model}\n\n${properties}`, { cause });
      }
    }
    // Both outcomes must be common, or the mutations never get past the syntax.
    expect(Math.min(accepted, RUNS - accepted)).toBeGreaterThanOrEqual(Math.floor(RUNS / 20));
  },
);
