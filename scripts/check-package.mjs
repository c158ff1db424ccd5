// Installs the package in empty folders, from its tarball and from git, then type-checks and runs a program there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { binOf, npm, root, run } from './setup.mjs';

const PROGRAM = `
import { createApp, state, type ViewContext } from 'runeframe';
import { toSvg } from 'runeframe/devtools';
import { findPath } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { List } from 'runeframe/widgets';

const Choice = state('Choice', () => 'none');
function Menu(ctx: ViewContext) {
  const choice = ctx.inject(Choice);
  const steps = findPath({ from: { x: 0, y: 0 }, to: { x: 3, y: 0 }, width: 4, height: 1, cost: () => 1 });
  return (
    <vstack>
      <text>🚀 {choice.get()} in {steps?.length}</text>
      <List items={['north', 'south']} onSelect={(name) => choice.set(name)} autofocus />
    </vstack>
  );
}
const game = drive(createApp(Menu)).press('down', 'enter');
console.log(game.lines()[0], game.locate('south').x, toSvg(game.surface).slice(0, 4));
`;

const compilerOptions = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  module: 'nodenext',
  target: 'es2022',
  types: ['node'],
  typeRoots: [join(root, 'node_modules/@types')],
  jsx: 'react-jsx',
  jsxImportSource: 'runeframe',
};

const folder = mkdtempSync(join(tmpdir(), 'runeframe-package-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
npm(['pack', '--silent', '--pack-destination', folder]);
const tarball = join(folder, readdirSync(folder)[0]);
run(process.execPath, [binOf('publint', 'publint'), 'run', tarball, '--strict']);

for (const [name, source] of Object.entries({ tarball, git: `git+${pathToFileURL(root).href}` })) {
  const cwd = join(folder, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(cwd, 'main.tsx'), PROGRAM);
  npm(['install', '--no-audit', '--no-fund', source], { cwd });
  run(process.execPath, [binOf('typescript', 'tsc')], { cwd });
  // Without require(esm), as on Node before 20.19, the package takes its other way to string-width.
  const flags = process.features.require_module ? [[], ['--no-experimental-require-module']] : [[]];
  for (const flag of flags) {
    assert.equal(
      execFileSync(process.execPath, [...flag, 'main.js'], { cwd, encoding: 'utf8' }),
      '🚀 south in 3 3 <svg\n',
    );
  }
  console.log(`The package installs from ${name}, type-checks and runs.`);
}
