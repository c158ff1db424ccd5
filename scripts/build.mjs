// Builds dist/: the code for Node and for pages, the command, and the types.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { binOf, install, root, run } from './setup.mjs';

install();
const { bundleForNode, bundleForPages } = await import('./bundle.mjs');
rmSync(join(root, 'dist'), { recursive: true, force: true });
await bundleForNode();
await bundleForPages();
await import('./build-cli.mjs');
run(process.execPath, [binOf('typescript', 'tsc'), '-p', 'tsconfig.build.json']);
