import { defineConfig } from '@playwright/test';
import { LAUNCH_OPTIONS } from './test/browser/browser.js';

// The page, the command line and both engines must be built. The timeouts allow for a small, busy machine.
export default defineConfig({
  testDir: 'test/browser',
  testMatch: '*.spec.ts',
  // Tests tagged @long are left to .ci/long, which runs those alone.
  ...(process.env.PINCER_LONG ? { grep: /@long/ } : { grepInvert: /@long/ }),
  workers: 1,
  retries: 0,
  forbidOnly: true,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
  use: { viewport: { width: 1366, height: 768 }, actionTimeout: 60_000, launchOptions: LAUNCH_OPTIONS },
});
