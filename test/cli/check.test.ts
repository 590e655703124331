import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  COUNTEREXAMPLE,
  expectEnclosed,
  expectValue,
  number,
  STIFF_CHAIN,
} from '../checker/check.fixture.ts';
import { folderWith, PINCER, pincerIn, run } from './cli.fixture.ts';

const folder = folderWith({
  'retry.prism': `mdp
const int N; const double p;
module m
  tries : [0..N]; sent : bool;
  [send] !sent & tries<N -> p : (sent'=true) + 1-p : (tries'=tries+1);
  [wait] true -> true;
endmodule`,
  'retry.props':
    '"best": Pmax=? [ F sent ];\n"both": multi(Pmax=? [ F sent ], P>0 [ F tries=1 ]);\n"sure": P>=1 [ F sent ];\n',
  'counterexample.prism': COUNTEREXAMPLE,
  'stiff.prism': STIFF_CHAIN,
  'faulty.prism': "dtmc\nmodule m\n  s : [0..1];\n  [] true -> (s'=s+1);\nendmodule",
  'counter.prism': "dtmc module m s : [0..60]; [up] true -> (s'=s+1); endmodule",
  'escape.props': '"\u001b[2Jname": Pmax=? [ F sent ]',
});
const pincer = pincerIn(folder);

it('prints the way to a fault, and all of a long one under --witness', async () => {
  const args = ['check', 'counter.prism', '--formula', 'P=? [ F s=61 ]'];
  const [brief, whole] = [await pincer(...args), await pincer(...args, '--witness')];
  expect(brief.stderr).toMatch(/\(s=60\)\n {2}path {3}0 {2}s=0\n {9}1 {2}s=1 {2}by \[up\] line 1\n/);
  expect(brief.stderr).toMatch(/ 24 {2}s=24.*\n +\(11 steps, which --witness shows\)\n +36 {2}s=36/);
  expect(whole.stderr.trim().split('\n')).toHaveLength(62);
  expect([brief.code, whole.code]).toEqual([2, 2]);
});
const RETRY = ['check', 'retry.prism', 'retry.props', '--const', 'N=2,p=0.7'];

