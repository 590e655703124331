import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { expectEnclosed, expectValue, number, STIFF_CHAIN } from '../checker/check.fixture.ts';
import { folderWith, PINCER, pincerIn, run } from './cli.fixture.ts';

const commands = Array.from({ length: 50_000 }, (_, s) => `[] s=${s} -> 0.5:(s'=${s + 1}) + 0.5:(s'=0);`);
const folder = folderWith({
  'walk.prism': "dtmc module m x:int init 0; [] true -> 0.6:(x'=x+1) + 0.4:(x'=x-1); endmodule",
  'long.prism': `dtmc module m s:[0..${commands.length}];\n${commands.join('\n')} endmodule`,
  'fractions.prism':
    "dtmc module m s:[0..3000000]; [] s<3000000 -> 1/(s+2):(s'=0) + 1-1/(s+2):(s'=s+1); endmodule",
  'stiff.prism': STIFF_CHAIN,
});
const pincer = pincerIn(folder);
const withHeap = (megabytes, ...args) => [`--max-old-space-size=${megabytes}`, PINCER, 'check', ...args];

it('--partial answers where --max-states alone refuses', async () => {
  const args = ['check', 'walk.prism', '--formula', 'P=? [ F x=10 ]', '--max-states', '500', '--json'];
  const [refused, answered] = await Promise.all([pincer(...args), pincer(...args, '--partial')]);
  expect([refused.code, refused.stdout, refused.stderr]).toEqual([
    2,
    '',
    expect.stringContaining('more than 500'),
  ]);
  expect(answered.code).toBe(0);
  expectValue(answered.results[0], '1');
});

describe('a small JavaScript heap', () => {
  it.each([
    ['reading', 24, 'long.prism'],
    ['exploring', 80, 'fractions.prism'],
  ])('that fills while %s gets a message', async (_, megabytes, model) => {
    const args = withHeap(megabytes, model, '--formula', 'P=? [ F s=3000000 ]');
    const { code, stderr } = await run(process.execPath, args, { cwd: folder });
    expect(stderr).toMatch(
      new RegExp(`^${model}:1:1: the JavaScript heap of ${megabytes} MB is full; .*\\n$`),
    );
    expect(code).toBe(2);
  });

  it.skipIf(process.platform === 'win32')(
    'still gives answers, and the bounds so far on Ctrl-C',
    async () => {
      const formulas = ['--formula', 'P=? [ F x=0 ]', '--formula', 'P=? [ F x=-N ]'];
      const args = withHeap(
        200,
        'stiff.prism',
        '--const',
        'N=100',
        ...formulas,
        '--method',
        'sr-sii',
        '--json',
      );
      const child = spawn(process.execPath, args, { cwd: folder });
      let output = '';
      child.stdout.on('data', (data) => (output += data)).once('data', () => child.kill('SIGINT'));
      expect(await once(child, 'close')).toEqual([0, null]);
      const [first, second] = output
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      expectValue(first, '1');
      expect(second.status).toBe('cancelled');
      expectEnclosed(second, number('0.7'));
    },
  );
});
