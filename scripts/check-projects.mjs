// Creates each template from the packed package, and installs, tests, builds and runs them.
// Then it runs one program on Bun and Deno, from their makers' npm packages, and on each Node that its arguments name.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { on, once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pty from '@lydell/node-pty';
import { npm } from './setup.mjs';

const folder = mkdtempSync(join(tmpdir(), 'runeframe-projects-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
// The templates save.
process.env.XDG_DATA_HOME = join(folder, 'data');

const install = (cwd, ...packages) => npm(['install', '--no-audit', '--no-fund', '--silent', ...packages], { cwd });

function emptyProject(name) {
  const cwd = join(folder, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  return cwd;
}

function output(command, args, cwd) {
  const { stdout, stderr, status, error } = spawnSync(command, args, { cwd, encoding: 'utf8', timeout: 120_000 });
  assert.equal(status, 0, `${command} ${args.join(' ')} failed: ${error ?? ''}\n${stdout}\n${stderr}`);
  return stdout;
}

/** Runs a program on a pseudo-terminal. Each step is a text to wait for and then keys to send, or a function to call. */
async function play(command, args, cwd, steps) {
  const child = pty.spawn(command, args, { cwd, name: 'xterm-256color', cols: 80, rows: 24 });
  const left = [...steps];
  let seen = '';
  child.onData((data) => {
    seen += data;
    if (left.length === 0 || !seen.includes(left[0][0])) return;
    const [, action] = left.shift();
    if (typeof action === 'string') child.write(action);
    else action();
  });
  const timer = setTimeout(() => child.kill('SIGKILL'), 60_000);
  const { exitCode, signal } = await new Promise((done) => child.onExit(done));
  clearTimeout(timer);
  assert.deepEqual({ left, signal }, { left: [], signal: 0 }, `${command} wrote ${JSON.stringify(seen.slice(-2000))}`);
  return exitCode;
}

const edit = (path, from, to) => writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

npm(['pack', '--silent', '--pack-destination', folder], { stdio: ['ignore', 'ignore', 'inherit'] });
const tarball = join(folder, readdirSync(folder)[0]);
const user = emptyProject('user');
install(user, tarball);
const command = join(user, 'node_modules/.bin/runeframe');

const installed = readdirSync(join(user, 'node_modules'), { recursive: true });
assert.deepEqual(
  installed.filter((path) => /rolldown|\.node$/.test(path)),
  [],
);
writeFileSync(join(user, 'main.js'), '');
const refused = spawnSync(command, ['build', 'main.js', '--node'], { cwd: user, encoding: 'utf8' });
assert.match(refused.stderr, /needs a bundler\. Run: npm install --save-dev rolldown@/);
console.log('The package alone installs no bundler and no native code.');

const TEMPLATES = {
  game: { opens: 'New game', start: [['New game', '\r']], shows: 'Coins:', built: 'dist/index.html' },
  tool: { opens: 'Tasks:', start: [], shows: 'Tasks:', built: 'dist/main.mjs' },
};
for (const [name, { opens, start, shows, built }] of Object.entries(TEMPLATES)) {
  const cwd = join(folder, name);
  const runeframe = join(cwd, 'node_modules/.bin/runeframe');
  output(command, ['create', name, '--template', name], folder);
  install(cwd);
  assert.match(output('npm', ['test'], cwd), /pass [1-9]/);
  assert.ok(output('npm', ['start'], cwd).includes(opens));
  output('npm', ['run', 'build'], cwd);
  assert.ok(existsSync(join(cwd, built)));

  output(runeframe, ['build', 'main.tsx', '--node', '--out', join(folder, `${name}-alone`)], cwd);
  assert.ok(output(join(folder, `${name}-alone/main.mjs`), [], folder).includes(opens));

  await play('npm', ['run', 'dev'], cwd, [
    ...start,
    [shows, () => edit(join(cwd, `${name}.tsx`), shows, 'EDITED')],
    ['EDITED', '\x03'],
  ]);
  const server = spawn(runeframe, ['dev', 'main.tsx', '--web', '--port', '0'], { cwd, stdio: ['ignore', 'pipe', 2] });
  try {
    const [said] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
    assert.equal((await fetch(`${/http:\S+/.exec(said)[0]}main.js`)).status, 200);
  } finally {
    server.kill();
  }
  console.log(`The ${name} template installs, passes its tests, builds, runs and reloads.`);
}

{
  const cwd = join(folder, 'online');
  output(command, ['create', 'online', '--template', 'online'], folder);
  install(cwd);
  assert.match(output('npm', ['test'], cwd), /pass [1-9]/);
  output(join(cwd, 'node_modules/.bin/runeframe'), ['build', 'main.tsx', '--node', '--out', '../online-alone'], cwd);
  const env = ['GAME_SSH=0', 'GAME_WEB=0'];
  for (const start of [['npm', 'start'], ['../online-alone/main.mjs']]) {
    const server = spawn('env', [...env, ...start], { cwd, stdio: ['ignore', 'pipe', 2], detached: true });
    try {
      let said = '';
      for await (const [chunk] of on(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) })) {
        said += chunk;
        if (said.includes('Ctrl+C')) break;
      }
      assert.equal((await fetch(`http://127.0.0.1:${/localhost:(\d+)/.exec(said)[1]}/play.js`)).status, 200);
      const alone = [
        'UserKnownHostsFile=/dev/null',
        'StrictHostKeyChecking=no',
        'IdentityFile=none',
        'IdentityAgent=none',
      ];
      const where = ['-F', '/dev/null', ...alone.map((option) => `-o${option}`), '-p', /-p (\d+)/.exec(said)[1]];
      assert.equal(await play('ssh', [...where, 'ann@127.0.0.1'], cwd, [['ann: 0', 'q']]), 0);
    } finally {
      process.kill(-server.pid);
    }
  }
  console.log('The online template installs, passes its tests, builds, and lets a player in.');
}

const arm = process.arch === 'arm64';
const { platform, arch } = process;
const RUNTIMES = [
  { name: `@oven/bun-${platform}-${arm ? 'aarch64' : 'x64'}`, program: 'bin/bun', args: [] },
  {
    name: `@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`,
    program: 'deno',
    args: ['run', '--allow-env', '--allow-read'],
  },
];
const runtimes = emptyProject('runtimes');
install(runtimes, '--ignore-scripts', ...RUNTIMES.map(({ name }) => name));
const programs = RUNTIMES.map(({ name, program, args }) => [join(runtimes, 'node_modules', name, program), args]);
for (const node of process.argv.slice(2)) programs.push([node, []]);

// The package as it was installed, and not a bundle: each runtime resolves its conditions and imports itself.
writeFileSync(
  join(user, 'main.js'),
  `import { createApp, Keyboard, state, text } from 'runeframe';
import { loadTileMap } from 'runeframe/game';
const { width } = loadTileMap(new URL('map.txt', import.meta.url), { '#': {} });
const Pressed = state('Pressed', () => false);
await createApp((ctx) => {
  const pressed = ctx.inject(Pressed);
  if (ctx.inject(Keyboard).is('up')) pressed.set(true);
  return text(pressed.get() ? 'PRESSED' : '🚀 width' + width);
}).run();`,
);
writeFileSync(join(user, 'map.txt'), '###');
for (const [program, args] of programs) {
  assert.equal(output(program, [...args, 'main.js'], user), '🚀 width3\n');
  const steps = [
    ['width3', '\x1b[A'],
    ['PRESSED', 'q'],
  ];
  assert.equal(await play(program, [...args, 'main.js'], user, steps), 0);
  assert.ok(output(program, [...args, 'game-alone/main.mjs'], folder).includes(TEMPLATES.game.opens));
  console.log(
    `It runs, and takes keys, on ${program.split('/').at(-1)} ${/[\d.]+/.exec(output(program, ['--version'], user))}.`,
  );
}
