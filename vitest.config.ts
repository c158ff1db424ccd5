import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const conditions = ['runeframe-source'];

// A browser on a busy machine can take many seconds for anything, so its tests wait for results and never for a time.
const inChromium = {
  include: ['test/web/*.web.ts'],
  fileParallelism: false,
  testTimeout: 180_000,
  hookTimeout: 240_000,
  expect: { poll: { timeout: 45_000 } },
};
const inNode = {
  include: ['test/**/*.test.{ts,tsx}'],
  testTimeout: 60_000,
  hookTimeout: 60_000,
  globalSetup: 'test/support/build.ts',
  // By default one core is left idle, which is half of a small machine.
  maxWorkers: availableParallelism(),
};

export default defineConfig(({ mode }) => ({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  oxc: { jsx: { runtime: 'automatic', importSource: 'runeframe' } },
  test: mode === 'web' ? inChromium : inNode,
}));
