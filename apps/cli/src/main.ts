import { InputError } from '@pincer/language';
import { SolverError } from '@pincer/solver';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../package.json';
import { lacksAddresses, runInFewAddresses } from './address-space.ts';
import { runCheck, type CheckOptions } from './check.ts';
import { EXIT } from './exit.ts';
import { runExport, type ExportOptions } from './export.ts';
import type { GradeOptions } from './grade.ts';
import { collectEarlyIfLong, needsGuard, runGuarded } from './heap-guard.ts';
import { THREADS } from './request.ts';
import type { ServeOptions } from './serve.ts';
import { complain, tell } from './terminal.ts';
import { listVariants } from './variants.ts';
import { runVerify, type VerifyOptions } from './verify.ts';

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function numberThat(isValid: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value) || !isValid(value)) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  };
}

const positive = numberThat((value) => value > 0, 'a number above 0');
const count = numberThat((value) => Number.isInteger(value) && value > 0, 'a whole number above 0');
const port = numberThat(
  (value) => Number.isInteger(value) && value >= 0 && value < 65536,
  'a port from 0 to 65535',
);

const program = new Command('pincer')
  .description(
    'A probabilistic model checker whose intervals contain the true value, rounding errors included.',
  )
  .version(version)
  .exitOverride();

program
  .command('serve', { isDefault: true })
  .description('start the companion and open the workbench (the default)')
  .option('--port <n>', 'the port on this machine; 0 picks a free one', port)
  .option('--no-open', 'do not open a browser')
  .option('--allow-origin <url>', 'let a hosted copy of the workbench connect (repeatable)', collect)
  .allowExcessArguments()
  .action(async (options: ServeOptions, { args }: Command) => {
    if (args.length > 0) {
      program.error(
        `pincer: there is no command "${args[0]}"; the commands are check, verify, export, grade, serve and variants`,
      );
    }
    process.exitCode = await (await import('./serve.ts')).runServe(options);
  });

/** A command that reads a model, and picks properties and constants. */
function commandOnModel(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<model>', 'a PRISM or JANI file, or a table of states as .umb, .tra or .drn')
    .argument('[properties]', 'a file of properties in PRISM syntax')
    .option('--prop <name|index>', 'pick a property by name, or by position from 1 (default: all)', collect)
    .option('--formula <text>', 'a property in PRISM syntax, for either language', collect)
    .option(
      '--const <values>',
      'open constants, as N=4,p=0.7; also ranges, as N=1:10 and p=0:0.1:1',
      collect,
    );
}

/** Runs a command where it has the addresses that it needs, and where files that fill the heap give an error. */
async function runSafely(
  files: readonly [string, ...(string | undefined)[]],
  run: () => Promise<number>,
): Promise<void> {
  collectEarlyIfLong(files[0]);
  if (lacksAddresses()) process.exitCode = await runInFewAddresses();
  else if (needsGuard(files.map((file) => file ?? '')))
    process.exitCode = await runGuarded(new URL(import.meta.url), files[0]);
  else process.exitCode = await run();
}

