// What a certificate costs to write and to verify.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Rational } from '@pincer/numeric';
import { boundsOf, measureEach, missesReference, readCases } from './cases.ts';
import { checkAnswer, named } from './instances.ts';
import { checkStatus, PINCER, timeProcess, wordsOf } from './processes.ts';
import { alternate } from './statistics.ts';

/** Both optima of probabilities and rewards, chains, and a stiff one. */
const CERTIFIED = [
  'haddad-monmege N=300,p=0.7 target',
  'consensus.4 K=4 disagree',
  'consensus.4 K=4 steps_max',
  'crowds TotalRuns=5,CrowdSize=15 positive',
  'nand N=20,K=4 reliable',
  'zeroconf N=1000,K=4,reset=false correct_min',
  'wlan.4 COL=0 cost_min',
  'csma.4-2 all_before_max',
];

/** The tags of the cases that have certificates. */
const KINDS = ['prob-reach', 'exp-reward', 'exp-steps', 'exp-time'];
const MOST_STATES = 1e6;
/** A relative width of 1e-6, and a little for the outward rounding of what is printed. */
const WIDEST = Rational.parse('1.000001001');

export async function measureCertificates(instances, { repeats }) {
  const rows = [];
  for (const instance of CERTIFIED.map((name) => named(instances, name))) {
    const { name } = instance;
    const judgeAnswer = (answer, command) => {
      checkAnswer(instance, answer);
      if (command === 'check') checkStatus(instance, answer);
    };
    rows.push({ name, ...(await measure(name, instance, repeats, judgeAnswer)) });
  }
  return rows;
}

/** Every case of the lists that has a certificate, up to a million states. */
export function measureCertified(_, { cases: files, match, repeats }, record) {
  const isWanted = ({ tags, states }) =>
    states <= MOST_STATES && !tags.includes('pta') && KINDS.some((kind) => tags.includes(kind));
  const cases = files.flatMap((file) => readCases(file, isWanted));
  return measureEach(cases, match, record, (item) =>
    measure(item.id, item, repeats, (answer) => judge(item, answer)),
  );
}

function judge(item, answer) {
  const { id, expect } = item;
  if (['true', 'false'].includes(expect)) {
    if (answer.verdict !== expect) throw new Error(`the verdict on ${id} is ${answer.verdict}`);
    return;
  }
  const bounds = boundsOf(answer);
  const shown = `[${answer.lower}, ${answer.upper}]`;
  if (missesReference(bounds, item)) throw new Error(`WRONG on ${id}: ${shown} misses the reference`);
  if (bounds.upper.compare(bounds.lower.multiply(WIDEST)) > 0)
    throw new Error(`${shown} is too wide on ${id}`);
}

async function measure(name, instance, repeats, judgeAnswer) {
  console.error(`certificates: ${name}`);
  const folder = mkdtempSync(join(tmpdir(), 'pincer-'));
  const option = ['--certificate', join(folder, 'certificate')];
  async function run(command, ...flags) {
    const words = [process.execPath, PINCER, command, ...wordsOf(instance), ...flags];
    const { code, output, errors, seconds, bytes } = await timeProcess(words);
    if (code !== 0) throw new Error(`pincer ${command} failed on ${name}: ${errors}`);
    const answer = JSON.parse(output);
    judgeAnswer(answer, command);
    return { seconds, bytes, states: answer.states, branches: answer.branches };
  }
  const contestants = {
    check: () => run('check'),
    writing() {
      rmSync(option[1], { force: true });
      return run('check', ...option);
    },
  };
  try {
    const checks = await alternate(contestants, repeats);
    return { ...checks, verifying: await run('verify', ...option), bytes: statSync(option[1]).size };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
