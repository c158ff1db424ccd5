import { defineConfig } from 'vitest/config';

const conditions = ['runeframe-source'];

// The files here do not end in .test.ts, so that `npm test` needs nothing but Node.
export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: { include: ['test/tiled/*.check.ts'], testTimeout: 180_000 },
});
