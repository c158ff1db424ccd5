// What the profiler, the trace and the recorder cost.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { canvas, createApp, defineSystem, headless, Profiler, Surface, text } from 'runeframe';
import { profile, record } from 'runeframe/devtools';
import { garbagePerCall, liveHeap, medians, quick, report } from '../measure.mjs';

const SYSTEMS = 100;
const BUDGET_MICROSECONDS = 16_000;
const folder = mkdtempSync(join(tmpdir(), 'runeframe-bench-'));

function withSystems(count, plugin = () => {}) {
  const systems = Array.from({ length: count }, (_, index) => defineSystem({ name: `system${index}`, run() {} }));
  return createApp(text('hello'))
    .addSystem(...systems)
    .use(plugin)
    .start(headless());
}

function switchOn(app) {
  app.world.inject(Profiler).enabled = true;
}

function clockReads(start) {
  const [{ now }, { bigint }] = [performance, process.hrtime];
  let reads = 0;
  performance.now = () => ++reads;
  process.hrtime.bigint = () => BigInt(++reads);
  const app = start();
  reads = 0;
  app.step();
  performance.now = now;
  process.hrtime.bigint = bigint;
  return reads;
}

/** A screen of 200x60 whose every cell has colours of its own. */
function fullScreen(plugin = () => {}) {
  const surface = new Surface(200, 60);
  for (let index = 0; index < surface.glyph.length; index++) {
    surface.glyph[index] = '▀'.codePointAt(0);
    surface.fg[index] = index * 1021;
    surface.bg[index] = index * 1193;
  }
  return createApp(canvas(surface))
    .use(plugin)
    .start(headless({ width: 200, height: 60 }));
}

const stepping = (...apps) => apps.map((app) => () => app.step());

try {
  const [off, on] = [withSystems(SYSTEMS), withSystems(SYSTEMS, switchOn)];
  const [offTime, onTime] = await medians(stepping(off, on), { calls: 10_000 });
  report({ name: 'Profiler on: time added per system', value: (onTime - offTime) / SYSTEMS, unit: 'µs', max: 1 });
  const [offGarbage, onGarbage] = [await garbagePerCall(() => off.step()), await garbagePerCall(() => on.step())];
  const added = Math.max(0, onGarbage - offGarbage);
  report({ name: `Profiler on: garbage added per frame of ${SYSTEMS} systems`, value: added, unit: 'bytes', max: 0 });
  report({
    name: 'Profiler off: clock reads per frame',
    value: clockReads(() => withSystems(SYSTEMS)),
    max: 0,
    count: true,
  });

  const [plain, recorded] = [fullScreen(), fullScreen(record(join(folder, 'run.jsonl')))];
  const [plainTime, recordedTime] = await medians(stepping(plain, recorded), { calls: 1000 });
  const share = (100 * (recordedTime - plainTime)) / BUDGET_MICROSECONDS;
  report({ name: 'Recording at 200x60: share of a 16 ms frame', value: share, unit: '%', max: 5 });

  const [untraced, traced] = [withSystems(10), withSystems(10, profile(join(folder, 'trace.json'), { report() {} }))];
  const [untracedTime, tracedTime] = await medians(stepping(untraced, traced));
  report({ name: 'Trace: time added per frame of 10 systems', value: tracedTime - untracedTime, unit: 'µs' });
  const frames = quick ? 2000 : 36_000;
  const before = liveHeap();
  for (let frame = 0; frame < frames; frame++) {
    traced.step();
    if (frame % 100 === 0) await new Promise(setImmediate);
  }
  const grown = Math.max(0, liveHeap() - before) / 1024;
  report({ name: `Trace: heap growth over ${frames} frames`, value: grown, unit: 'KB', max: 256 });
  await Promise.all([off, on, plain, recorded, untraced, traced].map((app) => app.stop()));
} finally {
  rmSync(folder, { recursive: true });
}
