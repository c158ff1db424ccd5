import { defineConfig } from 'vitest/config';

// The file here does not end in .test.ts, so that `npm test` needs nothing but Node.
export default defineConfig({
  test: {
    include: ['test/sound/*.check.ts'],
    globalSetup: 'test/support/build.ts',
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
