import { createHash } from 'node:crypto';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import react from '@vitejs/plugin-react';
import { graphvizVersion } from '@viz-js/viz';
import { defineConfig, type Plugin } from 'vite';

/**
 * A worker takes its policy from its own response and not from the page, so the workers may compile
 * successor functions and WebAssembly while the page evaluates nothing. Monaco writes style elements.
 */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');
const CONNECTIONS = {
  'index.html': "'self' http://127.0.0.1:* ws://127.0.0.1:* ws://localhost:*",
  'embed.html': "'none'",
};

/** A meta tag holds on any static host. The development server needs inline scripts, so it goes without. */
function contentSecurityPolicy(): Plugin {
  return {
    name: 'content-security-policy',
    apply: 'build',
    transformIndexHtml(_, { filename }) {
      const content = `${POLICY}; connect-src ${CONNECTIONS[basename(filename)]}`;
      return [
        {
          tag: 'meta',
          attrs: { 'http-equiv': 'Content-Security-Policy', content },
          injectTo: 'head-prepend',
        },
      ];
    },
  };
}

/** KaTeX offers each font in three formats. Every browser that runs the page takes the first. */
function oneFontFormat(): Plugin {
  return {
    name: 'one-font-format',
    enforce: 'pre',
    transform: (css, id) =>
      id.endsWith('katex.min.css')
        ? css.replace(/,url\([^)]*\.(woff|ttf)\) format\("\w+"\)/g, '')
        : undefined,
  };
}

const LICENCES = 'licences.txt';
const OF_SHEET_WORKER = [
  'markdown-it/LICENSE',
  '@mdit/plugin-tex/LICENSE',
  'entities/LICENSE',
  'linkify-it/LICENSE',
  'mdurl/LICENSE',
  'punycode.js/LICENSE-MIT.txt',
  'uc.micro/LICENSE.txt',
  'katex/LICENSE',
];

/** Vite lists the licences of the page's packages. Those that only a worker imports are added here. */
function workerNotices(): Plugin {
  const read = (file: string): string => readFileSync(new URL(file, import.meta.url), 'utf8');
  return {
    name: 'worker-notices',
    apply: 'build',
    writeBundle({ dir = '' }) {
      const licence = read('../../LICENSE');
      const notice = read('worker-notices.txt')
        .replaceAll('{graphviz}', graphvizVersion)
        .replace('{mit}', licence.slice(licence.indexOf('Permission')));
      const others = OF_SHEET_WORKER.map(
        (file) => `\n\n## ${dirname(file)}\n\n${read(`../../node_modules/${file}`)}`,
      );
      appendFileSync(join(dir, LICENCES), `\n${notice}${others.join('')}`);
    },
  };
}

/** Emits the service worker with the files of this build, whose names carry hashes of their contents. */
function serviceWorker(): Plugin {
  return {
    name: 'service-worker',
    enforce: 'post',
    generateBundle(_, bundle) {
      const course = readdirSync(new URL('public/course', import.meta.url)).map((name) => `course/${name}`);
      const built = Object.keys(bundle).filter((file) => file !== 'index.html');
      const files = ['./', 'icon.svg', ...course, ...built].sort();
      const id = createHash('sha256').update(files.join()).digest('hex').slice(0, 16);
      const program = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8');
      const source = `const BUILD = ${JSON.stringify({ id, files })};\n${program}`;
      this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
    },
  };
}

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy(), oneFontFormat(), workerNotices(), serviceWorker()],
  // An isolated page starts a worker only if that came with the headers too. Browsers may have kept copies of a release
  // that sent none, under names without this prefix.
  worker: {
    format: 'es',
    rolldownOptions: { output: { entryFileNames: 'assets/isolated-[name]-[hash].js' } },
  },
  build: {
    target: 'es2023',
    rolldownOptions: { input: Object.keys(CONNECTIONS) },
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
    license: { fileName: LICENCES },
  },
});
