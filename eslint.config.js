import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importsRunDown } from './apps/web/layers.js';

const tests = ['**/*.test.{ts,tsx}', '**/*.fixture.ts', 'test/**', '**/*.config.{js,ts}'];
const packages = [
  'numeric',
  'ltl',
  'language',
  'statespace',
  'graph',
  'solver',
  'exchange',
  'verifier',
  'checker',
  'sheet',
  'grader',
];
const ofChecker = packages.filter((name) => !['exchange', 'sheet', 'grader'].includes(name));

/** Which workspaces the source of each folder may import. */
const layers = {
  'packages/numeric': [],
  'packages/ltl': [],
  'packages/language': ['numeric', 'ltl'],
  'packages/statespace': ['language', 'numeric', 'graph'],
  'packages/graph': [],
  'packages/solver': ['numeric'],
  'packages/exchange': ['language', 'numeric', 'statespace'],
  'packages/verifier': ['language', 'numeric'],
  'packages/checker': ofChecker,
  'packages/sheet': ['exchange', 'language', 'numeric', 'solver'],
  'packages/grader': ['checker', 'exchange', 'graph', 'language', 'numeric', 'sheet', 'statespace'],
  native: ['solver'],
  wasm: ['solver'],
  'apps/companion': ['solver', 'native'],
  'apps/web': [...packages, 'wasm'],
};

/** Each of the checker's folders imports only from those after it. */
const checkerFolders = [
  'certificate',
  'witness',
  'strategy',
  'evaluate',
  'automata',
  'timed',
  'long-run',
  'answer',
  'solve',
  'propose',
  'direct',
  'doubles',
  'reduce',
];

const workspacesBut = (allowed) => ({ group: ['@pincer/*', ...allowed.map((name) => `!@pincer/${name}`)] });

const restricted = (files, ...patterns) => ({
  files: [files],
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['**/dist', '**/build', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: [...tests, 'wasm/assembly/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  { files: tests, rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  { files: ['apps/web/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  Object.entries(layers).map(([folder, allowed]) => restricted(`${folder}/src/**`, workspacesBut(allowed))),
  checkerFolders.slice(1).map((folder, index) =>
    restricted(`packages/checker/src/${folder}/**`, workspacesBut(ofChecker), {
      regex: `^\\.\\./(${checkerFolders.slice(0, index + 1).join('|')})/`,
      message: `The folder ${folder} lies below that one.`,
    }),
  ),
  restricted(
    'apps/web/src/{text,work,examples,course,compute,workers}/**',
    workspacesBut(layers['apps/web']),
    {
      regex: '^[^.].*(react|monaco)|^(react|zustand|monaco)',
      message: 'The layers below the stores also run in workers.',
    },
  ),
  {
    files: ['apps/web/src/**/*.{ts,tsx}'],
    ignores: tests,
    plugins: { web: { rules: { 'imports-run-down': importsRunDown } } },
    rules: { 'web/imports-run-down': 'error' },
  },
);
