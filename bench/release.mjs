// Builds an earlier commit in out/, on this checkout's node_modules, so that it can be measured in the same run as this one.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** The last release. */
export const RELEASE = '39a891a';

export function buildRelease(commit) {
  const cwd = join(root, 'out', commit);
  if (existsSync(join(cwd, 'dist/index.js'))) return;
  mkdirSync(cwd, { recursive: true });
  execFileSync('tar', ['x'], { cwd, input: execFileSync('git', ['archive', commit], { cwd: root, maxBuffer: 1e8 }) });
  if (!existsSync(join(cwd, 'node_modules'))) symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));
  // Its own build script would install its own development dependencies over this checkout's.
  const build = "await (await import('./scripts/bundle.mjs')).bundleForNode()";
  execFileSync(process.execPath, ['--input-type=module', '-e', build], { cwd, stdio: ['ignore', 2, 2] });
}

/** The release's main entry and game kit, with its `importExample`. */
export async function importRelease() {
  buildRelease(RELEASE);
  const files = ['dist/index.js', 'dist/game.js', 'bench/example.mjs'];
  return Object.assign({}, ...(await Promise.all(files.map((file) => import(`../out/${RELEASE}/${file}`)))));
}
