// Builds dist/: types by tsc, and code joined into a few files, because Node pays for each module at start.
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { binOf, entries, install, root, run } from './setup.mjs';

install();
// Rolldown keeps a top-level const, which V8 folds into hot loops. esbuild would turn it into a var.
const { build } = await import('rolldown');
rmSync(join(root, 'dist'), { recursive: true, force: true });
await build({
  cwd: root,
  input: Object.fromEntries(entries().map(({ name, source }) => [name, source])),
  resolve: { conditionNames: ['runeframe-source', 'node', 'import', 'default'] },
  platform: 'node',
  // Dependencies stay their own packages: bitecs's licence asks for that.
  external: Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies),
  transform: { target: 'node20' },
  output: {
    dir: 'dist',
    format: 'esm',
    chunkFileNames: '[name]-[hash].js',
    comments: false,
    // All that the main entry needs goes in one file: V8 cannot fold a constant that comes from another module.
    codeSplitting: {
      groups: [
        {
          name: 'core',
          test: (id) => !/^kits|tools\.ts|screen-hash|memory-terminal|lowlevel/.test(relative(root, id)),
        },
      ],
    },
    paths: { 'string-width': '#string-width' },
  },
});
copyFileSync(join(root, 'src/core/lazy-string-width.cjs'), join(root, 'dist/lazy-string-width.cjs'));
run(process.execPath, [binOf('typescript', 'tsc'), '-p', 'tsconfig.build.json']);
