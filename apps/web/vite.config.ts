import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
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
  "connect-src 'self' ws://127.0.0.1:* ws://localhost:*",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** A meta tag holds on any static host. The development server needs inline scripts, so it goes without. */
function contentSecurityPolicy(): Plugin {
  const attrs = { 'http-equiv': 'Content-Security-Policy', content: POLICY };
  return {
    name: 'content-security-policy',
    apply: 'build',
    transformIndexHtml: () => [{ tag: 'meta', attrs, injectTo: 'head-prepend' }],
  };
}

const LICENCES = 'licences.txt';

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
      appendFileSync(join(dir, LICENCES), `\n${notice}`);
    },
  };
}

/** Emits the service worker with the files of this build, whose names carry hashes of their contents. */
function serviceWorker(): Plugin {
  return {
    name: 'service-worker',
    enforce: 'post',
    generateBundle(_, bundle) {
      const files = ['./', 'icon.svg', ...Object.keys(bundle).filter((file) => file !== 'index.html')].sort();
      const id = createHash('sha256').update(files.join()).digest('hex').slice(0, 16);
      const program = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8');
      const source = `const BUILD = ${JSON.stringify({ id, files })};\n${program}`;
      this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
    },
  };
}

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy(), workerNotices(), serviceWorker()],
  // An isolated page starts a worker only if that came with the headers too. Browsers may have kept copies of a release
  // that sent none, under names without this prefix.
  worker: {
    format: 'es',
    rolldownOptions: { output: { entryFileNames: 'assets/isolated-[name]-[hash].js' } },
  },
  build: {
    target: 'es2023',
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
    license: { fileName: LICENCES },
  },
});
