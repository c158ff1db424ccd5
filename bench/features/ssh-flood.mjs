// Ten ssh clients play on loopback, while an eleventh sends 64 MB as fast as it can.
import { fork } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp, defineSystem, Keyboard, Time } from 'runeframe';
import { Players, players } from 'runeframe/players';
import { serve } from 'runeframe/serve';
import { liveHeap, quick, report } from '../measure.mjs';

const PLAYERS = 10;
const FLOOD_BYTES = 64 * 2 ** 20;
const SECONDS = quick ? 1 : 20;

const Game = (ctx) => `${' '.repeat(ctx.inject(Time).frame % 60)}@`;

let taken = 0;
const gaps = { worst: 0, frames: 0 };

function play({ name }) {
  let shownAt = performance.now();
  const hear = ({ keyboard }) => {
    if (keyboard.char() === 'x') taken++;
  };
  const tick = () => {
    if (name === 'flood') return;
    gaps.worst = Math.max(gaps.worst, performance.now() - shownAt);
    gaps.frames++;
    shownAt = performance.now();
  };
  const count = defineSystem({ name: 'count', phase: 'input', inject: { keyboard: Keyboard }, run: hear });
  const pace = defineSystem({ name: 'pace', inject: { time: Time }, run: ({ time }) => time.delta > 0 && tick() });
  return createApp(Game).addSystem(count, pace);
}

const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
const hostKey = privateKey.export({ type: 'sec1', format: 'pem' });
const backend = serve({ ssh: 0, hostKey, limits: { perAddress: PLAYERS + 1 }, print() {} });
const host = createApp().use(players(play));
void host.run(backend);
const { ssh: port } = await backend.listening;

async function visitors(role, amount) {
  const child = fork(new URL('../online/ssh2-clients.mjs', import.meta.url), [role, port, amount]);
  await once(child, 'message', { signal: AbortSignal.timeout(120_000) });
  return child;
}
const children = [await visitors('play', PLAYERS), await visitors('flood', FLOOD_BYTES)];

async function watch(seconds) {
  Object.assign(gaps, { worst: 0, frames: 0 });
  let heap = 0;
  const start = performance.now();
  while (performance.now() - start < seconds * 1000) {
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
report({ name: 'players still there', value: host.world.inject(Players).size, min: PLAYERS + 1, count: true });

for (const child of children) child.disconnect();
await host.stop();
