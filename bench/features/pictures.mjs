// A photograph that fills 200x60 cells of 9 by 18 pixels: how long its pixels take, and how long they hold anything up.
import { PassThrough, Writable } from 'node:stream';
import { createApp, state, terminal, view, vstack } from 'runeframe';
import { Picture } from 'runeframe/game';
import { quantile } from '../child-process.mjs';
import { quick, report } from '../measure.mjs';

const [COLUMNS, ROWS] = quick ? [40, 12] : [200, 60];
const [WIDTH, HEIGHT] = [9.6 * COLUMNS, 18 * ROWS];
const data = new Uint8Array(4 * WIDTH * HEIGHT).map((_, at) => {
  const [x, y] = [(at >> 2) % WIDTH, (at >> 2) / WIDTH];
  const grain = Math.imul(at, 2654435761) >>> 28;
  return at % 4 === 3 ? 255 : 120 + 100 * Math.sin(x / (90 + 70 * (at % 4)) + y / (200 - 50 * (at % 4))) + grain;
});
const image = { width: WIDTH, height: HEIGHT, data };
const Shift = state('Shift', () => 0);
const picture = view(Picture, { image, fit: 'stretch' });
const Scene = (ctx) => vstack({}, vstack({ x: ctx.inject(Shift).get(), y: 0, width: COLUMNS, height: ROWS }, picture));

const ANSWERS = {
  kitty: { 'a=q': '\x1b_Gi=31;OK\x1b\\', '[16t': '\x1b[6;18;9t', '[c': '\x1b[?62;c' },
  sixel: { '[16t': '\x1b[6;18;9t', '[c': '\x1b[?63;4c' },
};
const QUIET_MS = 1500;

for (const [name, answers] of Object.entries(ANSWERS)) {
  const input = new PassThrough();
  const sent = { bytes: 0, at: 0, images: 0 };
  const write = (chunk, _encoding, done) => {
    const text = chunk.toString('latin1');
    for (const [question] of text.matchAll(/a=q(?=,)|\[16t|\[c/g)) input.write(answers[question] ?? '');
    if (/a=t,|P0;1;q/.test(text)) sent.images++;
    sent.bytes += chunk.length;
    sent.at = performance.now();
    done();
  };
  const output = Object.assign(new Writable({ write }), { isTTY: true, columns: COLUMNS, rows: ROWS });
  const app = createApp(Scene);
  const ended = app.run(terminal({ input, output, env: { TERM: 'xterm-256color', COLORTERM: 'truecolor' } }));
  while (sent.bytes === 0) await new Promise(setImmediate);
  const start = performance.now();
  const turns = [];
  while (sent.images === 0 || performance.now() - sent.at < QUIET_MS) {
    const before = performance.now();
    await new Promise(setImmediate);
    if (performance.now() - before > 0.1) turns.push(performance.now() - before);
    if (performance.now() - start > 120_000) throw new Error(`The pixels of ${name} never came.`);
  }
  report({ name: `${name}: from the blocks to the last pixels`, value: sent.at - start, unit: 'ms' });
  report({ name: `${name}: a turn of the event loop meanwhile, p99`, value: quantile(turns, 0.99), unit: 'ms' });
  report({ name: `${name}: the longest turn`, value: Math.max(...turns), unit: 'ms', max: 16.7 });
  const after = async (change) => {
    const before = { ...sent };
    change();
    await new Promise((resolve) => setTimeout(resolve, 200));
    return { bytes: sent.bytes - before.bytes, images: sent.images - before.images };
  };
  const still = await after(() => app.invalidate());
  report({ name: `${name}: a frame with no change`, value: still.bytes, unit: 'bytes', max: 0, count: true });
  if (name === 'kitty') {
    const moved = await after(() => app.world.inject(Shift).set(1));
    report({ name: 'kitty: images sent for a move', value: moved.images, max: 0, count: true });
  }
  await app.stop();
  await ended;
}
