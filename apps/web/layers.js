import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCE = join(dirname(fileURLToPath(import.meta.url)), 'src');

/**
 * The folders of `src`, lowest first. A folder imports from itself and from earlier lines. `x/*` stands for each
 * folder in `x`, so those cannot import one another.
 */
const LAYERS = [
  ['text', 'work'],
  ['examples', 'course'],
  ['compute/engine'],
  ['compute/check'],
  ['compute/states'],
  ['compute/*'],
  ['workers'],
  ['stores'],
  ['controls'],
  ['charts'],
  ['widgets'],
  ['views/*', 'panels/*'],
  ['shell'],
  ['main.tsx', 'embed.tsx'],
];

/** The folder of a file, and its line in the list, or -1. */
function placeOf(file) {
  const [first, second] = relative(SOURCE, file).split(sep);
  const rankOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));
  if (rankOf(first) >= 0) return { folder: first, rank: rankOf(first) };
  const folder = `${first}/${second}`;
  return { folder, rank: rankOf(folder) >= 0 ? rankOf(folder) : rankOf(`${first}/*`) };
}

/** An ESLint rule. `no-restricted-imports` sees neither where a relative path leads nor an `import()`. */
export const importsRunDown = {
  meta: {
    type: 'problem',
    messages: {
      upwards: '{{from}} may not import {{to}}: imports run down the list in apps/web/layers.js',
      unlisted: 'This file is in no folder of the list in apps/web/layers.js',
    },
  },
  create(context) {
    const from = placeOf(context.filename);
    if (from.rank < 0) return { Program: (node) => context.report({ node, messageId: 'unlisted' }) };
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const to = placeOf(resolve(dirname(context.filename), source.value));
      if (to.folder === from.folder || (to.rank >= 0 && to.rank < from.rank)) return;
      context.report({ node: source, messageId: 'upwards', data: { from: from.folder, to: to.folder } });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
