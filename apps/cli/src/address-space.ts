const FLAG = '--disable-wasm-trap-handler';

/**
 * Exploration runs in WebAssembly, for whose memory V8 reserves 10 GB of addresses unless it has a flag. Clusters often
 * limit a job's addresses to less, by `ulimit -v`.
 */
export function lacksAddresses(): boolean {
  if (process.platform !== 'linux' || process.execArgv.includes(FLAG)) return false;
  try {
    const limits = process.getBuiltinModule('node:fs').readFileSync('/proc/self/limits', 'latin1');
    return /^Max address space +\d/m.test(limits);
  } catch {
    return false;
  }
}

/** Runs the same command again with that flag, and gives its exit code. */
export function runInFewAddresses(): Promise<number> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const words = [FLAG, ...process.execArgv, ...process.argv.slice(1)];
  const child = spawn(process.execPath, words, { stdio: 'inherit' });
  // A terminal sends its Ctrl-C to the child as well, which would take a second one for the order to end at once.
  process.on('SIGINT', () => undefined).on('SIGTERM', () => child.kill());
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('exit', (code, signal) => {
      if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
      resolve(code ?? 1);
    });
  });
}
