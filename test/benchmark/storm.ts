// Pincer against Storm's sound default, on the MDPs of the practitioners' set.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Interval, Rational } from '@pincer/numeric';
import { listOf } from './instances.ts';
import { PINCER, timeProcess } from './processes.ts';

const STORM = `
import json, sys, stormpy
file, name, constants = sys.argv[1:]
model, properties = stormpy.parse_jani_model(file)
chosen = [p for p in properties if p.get_name() == name]
model, chosen = stormpy.instantiate_constants(model, constants, chosen)
space = stormpy.build_model(model, chosen)
print(json.dumps({"states": space.nr_states}), flush=True)
result = stormpy.model_checking(space, chosen[0], only_initial_states=True, environment=stormpy.environments.sound())
value = float(result.get_value(space.initial_states[0]))
print(json.dumps({"value": repr(value), "states": space.nr_states, "version": stormpy.__version__}))
`;

/** Storm gives a midpoint, which its precision puts within this of the value, relatively. */
const STORM_SLACK = Interval.between(Rational.parse('0.999998'), Rational.parse('1.000002'));

function readPractitioners(file) {
  return JSON.parse(readFileSync(file, 'utf8'))
    .filter(({ tags }) => tags.includes('mdp'))
    .map((instance) => ({ ...instance, model: join(dirname(file), instance.model) }));
}

/** The last line of a run's output, or why there is none. A run without an answer counts as taking the limit. */
async function answerOf(command, limit) {
  const { code, output, errors, isOver, seconds, bytes } = await timeProcess(command, limit);
  if (code === 0) return { seconds, bytes, answer: JSON.parse(output.trim().split('\n').at(-1)) };
  const cause = errors.split('\n').findLast((line) => line && !/^(peak \d+|Command )/.test(line));
  const states = Number(/"states": ?(\d+)/.exec(output)?.[1]) || undefined;
  return { seconds: limit, bytes, states, outcome: isOver ? 'over the limit' : `failed: ${cause}` };
}

async function runPincer({ id, model, property, constants, expect }, limit, ...flags) {
  const given = listOf(constants) ? ['--const', listOf(constants)] : [];
  const command = [
    process.execPath,
    PINCER,
    'check',
    model,
    '--prop',
    property,
    ...given,
    '--json',
    ...flags,
  ];
  const { answer, ...run } = await answerOf(command, limit);
  if (!answer) return run;
  const { lower, upper, status, states, branches, sweeps, steps, seconds: phases } = answer;
  if (expect && !boundsOf(answer).contains(Rational.parse(expect)))
    throw new Error(`WRONG on ${id}: [${lower}, ${upper}] misses the reference`);
  const details = { ...run, lower, upper, states, branches, sweeps, steps, phases };
  return ['converged', 'exact'].includes(status)
    ? { ...details, outcome: 'answered' }
    : { ...details, seconds: limit, outcome: status };
}

function boundsOf({ lower, upper }) {
  return Interval.between(Rational.parse(lower), Rational.parse(upper));
}

/** Storm's value is judged by the reference, or else by Pincer's interval. A value that is off keeps its time. */
async function runStorm(python, { model, property, constants, expect }, limit, pincer) {
  const { answer, ...run } = await answerOf([python, '-c', STORM, model, property, listOf(constants)], limit);
  if (!answer) return run;
  const known = expect ? Interval.exactly(Rational.parse(expect)) : pincer.lower && boundsOf(pincer);
  const value = Rational.parse(answer.value.replace('inf', 'infinity'));
  const outcome = !known
    ? 'answered, unjudged'
    : known.multiply(STORM_SLACK).contains(value)
      ? 'answered'
      : 'answered, off';
  return { ...run, ...answer, outcome };
}

/**
 * Saves the rows after each instance. Those of an earlier run are kept, but for the ones that `match` picks, and with
 * `keepStorm` Storm's part of those too.
 */
export async function measureStorm(_, options, { earlier = [], save }) {
  const { practitioners, storm: python, stormLimit, match, keepStorm } = options;
  const instances = readPractitioners(practitioners);
  const rows = new Map<string, any>(earlier.map((row) => [row.id, row]));
  const due = instances.filter(({ id }) => (match ? new RegExp(match).test(id) : !rows.has(id)));
  const inOrder = () => instances.flatMap(({ id }) => rows.get(id) ?? []);
  for (const instance of due) {
    const { id } = instance;
    const pincer = await runPincer(instance, stormLimit);
    const single = await runPincer(instance, stormLimit, '--threads', '1');
    const isSame = ['lower', 'upper', 'states', 'sweeps'].every((key) => pincer[key] === single[key]);
    if (pincer.lower && single.lower && !isSame)
      throw new Error(`the answer to ${id} depends on the threads`);
    const storm =
      (keepStorm && rows.get(id)?.storm) || (await runStorm(python, instance, stormLimit, pincer));
    rows.set(id, { id, pincer, single, storm });
    const [ours, alone, theirs] = [pincer, single, storm].map(
      ({ seconds, outcome }: any) => `${seconds.toFixed(2)} s, ${outcome}`,
    );
    console.error(`storm: ${id}: Pincer ${ours}; on one thread ${alone}; Storm ${theirs}`);
    save(inOrder());
  }
  return inOrder();
}
