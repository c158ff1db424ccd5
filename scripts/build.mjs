// Builds dist/: types by tsc, and code joined into a few files, because Node pays for each module at start.
import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { binOf, install, root, run } from './setup.mjs';

const lazyStringWidth = {
  name: 'lazy-string-width',
  setup: (build) => build.onResolve({ filter: /^string-width$/ }, () => ({ path: '#string-width', external: true })),
};

install();
const { build } = await import('esbuild');
rmSync(join(root, 'dist'), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: ['index', 'testing', 'game', 'widgets', 'devtools', 'jsx-runtime'].map((entry) => `${entry}.ts`),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Dependencies stay their own packages: bitecs's licence asks for that.
  packages: 'external',
  plugins: [lazyStringWidth],
});
copyFileSync(join(root, 'src/core/lazy-string-width.cjs'), join(root, 'dist/lazy-string-width.cjs'));
run(process.execPath, [binOf('typescript', 'tsc'), '-p', 'tsconfig.build.json']);
