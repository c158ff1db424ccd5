// Builds an earlier commit in out/, so that it can be measured in the same run as this one.
// It uses this checkout's node_modules.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

export function buildRelease(commit) {
  const cwd = join(root, 'out', commit);
  if (existsSync(join(cwd, 'dist/index.js'))) return;
  mkdirSync(cwd, { recursive: true });
  execFileSync('tar', ['x'], { cwd, input: execFileSync('git', ['archive', commit], { cwd: root, maxBuffer: 1e8 }) });
  if (!existsSync(join(cwd, 'node_modules'))) symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd, stdio: ['ignore', 2, 2] });
}
