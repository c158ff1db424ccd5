// npm run bench, bench:peers and bench:grid. They measure the built package.
import { join } from 'node:path';
import { install, root, run } from './setup.mjs';

const args = process.argv.slice(2);
run(process.execPath, ['scripts/build.mjs']);
// Bun's package needs its install script.
if (args.includes('--with-peers')) install(join(root, 'bench/peers'), []);
if (args[0] === '--grid') run(process.execPath, ['bench/grid.mjs', ...args.slice(1)]);
else run(process.execPath, ['bench/run.mjs', ...args]);
