// What the docs show is run, and what they link to exists.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseProject } from '@pincer/language';
import { describe, expect, it } from 'vitest';
import { folderWith, pincerIn, ROOT, run } from './cli.fixture.ts';

const EXAMPLES = join(ROOT, 'apps/web/src/examples/models');
const scratch = folderWith();
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocks = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => [
      page,
      code,
    ]),
  );

/** Times and sweep counts vary, and so do the last digits of `auto` with the CPU. */
function settled(output) {
  const masked = output.replace(/[\d,]+ sweeps?, [\d.]+ s/g, 'WORK').replace(/"seconds":\{.*?\}/g, 'SECONDS');
  return output.includes('by auto')
    ? masked.replace(/\d\.\d{12,}/g, (digits) => Number(Number(digits).toPrecision(5)))
    : masked;
}

describe.concurrent('the docs', () => {
  const transcripts = blocks('console').flatMap(([page, code]) =>
    [...code.matchAll(/^\$ pincer (.*)\n((?:(?!\$ ).*\n)*)/gm)].map((match) => [page, match[1], match[2]]),
  );

  it.each(transcripts)('%s: pincer %s', async (_, command, output) => {
    const args = [...command.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
    const { stdout, stderr } = await pincerIn(EXAMPLES)(...args);
    expect(settled(stderr + stdout).trim()).toBe(settled(output).trim());
  });

  it.each(blocks('js').filter(([, code]) => code.includes("from 'pincer'")))(
    '%s: the program prints bounds',
    async (_, code) => {
      const program = `process.chdir(${JSON.stringify(EXAMPLES)});\n${code}`;
      const { stdout } = await run(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT });
      expect(stdout).toMatch(/^0\.\d+ 0\.\d+\n$/);
    },
  );

  it.each(blocks('prism'))('%s: the model is valid', (name, text) => {
    expect(parseProject({ model: { name, text } }).diagnostics).toEqual([]);
  });

  it('docs/teaching.md: the sheet is sound, and takes the hand-in of docs/sheets.md', async () => {
    const [, sheet] = /^````markdown\n([^]*?)^````/m.exec(textOf('docs/teaching.md'));
    const [, handIn] = blocks('json').find(([page]) => page === 'docs/sheets.md');
    writeFileSync(join(scratch, 'week1.md'), sheet);
    writeFileSync(join(scratch, 'hand-in.json'), handIn);
    const { stderr, results } = await pincerIn(scratch)('grade', 'week1.md', 'hand-in.json', '--json');
    expect([stderr, results]).toMatchObject(['', [{ points: 1, outOf: 1 }]]);
  });

  it.each(pages)('%s: every link leads somewhere', (page) => {
    const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        if (!existsSync(join(ROOT, target))) return true;
        const headings = anchor ? [...textOf(target).matchAll(/^#+ (.*)/gm)] : [];
        return (
          anchor &&
          !headings.some(
            ([, title]) =>
              title
                .toLowerCase()
                .replace(/[^\w -]/g, '')
                .replaceAll(' ', '-') === anchor,
          )
        );
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
