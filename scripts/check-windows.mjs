// Runs the command, saves, recordings and the loaders on Windows's Node under wine. Wine's console cannot test drawing.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { npm, root } from './setup.mjs';

const [exe] = process.argv.slice(2);
if (!exe || !fs.existsSync(exe)) {
  console.error(
    "Name Windows's Node: npm run test:windows -- path/to/node.exe. Or run .ci/windows, which installs it.",
  );
  process.exit(1);
}
const folder = fs.mkdtempSync(join(tmpdir(), 'runeframe-windows-'));
const env = {
  PATH: process.env.PATH,
  HOME: folder,
  LANG: 'C.UTF-8',
  WINEPREFIX: join(folder, 'wine'),
  WINEDEBUG: '-all',
};
process.on('exit', () => {
  spawnSync('wineserver', ['-k'], { env });
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

/** Runs a program and returns its output, which goes through a file: Node fails on wine's pipes. */
function output(cwd, command, args, more = {}) {
  const path = join(folder, 'output');
  const [input, file] = [fs.openSync(join(folder, 'input'), 'w+'), fs.openSync(path, 'w')];
  const { status, error } = spawnSync(command, args, {
    cwd,
    env: { ...env, ...more },
    stdio: [input, file, file],
    timeout: 240_000,
  });
  for (const fd of [input, file]) fs.closeSync(fd);
  const text = fs.readFileSync(path, 'utf8');
  assert.equal(status, 0, `${command} ${args.join(' ')} failed: ${error ?? ''}\n${text}`);
  return text;
}
const install = (cwd, ...packages) =>
  npm(
    [
      'install',
      '--os=win32',
      '--cpu=x64',
      '--force',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--silent',
      ...packages,
    ],
    { cwd },
  );

output(folder, 'wine', ['winecfg', '-v', 'win10']);
// The bundler needs a library that wine 8 lacks. Its one function is in another, by another name.
fs.writeFileSync(
  join(folder, 'random.def'),
  'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n',
);
const library = join(env.WINEPREFIX, 'drive_c/windows/system32/bcryptprimitives.dll');
if (!fs.existsSync(library))
  output(folder, 'x86_64-w64-mingw32-ld', ['--shared', '-e', '0', 'random.def', '-o', library]);
npm(['pack', '--silent', '--pack-destination', folder], { stdio: ['ignore', 'ignore', 'inherit'] });
const tarball = fs.readdirSync(folder).find((name) => name.endsWith('.tgz'));
const home = join(env.WINEPREFIX, 'drive_c', 'Zoë’s games');
fs.mkdirSync(home);
fs.copyFileSync(join(folder, tarball), join(home, tarball));
fs.writeFileSync(join(home, 'package.json'), '{}');
install(home, `./${tarball}`);
const node = (cwd, args, more) => output(cwd, 'wine', [resolve(exe), ...args], more);
const runeframe = (cwd, ...args) => node(cwd, ['node_modules\\runeframe\\dist\\cli\\main.js', ...args]);
assert.equal(node(home, ['-p', 'process.platform']).trim(), 'win32');

assert.match(runeframe(home, 'create', 'new game', '--from', `.\\${tarball}`), /cd "new game"/);
const game = join(home, 'new game');
install(game);
runeframe(game, 'build', 'main.tsx', '--web', '--out', 'site');
assert.ok(fs.existsSync(join(game, 'site/index.html')));
runeframe(game, 'build', 'main.tsx', '--node', '--out', '..\\built game');
const shown = node(home, ['built game\\main.mjs'], { RUNEFRAME_RECORD: 'C:\\run.jsonl' });
assert.equal(shown, output(home, process.execPath, ['built game/main.mjs']));
assert.notEqual(shown.trim(), '');
assert.match(node(home, ['built game\\main.mjs'], { RUNEFRAME_REPLAY: 'C:\\run.jsonl' }), /the screens match/);
console.log('On Windows, a new game is created, built for a page and for Node, recorded and replayed.');

fs.cpSync(join(root, 'examples/viewer/art'), join(game, 'art'), { recursive: true });
fs.writeFileSync(join(game, 'art/map.txt'), '\ufeff###\r\n###\r\n');
fs.copyFileSync(join(root, 'test/windows/program.mjs'), join(game, 'program.mjs'));
const expected = JSON.parse(output(game, process.execPath, ['program.mjs']));
assert.deepEqual(expected.saved, { gold: [0, 1, 2, 3, 4, 5], runs: 2 });
assert.deepEqual(JSON.parse(node(game, ['program.mjs'])), expected);
const roaming = join(env.WINEPREFIX, 'drive_c/users', userInfo().username, 'AppData/Roaming');
assert.notDeepEqual(fs.readdirSync(join(roaming, 'check')), []);

runeframe(game, 'build', 'program.mjs', '--node', '--out', '..\\built program');
fs.rmSync(join(game, 'art'), { recursive: true });
assert.deepEqual(JSON.parse(node(home, ['built program\\main.mjs'], { XDG_DATA_HOME: 'C:\\other data' })), expected);
console.log('Its loaders, saves and recordings give what they do on Linux, from the source and from a build.');