commandOnModel('check', 'check properties of a model')
  .option('--shard <k/n>', 'check only every n-th combination of constants, from the k-th')
  .option('--epsilon <width>', 'the relative width at which a query stops (default: 1e-6)', positive)
  .option('--absolute', 'take epsilon as an absolute width')
  .option('--timeout <seconds>', 'stop each property after this long, with the bounds so far', positive)
  .option('--max-states <n>', 'refuse a model with more states (default: 50000000)', count)
  .option(
    '--partial',
    'explore where the probability is, and give bounds from the explored part at the limit on states',
  )
  .option('--strict', 'refuse probabilities that sum to nearly 1, instead of rescaling them')
  .option('--no-reduce', 'explore every state of a large model as it is written')
  .option(
    '--threads <n>',
    "how many threads may work at once (default: the machine's cores)",
    numberThat(THREADS.isValid, THREADS.expected),
  )
  .addOption(
    new Option('--method <name>', 'how to solve (default: auto)').choices([
      'auto',
      'iii',
      'sii',
      'sr-iii',
      'sr-sii',
      'svi',
      'ovi',
      'exact',
    ]),
  )
  .addOption(
    new Option('--engine <name>', 'where to iterate (default: native if it is built)').choices([
      'native',
      'wasm',
    ]),
  )
  .addOption(
    new Option('--isa <name>', 'the instruction set of iii, sii, sr-iii or sr-sii').choices([
      'default',
      'x87',
      'sse',
      'avx512',
    ]),
  )
  .addOption(
    new Option('--precision <name>', 'their floating-point format').choices(['single', 'double', 'extended']),
  )
  .option('--export-strategy <file>', 'write a checked strategy for an MDP, as JSON')
  .option('--witness', 'explain a verdict by paths')
  .option('--certificate <file>', 'write a certificate for one property, which pincer verify checks')
  .option('--json', 'print one line of JSON for each property and combination of constants')
  .action((model: string, properties: string | undefined, options: CheckOptions) =>
    runSafely([model, properties], () => runCheck(model, properties, options)),
  );

commandOnModel('verify', 'say what a certificate proves of a property, in exact arithmetic')
  .requiredOption('--certificate <file>', 'as pincer check writes it')
  .option('--json', 'print one line of JSON')
  .action((model: string, properties: string | undefined, options: VerifyOptions) =>
    runSafely([model, properties, options.certificate], () => runVerify(model, properties, options)),
  );

commandOnModel('export', 'write the states of a model, with its labels and rewards, for other tools')
  .requiredOption('--to <file>', 'a name that ends in .umb, .tra, .pexp or .drn')
  .option('--induced', 'only the chain under the optimal strategy for one property')
  .option('--doubles', 'round the numbers to doubles (default: exact)')
  .addOption(
    new Option('--compress <kind>', 'how to pack a UMB file (default: gzip)').choices(['none', 'gzip', 'xz']),
  )
  .option('--max-states <n>', 'refuse a model with more states (default: 50000000)', count)
  .action((model: string, properties: string | undefined, options: ExportOptions) =>
    runSafely([model, properties], () => runExport(model, properties, options)),
  );

program
  .command('grade')
  .description("judge students' answers to a sheet, or without any, the sheet's own solutions")
  .argument('<sheet>', 'a Markdown file')
  .argument('[hand-ins...]', 'files that students have downloaded, or folders of them')
  .option('--timeout <seconds>', 'leave an answer unknown after this long (default: 10)', positive)
  .option('--max-states <n>', 'leave an answer unknown if its model has more states (default: 100000)', count)
  .option('--json', 'print a line of JSON for each hand-in, in place of CSV')
  .action(async (sheet: string, handIns: string[], options: GradeOptions) => {
    const load = process.getBuiltinModule('node:module').createRequire(import.meta.url);
    const { runGrade } = load('./grade.cjs') as typeof import('./grade.ts');
    process.exitCode = await (lacksAddresses() ? runInFewAddresses() : runGrade(sheet, handIns, options));
  });

program
  .command('variants')
  .description('list what this machine can run')
  .option('--json', 'print one JSON array')
  .action(listVariants);

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.answered : EXIT.badInput;
  if (error instanceof InputError) {
    tell(error.diagnostics);
    return EXIT.badInput;
  }
  if (error instanceof SolverError && error.code !== 'invalid') {
    complain(`pincer: ${error.message}`);
    return EXIT.badInput;
  }
  const detail =
    error instanceof Error ? (process.env.PINCER_DEBUG ? error.stack : error.message) : String(error);
  complain(`pincer: internal fault, which is no fault of your input: ${detail} (PINCER_DEBUG=1 shows where)`);
  return EXIT.fault;
}

// A reader such as `head` may have seen enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? EXIT.answered : EXIT.fault),
);
program.parseAsync().catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
