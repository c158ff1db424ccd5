import { spawnSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { binOf, root } from '../../scripts/setup.mjs';

function tsc(...args) {
  const { stdout, status } = spawnSync(process.execPath, [binOf('typescript', 'tsc'), ...args], {
    cwd: root,
    encoding: 'utf8',
  });
  return [stdout, status];
}

test('a wrong prop, a write to a resource and a wrong payload do not compile', () => {
  expect(tsc('-p', 'test/types')).toEqual(['', 0]);
});

test('in the published types, any option takes undefined, and state holds saves', () => {
  const folder = join(root, 'out/types');
  rmSync(folder, { recursive: true, force: true });
  expect(tsc('-p', 'tsconfig.build.json', '--outDir', join(folder, 'dist'))).toEqual(['', 0]);
  cpSync(join(root, 'package.json'), join(folder, 'package.json'));
  cpSync(join(root, 'test/types/strictest.ts'), join(folder, 'strictest.ts'));
  const compilerOptions = { exactOptionalPropertyTypes: true };
  const config = { extends: '../../tsconfig.examples.json', compilerOptions, include: ['strictest.ts'] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  expect(tsc('-p', folder)).toEqual(['', 0]);
});
