import { existsSync, readdirSync } from 'node:fs';
import { createApp, defineSystem } from 'runeframe';
import { profile } from 'runeframe/devtools';
import { drive } from 'runeframe/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { read } from '../../cli/arguments.ts';
import { COMMANDS } from '../../cli/commands.ts';
import { create } from '../../cli/create.ts';
import { ROOT } from '../support/pty.ts';
import { project } from './project.ts';

const MAIN = `${ROOT}examples/hello.ts`;

test.each([
  [['create'], 'create needs DIR'],
  [['create', 'a', 'b'], 'one argument too many: "b"'],
  [['create', 'a', '--template', 'site'], 'no template "site". Use game, tool or online'],
  [['create', 'a', '--template'], '--template needs a value'],
  [['create', 'a', '--from', './none.tgz'], '"./none.tgz", which does not exist'],
  [['create', MAIN], 'is a file'],
  [['build', MAIN], 'exactly one of --web and --node'],
  [['build', MAIN, '--web', '--node'], 'exactly one of --web and --node'],
  [['build', MAIN, '--out', '--web'], '--out needs a value'],
  [['build', MAIN, '--web=yes'], '--web takes no value'],
  [['build', MAIN, '--web', '--out', 'a', '--out', 'b'], '--out is given twice'],
  [['build', MAIN, '--web', '--out', MAIN], 'which is a file'],
  [['build', MAIN, '--node', '--title', 'a'], 'needs --web'],
  [['build', MAIN, '--node', '--include', 'none'], '"none", which does not exist'],
  [['build', MAIN, '--constructor'], 'build has no option --constructor'],
  [['build', 'none.tsx', '--web'], 'no file "none.tsx"'],
  [['dev', ROOT], 'is not a program'],
  [['dev', MAIN, '--port', '1'], 'needs --web'],
  [['dev', MAIN, '--web', '--port', '70000'], 'a number from 0 to 65535'],
  [['dev', MAIN, '--web', '--', 'a'], 'A page takes no arguments'],
  [['compare', 'a'], 'compare needs AFTER'],
  [['compare', 'a', 'b', '--tolerance', 'x'], 'Give a number from 0'],
])('%j is refused', async ([name, ...args], message) => {
  const command = COMMANDS.find((each) => each.name === name);
  await expect(async () => command.run(read(command, args))).rejects.toThrow(message);
});

test('help goes to the output, and a bad command to the error stream with status 2', () => {
  const { run } = project();
  expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/create DIR.*\n +dev FILE/) });
  expect(run('build', '-h')).toMatchObject({ status: 0, stdout: expect.stringContaining('--out DIR') });
  expect(run('bu\x1bild!')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: 'runeframe: There is no command "build!". Use one of: create, dev, build, compare.\n',
  });
});

test('create writes a project that holds its tarball, and refuses a folder that is not empty', () => {
  const app = project({ 'copy.tgz': 'bytes' });
  const { stdout, status } = app.run('create', "Bob's Tool", '--template', 'tool', '--from', 'copy.tgz');
  expect(status).toBe(0);
  expect(stdout).toContain(`cd 'Bob'\\''s Tool'`);
  const manifest = JSON.parse(app.read("Bob's Tool/package.json"));
  expect(manifest).toMatchObject({ name: 'bob-s-tool', dependencies: { runeframe: 'file:vendor/copy.tgz' } });
  expect(Object.keys(manifest.scripts)).toEqual(['start', 'dev', 'test', 'build']);
  expect(app.read("Bob's Tool/vendor/copy.tgz")).toBe('bytes');
  expect(existsSync(app.path("Bob's Tool/tool.test.ts"))).toBe(true);

  expect(app.run('create', '.')).toMatchObject({ status: 1, stderr: expect.stringContaining('"." is not empty') });
  expect(readdirSync(app.folder).sort()).toEqual(["Bob's Tool", 'copy.tgz']);
});

test('create prints a line that cmd.exe takes', () => {
  const app = project();
  const said = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  onTestFinished(() => void vi.restoreAllMocks());
  create(app.path('new game'), 'tool', '1.0.0');
  platform.mockRestore();
  expect(said.mock.calls.join()).toContain(`cd "${app.path('new game')}"\n`);
});

test('compare fails with 1 for a trace that is slower, and with 2 for what is no trace', async () => {
  const app = project({ 'other.json': '{}' });
  for (const [name, ms] of Object.entries({ 'quick.json': 0, 'slow.json': 20 })) {
    const run = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    const game = createApp().addSystem(defineSystem({ name: 'dawdle', run }));
    await drive(game.use(profile(app.path(name))))
      .step(10)
      .stop();
  }
  expect(app.run('compare', 'quick.json', 'slow.json')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('dawdle'),
  });
  expect(app.run('compare', 'slow.json', 'slow.json').status).toBe(0);
  expect(app.run('compare', 'slow.json', 'other.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('other.json'),
  });
});
