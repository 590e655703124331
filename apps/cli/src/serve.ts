import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { startCompanion, StartError, type Companion } from '@pincer/companion';
import { loadNativeSolver } from '@pincer/native';
import { DEFAULT_PORT } from '@pincer/solver/wire';
import { EXIT } from './exit.ts';
import { NO_NATIVE_CORE } from './engines.ts';
import { complain, print } from './terminal.ts';

export interface ServeOptions {
  port?: number;
  open: boolean;
  allowOrigin?: string[];
}

/** The same from src in a checkout and from dist in a bundle. */
const PAGE = fileURLToPath(new URL('../../web/dist', import.meta.url));
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function openBrowser(url: string): void {
  const [command, ...flags] = OPENERS[process.platform] ?? ['xdg-open'];
  const advise = (): void => print('No browser could be opened, so open that address yourself.');
  // Detached, so that Ctrl-C here does not close the browser.
  spawn(command, [...flags, url], { stdio: 'ignore', detached: true })
    .on('error', advise)
    .on('exit', (code) => code && advise())
    .unref();
}

/** A second signal finds no listener and ends the process at once. */
function interruption(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

/** `pincer serve`. Gives the exit code once it is interrupted. */
export async function runServe({ port = DEFAULT_PORT, open, allowOrigin }: ServeOptions): Promise<number> {
  const solver = loadNativeSolver();
  let companion: Companion;
  try {
    companion = await startCompanion({
      port,
      page: PAGE,
      solver,
      allowOrigins: allowOrigin,
      onNotice: (notice) => complain(`pincer: ${notice}`),
    });
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    complain(`pincer: ${error.message}`);
    return EXIT.badInput;
  }

  const interrupted = interruption();
  const available = solver?.variants.filter((variant) => variant.available).length;
  print(`Pincer is at ${companion.url}`);
  print(
    solver
      ? `Engine: native, with ${available} of ${solver.variants.length} variants`
      : `Engine: none, as ${NO_NATIVE_CORE}; the page runs on WebAssembly`,
  );
  for (const origin of companion.allowedOrigins) print(`Pages from ${origin} may connect too.`);
  print('Press Ctrl-C to stop.');
  if (open) openBrowser(companion.url);

  await interrupted;
  await companion.close();
  return EXIT.answered;
}
