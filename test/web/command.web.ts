import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND, ENV, project } from '../cli/project.ts';
import { OUT, photograph, ROOT, screenOf, useChromium } from './page.ts';

const open = useChromium();

function game() {
  const app = project();
  cpSync(`${ROOT}cli/templates/game`, app.folder, { recursive: true });
  return app;
}

test('the built game plays under a sub-path, with its map and the devtools', async () => {
  expect(game().run('build', 'main.tsx', '--web', '--out', `${OUT}/built/deep`).stderr).toBe('');
  const page = await open({ path: 'web/built/deep/?RUNEFRAME_DEVTOOLS=1' });
  await screenOf(page).toContain('New game');
  await page.keyboard.press('Enter');
  await screenOf(page).toContain('Coins: 0');
  await page.keyboard.press('ArrowRight');
  await screenOf(page).toContain('Coins: 1');
  await page.keyboard.press('F12');
  await screenOf(page).toContain('Entities');
});

test.each([`throw new Error('<b>early</b>');`, `async function main() { throw new Error('<b>early</b>'); } main();`])(
  'an error before the app starts shows in the built page, as text: %s',
  async (source) => {
    project({ 'main.ts': source }).run('build', 'main.ts', '--web', '--out', `${OUT}/early`);
    const page = await open({ path: 'web/early/', mayThrow: true });
    await expect.poll(() => page.locator('[role=alert]').textContent()).toContain('<b>early</b>');
  },
);

test('the built command puts one engine into a page, also for a program in the checkout', () => {
  const out = project().path('page');
  execFileSync(process.execPath, ['dist/cli/main.js', 'build', 'examples/viewer/main.tsx', '--web', '--out', out], {
    cwd: ROOT,
  });
  const code = readdirSync(out).map((name) => readFileSync(`${out}/${name}`, 'utf8'));
  expect(code.join().match(/This app has already been started/g)).toHaveLength(1);
});

test('the embedded example runs two apps in one page, and keys go to the one that was clicked', async () => {
  expect(project().run('build', `${ROOT}examples/embedded.tsx`, '--web', '--out', `${OUT}/embedded`).stderr).toBe('');
  const page = await open({ path: 'web/embedded/' });
  await screenOf(page, '#large').toContain('Level 5');
  await page.locator('#large').click({ position: { x: 3, y: 3 } });
  await page.keyboard.press('ArrowRight');
  await screenOf(page, '#large').toContain('Level 6');
  await screenOf(page, '#small').toContain('Level 5');
});

test('dev --web reloads code and maps, shows errors with their lines, and answers only to loopback names', async () => {
  const app = game();
  const args = [...COMMAND, 'dev', 'main.tsx', '--web', '--port', '0'];
  const server = spawn(process.execPath, args, { cwd: app.folder, env: ENV, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void server.kill());
  const [url] = /http:\/\/127\.0\.0\.1\S+/.exec(String(await once(server.stdout, 'data')));
  const [refusal] = await once(get(`${url}updates`, { headers: { host: 'elsewhere.test' } }), 'response');
  expect(refusal.resume().statusCode).toBe(403);

  const page = await open();
  await page.goto(url);
  await screenOf(page).toContain('New game');
  await page.keyboard.press('Enter');
  await screenOf(page).toContain('Coins: 0');
  await page.keyboard.press('ArrowRight');
  await screenOf(page).toContain('Coins: 1');
  app.edit('level.txt', '#@  o   #', '#@  o    ');
  app.edit('game.tsx', 'Coins:', 'Gold:');
  await screenOf(page).toContain('Gold: 1');
  await page.keyboard.press('ArrowRight');
  await screenOf(page).toContain('Gold: 2');

  const line =
    app
      .read('game.tsx')
      .split('\n')
      .findIndex((text) => text.includes('Gold:')) + 1;
  app.edit('game.tsx', '.get().taken}', '.get().no.way}');
  await screenOf(page).toMatch(new RegExp(`game\\.tsx:${line}\\s+The view Hud threw`));
  await photograph(page, 'dev-error');
  app.edit('game.tsx', '.no.way}', '.taken');
  await screenOf(page).not.toContain('threw');
  await screenOf(page).toContain('Paused');
  app.edit('game.tsx', '.get().taken<', '.get().taken}<');
  await screenOf(page).not.toContain('Paused');
  await screenOf(page).toContain('Gold: 2');

  app.edit('game.tsx', 'play: {', 'run: {', "scene: 'play'", "scene: 'run'");
  await screenOf(page).toMatch(/New game[\s\S]*Restarted: the scene "play" is gone/);
});
