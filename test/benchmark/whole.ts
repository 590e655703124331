// The measurements that time whole processes.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { named } from './instances.ts';
import { PINCER, PRISM_ENGINES, runPincer, runPrism, timeProcess } from './processes.ts';
import { alternate, medians } from './statistics.ts';

const SPEED_SET = [
  'consensus.4 K=4 disagree',
  'consensus.6 K=2 disagree',
  'csma.3-4 all_before_max',
  'crowds TotalRuns=5,CrowdSize=20 positive',
  'nand N=40,K=4 reliable',
  'zeroconf N=1000,K=8,reset=false correct_max',
  'wlan.4 COL=0 cost_min',
];

const GROWING = [
  ['nand N=20,K=4 reliable', 'nand N=40,K=4 reliable'],
  ['crowds TotalRuns=5,CrowdSize=15 positive', 'crowds TotalRuns=6,CrowdSize=20 positive'],
];

/** The first round tries each of PRISM's engines, for no longer than the best so far; later rounds repeat the best. */
export async function measureSpeed(instances, { prism, limit, repeats }) {
  const rows = [];
  for (const instance of SPEED_SET.map((name) => named(instances, name))) {
    console.error(`speed: ${instance.name}`);
    const runs = { native: [], single: [], wasm: [], prism: [] };
    const tried = [];
    for (let round = 0; round < repeats; round++) {
      runs.native.push(await runPincer(instance, '--engine', 'native'));
      runs.single.push(await runPincer(instance, '--engine', 'native', '--threads', '1'));
      runs.wasm.push(await runPincer(instance, '--engine', 'wasm', '--threads', '1'));
      for (const engine of prism && round === 0 ? PRISM_ENGINES : []) {
        const run = await runPrism(prism, instance, engine, runs.prism[0]?.seconds ?? limit);
        tried.push(run);
        if (!runs.prism[0] || run.seconds < runs.prism[0].seconds) runs.prism = [run];
      }
      const [best] = runs.prism;
      if (round > 0 && best?.outcome.startsWith('answered'))
        runs.prism.push(await runPrism(prism, instance, best.engine, limit));
    }
    rows.push({
      name: instance.name,
      native: medians(runs.native),
      single: medians(runs.single),
      wasm: medians(runs.wasm),
      prism: prism && medians(runs.prism),
      tried,
    });
  }
  return rows;
}

export async function measureGrowth(instances, { repeats }) {
  const rows = [];
  for (const names of GROWING) {
    console.error(`growth: ${names[1]}`);
    const [small, large] = names.map((name) => () => runPincer(named(instances, name)));
    rows.push({ names, ...(await alternate({ small, large }, repeats)) });
  }
  return rows;
}

export async function measureStart() {
  console.error('start-up');
  const folder = mkdtempSync(join(tmpdir(), 'pincer-'));
  const model = join(folder, 'coin.prism');
  writeFileSync(
    model,
    "dtmc module m s:[0..2]; [] s=0 -> 0.3:(s'=1) + 0.7:(s'=2); [] s>0 -> true; endmodule",
  );
  const timed =
    (...args) =>
    async () => {
      const { code, errors, seconds } = await timeProcess([process.execPath, ...args], 60, []);
      if (code !== 0) throw new Error(errors);
      return { seconds };
    };
  try {
    return await alternate(
      { node: timed('-e', '0'), pincer: timed(PINCER, 'check', model, '--formula', 'P=? [ F s=1 ]') },
      21,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
