// Ten ssh clients play on loopback, while an eleventh sends 64 MB as fast as it can.
import { fork } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp, defineSystem, Keyboard, Time, terminal } from 'runeframe';
import ssh2 from 'ssh2';
import { liveHeap, quick, report } from '../measure.mjs';

const PLAYERS = 10;
const FLOOD_BYTES = 64 * 2 ** 20;
/** Every byte is a key that the app handles, so all of them take minutes. FLOOD_SECONDS=900 waits for that. */
const SECONDS = quick ? 1 : Number(process.env.FLOOD_SECONDS ?? 20);

const Game = (ctx) => `${' '.repeat(ctx.inject(Time).frame % 60)}@`;

let taken = 0;
const apps = new Map();
const gaps = { worst: 0, frames: 0 };

function play(user, channel) {
  const hear = ({ keyboard }) => {
    if (keyboard.char() === 'x') taken++;
  };
  const count = defineSystem({ name: 'count', phase: 'input', inject: { keyboard: Keyboard }, run: hear });
  const app = createApp(Game, { capacity: 1024 }).addSystem(count, defineSystem({ name: 'awake', run() {} }));
  const tty = Object.assign(channel, { isTTY: true, columns: 80, rows: 24 });
  const backend = terminal({ input: tty, output: tty, env: { TERM: 'xterm-256color' } });
  let shownAt = performance.now();
  const present = (frame) => {
    backend.present(frame);
    gaps.worst = Math.max(gaps.worst, performance.now() - shownAt);
    gaps.frames++;
    shownAt = performance.now();
  };
  apps.set(user, app);
  void app.run(user === 'flood' ? backend : { ...backend, present });
}

const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
const ssh = new ssh2.Server({ hostKeys: [privateKey.export({ type: 'sec1', format: 'pem' })] }, (client) => {
  let user;
  client.on('error', () => {});
  client.on('authentication', (request) => {
    user = request.username;
    request.accept();
  });
  client.on('session', (accept) =>
    accept()
      .on('pty', (acceptPty) => acceptPty())
      .on('shell', (acceptShell) => play(user, acceptShell())),
  );
});
const server = createServer({ noDelay: true }, (socket) => ssh.injectSocket(socket.unref()));
await once(server.listen(0, '127.0.0.1'), 'listening');

async function visitors(role, amount) {
  const child = fork(new URL('../ssh-clients.mjs', import.meta.url), [role, server.address().port, amount]);
  await once(child, 'message', { signal: AbortSignal.timeout(120_000) });
  return child;
}
const children = [await visitors('play', PLAYERS), await visitors('flood', FLOOD_BYTES)];

async function watch(seconds) {
  Object.assign(gaps, { worst: 0, frames: 0 });
  let heap = 0;
  const start = performance.now();
  while (performance.now() - start < seconds * 1000 && taken < FLOOD_BYTES) {
    await sleep(10);
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    heap = Math.max(heap, heapUsed + arrayBuffers);
  }
  return { ...gaps, heap, seconds: (performance.now() - start) / 1000 };
}

const live = () => liveHeap() + process.memoryUsage().arrayBuffers;
const before = live();
await watch(quick ? 0.2 : 1);
const calm = await watch(quick ? 0.2 : 3);
children[1].send('go');
const flood = await watch(SECONDS);
const kept = live() - before;

report({ name: "ten ssh players' worst gap between frames", value: calm.worst, unit: 'ms' });
report({ name: 'that while an eleventh floods', value: flood.worst, unit: 'ms', max: 100 });
report({ name: 'their frame rate meanwhile', value: flood.frames / PLAYERS / flood.seconds, unit: 'fps' });
report({
  name: 'rise of the peak of heap and buffers, garbage included',
  value: (flood.heap - calm.heap) / 1e6,
  unit: 'MB',
  max: 50,
});
report({ name: 'rise of what a full collection leaves', value: kept / 1e6, unit: 'MB', max: 50 });
report({ name: 'keys of the flood handled each second', value: taken / flood.seconds });
report({ name: 'share of its 64 MB handled when the run ended', value: (100 * taken) / FLOOD_BYTES, unit: '%' });
const running = [...apps.values()].filter((app) => app.running).length;
report({ name: 'apps still running', value: running, min: PLAYERS + 1, count: true });

await Promise.all([...apps.values()].map((app) => app.stop()));
for (const child of children) child.disconnect();
server.close();
