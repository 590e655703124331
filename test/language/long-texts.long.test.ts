import { expect, it } from 'vitest';
import { folderWith, PINCER, run } from '../cli/cli.fixture.ts';
import { SHAPES } from './long-texts.fixture.ts';

const names = Object.keys(SHAPES);
const cwd = folderWith({
  ...Object.fromEntries(names.map((name) => [`${name}.prism`, SHAPES[name](100_000)])),
  'peak.cjs': `if (require('node:worker_threads').isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`,
});

it.each(names)('checks 100,000 commands in under 400 MB: %s', { timeout: 600_000 }, async (name) => {
  const command = [PINCER, 'check', `${name}.prism`, '--formula', 'Pmax=? [ F "goal" ]', '--json'];
  const { results, stderr } = await run(process.execPath, ['--require', './peak.cjs', ...command], { cwd });
  expect(results).toMatchObject([{ lower: '1', upper: '1' }]);
  const kilobytes = Number(/peak (\d+)/.exec(stderr)[1]);
  expect(kilobytes * 1024).toBeLessThan(400e6);
});
