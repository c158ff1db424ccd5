import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { openSsh } from '../serve/support.ts';
import { ROOT } from '../support/pty.ts';
import { project } from './project.ts';

const template = (name) => readFileSync(`${ROOT}cli/templates/online/${name}`, 'utf8');

function online() {
  const app = project({ 'main.tsx': template('main.tsx'), 'game.tsx': template('game.tsx') });
  app.edit('main.tsx', '2222', '0', '8080', '0');
  return app;
}

test('players stay through edits and errors, and get the new views and systems', async () => {
  const app = online();
  const own = `const mark = defineSystem({ name: 'mark', phase: 'input', run: (_, world) => void world.inject(Mark).set('old') });`;
  app.edit('game.tsx', 'const Coin', `const Mark = state('Mark', () => '');\n${own}\nconst Coin`);
  app.edit(
    'game.tsx',
    'q leaves.',
    'q leaves. {ctx.inject(Mark).get()}',
    'soundKeys())',
    'soundKeys()).addSystem(mark)',
  );
  const server = app.dev('main.tsx');
  const [, port] = await server.shows(/ssh -p (\d+)/);
  const ann = openSsh(port, 'ann');
  await ann.shows('ann: 0');
  ann.send('\x1b[C');
  await ann.shows(/ann: 1.*leaves\. old/s);
  app.edit('game.tsx', 'Arrows run', 'Arrows < run');
  await server.shows(/game\.tsx.*Paused/s);
  app.edit('game.tsx', 'Arrows < run', 'Keys run', "'old'", "'new'");
  await ann.shows(/ann: [1-9].*Keys run/s);
  await server.shows('Reloaded');
  ann.send(' ');
  await ann.shows('leaves. new');
  server.send('\x03');
  await ann.shows('The server has stopped.');
  await server.exited();
});

test('a build of a server is one file, which needs no package beside it', async () => {
  const app = online();
  expect(app.run('build', 'main.tsx', '--node')).toMatchObject({ status: 0, stderr: '' });
  app.write('dist/package.json', '{}');
  const server = spawn(process.execPath, [app.path('dist/main.mjs')], { env: { HOME: app.folder } });
  onTestFinished(() => void server.kill());
  const [said] = await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
  expect(String(said)).toContain('ssh -p');
  await openSsh(/-p (\d+)/.exec(said)[1], 'ann').shows('ann: 0');
});
