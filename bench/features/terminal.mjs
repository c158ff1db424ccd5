// Large input, long lines, slow links and idle apps.
import { PassThrough, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp, defineSystem, FrameBuffer, Input, Keyboard, TextContent, Time, terminal, text } from 'runeframe';
import { liveHeap, medians, quick, report, sinkTerminal } from '../measure.mjs';

const scale = quick ? 0.05 : 1;
const MIXED = 'plain words 日本語のテキスト e\u0301te\u0301 مرحبا 👩‍🚀 ─── ';
const mixed = (length) => MIXED.repeat(Math.ceil(length / MIXED.length));

/** A paste arrives in reads of 64 KB. */
function pasting(bytes) {
  const { input, backend } = sinkTerminal();
  const body = Buffer.from(mixed((bytes * MIXED.length) / Buffer.byteLength(MIXED)));
  let pasted = 0;
  const take = ({ events }) => {
    pasted = events.current.text.length;
  };
  const app = createApp()
    .addSystem(defineSystem({ name: 'take', phase: 'input', inject: { events: Input }, run: take }))
    .start(backend);
  return () => {
    pasted = 0;
    input.emit('data', '\x1b[200~');
    for (let at = 0; at < body.length; at += 65_536) input.emit('data', body.subarray(at, at + 65_536));
    input.emit('data', '\x1b[201~');
    app.step();
    if (pasted < bytes / 3) throw new Error('The paste did not arrive');
  };
}
const [paste1, paste10] = await medians([pasting(1e6 * scale), pasting(1e7 * scale)], {
  calls: 9,
  turns: quick ? 1 : 9,
});
report({ name: 'a paste of 10 MB', value: paste10 / 1000, unit: 'ms' });
report({ name: 'that against 1 MB', value: paste10 / paste1, unit: '×', max: 12 });

function wrapping(length) {
  const app = createApp().start(sinkTerminal().backend);
  const entity = app.world.spawn(text('', { wrap: 'word' }));
  const line = mixed(length);
  return (call) => {
    app.world.set(entity, TextContent, { content: `${call} ${line}` });
    app.step();
  };
}
const [line1, line10] = await medians([wrapping(1e5 * scale), wrapping(1e6 * scale)], {
  calls: 5,
  turns: quick ? 1 : 5,
});
report({
  name: 'wrapping and showing a line of 1,000,000 characters in mixed scripts',
  value: line10 / 1000,
  unit: 'ms',
});
report({ name: 'that against 100,000', value: line10 / line1, unit: '×', max: 12 });

const labels = createApp().start(sinkTerminal().backend);
const label = labels.world.spawn(text(''));
let shown = 0;
async function heapAfterShowing(count) {
  for (const end = shown + count * scale; shown < end; shown++) {
    const cluster = String.fromCodePoint(0x61, 0x300 + (shown % 100), 0x300 + (Math.floor(shown / 100) % 100));
    labels.world.set(label, TextContent, { content: `文 ${shown} ${cluster}` });
    labels.step();
    if (shown % 100 === 0) await new Promise(setImmediate);
  }
  return liveHeap();
}
const level = await heapAfterShowing(100_000);
const grown = (await heapAfterShowing(100_000)) - level;
report({ name: 'heap gained in the second 100,000 distinct strings', value: grown / 1e3, unit: 'KB', max: 500 });

/** The worst ms from a key to its showing, through 10 KB/s behind buffers that take everything. */
async function slowLinkDelay(keys) {
  const input = new PassThrough();
  let freeAt = 0;
  let onShown = () => {};
  const output = new Writable({
    write(chunk, _encoding, done) {
      const sent = String(chunk);
      freeAt = Math.max(freeAt, performance.now()) + chunk.length / 10;
      setTimeout(() => {
        for (const _ of sent.matchAll(/\[c/g)) input.write('\x1b[?62c');
        onShown(sent);
      }, freeAt - performance.now());
      done();
    },
  });
  Object.assign(output, { isTTY: true, columns: 80, rows: 24 });
  const paint = ({ screen, time }) => {
    for (let x = 0; x < 56; x++) screen.write([x, 5], '#', { fg: ((time.frame + x) * 0x9e3779) & 0xffffff });
  };
  const app = createApp((ctx) => ctx.inject(Keyboard).char()).addSystem(
    defineSystem({ name: 'awake', run() {} }),
    defineSystem({ name: 'paint', phase: 'render', inject: { screen: FrameBuffer, time: Time }, run: paint }),
  );
  const running = app.run(terminal({ input, output, env: { COLORTERM: 'truecolor' } }));
  await sleep(2000 * scale);
  let worst = 0;
  for (const key of keys) {
    const start = performance.now();
    input.write(key);
    await new Promise((resolve) => {
      onShown = (sent) => sent.includes(key) && resolve();
    });
    worst = Math.max(worst, performance.now() - start);
    await sleep(37);
  }
  await Promise.all([app.stop(), running]);
  return worst;
}
const delay = await slowLinkDelay(quick ? 'α' : 'αβγδεζηθικλμ');
report({ name: 'slowest key to show, with 60 KB/s offered to a link of 10 KB/s', value: delay, unit: 'ms', max: 500 });

async function idleApps(count) {
  const apps = Array.from({ length: count }, () => createApp(text('idle', { border: true })));
  for (const app of apps) void app.run(sinkTerminal(80, 24).backend);
  await sleep(200);
  return apps;
}
// As on a server, others have come and gone, so the allocator hands out memory that it must clear.
for (const app of await idleApps(5)) await app.stop();
const warm = await idleApps(1);
liveHeap();
const { rss } = process.memoryUsage();
const idle = await idleApps(100);
liveHeap();
report({
  name: 'resident memory of an idle app, among 100',
  value: (process.memoryUsage().rss - rss) / 1e8,
  unit: 'MB',
  max: 2,
});
const frames = () => idle.reduce((sum, app) => sum + app.world.inject(Time).frame, 0);
const before = frames();
await sleep(2000 * scale);
report({ name: 'frames that they run while idle', value: frames() - before, max: 0, count: true });
await Promise.all([...warm, ...idle].map((app) => app.stop()));
