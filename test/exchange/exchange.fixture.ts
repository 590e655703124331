import { checkProperties, DEFAULT_SETTINGS } from '@pincer/checker';
import {
  drnLines,
  joinParts,
  openProject,
  pack,
  partsOf,
  tableOf,
  textOfArchive,
  umbFiles,
  unpack,
  Weights,
} from '@pincer/exchange';
import { finish } from '@pincer/graph';
import { formatDiagnostic, InputError } from '@pincer/language';
import { solvers } from '../checker/check.fixture.ts';

const textOf = (lines) => `${[...lines].join('\n')}\n`;

function tra(weights) {
  const [model, ...parts] = partsOf(weights).map(({ suffix, lines }) => ({
    name: `m${suffix}`,
    text: textOf(lines),
  }));
  return { ...model, parts };
}

const umb = async (weights) => ({
  name: 'm.umb',
  text: '',
  archive: await unpack('m.umb', (await pack(umbFiles(weights))) as any),
});

/** Each writes a table, and gives it as a model to open. */
export const FORMATS = {
  umb,
  tra,
  drn: (weights) => ({ name: 'm.drn', text: textOf(drnLines(weights)) }),
  'tra, joined': (weights) => joinParts(tra(weights), tra(weights).parts.toReversed()),
  'umb, as text': async (weights) => textOfArchive('m.umb', (await umb(weights)).archive),
};

const fileOf = (model) => (typeof model === 'string' ? { name: 'model', text: model } : model);

export function weightsOf(model, inDoubles = false) {
  const instance = openProject(fileOf(model), []).instantiate({}, []);
  return new Weights(finish(tableOf(instance, { maxStates: 1e6 })), inDoubles);
}

/** The results of some properties in fractions, and all that is said about the model. */
export async function checked(model, properties, settings = {}) {
  const project = openProject(fileOf(model), [{ name: 'properties', text: properties }]);
  const [results, told] = [[], [...project.diagnostics]];
  try {
    const task = { project, constants: {}, properties: project.properties };
    for await (const outcome of checkProperties(
      task,
      { ...DEFAULT_SETTINGS, method: 'exact', ...settings },
      { solver: solvers.native },
    )) {
      if (outcome.kind === 'answer') results.push(outcome.result);
      told.push(...(outcome.kind === 'answer' ? outcome.warnings : outcome.diagnostics));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    told.push(...error.diagnostics);
  }
  return {
    results,
    values: results.map(({ exact, verdict }) => verdict ?? exact),
    told: [...new Set(told.map(formatDiagnostic))],
  };
}
