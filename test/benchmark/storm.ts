// Pincer against Storm's sound default, on hard MDPs and on large models in continuous time.
import { Interval, Rational } from '@pincer/numeric';
import { boundsOf, measureEach, missesReference, readCases } from './cases.ts';
import { listOf } from './instances.ts';
import { PINCER, timeProcess, wordsOf } from './processes.ts';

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

/** The last line of a run's output, or why there is none. A run without an answer counts as taking the limit. */
async function answerOf(command, limit) {
  const { code, output, errors, isOver, seconds, bytes } = await timeProcess(command, limit);
  if (code === 0) return { seconds, bytes, answer: JSON.parse(output.trim().split('\n').at(-1)) };
  const cause = errors.split('\n').findLast((line) => line && !/^(peak \d+|Command )/.test(line));
  const states = Number(/"states": ?(\d+)/.exec(output)?.[1]) || undefined;
  return { seconds: limit, bytes, states, outcome: isOver ? 'over the limit' : `failed: ${cause}` };
}

async function runPincer(instance, limit, ...flags) {
  const command = [process.execPath, PINCER, 'check', ...wordsOf(instance), ...flags];
  const { answer, ...run } = await answerOf(command, limit);
  if (!answer) return run;
  const { lower, upper, status, states, branches, sweeps, steps, seconds: phases } = answer;
  if (missesReference(boundsOf(answer), instance))
    throw new Error(`WRONG on ${instance.id}: [${lower}, ${upper}] misses the reference`);
  const details = { ...run, lower, upper, states, branches, sweeps, steps, phases };
  return ['converged', 'exact'].includes(status)
    ? { ...details, outcome: 'answered' }
    : { ...details, seconds: limit, outcome: status };
}

async function runStorm(python, { files: [model], property, constants }, limit) {
  const { answer, ...run } = await answerOf([python, '-c', STORM, model, property, listOf(constants)], limit);
  return { ...run, ...answer };
}

/**
 * A run that is stopped has not reached its peak. Where it had less than Pincer's until then, a longer run, whose time
 * does not count, shows how much it needs at least.
 */
async function withLaterPeak(storm, pincer, runFor) {
  if (storm.outcome !== 'over the limit' || storm.laterBytes || !(storm.bytes < pincer.bytes)) return storm;
  return { ...storm, laterBytes: (await runFor(3 * storm.seconds)).bytes };
}

/** Storm's value is judged by the exact reference, or else by Pincer's interval. A value that is off keeps its time. */
function judged(storm, { expect }, pincer) {
  if (storm.value === undefined) return storm;
  const known = expect ? Interval.exactly(Rational.parse(expect)) : pincer.lower && boundsOf(pincer);
  const value = Rational.parse(storm.value.replace('inf', 'infinity'));
  const outcome = !known
    ? 'answered, unjudged'
    : known.multiply(STORM_SLACK).contains(value)
      ? 'answered'
      : 'answered, off';
  return { ...storm, outcome };
}

export function measureStorm(_, options, record) {
  const mdps = readCases(options.practitioners, ({ tags }) => tags.includes('mdp'));
  return compare(mdps, { limit: options.stormLimit ?? 120, weighsMemory: true }, options, record);
}

/** The large CTMCs and Markov automata of the benchmark set, as JANI, and the automata of the practitioners' set. */
export function measureContinuous(_, options, record) {
  const instances = [
    ...readCases(options.continuous, ({ tags, states }) => tags.includes('jani') && states > 100_000),
    ...readCases(options.practitioners, ({ tags }) => tags.includes('ma')),
  ];
  return compare(instances, { limit: options.stormLimit ?? 300, weighsMemory: false }, options, record);
}

/** With `keepStorm`, a row that is measured anew keeps Storm's part. */
function compare(instances, { limit, weighsMemory }, { storm: python, match, keepStorm }, record) {
  return measureEach(instances, match, record, async (instance, before) => {
    const { id } = instance;
    const pincer = await runPincer(instance, limit);
    const single = await runPincer(instance, limit, '--threads', '1');
    const isSame = ['lower', 'upper', 'states', 'sweeps'].every((key) => pincer[key] === single[key]);
    if (pincer.lower && single.lower && !isSame)
      throw new Error(`the answer to ${id} depends on the threads`);
    const runFor = (seconds) => runStorm(python, instance, seconds);
    let storm = judged((keepStorm && before?.storm) || (await runFor(limit)), instance, pincer);
    if (weighsMemory) storm = await withLaterPeak(storm, pincer, runFor);
    const [ours, alone, theirs] = [pincer, single, storm].map(
      ({ seconds, outcome }: any) => `${seconds.toFixed(2)} s, ${outcome}`,
    );
    console.error(`storm: ${id}: Pincer ${ours}; on one thread ${alone}; Storm ${theirs}`);
    return { pincer, single, storm };
  });
}
