import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { measureBrowser, measurePanning } from './browser.ts';
import { measureCertificates, measureCertified } from './certificates.ts';
import { readInstances } from './instances.ts';
import { comparisonsSvg } from './plots.ts';
import { reportHtml } from './report.ts';
import { measureContinuous, measureStorm } from './storm.ts';
import { targetsOf } from './targets.ts';
import { measureVariants } from './variants.ts';
import { measureGrowth, measureSpeed, measureStart } from './whole.ts';

const PARTS = {
  start: measureStart,
  speed: measureSpeed,
  growth: measureGrowth,
  browser: measureBrowser,
  panning: measurePanning,
  variants: measureVariants,
  certificates: measureCertificates,
  certified: measureCertified,
  storm: measureStorm,
  continuous: measureContinuous,
};
/** The options that a part needs, if not `--qvbs`. The first asks for it. */
const NEEDS = {
  panning: [],
  certified: ['cases'],
  storm: ['storm', 'practitioners'],
  continuous: ['continuous', 'practitioners', 'storm'],
};

const options: any = new Command('npm run bench --')
  .option(
    '--qvbs <dir>',
    'the Quantitative Verification Benchmark Set, which every part but panning, certified, storm and continuous needs',
  )
  .option('--prism <binary>', 'PRISM, to compare with')
  .option(
    '--practitioners <file>',
    "instances.json of the practitioners' set, for the parts storm and continuous",
  )
  .option(
    '--continuous <file>',
    'a list of CTMCs and Markov automata with references, for the part continuous',
  )
  .option('--cases <files...>', 'lists of cases with references, for the part certified')
  .option('--storm <python>', 'a Python that has stormpy, to compare with')
  .option(
    '--storm-limit <seconds>',
    'the limit on one run in the parts storm and continuous (default: 120 and 300)',
    Number,
  )
  .option(
    '--match <regex>',
    'measure these instances of the parts certified, storm and continuous anew (default: those that have no result yet)',
  )
  .option('--keep-storm', "with --match, time only Pincer anew, and keep Storm's runs")
  .option('--out <dir>', 'where the results go', 'benchmark-results')
  .addOption(
    new Option(
      '--only <parts...>',
      'measure these parts anew, and keep the others of an earlier run',
    ).choices(Object.keys(PARTS)),
  )
  .option('--repeats <n>', 'runs of each contestant', Number, 3)
  .option('--limit <seconds>', "the limit on one of PRISM's runs", Number, 130)
  .option(
    '--fastest <seconds>',
    'compare the variants where unsafe III takes at least this long',
    Number,
    0.01,
  )
  .option('--slowest <seconds>', 'and up to this long', Number, 1.5)
  .option('--max-states <n>', 'and on instances of up to this size', Number, 2_000_000)
  .option('--per-model <n>', 'and on this many instances of each model at most', Number, 8)
  .parse()
  .opts();

// Ending through exit lets the contestant that is running be stopped too.
process.once('SIGINT', () => process.exit(130));
try {
  const isAsked = (part) => !NEEDS[part]?.length || options[NEEDS[part][0]];
  const parts: string[] = options.only ?? Object.keys(PARTS).filter(isAsked);
  for (const part of parts) {
    const missing = NEEDS[part]?.find((option) => !options[option]);
    if (missing) throw new Error(`the part ${part} needs --${missing}`);
  }
  const needsSet = parts.some((part) => !NEEDS[part]);
  if (needsSet && !options.qvbs) throw new Error('give the benchmark set with --qvbs DIR');
  const instances = needsSet ? readInstances(options.qvbs) : [];
  if (needsSet && instances.length === 0) throw new Error(`there are no instances under ${options.qvbs}`);
  const file = join(options.out, 'results.json');
  const results = options.only && existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  results.machine = {
    cpu: cpus()[0].model,
    cores: `${cpus().length} cores`,
    memory: `${Math.round(totalmem() / 2 ** 30)} GB`,
    node: `Node ${process.version}`,
  };
  results.options = { repeats: options.repeats, limit: options.limit };
  mkdirSync(options.out, { recursive: true });
  const record = (part, figures) => {
    results[part] = figures;
    results.targets = targetsOf(results);
    writeFileSync(file, JSON.stringify(results, null, 2));
    writeFileSync(join(options.out, 'report.html'), reportHtml(results));
    if (results.variants?.length)
      writeFileSync(join(options.out, 'comparisons.svg'), comparisonsSvg(results.variants));
  };
  for (const part of parts) {
    record(
      part,
      await PARTS[part](instances, options, { earlier: results[part], save: (some) => record(part, some) }),
    );
  }
  for (const { what, measured, target, isMet } of results.targets)
    console.log(`${isMet ? 'met   ' : 'MISSED'} ${what}: ${measured.toFixed(2)} (${target})`);
  console.log(`The report is ${join(options.out, 'report.html')}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
