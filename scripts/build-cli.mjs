// Builds dist/cli/, file by file: the command bundles some of its own modules into users' programs.
import { chmodSync, cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { root } from './setup.mjs';

const sources = readdirSync(join(root, 'cli'), { recursive: true }).filter(
  (file) => file.endsWith('.ts') && !file.startsWith('templates'),
);
await build({
  cwd: root,
  input: Object.fromEntries(sources.map((file) => [file.slice(0, -3), join('cli', file)])),
  platform: 'neutral',
  external: /^(node:|runeframe|rolldown)/,
  transform: { target: 'node20' },
  output: { dir: 'dist/cli', format: 'esm', preserveModules: true, comments: false },
});
chmodSync(join(root, 'dist/cli/main.js'), 0o755);
const templates = join(root, 'cli/templates');
if (existsSync(templates)) cpSync(templates, join(root, 'dist/cli/templates'), { recursive: true });
