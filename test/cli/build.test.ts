import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { project } from './project.ts';

const HELLO = `import { createApp } from 'runeframe'; await createApp(<text>hi</text>).run();`;

const LOADING = {
  'package.json': '{ "name": "mine", "sideEffects": false }',
  'src/main.tsx': `
    import { createApp } from 'runeframe';
    import { loadImage, loadTiled as tiled } from 'runeframe/assets';
    import { loadTileMap } from 'runeframe/game';
    import { level } from './deep/levels.ts';
    const FILE = 'art/a b%.png';
    const world = await tiled(new URL('../art/world.tmj', import.meta.url));
    const extra = loadTileMap(['extra', 'x.txt'].join('/'), { '#': {} });
    const sizes = [level('one'), level('two'), await loadImage(FILE), await world.toTileMap(), extra];
    await createApp(<text>{sizes.map(({ width }) => width).join()}</text>).run();`,
  'src/deep/levels.ts': `
    import { loadTileMap } from 'runeframe/game';
    export const folder = new URL('../..', import.meta.url);
    export const level = (name: string) => loadTileMap(new URL(\`maps/\${name}.txt\`, import.meta.url), { '#': {} });`,
  'src/deep/maps/one.txt': '#',
  'src/deep/maps/two.txt': '##',
  'src/deep/maps/.private.txt': 'not for players',
  'src/deep/maps/notes.md': 'not for players',
  'extra/x.txt': '#####',
  'art/a b%.png': PNG.sync.write(new PNG({ width: 3, height: 1 })),
  'art/world.tmj': JSON.stringify({
    type: 'map',
    orientation: 'orthogonal',
    width: 4,
    height: 1,
    tilewidth: 2,
    tileheight: 2,
    tilesets: [{ firstgid: 1, source: 'sets/ground.tsx' }],
    layers: [{ type: 'tilelayer', name: 'ground', width: 4, height: 1, data: [1, 1, 0, 1] }],
  }),
  'art/sets/ground.tsx': `<tileset name="ground" tilewidth="2" tileheight="2" tilecount="1" columns="1">
    <image source="../r&amp;d.png" width="2" height="2"/></tileset>`,
  'art/r&d.png': PNG.sync.write(new PNG({ width: 2, height: 2 })),
};

test('--node writes one executable file, which holds the files that the app loads and the licences', () => {
  const app = project(LOADING);
  const { stdout, stderr } = app.run('build', 'src/main.tsx', '--node', '--include', 'extra');
  expect(stderr).toBe('');
  expect([...stdout.matchAll(/^Carries (.*)/gm)].map(([, path]) => path)).toEqual([
    'art/a b%.png',
    'art/r&d.png',
    'art/sets/ground.tsx',
    'art/world.tmj',
    'extra/x.txt',
    'src/deep/maps/one.txt',
    'src/deep/maps/two.txt',
  ]);
  expect(readdirSync(app.path('dist'))).toEqual(['main.mjs']);
  expect(app.read('dist/main.mjs')).toMatch(/bitecs [\d.]+ \(MPL-2\.0\)[\s\S]*Mozilla Public License/);
  expect(app.read('dist/main.mjs')).toMatch(/runeframe [\d.]+ \(MIT\)/);

  renameSync(app.path('dist/main.mjs'), app.path('game.mjs'));
  for (const folder of ['src', 'art', 'extra']) rmSync(app.path(folder), { recursive: true });
  expect(execFileSync(app.path('game.mjs'), { cwd: '/', encoding: 'utf8' })).toBe('1,2,3,4,5\n');
});

test('--web writes a page with relative links and an escaped title, and writes over its own files only', () => {
  const app = project({ 'main.tsx': HELLO, 'site/index.html': 'mine' });
  expect(app.run('build', 'main.tsx', '--web', '--title', '</title><script>&').status).toBe(0);
  const page = app.read('dist/index.html');
  expect(page).toContain('<title>&#60;/title&#62;&#60;script&#62;&#38;</title>');
  expect(page).toContain('src="main.js"');
  expect(app.read('dist/LICENSES.txt')).toContain('Mozilla Public License');
  expect(app.run('build', 'main.tsx', '--web').status).toBe(0);
  expect(app.read('dist/index.html')).toContain('<title>my game</title>');

  expect(app.run('build', 'main.tsx', '--web', '--out', 'site').stderr).toContain('no build wrote it');
  expect(readdirSync(app.path('site'))).toEqual(['index.html']);
  expect(app.read('site/index.html')).toBe('mine');
});

test.each([
  ['\nconst = 1;', /main\.ts:2/],
  [`import 'no-such-package';`, /no-such-package/],
  [`import 'node:fs';`, /main\.ts imports node:fs, which a web page does not have/],
])('a build of %j fails, and writes nothing', (source, message) => {
  const app = project({ 'main.ts': source });
  expect(app.run('build', 'main.ts', '--web')).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(existsSync(app.path('dist'))).toBe(false);
});

test('a file whose name cannot be worked out gets a warning', () => {
  const app = project({
    'main.ts': `import { loadImage } from 'runeframe/assets';\nawait loadImage(process.argv[2]);`,
  });
  expect(app.run('build', 'main.ts', '--node').stdout).toMatch(/Warning: main\.ts:2 .*--include/);
});
