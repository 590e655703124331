// The paper's experiment: the iteration phase alone, under every variant that this machine can run.
import { readFileSync } from 'node:fs';
import { checkProperties, DEFAULT_SETTINGS } from '@pincer/checker';
import { decodeText, parseProject } from '@pincer/language';
import { loadNativeSolver } from '@pincer/native';
import { toDecimal } from '@pincer/numeric';
import { AUTO, intervalAt, isPaperVariant, isSound } from '@pincer/solver';
import { loadWasmSolver } from '@pincer/wasm';
import { checkAnswer } from './instances.ts';
import { alternate } from './statistics.ts';

const UNSAFE_III = { method: 'iii', isa: 'default', precision: 'double' } as const;

export const keyOf = ({ method, isa, precision }) => `${method} ${isa} ${precision}`;

/** The problem that the checker hands to an engine for this method, if the graph does not settle the property. */
async function problemOf({ files, constants, property }, solver, method) {
  const [model, ...properties] = files.map((name) => ({ name, text: decodeText(readFileSync(name)) }));
  const project = parseProject({ model, properties });
  const stop = new AbortController();
  let captured;
  const solve = (problem, options) => {
    captured ??= { problem, options: { ...options, traced: new Uint32Array(0), maxSweeps: undefined } };
    stop.abort();
    return solver.solve(problem, options, undefined, stop.signal);
  };
  const task = { project, constants, properties: project.properties.filter(({ name }) => name === property) };
  const environment = {
    solver: { engine: solver.engine, variants: solver.variants, solve },
    signal: stop.signal,
  };
  await checkProperties(task, { ...DEFAULT_SETTINGS, method }, environment).next();
  return captured;
}

async function iterate(solver, instance, { problem, options }, variant, limit) {
  const start = performance.now();
  const { bounds, sweeps, status } = await solver.solve(
    problem,
    { ...options, variant },
    undefined,
    AbortSignal.timeout(limit * 1000),
  );
  const seconds = (performance.now() - start) / 1000;
  const { lower, upper } = intervalAt(bounds, options.watched[0]);
  if (isSound(variant))
    checkAnswer(instance, { lower: toDecimal(lower, 'down', 21), upper: toDecimal(upper, 'up', 21) });
  return { seconds, sweeps, status };
}

/** Takes the reachability instances on which unsafe III needs from `fastest` up to `slowest`, a few of each model. */
export async function measureVariants(instances, { repeats, fastest, slowest, maxStates, perModel }) {
  const [native, wasm] = [loadNativeSolver(), await loadWasmSolver()];
  const variants = native.variants.filter((variant) => variant.available && isPaperVariant(variant));
  const candidates = instances
    .filter(
      ({ kind, reference, states }) =>
        kind === 'prob-reach' && reference > 0 && reference < 1 && states <= maxStates,
    )
    .sort((a, b) => a.states - b.states);
  const rows = [];
  for (const instance of candidates) {
    if (rows.filter(({ family }) => family === instance.family).length >= perModel) continue;
    const plain = await problemOf(instance, native, 'iii');
    const trial = plain && (await iterate(native, instance, plain, UNSAFE_III, slowest));
    if (trial?.status !== 'converged' || trial.seconds < fastest) continue;
    console.error(`variants: ${instance.name}`);
    const tuned = await problemOf(instance, native, 'auto');
    const contestants = {
      ...Object.fromEntries(
        variants.map((variant) => [
          keyOf(variant),
          () => iterate(native, instance, plain, variant, 30 * slowest),
        ]),
      ),
      auto: () => iterate(native, instance, tuned, AUTO, 30 * slowest),
      'wasm auto': () => iterate(wasm, instance, tuned, AUTO, 30 * slowest),
    };
    rows.push({ name: instance.name, family: instance.family, runs: await alternate(contestants, repeats) });
  }
  return rows;
}
