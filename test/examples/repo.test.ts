import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Color, darkTheme, lightTheme } from 'runeframe';
import { record } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { appOf } from '../support/load.ts';
import { scratchFile } from '../support/scratch.ts';

const start = process.cwd();
const git = (...args) => execFileSync('git', args, { stdio: 'pipe' });

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('GIT_')) vi.stubEnv(name, undefined);
  vi.stubEnv('GIT_CONFIG_GLOBAL', '/dev/null').stubEnv('GIT_CONFIG_NOSYSTEM', '1');
});
afterEach(() => {
  process.chdir(start);
  vi.unstubAllEnvs();
});

function enterFolder() {
  const folder = scratchFile('castle');
  mkdirSync(folder);
  process.chdir(folder);
  vi.stubEnv('GIT_CEILING_DIRECTORIES', dirname(folder));
  return folder;
}

function commit(author, date, message, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  git('add', '.');
  git(
    '-c',
    `user.name=${author}`,
    '-c',
    'user.email=test@example.com',
    'commit',
    `--date=${date}T12:00Z`,
    '-m',
    message,
  );
}

function makeRepository() {
  const folder = enterFolder();
  git('init', '--initial-branch=main');
  commit('First author', '2024-03-01', 'Lay the first stone', {
    'README.md': '# Castle\n\nA **stout** keep.\n\n```js\nconst gate = 1;\n```\n',
    'src/walls/gate.js': 'const open = false;\n',
    'logo.bin': Buffer.from([1, 0, 2]),
  });
  git('branch', 'ruin');
  commit('作者', '2024-03-03', '門を開ける 🏰', {
    'src/walls/gate.js': 'const open = true;\n',
    '城/привет.txt': 'Γειά\n',
  });
  commit('作者', '2024-03-03', 'Odd \x1b[31mnames', { '--help $(x) "a".txt': 'only a name\n' });
  return folder;
}

async function open(width = 100, height = 24, ...plugins) {
  const screen = drive((await appOf('repo/main.tsx')).use(...plugins), { width, height });
  onTestFinished(() => screen.stop());
  return screen.settle();
}

const colourOf = (screen, text) => screen.cell(screen.locate(text).x, screen.locate(text).y).fg;
const snapshot = (folder) =>
  readdirSync(folder, { recursive: true }).map((path) => [path, statSync(join(folder, path)).mtimeMs]);

test('it is browsed by keyboard, changes nothing, and its recording replays once the repository is gone', async () => {
  const folder = makeRepository();
  const before = snapshot(folder);
  const recording = scratchFile('repo.jsonl');
  const repo = await open(100, 24, record(recording));
  expect(repo.text()).toMatch(/castle \[ main \][\s\S]*A stout keep/);
  expect(colourOf(repo, 'const gate')).toBe(Color.from(darkTheme.danger));
  await repo.press('home', 'right').settle();
  await repo.press('down', 'right').settle();
  expect((await repo.press('down').settle()).text()).toContain('1 const open = true;');

  await repo.press('2').settle();
  expect(repo.text()).toMatch(/3 commits[\s\S]*門を開ける 🏰 +作者 +2024-03-03/);
  await repo.press('down').settle();
  repo.type('\t/= true\n');
  expect(['-const', '+const'].map((text) => colourOf(repo, text))).toEqual([darkTheme.danger, darkTheme.success]);
  expect(colourOf(repo.press('t'), '+const')).toBe(lightTheme.success);

  expect(repo.press('3').text()).toMatch(/2024-03-03 {2}■ 2[\s\S]*作者 +2[\s\S]*First author +1/);
  await repo.press(':').settle();
  await repo.type('првт\n').settle();
  expect(repo.text()).toMatch(/城\/привет\.txt[\s\S]*1 Γειά[\s\S]*› +привет\.txt/);
  const last = repo.lines();
  await repo.stop();
  expect(snapshot(folder)).toEqual(before);

  process.chdir(start);
  rmSync(folder, { recursive: true });
  expect((await replay(() => appOf('repo/main.tsx'), recording)).surface.lines()).toEqual(last);
});

test('by mouse, from a folder inside it: odd names, a file that is not text, copying and another branch', async () => {
  makeRepository();
  process.chdir('src');
  const repo = await open();
  expect((await repo.click('--help').settle()).text()).toContain('1 only a name');
  const { x, y } = repo.locate('only a name');
  repo
    .mouse('press', x, y)
    .mouse('drag', x + 4, y)
    .mouse('release', x + 4, y);
  expect([repo.effects.at(-1).text, repo.text().includes('Copied')]).toEqual(['only', true]);
  expect((await repo.click('logo.bin').settle()).text()).toContain('This file is not text.');
  expect((await repo.click('Commits').settle()).text()).toContain('Odd [31mnames');
  expect((await repo.click('main').click('ruin').settle()).text()).toMatch(/\[ ruin \][\s\S]*1 commit /);
});

test('it runs none of the programs that a repository names for its diffs', async () => {
  makeRepository();
  writeFileSync('.git/info/attributes', '* diff=marker\n');
  git('config', 'diff.marker.textconv', 'touch ran; cat');
  const repo = await open();
  expect((await repo.press('2').settle()).text()).toContain('diff --git');
  expect(existsSync('ran')).toBe(false);
});

test('every page fits from 60x16 to 200x60', async () => {
  makeRepository();
  const repo = await open();
  const pages = {
    1: ['README.md', 'A stout keep'],
    2: ['Odd', '2024-03-03', 'commit '],
    3: ['█', '2024-03-01', '作者'],
  };
  for (const [width, height] of [
    [60, 16],
    [120, 30],
    [200, 60],
  ]) {
    for (const [page, texts] of Object.entries(pages)) {
      await repo.resize(width, height).press(page).settle();
      for (const text of texts) expect(repo.text()).toContain(text);
      expect(repo.lines().slice(-2)).toEqual([expect.stringMatching(/^└.*┘$/), expect.stringContaining('q quit')]);
    }
  }
});

test('outside a repository it says so, and finds one that is made meanwhile', async () => {
  enterFolder();
  const repo = await open(60, 16);
  expect(repo.text()).toContain('This is not a git repository');
  git('init');
  expect((await repo.press('2', 'b', 'enter').settle()).text()).toContain('no commits yet');
  commit('Author', '2024-03-01', 'Begin', { a: 'a' });
  expect((await repo.press('r').settle()).text()).toContain('Begin');
  expect(repo.text()).not.toContain('Branches');
});

test('without git it says so, and the palette still works', async () => {
  vi.stubEnv('PATH', enterFolder());
  const repo = await open();
  expect(repo.text()).toContain('git is not installed');
  expect(repo.type(':quit\n').app.running).toBe(false);
});
