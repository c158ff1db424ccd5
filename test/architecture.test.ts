import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { entries } from '../scripts/setup.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (file) => readFileSync(root + file, 'utf8');
const under = (folder) =>
  readdirSync(root + folder, { recursive: true })
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
    .filter((file) => /\.(tsx?|mjs)$/.test(file) && !file.includes('node_modules'));

const ENTRIES = entries().map(({ source }) => posix.normalize(source));
// Top to bottom. A file imports from its own layer and from those below.
const LAYERS = [
  /^kits\//,
  /^[\w-]+\.ts$/,
  /^systems\//,
  /^components\//,
  /^src\/app\//,
  /^src\/backends\//,
  /^src\/ecs\//,
  /^src\/core\//,
];
const PLATFORMS = under('src/backends').filter((file) => file.endsWith('/platform.ts'));
const PROGRAMS = [
  'kits/serve/page/main.ts',
  'kits/sound/node/device.ts',
  ...under('kits/sound/web-audio').filter((file) => /child|page-device/.test(file)),
];
const layerOf = (file) => LAYERS.findIndex((pattern) => pattern.test(file));
const sources = [...new Set([...ENTRIES, 'create-app.ts', ...['src', 'components', 'systems', 'kits'].flatMap(under)])];

function importsOf(file) {
  const found = read(file).matchAll(/^(?:import|export)\b([^;']*?)from '([^']+)'|\bimport\('([^']+)'\)/gm);
  return [...found].map(([, names = '', from, lazy]) => ({
    names: names.replace(/\btype\b/g, '').match(/\w+/g) ?? [],
    typeOnly: names.startsWith(' type '),
    target: (from ?? lazy).startsWith('.') ? posix.join(posix.dirname(file), from ?? lazy) : (from ?? lazy),
  }));
}

const edges = sources.flatMap((file) => importsOf(file).map((each) => ({ file, ...each })));
const inner = edges.filter(({ target }) => sources.includes(target));
const listed = (found) => found.map(({ file, target }) => `${file} -> ${target}`);
const exportsOf = (entry) => importsOf(entry).flatMap(({ names }) => names);

test('imports point down the layers, type imports included', () => {
  expect(inner.length).toBeGreaterThan(300);
  expect(sources.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(listed(inner.filter(({ file, target }) => layerOf(target) < layerOf(file)))).toEqual([]);
});

test('no import is part of a cycle', () => {
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) throw new Error(`A cycle: ${[...path.slice(path.indexOf(file)), file].join(' -> ')}`);
    if (done.has(file)) return;
    for (const edge of inner) if (edge.file === file) visit(edge.target, [...path, file]);
    done.add(file);
  };
  for (const entry of [...ENTRIES, ...PLATFORMS, ...PROGRAMS]) visit(entry, []);
  // A file that no entry reaches is dead.
  expect(sources.filter((file) => !done.has(file))).toEqual([]);
});

test('only src/ecs imports bitecs', () => {
  expect(listed(edges.filter(({ file, target }) => target === 'bitecs' && !file.startsWith('src/ecs/')))).toEqual([]);
});

test('bitecs is used through its public API, and only the Node backend imports ansi-escapes', () => {
  expect(sources.filter((file) => /\$internal|bitecs_internal|InternalWorld/.test(read(file)))).toEqual([]);
  const users = edges.filter(({ target }) => target === 'ansi-escapes').map(({ file }) => posix.dirname(file));
  expect([...new Set(users)]).toEqual(['src/backends/node']);
});

test('only the Node backend, the server and the sound process touch Node', () => {
  const touches = (file) => /from 'node:|import\('node:|\bprocess\.[a-z]|\bBuffer\.[a-z]/.test(read(file));
  expect(
    sources.filter(
      (file) =>
        touches(file) && !/^(src\/backends\/node|kits\/serve|kits\/sound\/(node|web-audio(?=\/child)))\//.test(file),
    ),
  ).toEqual([]);
});

test('kits import the package by name, and only createApp imports a kit', () => {
  const kitOf = (file) => /^kits\/\w+/.exec(file)?.[0];
  const reaching = inner.filter(({ file, target }) => kitOf(file) && kitOf(file) !== kitOf(target));
  // `replay` was released in the testing entry, and is made of the devtools' player.
  const isReplay = ({ file, target }) => file === 'kits/testing/index.ts' && kitOf(target) === 'kits/devtools';
  expect(listed(reaching.filter((edge) => !isReplay(edge)))).toEqual([]);
  expect(listed(edges.filter(({ file, target }) => !kitOf(file) && target.startsWith('runeframe')))).toEqual([
    'create-app.ts -> runeframe/devtools',
  ]);
});

test('lowlevel gains an export only when a kit or the command needs it', () => {
  const needed = ['kits', 'cli']
    .flatMap(under)
    .flatMap(importsOf)
    .flatMap(({ target, names }) => (target === 'runeframe/lowlevel' ? names : []));
  const released = JSON.parse(read('test/fixtures/released-exports.json'))['runeframe/lowlevel'];
  expect(exportsOf('lowlevel.ts').filter((name) => ![...needed, ...released].includes(name))).toEqual([]);
});

test('examples, benchmarks and the command import the package by name', () => {
  const outer = ['examples', 'bench', 'cli']
    .flatMap(under)
    .flatMap((file) => importsOf(file).map((each) => ({ file, ...each })));
  expect(listed(outer.filter(({ target }) => sources.includes(target) || target.startsWith('dist/')))).toEqual([]);
});

test('no export has the name of a DOM global, and no two entries export one name', () => {
  const libraries = readdirSync(`${root}node_modules/@typescript`).map(
    (name) => `node_modules/@typescript/${name}/lib/lib.dom.d.ts`,
  );
  const globals = new Set(
    [...read(libraries[0]).matchAll(/^(?:declare (?:var|function|const)|interface|type) (\w+)/gm)].map(
      ([, name]) => name,
    ),
  );
  const names = ENTRIES.flatMap(exportsOf);
  expect(globals).toContain('Screen');
  expect(names.filter((name, index) => globals.has(name) || names.indexOf(name) !== index)).toEqual([]);
});
