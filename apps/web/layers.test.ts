import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';

// The project's own configuration, without the rules that need the file to exist.
const eslint = new ESLint({
  cwd: fileURLToPath(new URL('../..', import.meta.url)),
  overrideConfig: typescript.configs.disableTypeChecked,
});

async function brokenRules(file: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `apps/web/src/${file}` });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['stores/a.ts', "import '../shell/App.tsx';"],
  ['compute/graph/a.ts', "export type { ViewState } from '../../stores/view-store.ts';"],
  ['compute/check/a.ts', "export * from '../graph/drawing.ts';"],
  ['views/stepper/a.ts', "import '../graph/GraphView.tsx';"],
  ['views/stepper/deep/a.ts', "await import('../../graph/GraphView.tsx');"],
  ['elsewhere/a.ts', 'export {};'],
])('ESLint fails in %s on %s', async (file, code) => {
  expect(await brokenRules(file, code)).toEqual(['web/imports-run-down']);
});

test.each(['react', 'zustand', '@pincer/native'])('what computes may not import %s', async (name) => {
  expect(await brokenRules('compute/graph/a.ts', `import '${name}';`)).toEqual(['no-restricted-imports']);
});

test('a new view may import its own files and the layers below', async () => {
  const code = "import 'react'; import './b.ts'; import '../../stores/run-store.ts';";
  expect(await brokenRules('views/new/a.ts', code)).toEqual([]);
});
