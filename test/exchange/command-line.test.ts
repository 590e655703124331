import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check } from '../../apps/cli/src/api.ts';
import { expectValue } from '../checker/check.fixture.ts';
import { folderWith, pincerIn } from '../cli/cli.fixture.ts';

const folder = folderWith({
  'm.prism': `mdp const double p; module m s : [0..3];
    [risk] s=0 -> p : (s'=2) + 1-p : (s'=3); [walk] s=0 -> (s'=1); [] s=1 -> 0.5 : (s'=2) + 0.5 : (s'=3); [] s>1 -> true; endmodule
    rewards "steps" true : 1; endrewards rewards "toll" [risk] true : 5; endrewards`,
  'm.props': 'label "won" = s=2; "best": Pmax=? [ F "won" ]; "soon": Pmax=? [ F<=1 "won" ];',
  'race.sm': `ctmc module m s : [0..2]; [pay] s=0 -> 1 : (s'=1); [] s=0 -> 3 : (s'=2); endmodule
    rewards [pay] true : 8; endrewards`,
  'old.srew': '4 0',
});
const pincer = pincerIn(folder);
const exported = (...words) => pincer('export', 'm.prism', 'm.props', '--const', 'p=2/3', '--to', ...words);
const valuesIn = async (file, ...formulas) =>
  (
    await pincer(
      'check',
      file,
      ...formulas.flatMap((text) => ['--formula', text]),
      '--method',
      'exact',
      '--json',
    )
  ).results.map(({ exact }) => exact);

describe.concurrent('pincer export', () => {
  it.each([
    [['a.umb'], '1f8b'],
    [['b.umb', '--compress', 'xz'], 'fd37'],
    [['c.umb', '--compress', 'none'], '696e'],
    [['d.tra'], '2320'],
    [['e.drn'], '2f2f'],
  ])('writes %j, which check reads', async (words, start) => {
    expect((await exported(...words)).stdout).toMatch(/^4 states, 7 branches: /);
    expect(readFileSync(join(folder, words[0])).toString('hex', 0, 2)).toBe(start);
    expect(
      await valuesIn(words[0], 'Pmax=? [ F "won" ]', 'R{"toll"}max=? [ F s>1 ]', 'R{1}max=? [ F s>1 ]'),
    ).toEqual(['2/3', '5', '2']);
  });

  it('writes the chain under the best strategy, which a program can read too', async () => {
    expect((await exported('induced.umb', '--induced', '--prop', 'best')).stdout).toMatch(
      /^3 states, 4 branches/,
    );
    const [result] = await check({
      model: readFileSync(join(folder, 'induced.umb')),
      properties: 'P=? [ F "won" ]',
    });
    expectValue(result, '2/3');
  });

  it('says so where a race gets the mean of its rewards', async () => {
    expect((await pincer('export', 'race.sm', '--to', 'race.drn')).stderr).toContain('have their mean');
    expect(await valuesIn('race.drn', 'R=? [ F s>0 ]')).toEqual(['2']);
    expect((await pincer('export', 'race.sm', '--to', 'race.umb')).stderr).not.toContain('mean');
  });

  it('tells of a part that is left from before', async () => {
    expect((await exported('old.tra')).stderr).toContain('old.srew will be read with old.tra');
  });

  it.each([
    [['x.csv'], 'the name must end in'],
    [['x.drn', '--induced'], 'a strategy is for one property'],
    [['x.tra', '--induced', '--prop', 'soon'], 'needs memory'],
  ])('refuses %j, and writes nothing', async (words, cause) => {
    const { code, stderr } = await exported(...words);
    expect([code, stderr, existsSync(join(folder, words[0]))]).toEqual([
      2,
      expect.stringContaining(cause),
      false,
    ]);
  });
});
