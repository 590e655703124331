import { configDefaults, defineConfig } from 'vitest/config';

// Files named *.long.test.ts are left to .ci/long, which runs those alone.
const isLong = Boolean(process.env.PINCER_LONG);

export default defineConfig({
  test: {
    include: [`{apps,native,packages,test,wasm}/**/*${isLong ? '.long' : ''}.test.{ts,tsx}`],
    exclude: [...configDefaults.exclude, ...(isLong ? [] : ['**/*.long.test.ts'])],
    setupFiles: ['test/seed.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Importing the packages anew for each of the many short files would take a third of their time.
    isolate: isLong,
  },
});
