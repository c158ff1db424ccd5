import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openSsh, served } from '../serve/support.ts';
import { onPty, WITH_TSX } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';
import { photograph, ROOT, screenOf, useChromium } from './page.ts';

const open = useChromium();

async function visit(url, options) {
  const page = await open(options);
  await page.goto(url);
  return page;
}

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

test('a link and ssh lead into the same cave of delve, and the end of the server restores both', async () => {
  const env = { GAME_SSH: '0', GAME_WEB: '0', XDG_DATA_HOME: scratchFile() };
  const server = onPty(process.execPath, [...WITH_TSX, 'examples/delve/main.ts'], { env });
  const [, port, link] = await server.shows(/ssh -p (\d+).*\n.*(http\S+)/);
  const ann = openSsh(port, 'ann');
  const before = ann.modes();
  await ann.shows('ann joins');
  const page = await visit(`${link}?name=bob`);
  await screenOf(page).toContain('bob joins');
  await page.keyboard.press('t');
  await screenOf(page).toContain('Say');
  await page.keyboard.type('<b>héllo</b>\n');
  await ann.shows('bob: <b>héllo</b>');
  await screenOf(page).toContain('bob: <b>héllo</b>');
  expect(new Set((await photograph(page, 'delve')).area())).toContain(0xffd860);
  server.send('\x03');
  await ann.shows('The server has stopped.');
  await ann.exited();
  expect(ann.modes()).toEqual(before);
  await expect.poll(() => page.getByRole('status').allTextContents()).toContain('The server has stopped.');
  expect((await server.exited()).exitCode).toBe(0);
});

test('a page finds its player again after a lost connection, and after a reload', async () => {
  const { web, names } = await served();
  const sockets = [];
  const relay = createServer((outer) => {
    const inner = connect(web, '127.0.0.1');
    for (const socket of [outer, inner]) sockets.push(socket.on('error', () => {}));
    outer.pipe(inner).pipe(outer);
  });
  onTestFinished(() => void relay.close());
  const page = await visit(`http://127.0.0.1:${await listening(relay)}/?name=ann`);
  await screenOf(page).toContain('I am ann');
  await page.keyboard.type('a$');
  await expect.poll(() => page.title()).toBe('Rich');
  const reconnected = page.waitForEvent('websocket').then((socket) => socket.waitForEvent('framereceived'));
  for (const socket of sockets) socket.destroy();
  await reconnected;
  await expect.poll(() => page.getByRole('status').textContent()).toBe('');
  await page.keyboard.type('b');
  await screenOf(page).toContain('Typed: ab.');
  await page.reload();
  await screenOf(page).toContain('Typed: ab.');
  expect([names(), await page.title()]).toEqual([['ann'], 'Rich']);
  await page.setViewportSize({ width: 390, height: 720 });
  await screenOf(page).toMatch(/I am ann, [34]\dx3\d/);
  await page.keyboard.type('q');
  await expect.poll(names).toEqual([]);
});

test('a browser that comes again is known, and another is not taken for it', async () => {
  const identities = [];
  const { web, names } = await served({ allow: ({ identity }) => identities.push(identity) > 0 });
  const page = await visit(`http://127.0.0.1:${web}/?name=ann`);
  await screenOf(page).toContain('I am ann');
  await page.keyboard.type('q');
  await expect.poll(names).toEqual([]);
  await page.reload();
  await screenOf(page).toContain('I am ann');
  await screenOf(await visit(`http://127.0.0.1:${web}/?name=ann`)).toContain('I am ann');
  const [first, again, other] = identities;
  expect([first, again]).toEqual([expect.stringMatching(/^page:/), first]);
  expect(other).not.toBe(first);
});

test('behind nginx, set up as the manual says, a page plays under a path', async () => {
  const addresses = [];
  const { web } = await served({ proxy: true, allow: ({ address }) => addresses.push(address) > 0 });
  const spare = createServer();
  const port = await listening(spare);
  await once(spare.close(), 'close');
  const [, locations] = /```nginx\n(.*?)```/s.exec(readFileSync(`${ROOT}docs/online.md`, 'utf8'));
  const file = scratchFile('nginx.conf');
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  const site = `server { listen 127.0.0.1:${port}; ${locations.replace(':8081', `:${web}`)} }`;
  writeFileSync(
    file,
    `daemon off; master_process off; pid pid; events {} http { access_log off; ${temporary.join('')} ${site} }`,
  );
  const nginx = spawn('/usr/sbin/nginx', ['-p', dirname(file), '-c', file, '-e', 'stderr'], { stdio: 'inherit' });
  onTestFinished(async () => void (nginx.kill() && (await once(nginx, 'exit'))));
  const url = `http://127.0.0.1:${port}/caves/?name=ann`;
  await expect.poll(() => fetch(url).then(({ status }) => status, String)).toBe(200);
  const page = await visit(url);
  await screenOf(page).toContain('I am ann');
  await page.keyboard.type('hi');
  await screenOf(page).toContain('Typed: hi.');
  expect(addresses).toEqual(['127.0.0.1']);
});
