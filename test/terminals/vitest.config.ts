import { defineConfig } from 'vitest/config';

// The files here do not end in .test.ts, so that `npm test` needs nothing but Node.
export default defineConfig({
  test: { include: ['test/terminals/*.check.ts'], testTimeout: 180_000, hookTimeout: 60_000 },
});