describe.concurrent('pincer check', () => {
  it('prints one line of JSON in the fixed shape', async () => {
    const { code, stderr, results } = await pincer(...RETRY, '--prop', 'best', '--json');
    const seconds = Object.fromEntries(
      ['parse', 'explore', 'preprocess', 'solve'].map((phase) => [phase, expect.any(Number)]),
    );
    expect([code, stderr]).toEqual([0, '']);
    expect(results).toEqual([
      {
        ...{
          property: 'best',
          constants: { N: '2', p: '0.7' },
          lower: expect.any(String),
          upper: expect.any(String),
        },
        ...{
          status: 'converged',
          sound: true,
          method: 'auto',
          engine: 'native',
          states: 5,
          branches: 9,
          sweeps: 1,
          seconds,
        },
        steps: ['graph', 'iteration'],
      },
    ]);
    expectValue(results[0], '0.91');
  });

  it('checks the other properties when one is unsupported, and exits with 2', async () => {
    const { code, stderr, results } = await pincer(...RETRY, '--json');
    expect([code, results.map(({ property, verdict }) => [property, verdict])]).toEqual([
      2,
      [
        ['best', undefined],
        ['sure', 'false'],
      ],
    ]);
    expect(stderr).toMatch(/^retry\.props:2:\d+: .*multi-objective/i);
  });

  it('counts ranges off exactly, and picks a property by position', async () => {
    const { results } = await pincer(
      'check',
      'retry.prism',
      'retry.props',
      '--prop',
      '1',
      '--const',
      'N=1:2',
      '--const',
      'p=0.1:0.1:0.3',
      '--method',
      'exact',
      '--json',
    );
    expect(results.map(({ constants: { N, p }, exact }) => `${N} ${p} ${exact}`)).toEqual([
      '1 0.1 1/10',
      '1 0.2 1/5',
      '1 0.3 3/10',
      '2 0.1 19/100',
      '2 0.2 9/25',
      '2 0.3 51/100',
    ]);
  });

  it('prints all 64 bits of an extended result, and marks an unsafe one', async () => {
    const args = [
      'check',
      'counterexample.prism',
      '--const',
      'n=1,gamma=1e-6',
      '--formula',
      'P<=0.5 [ F "plus" ]',
    ];
    const [{ verdict, lower, method }] = (await pincer(...args, '--precision', 'extended', '--json')).results;
    expect([verdict, lower, method]).toEqual(['false', '0.500000000000000000975', 'sr-iii']);
    expect((await pincer(...args, '--method', 'iii')).stdout).toMatch(/verdict +true\n.*\n.*NOT GUARANTEED/);
  });

  it('exports a strategy by variable values and action, and by step', async () => {
    const { results } = await pincer(
      ...RETRY,
      '--formula',
      'Pmax=? [ F<=1 sent ]',
      '--export-strategy',
      'strategy.json',
      '--json',
    );
    expectValue(results[0].strategy, '0.7');
    expect(JSON.parse(readFileSync(join(folder, 'strategy.json'), 'utf8'))).toMatchObject({
      ...{ format: 'pincer-strategy', version: 1, measure: 'steps', achieves: results[0].strategy },
      choices: expect.arrayContaining([
        { state: { tries: '0', sent: 'false' }, spent: '0', action: 'send', choice: 0, lines: [5] },
      ]),
    });
  });

  it('keeps control characters from the terminal', async () => {
    const { stdout, stderr } = await pincer('check', 'retry.prism', 'escape.props', '--const', 'N=2,p=0.7');
    expect(stdout + stderr).toMatch(/name|escape/);
    expect(stdout + stderr).not.toContain('\u001b');
  });

  it.each([
    [
      ['check', 'faulty.prism', '--formula', 'P=? [ F false ]'],
      /^faulty\.prism:4:\d+: s would become 2.*, in state \(s=1\)\n {2}path {2}0 {2}s=0\n +1 {2}s=1 {2}by line 4\n$/,
    ],
    [['check', 'absent.prism'], /^absent\.prism:1:1: cannot read this file: there is no such file/],
    [['check', '.'], /it is a folder/],
    [['check', 'retry.prism'], /no property to check/],
    [['check', 'retry.props', 'retry.prism'], /order|swap|first/],
    [['check', 'retry.prism', 'retry.props', '--prop', 'best'], /N[^]*p/],
    [[...RETRY, '--prop', 'worst'], /no property worst; there are:\n {2}1 {2}best/],
    [['check', 'retry.prism', 'retry.props', '--const', 'N=2,p=0,7'], /decimal comma/],
    [
      ['check', 'retry.prism', 'retry.props', '--const', 'N=1:1000000000,p=0.5'],
      /more than 10000 combinations/,
    ],
    [['check', 'retry.prism', 'retry.props', '--const', 'N=3:1,p=0.5'], /is empty/],
    [[...RETRY, '--const', 'q=1'], /q/],
    [[...RETRY, '--threads', '0'], /--threads.*a whole number from 1 to 1024/],
    [[...RETRY, '--max-states', '3'], /more than 3 states/],
    [[...RETRY, '--epsilon', '0'], /above 0/],
    [[...RETRY, '--isa', 'sse', '--precision', 'extended'], /not available/],
    [[...RETRY, '--engine', 'wasm', '--isa', 'x87'], /x87.* is not available/],
    [[...RETRY, '--export-strategy', 'all.json'], /one property/],
    [['chekc', 'retry.prism'], /no command "chekc"/],
  ])('%j is refused', async (args, message) => {
    const { code, stdout, stderr } = await pincer(...args);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('splits the combinations of constants among shards', async () => {
    const sweep = [
      'check',
      'retry.prism',
      'retry.props',
      '--const',
      'N=1:2,p=0.1:0.1:0.2',
      '--prop',
      'best',
      '--json',
    ];
    const linesOf = async (...args) =>
      (await pincer(...sweep, ...args)).results.map((line) => ({ ...line, seconds: 0 }));
    const [whole, first, second, empty] = await Promise.all([
      linesOf(),
      linesOf('--shard', '1/2'),
      linesOf('--shard', '2/2'),
      linesOf('--shard', '5/5'),
    ]);
    expect([whole.length, empty]).toEqual([4, []]);
    expect([first[0], second[0], first[1], second[1], ...first.slice(2), ...second.slice(2)]).toEqual(whole);
    const { code, stderr } = await pincer(...sweep, '--shard', '0/2');
    expect([code, stderr]).toEqual([2, expect.stringContaining('K from 1 to N')]);
  });

  it.skipIf(process.platform === 'win32')('prints its bounds so far on Ctrl-C', async () => {
    const formulas = ['--formula', 'P=? [ F x=0 ]', '--formula', 'P=? [ F x=-N ]'];
    const child = spawn(
      process.execPath,
      [PINCER, 'check', 'stiff.prism', '--const', 'N=100', ...formulas, '--method', 'sr-sii', '--json'],
      { cwd: folder },
    );
    let output = '';
    child.stdout.on('data', (data) => (output += data)).once('data', () => child.kill('SIGINT'));
    expect(await once(child, 'close')).toEqual([0, null]);
    const result = JSON.parse(output.trim().split('\n')[1]);
    expect(result.status).toBe('cancelled');
    expectEnclosed(result, number('0.7'));
  });
});

it.skipIf(process.platform !== 'linux')('checks under a limit on addresses', async () => {
  const words = [process.execPath, PINCER, ...RETRY, '--prop', 'best', '--json'];
  const { code, results } = await run('sh', ['-c', 'ulimit -v 4000000 && exec "$@"', 'sh', ...words], {
    cwd: folder,
  });
  expect(code).toBe(0);
  expectValue(results[0], '0.91');
});

it("pincer variants lists the paper's 28, half of them sound", async () => {
  const [variants] = (await pincer('variants', '--json')).results;
  const paper = variants.filter(({ engine, method }) => engine === 'native' && /^(sr-)?[is]ii$/.test(method));
  expect([paper.length, paper.filter(({ sound }) => sound).length]).toEqual([28, 14]);
  expect(variants).toContainEqual({
    engine: 'wasm',
    method: 'auto',
    isa: 'default',
    precision: 'double',
    sound: true,
    available: true,
  });
});
