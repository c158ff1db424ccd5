// What the profiler, the trace and the recorder cost.
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { canvas, createApp, defineIo, defineSystem, headless, Profiler, Surface, text, view } from 'runeframe';
import { profile, record } from 'runeframe/devtools';
import { LogView } from 'runeframe/widgets';
import { quantile } from '../child-process.mjs';
import { garbagePerCall, liveHeap, medians, quick, report, sinkTerminal } from '../measure.mjs';

const SYSTEMS = 100;
const STREAM_LINES = 60_000;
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

const Lines = defineIo('Lines', async function* (path, signal) {
  yield* createInterface({ input: createReadStream(path, { signal }), crlfDelay: Number.POSITIVE_INFINITY });
});

/** The ms until a file's last line is on a terminal: by the clock, and of the processor, which no wait between frames hides. */
async function showStream(path, plugin = () => {}) {
  const Log = (ctx) => {
    const { items, loading, error } = ctx.load(Lines, path);
    if (error) throw error;
    if (!loading) ctx.exit();
    return view(LogView, { lines: items, width: 'fill', height: 'fill' });
  };
  const app = createApp(Log).use(plugin);
  const [startedAt, start] = [performance.now(), process.cpuUsage()];
  await app.run(sinkTerminal().backend);
  const { user, system } = process.cpuUsage(start);
  return { clock: performance.now() - startedAt, processor: (user + system) / 1000 };
}

async function streamTimes() {
  const path = join(folder, 'server.log');
  const line = (_, index) =>
    `2026-03-01T12:00:${String(index % 60).padStart(2, '0')}Z INFO GET /orders/${index} 200 in ${index % 97} ms\n`;
  writeFileSync(path, Array.from({ length: STREAM_LINES }, line).join(''));
  const times = [[], []];
  const rounds = quick ? 1 : 32;
  for (let round = 0; round < rounds; round++) {
    times[0].push(await showStream(path));
    times[1].push(await showStream(path, record(join(folder, `stream${round}.jsonl`))));
  }
  // The first quarter warms up.
  return (by) =>
    times.map((each) =>
      quantile(
        each.slice(rounds >> 2).map((time) => time[by]),
        0.5,
      ),
    );
}

const stepping = (...apps) => apps.map((app) => () => app.step());

try {
  // This comes first: while a profiler is on, every promise of the process is followed.
  const streamed = await streamTimes();
  for (const by of ['clock', 'processor']) {
    const [shown, kept] = streamed(by);
    report({ name: `Showing a stream of 60,000 lines: ${by} time`, value: shown, unit: 'ms' });
    report({ name: `Recording that stream: ${by} time added`, value: 100 * (kept / shown - 1), unit: '%', max: 20 });
  }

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
