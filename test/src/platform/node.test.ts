import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { platform } from 'runeframe/lowlevel';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { FROM_SOURCE } from '../../../scripts/setup.mjs';
import { scratchFile } from '../../support/scratch.ts';

const posix = process.platform !== 'win32';
const textOf = (bytes) => new TextDecoder().decode(bytes);
afterEach(() => vi.unstubAllEnvs());

function open(appName = 'keep') {
  const home = scratchFile('data');
  vi.stubEnv('XDG_DATA_HOME', home);
  return { home, folder: join(home, appName), storage: platform.storage(appName) };
}

const program = (body) => [
  ...FROM_SOURCE,
  '--input-type=module',
  '-e',
  `import { folderStorage } from './src/backends/node/storage.ts'; const storage = folderStorage('keep'); ${body}`,
];

test('a save is written, listed, read with the one before it, and removed', async () => {
  const { storage, folder } = open();
  expect([await storage.read('slot'), await storage.list()]).toEqual([undefined, []]);
  await storage.write('slot', 'one');
  expect(await storage.readPrevious('slot')).toBeUndefined();
  await storage.write('slot', '\uFEFFtwo 勇');
  expect([await storage.read('slot'), await storage.readPrevious('slot')]).toEqual(['\uFEFFtwo 勇', 'one']);
  expect(await storage.list()).toEqual(['slot']);
  expect([storage.readNow('slot'), storage.readNow('none')]).toEqual(['\uFEFFtwo 勇', undefined]);
  await storage.remove('slot');
  await storage.remove('slot');
  expect(readdirSync(folder)).toEqual([]);
});

test('calls that nobody awaits land in order, also from two handles', async () => {
  const { storage } = open();
  const other = platform.storage('keep');
  for (let turn = 0; turn < 10; turn++)
    (turn % 2 ? storage : other).write('slot', String(turn).repeat(1e5 - turn * 1e4));
  expect([(await other.read('slot'))[0], (await storage.readPrevious('slot'))[0]]).toEqual(['9', '8']);
});

test('no name leaves its folder, names a device or collides with another where case is ignored', async () => {
  const names = [
    '..',
    '../x',
    '/x',
    'a\\b',
    'C:x',
    'con',
    'NUL',
    'lpt1',
    'a',
    'A',
    '^a',
    '%61',
    'a.',
    'a ',
    '\0',
    '勇*',
  ];
  const { storage, home } = open('../app');
  for (const name of names) await storage.write(name, name);
  expect(await storage.list()).toEqual([...names].sort());
  for (const name of names) expect(await storage.read(name)).toBe(name);
  expect(readdirSync(join(home, '..'))).toEqual(['data']);
  const files = readdirSync(join(home, readdirSync(home)[0])).map((file) => file.toLowerCase());
  expect(new Set(files).size).toBe(names.length);
  expect(files.filter((file) => !/^[\w%^-]+\.json$/.test(file) || /^(con|nul|lpt1)\./.test(file))).toEqual([]);
  for (const bad of ['', undefined, '\ud800']) await expect(storage.write(bad, '')).rejects.toThrow('name of a save');
  await expect(storage.read('x'.repeat(300))).rejects.toThrow('too long');
  expect(() => platform.storage('')).toThrow('name of the app');
});

test('a save that an editor gave a BOM is read, and strangers in the folder are not listed', async () => {
  const { storage, folder } = open();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'a.json'), '\uFEFF{}');
  writeFileSync(join(folder, 'b.json'), '\uFEFF{}', 'utf16le');
  for (const name of ['.DS_Store', '%zz.json', '.draft-5-1-x']) writeFileSync(join(folder, name), '');
  expect([await storage.read('a'), await storage.read('b'), await storage.list()]).toEqual(['{}', '{}', ['a', 'b']]);
  await storage.write('a', '');
  expect(readdirSync(folder)).not.toContain('.draft-5-1-x');
});

test('a process that is killed in mid-write leaves whole saves', async () => {
  const { storage } = open();
  const size = 2e6;
  const loop = `for (let turn = 0; ; turn++) { await storage.write('slot', String(turn % 10).repeat(${size})); if (turn === 1) console.log(); }`;
  const isWhole = (text) => text.length === size && text === text[0].repeat(size);
  for (const delay of [2, 9]) {
    const child = spawn(process.execPath, program(loop), { stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    // What a reader sees at any moment is what a kill at that moment would leave.
    for (let look = 0; look < 20; look++) expect(isWhole(await storage.read('slot'))).toBe(true);
    await new Promise((done) => setTimeout(done, delay));
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect([await storage.read('slot'), await storage.readPrevious('slot')].map(isWhole)).toEqual([true, true]);
    expect(await storage.list()).toEqual(['slot']);
  }
});

test.runIf(posix)('a write that runs out of room says so, and leaves the old save and no draft', async () => {
  const { storage, folder } = open();
  await storage.write('slot', 'old');
  const body = `process.on('SIGXFSZ', () => {}); await storage.write('slot', 'x'.repeat(4e6)).catch((error) => console.log(error.message));`;
  const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 2000; exec "$0" "$@"', process.execPath, ...program(body)]);
  expect(String(stdout)).toContain(`Cannot save "slot" in ${folder} (EFBIG`);
  expect([await storage.read('slot'), readdirSync(folder)]).toEqual(['old', ['slot.json']]);
});

test.runIf(posix)('createFile narrows the mode of a file that exists, and never widens it', () => {
  const file = scratchFile();
  writeFileSync(file, 'old');
  chmodSync(file, 0o644);
  for (const mode of [0o600, 0o666]) {
    platform.createFile(file, mode).close();
    expect(statSync(file).mode & 0o777).toBe(0o600);
  }
});

test('loadFile takes a path, a file URL or an address, and suppliers come first', async () => {
  const file = scratchFile('a b.txt');
  writeFileSync(file, 'disk');
  const server = createServer(({ url }, response) => response.writeHead(url === '/a' ? 200 : 404).end('net'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const base = `http://127.0.0.1:${server.address().port}`;
  const paths = [file, pathToFileURL(file), pathToFileURL(file).href, new URL('/a', base), 'data:,inline'];
  expect((await Promise.all(paths.map((path) => platform.loadFile(path)))).map(textOf)).toEqual([
    'disk',
    'disk',
    'disk',
    'net',
    'inline',
  ]);
  for (const path of [`${file}x`, `${base}/b`])
    await expect(platform.loadFile(path)).rejects.toMatchObject({ code: 'ENOENT' });

  for (const path of [file, 'data:,inline'])
    await expect(platform.loadFile(path, 3)).rejects.toThrow('limit of 3 bytes');

  const seen = [];
  const stops = [
    platform.supplyFiles((path) => (path === file ? new TextEncoder().encode('built in') : undefined)),
    platform.supplyFiles((path) => void seen.push(path)),
  ];
  expect([await platform.loadFile(file), platform.readFile(file, 5)].map(textOf)).toEqual(['built in', 'built']);
  for (const stop of stops) stop();
  expect([textOf(platform.readFile(file)), seen]).toEqual(['disk', [file, file]]);
});
