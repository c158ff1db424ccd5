import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (file) => readFileSync(root + file, 'utf8');
const under = (folder) =>
  readdirSync(root + folder, { recursive: true })
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
    .filter((file) => /\.(tsx?|mjs)$/.test(file) && !file.includes('node_modules'));

const ENTRIES = ['index.ts', 'game.ts', 'widgets.ts', 'devtools.ts', 'jsx-runtime.ts', 'testing.ts'];
// Top to bottom. A file imports from its own layer and from those below.
const LAYERS = [
  /^testing/,
  /^[\w-]+\.ts$/,
  /^systems\//,
  /^components\//,
  /^src\/app\//,
  /^src\/terminal\//,
  /^src\/ecs\//,
  /^src\/core\//,
];
const layerOf = (file) => LAYERS.findIndex((pattern) => pattern.test(file));
const sources = [...ENTRIES, ...['src', 'components', 'systems', 'testing'].flatMap(under)];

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
  for (const entry of ENTRIES) visit(entry, []);
  // A file that no entry reaches is dead.
  expect(sources.filter((file) => !done.has(file))).toEqual([]);
});

test('only src/ecs imports bitecs', () => {
  expect(listed(edges.filter(({ file, target }) => target === 'bitecs' && !file.startsWith('src/ecs/')))).toEqual([]);
});

test("only the terminal backend, the profiler's clock and what reads or writes files touch Node", () => {
  const allowed = /^(src\/terminal\/|src\/app\/clock|systems\/devtools\/|testing\/|components\/game\/map-files)/;
  const touches = (file) => /from 'node:|import\('node:|\bprocess\.[a-z]/.test(read(file));
  expect(sources.filter((file) => touches(file) && !allowed.test(file))).toEqual([]);
});

test('the game kit and the widgets use only what the main entry exports', () => {
  const isAddOn = (file) => /\/(game|widgets)\//.test(file);
  const open = new Set([...ENTRIES.flatMap(exportsOf), 'show', 'blame', 'printable', 'grown']);
  const used = inner.filter(({ file, target }) => isAddOn(file) && !isAddOn(target));
  expect(
    used.flatMap(({ file, names }) => names.filter((name) => !open.has(name)).map((name) => `${file}: ${name}`)),
  ).toEqual([]);
});

test('examples and benchmarks import the package by name', () => {
  const outer = ['examples', 'bench']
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
