import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { binOf, root } from '../../scripts/setup.mjs';

test('a wrong prop, a write to a resource and a wrong payload do not compile', () => {
  const tsc = spawnSync(process.execPath, [binOf('typescript', 'tsc'), '-p', 'test/types'], {
    cwd: root,
    encoding: 'utf8',
  });
  expect([tsc.stdout, tsc.status]).toEqual(['', 0]);
});
