import { describe, expect, it } from 'vitest';
import { folderWith, PINCER, run } from './cli.fixture.ts';

const model = (declarations, guard = 'true') =>
  `dtmc ${declarations} module m s:[0..1]; [] ${guard} -> (s'=1); endmodule`;
const doubling = Array.from({ length: 80 }, (_, k) => `formula f${k + 1} = f${k} * f${k} + s;`).join('\n');
const bits = Array.from(
  { length: 40 },
  (_, k) => `module b${k} x${k}:bool; [toss] true -> 0.5:(x${k}'=true) + 0.5:true; endmodule`,
).join('\n');

const CASES = {
  'file size': [() => `${model('')}${' '.repeat(31_000_000)}`, /limit of .* characters/],
  nesting: [() => model('', `${'!('.repeat(200_000)}true${')'.repeat(200_000)}`), /limit of .* nesting/],
  'formula expansion': [() => model(`formula f0 = s; ${doubling}`, 'f80>0'), /limit of .* operators/],
  'a huge power': [() => model('const double c = pow(10, 1e9);', 'c>s'), /bits/, ['  path  0  s=0']],
  'a huge literal': [() => model('', 's<1e999999999'), /digits in a number/],
  states: [
    () => "dtmc module m s:[0..1]; x:[0..1000000000]; [] true -> (x'=x+1); endmodule",
    /more than 200000 states/,
  ],
  'initial states': [
    () => 'dtmc module m s:[0..1]; x:[0..1000000000]; [] true -> true; endmodule init true endinit',
    /more than 200000 states/,
  ],
  'branches of one state': [() => `${model('')} ${bits}`, /more than \d+ branches/],
};

const folder = folderWith(
  Object.fromEntries(Object.entries(CASES).map(([name, [text]]: any) => [`${name}.prism`, text()])),
);

describe('past a limit, the refusal is clear and needs little memory', () => {
  it.each(Object.keys(CASES))('%s', async (name) => {
    const args = [
      '--max-old-space-size=512',
      PINCER,
      'check',
      `${name}.prism`,
      '--formula',
      'P=? [ F s=1 ]',
      '--max-states',
      '200000',
    ];
    const { code, stderr } = await run(process.execPath, args, { cwd: folder, timeout: 100_000 });
    const [, cause, path = []] = CASES[name];
    const [first, ...others] = stderr.split('\n');
    expect(first).toMatch(cause);
    expect(first).toMatch(/^[^:]+:\d+:\d+: /);
    expect([code, others]).toEqual([2, [...path, '']]);
  });
});
