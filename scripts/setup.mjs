// What the other scripts share. It needs nothing but Node, so it works on a fresh clone and without a POSIX shell.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a program to its end, and exits with its status if it fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs npm: the one that started this script, if one did. */
export function npm(args, options = {}) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith('npm-cli.js')) run(process.execPath, [cli, ...args], options);
  else run('npm', args, { shell: process.platform === 'win32', ...options });
}

/** Installs a folder's lockfile, unless every package is there in its version. npm's output goes to stderr. */
export function install(folder = root, flags = ['--ignore-scripts']) {
  const manifest = (path) => JSON.parse(readFileSync(join(path, 'package.json'), 'utf8'));
  const { dependencies, devDependencies } = manifest(folder);
  const installed = Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const path = join(folder, 'node_modules', name);
    return existsSync(join(path, 'package.json')) && manifest(path).version === version;
  });
  if (installed) return;
  console.error('Installing dependencies…');
  npm(['ci', '--include=dev', '--no-audit', '--no-fund', ...flags], { cwd: folder, stdio: ['ignore', 2, 2] });
}

/** The script behind one of a package's commands. */
export function binOf(name, command) {
  const folder = join(root, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return join(folder, typeof bin === 'string' ? bin : bin[command]);
}

/** Node's arguments for running TypeScript that imports the package by name, from its source. */
export const FROM_SOURCE = ['--conditions=runeframe-source', '--import', 'tsx'];

/** The package's entries, from its manifest: how each is imported, its source, its types and its name in dist/. */
export function entries() {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const all = Object.entries(exports).map(([path, { 'runeframe-source': source, types, browser, default: built }]) => ({
    specifier: `runeframe${path.slice(1)}`,
    source,
    types,
    inPages: browser !== undefined,
    name: built?.replace(/^\.\/dist\/|\.js$/g, ''),
  }));
  return all.filter(({ source }, index) => source && all.findIndex((other) => other.source === source) === index);
}
