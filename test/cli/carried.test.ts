import { execFileSync } from 'node:child_process';
import { renameSync, rmSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { project } from './project.ts';

const png = (width) => PNG.sync.write(new PNG({ width, height: 1 }));
const IMPORTS = `import { loadAseprite, loadImage } from 'runeframe/assets'; import { loadTileMap } from 'runeframe/game';`;
const SECRETS = {
  '.env': 'hunter2',
  'deploy-key.json': '{ "key": "hunter2", "source": ".env" }',
  'token.txt': 'hunter2',
};

function built(target, source, files) {
  const app = project({ ...SECRETS, ...files, 'main.ts': `${IMPORTS}\n${source}` });
  const { stdout, stderr } = app.run('build', 'main.ts', target);
  expect(stderr).toBe('');
  expect(app.read(target === '--web' ? 'dist/main.js' : 'dist/main.mjs')).not.toContain(btoa('hunter2'));
  const lines = (start) => [...stdout.matchAll(new RegExp(`^${start} (.*)`, 'gm'))].map(([, rest]) => rest);
  return { app, carried: lines('Carries'), warnings: lines('Warning:') };
}

test('what a program reads without a loader stays out, and is reported', () => {
  const { carried, warnings } = built(
    '--node',
    `import { readFileSync } from 'node:fs';
    const FILES = { map: new URL('a.txt', import.meta.url), key: new URL('deploy-key.json', import.meta.url) };
    readFileSync(new URL('.env', import.meta.url));
    readFileSync(new URL('token.txt', import.meta.url));
    loadTileMap(FILES.map, {});
    export const open = (file) => [loadTileMap(file, {}), loadAseprite(file)];`,
    { 'a.txt': '#' },
  );
  expect(carried).toEqual(['a.txt']);
  for (const name of Object.keys(SECRETS)) expect(warnings.join('\n')).toContain(`names ${name}, but not for a loader`);
});

test('a name that could be anything takes only files of the kind that its loader reads', () => {
  const { carried, warnings } = built(
    '--web',
    `const at = (name) => new URL(\`./\${name}\`, import.meta.url);
    await loadImage(at(location.hash));
    await loadAseprite(at(location.hash));
    loadTileMap(at(location.hash), {});
    loadTileMap(at('a.txt'), {});
    new Audio(new URL('hit.wav', import.meta.url));`,
    { 'a.txt': '#', 'hero.png': png(1), 'hit.wav': 'RIFF' },
  );
  expect(carried).toEqual(['a.txt', 'hero.png']);
  expect(warnings).toEqual([
    expect.stringMatching(/^main.ts:4 .*--include/),
    expect.stringMatching(/^main.ts:5 .*--include/),
    expect.stringMatching(/^main.ts:7 names hit.wav, but not for a loader/),
  ]);
});

test('a build finds files as the source does, and runs without them', () => {
  const frames = [{ frame: { x: 0, y: 0, w: 4, h: 1 }, duration: 100 }];
  const sheet = JSON.stringify({ frames, meta: { image: 'G:\\art\\s.png' } });
  const { app, warnings } = built(
    '--node',
    `import { far, near } from './art/far.ts';
    function one() { const file = 'art/1.png'; return loadImage(file); }
    function two() { const file = 'art/2.png'; return loadImage(file); }
    const ART = new URL('art/', import.meta.url);
    const { default: sheet } = await loadAseprite(new URL('s.json', ART));
    console.log([await one(), await two(), near, sheet, await loadImage(far)].map(({ width }) => width).join());
    process.exit();`,
    {
      'art/far.ts': `${IMPORTS} export const far = new URL('5.png', import.meta.url);
        export const near = loadTileMap(import.meta.resolve('./map.txt'), { '#': {} });`,
      'art/map.txt': '###',
      'art/s.json': Buffer.from(`\ufeff${sheet}`, 'utf16le'),
      'art/s.png': png(4),
      ...Object.fromEntries([1, 2, 5].map((width) => [`art/${width}.png`, png(width)])),
    },
  );
  expect(warnings).toEqual([expect.stringMatching(/^main.ts:7 .*--include/)]);
  expect(app.run('dev', 'main.ts').stdout).toContain('1,2,3,4,5\n');
  renameSync(app.path('dist/main.mjs'), app.path('game.mjs'));
  rmSync(app.path('art'), { recursive: true });
  expect(execFileSync(app.path('game.mjs'), { cwd: '/', encoding: 'utf8' })).toBe('1,2,3,4,5\n');
});
